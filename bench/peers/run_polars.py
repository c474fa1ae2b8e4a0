import os

from timing import order, print_peak, time_loaded

os.environ["POLARS_MAX_THREADS"] = str(order["threads"])

import polars as pl  # noqa: E402  It reads its thread count as it loads.
import polars_cases  # noqa: E402


def scan(path):
    if path.endswith(".txt"):
        return pl.scan_csv(path, has_header=False, separator="\x01", quote_char=None, schema={"line": pl.String})
    return pl.scan_csv(path, infer_schema_length=10_000)


case = getattr(polars_cases, order["name"].replace("-", "_"))
tables = {name: scan(path) for name, path in order["tables"].items()}

if "repeat" in order:
    kept = {}
    time_loaded(
        lambda: tables.update({name: table.collect().lazy() for name, table in tables.items()}),
        lambda: kept.update(answer=case(**tables).collect()),
    )
    kept["answer"].write_csv(order["out"])
else:
    case(**tables).sink_csv(order["out"], engine="streaming")
print_peak()
