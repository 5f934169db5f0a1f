"""Writes one synthetic log into this folder with pyarrow: as CSV, and as Parquet in several ways."""

import datetime
import decimal
import shutil
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

# More rows than the reader samples, in several row groups.
ROWS, GROUP = 600, 256
HERE = Path(__file__).parent

rng = np.random.default_rng(0)
log = pa.table({
    "timestamp": pa.array(1_700_000_000 + np.arange(ROWS), pa.timestamp("s")),
    "user_id": pa.array(rng.integers(1, 30, ROWS), mask=rng.random(ROWS) < 0.02),
    "item_id": pa.array(rng.choice(["tea", "café", "a, \"b\"", "007", "7", "jam"], ROWS)),
    "rating": pa.array(rng.integers(1, 51, ROWS) / 10, mask=rng.random(ROWS) < 0.02),
    "event": pa.array(["cart"] * 100 + ["view"] * (ROWS - 100)),
})
pyarrow.csv.write_csv(log, HERE / "log.csv")


def typed(**types: pa.DataType) -> pa.Table:
    return pa.table({name: log[name].cast(types.get(name, log[name].type)) for name in log.column_names})


def write(name: str, table: pa.Table, **options: object) -> None:
    pq.write_table(table, HERE / f"{name}.parquet", row_group_size=GROUP, store_schema=False, **options)


write("snappy", log, compression="snappy")
write("zstd-plain", typed(user_id=pa.string(), rating=pa.float32()), compression="zstd", use_dictionary=False)
write("dictionary", typed(item_id=pa.dictionary(pa.int32(), pa.string()), user_id=pa.float64()), compression="gzip",
      use_deprecated_int96_timestamps=True)

unused = typed(user_id=pa.uint16(), timestamp=pa.timestamp("ns", "Asia/Tokyo"))
for name, value in {"tags": [1, 2], "verified": True, "price": decimal.Decimal("1.50"), "half": np.float16(1.5),
                    "blob": b"\xff", "place": {"lat": 1.5}, "nothing": None, "clock": datetime.time(1)}.items():
    unused = unused.append_column(name, pa.array([value] * ROWS))
write("version-2", unused, compression="zstd", data_page_version="2.0")

shutil.rmtree(HERE / "parts", ignore_errors=True)
for event, part, start, end in [("cart", 0, 0, 100), ("view", 2, 100, 550), ("view", 10, 550, ROWS)]:
    (HERE / f"parts/event={event}").mkdir(parents=True, exist_ok=True)
    columns = log.column_names[:-1]
    write(f"parts/event={event}/part-{part}", log[start:end].select(columns[::-1] if part else columns))
(HERE / "parts/_SUCCESS").touch()

write("table", pa.table({"x": [1.5, 3.0], "y": pa.array(np.array([2, 4.5], np.float16)), "ok": [True, False],
                         "__index_level_0__": [7, 9]}))
