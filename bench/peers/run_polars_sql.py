"""Polars on a workload's queries, through its SQL interface."""

import json
import os
from time import perf_counter

from timing import order, print_peak

os.environ["POLARS_MAX_THREADS"] = str(order["threads"])

import polars as pl  # noqa: E402  It reads its thread count as it loads.


def time_query(context: pl.SQLContext[pl.LazyFrame], sql: str, out: str) -> list[float]:
    context.execute(sql).collect().write_csv(out)
    times_ms = []
    for _ in range(order["repeat"]):
        began = perf_counter()
        context.execute(sql).collect()
        times_ms.append((perf_counter() - began) * 1000)
    return times_ms


def time_queries(tables: dict[str, pl.LazyFrame]) -> dict[str, list[float]]:
    context = pl.SQLContext({name: table.collect().lazy() for name, table in tables.items()})
    os.mkdir(order["out"])
    times = {}
    for name, sql in order["queries"].items():
        try:
            times[name] = time_query(context, sql, os.path.join(order["out"], f"{name}.csv"))
        except pl.exceptions.PolarsError:
            continue  # Its SQL lacks something that the query needs.
    return times


scans = {
    name: pl.scan_csv(path, infer_schema_length=10_000, try_parse_dates=True) for name, path in order["tables"].items()
}
print(json.dumps({"timesByQuery": time_queries(scans)}))
print_peak()
