package io.smal.internal.io.parquet;

import io.smal.data.Response;
import io.smal.internal.io.table.ColumnCursor;
import io.smal.internal.io.table.HalfPrecision;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.HexFormat;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/**
 * The values of a flat Parquet column. Dates, times and truth values are text, as in a CSV file.
 */
final class ParquetColumn implements ColumnCursor {
  private final SchemaElement element;
  private final LogicalType logical;
  private final @Nullable ConvertedType converted;
  private final boolean pandas;
  private final int definedLevel;
  private final ColumnReader reader;
  private final @Nullable DoubleSupplier number;
  private final Supplier<String> text;
  private boolean started;
  private boolean defined;

  /** If {@code pandas} wrote the file, truth values are spelled as in its CSV files. */
  ParquetColumn(SchemaElement element, ParquetPages pages, boolean pandas) {
    this.element = element;
    this.pandas = pandas;
    logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    converted = element.getConverted_type();
    definedLevel = element.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
    PrimitiveType type =
        new PrimitiveType(
            definedLevel == 0 ? Repetition.REQUIRED : Repetition.OPTIONAL,
            element.getType() == Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(element.getType().name()),
            element.getType() == Type.FIXED_LEN_BYTE_ARRAY ? element.getType_length() : 0,
            element.getName());
    reader =
        new ColumnReaderImpl(
            new ColumnDescriptor(new String[] {element.getName()}, type, 0, definedLevel),
            pages,
            new PrimitiveConverter() {},
            null);
    Supplier<String> time = time();
    DoubleSupplier value = time == null ? numbers() : null;
    number = value;
    text = time != null ? time : texts(value);
  }

  private @Nullable Supplier<String> time() {
    if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      return () -> LocalDate.ofEpochDay(whole()).toString();
    }
    if (element.getType() == Type.INT96) {
      return () -> {
        ByteBuffer stamp = littleEndian();
        LocalTime time = LocalTime.ofNanoOfDay(stamp.getLong());
        return LocalDate.EPOCH
            .with(JulianFields.JULIAN_DAY, stamp.getInt())
            .atTime(time)
            .toString();
      };
    }
    if (logical.isSetTIMESTAMP() || isConverted("TIMESTAMP_")) {
      ChronoUnit unit = unit(logical.isSetTIMESTAMP() ? logical.getTIMESTAMP().getUnit() : null);
      return () -> LocalDate.EPOCH.atStartOfDay().plus(whole(), unit).toString();
    }
    if (logical.isSetTIME() || isConverted("TIME_")) {
      ChronoUnit unit = unit(logical.isSetTIME() ? logical.getTIME().getUnit() : null);
      return () -> LocalTime.MIDNIGHT.plus(Duration.of(whole(), unit)).toString();
    }
    return null;
  }

  private ChronoUnit unit(@Nullable TimeUnit unit) {
    if (unit == null) {
      return String.valueOf(converted).endsWith("MILLIS") ? ChronoUnit.MILLIS : ChronoUnit.MICROS;
    }
    return unit.isSetNANOS()
        ? ChronoUnit.NANOS
        : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.MILLIS;
  }

  private boolean isConverted(String prefix) {
    return converted != null && converted.name().startsWith(prefix);
  }

  private boolean isDecimal() {
    return logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL;
  }

  private boolean isInteger() {
    return element.getType() == Type.INT32 || element.getType() == Type.INT64;
  }

  private boolean isUnsigned() {
    return isConverted("UINT_") || (logical.isSetINTEGER() && !logical.getINTEGER().isIsSigned());
  }

  private @Nullable DoubleSupplier numbers() {
    if (isDecimal() || isUnsigned()) {
      // By way of text, since BigDecimal.doubleValue() may round twice in Java 17.
      return () -> Double.parseDouble(exact().toString());
    }
    if (logical.isSetFLOAT16()) {
      return () -> HalfPrecision.value(littleEndian().getShort());
    }
    return switch (element.getType()) {
      case DOUBLE -> reader::getDouble;
      case FLOAT -> reader::getFloat;
      case INT32, INT64 -> () -> (double) whole();
      default -> null;
    };
  }

  private Supplier<String> texts(@Nullable DoubleSupplier value) {
    if (isDecimal() || isInteger()) {
      return () -> exact().toString();
    }
    if (element.getType() == Type.FLOAT) {
      return () -> Response.canonical(Float.toString(reader.getFloat()));
    }
    if (value != null) {
      return () -> Response.canonical(Double.toString(value.getAsDouble()));
    }
    if (element.getType() == Type.BOOLEAN) {
      return () -> reader.getBoolean() ? (pandas ? "True" : "true") : (pandas ? "False" : "false");
    }
    if (logical.isSetUUID()) {
      return () ->
          HexFormat.of()
              .formatHex(reader.getBinary().getBytes())
              .replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-");
    }
    return () -> reader.getBinary().toStringUsingUTF8();
  }

  private long whole() {
    return element.getType() == Type.INT32 ? reader.getInteger() : reader.getLong();
  }

  private BigDecimal exact() {
    BigInteger digits =
        isInteger() ? BigInteger.valueOf(whole()) : new BigInteger(reader.getBinary().getBytes());
    if (isUnsigned() && digits.signum() < 0) {
      digits = digits.add(BigInteger.ONE.shiftLeft(element.getType() == Type.INT32 ? 32 : 64));
    }
    int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale();
    return new BigDecimal(digits, isDecimal() ? scale : 0);
  }

  private ByteBuffer littleEndian() {
    return reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void advance() {
    if (started) {
      // The reader passes a value only if it has been read or skipped.
      if (defined) {
        reader.skip();
      }
      reader.consume();
    }
    started = true;
    defined = reader.getCurrentDefinitionLevel() == definedLevel;
  }

  @Override
  public boolean isNumeric() {
    return number != null;
  }

  @Override
  public double number() {
    return defined && number != null ? number.getAsDouble() : Double.NaN;
  }

  @Override
  public @Nullable String text() {
    return defined ? text.get() : null;
  }
}
