package io.smal.internal.io.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.smal.internal.io.source.Lookahead;
import io.smal.internal.io.source.Source;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, each read and unpacked when it is needed. */
final class ParquetPages implements PageReader {
  /** Enough for most headers of pages. */
  private static final int HEADER_BUFFER = 256;

  private final Source source;
  private final FileChannel file;
  private final ColumnMetaData chunk;
  private long position;

  ParquetPages(Source source, FileChannel file, ColumnMetaData chunk) {
    this.source = source;
    this.file = file;
    this.chunk = chunk;
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    position = dictionary > 0 && dictionary < data ? dictionary : data;
  }

  static byte[] read(FileChannel file, long position, int length) throws IOException {
    if (position < 0 || length < 0 || position + length > file.size()) {
      throw new EOFException("a part lies beyond the end");
    }
    byte[] bytes = new byte[length];
    Channels.newInputStream(file.position(position)).readNBytes(bytes, 0, length);
    return bytes;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    long start = position;
    try {
      PageHeader header = header();
      if (!header.isSetDictionary_page_header()) {
        position = start;
        return null;
      }
      return new DictionaryPage(
          unpack(body(header), 0, header.getUncompressed_page_size()),
          header.getDictionary_page_header().getNum_values(),
          encoding(header.getDictionary_page_header().getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** The decoders need no statistics. */
  @Override
  public DataPage readPage() {
    try {
      PageHeader header = header();
      byte[] body = body(header);
      int size = header.getUncompressed_page_size();
      if (header.isSetData_page_header()) {
        DataPageHeader page = header.getData_page_header();
        return new DataPageV1(
            unpack(body, 0, size),
            page.getNum_values(),
            size,
            null,
            encoding(page.getRepetition_level_encoding()),
            encoding(page.getDefinition_level_encoding()),
            encoding(page.getEncoding()));
      }
      DataPageHeaderV2 page = header.getData_page_header_v2();
      int repetitions = page.getRepetition_levels_byte_length();
      int levels = repetitions + page.getDefinition_levels_byte_length();
      return DataPageV2.uncompressed(
          page.getNum_rows(),
          page.getNum_nulls(),
          page.getNum_values(),
          BytesInput.from(body, 0, repetitions),
          BytesInput.from(body, repetitions, levels - repetitions),
          encoding(page.getEncoding()),
          page.isIs_compressed()
              ? unpack(body, levels, size - levels)
              : BytesInput.from(body, levels, body.length - levels),
          null);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private PageHeader header() throws IOException {
    Lookahead counted =
        new Lookahead(
            new BufferedInputStream(
                Channels.newInputStream(file.position(position)), HEADER_BUFFER));
    PageHeader header = Util.readPageHeader(counted);
    position += counted.position();
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    byte[] body = read(file, position, header.getCompressed_page_size());
    position += body.length;
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(body);
      if ((int) sum.getValue() != header.getCrc()) {
        throw new IOException("a page has a wrong checksum");
      }
    }
    return body;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }

  private BytesInput unpack(byte[] body, int from, int size) throws IOException {
    source.requireMemory(size);
    InputStream packed = new ByteArrayInputStream(body, from, body.length - from);
    byte[] plain =
        size == 0
            ? new byte[0]
            : switch (chunk.getCodec()) {
              case UNCOMPRESSED -> packed.readAllBytes();
              case SNAPPY -> block(new SnappyDecompressor(), body, from, size);
              case ZSTD -> block(new ZstdDecompressor(), body, from, size);
              case LZ4_RAW -> block(new Lz4Decompressor(), body, from, size);
              case LZ4 -> legacyLz4(body, from, size);
              case GZIP -> stream(new GZIPInputStream(packed), size);
              case BROTLI -> stream(new BrotliInputStream(packed), size);
              case LZO -> throw source.error("LZO cannot be read; save it with Snappy or zstd");
            };
    if (plain.length != size) {
      throw new IOException("a page has another size than it claims");
    }
    return BytesInput.from(plain);
  }

  private static byte[] stream(InputStream unpacked, int size) throws IOException {
    try (unpacked) {
      return unpacked.readNBytes(size + 1);
    }
  }

  private static byte[] block(Decompressor codec, byte[] body, int from, int size)
      throws IOException {
    byte[] plain = new byte[size];
    if (codec.decompress(body, from, body.length - from, plain, 0, size) != size) {
      throw new IOException("a page is shorter than it claims");
    }
    return plain;
  }

  /** Under this name some writers store a bare block, and Hadoop blocks behind their two sizes. */
  private static byte[] legacyLz4(byte[] body, int from, int size) throws IOException {
    ByteBuffer framed = ByteBuffer.wrap(body).position(from);
    byte[] plain = new byte[size];
    int filled = 0;
    while (framed.remaining() > 2 * Integer.BYTES) {
      int unpacked = framed.getInt();
      int packed = framed.getInt();
      if (unpacked < 0 || unpacked > size - filled || packed < 0 || packed > framed.remaining()) {
        break;
      }
      filled +=
          new Lz4Decompressor()
              .decompress(body, framed.position(), packed, plain, filled, unpacked);
      framed.position(framed.position() + packed);
    }
    return filled == size ? plain : block(new Lz4Decompressor(), body, from, size);
  }
}
