package io.smal.internal.io.table;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, before it is joined with a response file.
 *
 * @param dropped the file's rows that are not here, because they have a missing value
 */
public record Table(
    Matrix features,
    Schema schema,
    @Nullable Response response,
    List<SideColumn.Values> sides,
    BitSet dropped) {

  public int rowsInFile() {
    return features.rows() + dropped.cardinality();
  }

  /** Returns the positions here of the rows that another file has not dropped either. */
  public int[] rowsSharedWith(Table other) {
    IntStream.Builder shared = IntStream.builder();
    for (int inFile = 0, here = 0; here < features.rows(); inFile++) {
      if (!dropped.get(inFile)) {
        if (!other.dropped.get(inFile)) {
          shared.add(here);
        }
        here++;
      }
    }
    return shared.build().toArray();
  }

  /** Returns data whose responses are some rows of this response file, in place of its own. */
  public DataSet addResponsesTo(DataSet data, int[] rows) {
    DataSet joined =
        data.withResponses(response == null ? List.of() : List.of(response.selectRows(rows)));
    for (SideColumn.Values side : sides) {
      joined = side.selectRows(rows).addTo(joined);
    }
    return joined;
  }

  public DataSet toDataSet() {
    DataSet data = DataSet.of(features).withSchema(schema);
    data = response == null ? data : data.withResponse(response);
    for (SideColumn.Values side : sides) {
      data = side.addTo(data);
    }
    return data;
  }
}
