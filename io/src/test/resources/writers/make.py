"""Writes one synthetic table with the programs that people use, for OtherFormatsTest.

Needs pandas, SciPy, PyArrow, Polars, DuckDB, fastparquet, openpyxl and XlsxWriter.
"""

import datetime
import decimal
import os
from pathlib import Path

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import polars
import pyarrow as pa
import pyarrow.parquet as pq
from scipy import sparse

os.chdir(Path(__file__).resolve().parent)
random = np.random.default_rng(1)
ROWS = 24
table = pd.DataFrame(
    {
        "size": random.normal(size=ROWS).round(3),
        "count": random.integers(-9, 9, ROWS),
        "flag": random.random(ROWS) < 0.5,
        "town": random.choice(["Århus", 'a "b"', "c,d"], ROWS),
        "day": pd.date_range("2024-01-01", periods=ROWS),
        "y": random.normal(size=ROWS).round(2),
    }
)
table.loc[3, "size"] = None
table.loc[17, "town"] = None
table.to_csv("table.csv", index=False)

arrow = pa.Table.from_pandas(table).replace_schema_metadata()
for codec in "none", "gzip", "brotli", "zstd", "lz4":
    pq.write_table(arrow, f"table-{codec}.parquet", compression=codec, store_schema=False)
table.astype({"town": "category"}).set_axis(np.arange(ROWS) ** 2).to_parquet("table-pandas.parquet")
pq.write_table(
    arrow,
    "table-pages.parquet",
    row_group_size=13,
    data_page_size=1,
    write_batch_size=5,
    data_page_version="2.0",
    use_dictionary=False,
    write_statistics=False,
    write_page_checksum=True,
    use_deprecated_int96_timestamps=True,
    store_schema=False,
    column_encoding={
        "size": "BYTE_STREAM_SPLIT",
        "count": "DELTA_BINARY_PACKED",
        "town": "DELTA_BYTE_ARRAY",
    },
)
table.astype({"town": object}).to_parquet(
    "table-fastparquet.parquet", engine="fastparquet", compression="LZ4"
)
polars.from_arrow(arrow).write_parquet("table-polars.parquet")
duckdb.sql("copy arrow to 'table-duckdb.parquet'")
pq.write_table(
    pa.table(
        {
            "list": [[1, 2], []],
            "record": [{"a": 1, "b": 2}, None],
            "u32": pa.array([2**32 - 1, 1], pa.uint32()),
            "u64": pa.array([2**64 - 1, 1], pa.uint64()),
            "half": pa.array(np.array([0.5, -2], np.float16)),
            "single": pa.array([0.25, 3], pa.float32()),
            "money": [decimal.Decimal("-12.34"), decimal.Decimal("0.10")],
            "digits": ["1.5", " 2e3"],
            "date": [datetime.date(2024, 2, 29), datetime.date(1969, 12, 31)],
        }
    ),
    "types.parquet",
    store_schema=False,
)

table.to_excel("table-pandas.xlsx", engine="xlsxwriter")
with pd.ExcelWriter("table-title.xlsx", engine="openpyxl") as book:
    table.head(2).to_excel(book, sheet_name="Hidden")
    book.book.create_sheet("Empty")
    table.to_excel(book, sheet_name="2024", index=False, startrow=4, startcol=2)
    pd.DataFrame({"a": [1, "=A2+1"], "y": [3, 4]}).to_excel(
        book, sheet_name="Formulas", index=False
    )
    book.sheets["Hidden"].sheet_state = "hidden"
    book.sheets["2024"]["C1"] = "Sales,\nby town"
    book.sheets["2024"].merge_cells("C1:H1")
    book.sheets["2024"]["C2"] = "Thousands of units"
    book.sheets["2024"]["C6"].number_format = '0.0% "days";[Red]-0.0%'
    book.sheets["2024"]["K40"].font = openpyxl.styles.Font(bold=True)
    book.book.active = 2
with pd.ExcelWriter("cover.xlsx", engine="openpyxl") as book:
    book.book.create_sheet("About").append(["Sales by town", 2024])
    failed = pd.DataFrame({"a": [1, "#DIV/0!", 5], "y": [2, 4, 6]})
    failed.to_excel(book, sheet_name="Data", index=False)

np.savez_compressed(
    "table.npz",
    **{name: table[name].to_numpy() for name in ("size", "count", "flag", "y")},
    town=table.town.fillna("").to_numpy(str),
    day=table.day.to_numpy(),
)
X = np.array([[1, 0, 2], [0, 0, 0], [0, 3, 4]], np.float32)
np.savez("arrays.npz", X=X, y=["a", "b", "a"], w=[[1], [2], [3]], seed=7)
np.savez("splits.npz", X_train=X, y_train=[1, 2, 3], X_test=X[:2], y_test=[4, 5])
sparse.save_npz("csr.npz", sparse.csr_array(X))
sparse.save_npz("csc.npz", sparse.csc_matrix(X.astype(int)), compressed=False)
sparse.save_npz("coo.npz", sparse.coo_array(([4, 1, 2, 1, 2], ([2, 0, 0, 2, 2], [2, 0, 2, 1, 1]))))
sparse.save_npz("dia.npz", sparse.dia_array(X))
