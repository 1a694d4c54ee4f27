"""Writes cohort.csv as Parquet, with each usual codec and way of storing a type. Needs pyarrow."""
import datetime
import decimal

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

table = pyarrow.csv.read_csv("cohort.csv")


def cast(**types):
    return pa.table({name: table[name].cast(types.get(name, table[name].type)) for name in table.column_names})


pq.write_table(table, "cohort-plain.parquet", compression="none", use_dictionary=False)
pq.write_table(cast(age=pa.float32(), alive=pa.bool_(), id=pa.uint16()), "cohort-snappy.parquet", row_group_size=20)
pq.write_table(cast(visit=pa.timestamp("us", "UTC"), income=pa.decimal128(12, 2)), "cohort-gzip.parquet", compression="gzip")
pq.write_table(cast(visit=pa.timestamp("ns")), "cohort-zstd.parquet", compression="zstd", data_page_version="2.0")
pq.write_table(cast(visit=pa.timestamp("ms")), "cohort-lz4.parquet", compression="lz4", use_deprecated_int96_timestamps=True)

odd = {
    "long": [9007199254740993, 9007199254740992],
    "unsigned": pa.array([4294967295, 0], pa.uint32()),
    "decimal": [decimal.Decimal("-1.25"), None],
    "before_1970": [datetime.datetime(1969, 12, 31, 23), datetime.datetime(1970, 1, 1)],
    "list": [[1, 2], []],
    "nothing": pa.nulls(2),
}
pq.write_table(pa.table(odd), "odd.parquet", store_decimal_as_integer=True)
pq.write_table(table, "brotli.parquet", compression="brotli")
