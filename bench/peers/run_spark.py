"""Spark in local mode. It is told each file's types, which saves it a pass over the text."""

import csv
import itertools
import re

from pyspark import SparkContext
from pyspark.sql import SparkSession
from timing import order, print_peak, time_loaded

spark = (
    SparkSession.builder.master(f"local[{order['threads']}]")
    .config("spark.driver.memory", "8g")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.shuffle.partitions", order["threads"] * 4)
    .getOrCreate()
)
spark.sparkContext.setLogLevel("ERROR")

TYPES = {"BIGINT": r"-?\d+", "DOUBLE": r"-?[\d.]+(e-?\d+)?", "DATE": r"\d{4}-\d\d-\d\d", "STRING": r"(?s).*"}


def read(path):
    if path.endswith(".txt"):
        return spark.read.text(path).toDF("line")
    with open(path, newline="") as file:
        header, *rows = itertools.islice(csv.reader(file), 2000)
    schema = []
    for name, cells in zip(header, zip(*rows)):
        fitting = (kind for kind, form in TYPES.items() if all(re.fullmatch(form, c) for c in cells if c))
        schema.append(f"`{name}` {next(fitting)}")
    has_breaks = any("\n" in cell for row in rows for cell in row)
    return spark.read.csv(path, schema=", ".join(schema), header=True, escape='"', multiLine=has_breaks)


def k_means(points, features, centroids, iterations):
    """Lloyd's iterations in SQL, because Spark ML cannot start from given centroids."""
    for _ in range(iterations):
        gaps = [" + ".join(f"({f} - {x}D) * ({f} - {x}D)" for f, x in zip(features, c)) for c in centroids]
        nearest = f"array_position(array({', '.join(gaps)}), least({', '.join(gaps)})) - 1 AS cluster"
        means = points.selectExpr(nearest, *features).groupBy("cluster").avg(*features).collect()
        moved = {row[0]: list(row[1:]) for row in means}
        centroids = [moved.get(cluster, centroid) for cluster, centroid in enumerate(centroids)]
    return centroids


if "kMeans" in order:
    spec = order["kMeans"]
    points = read(order["tables"]["input"]).select(*spec["features"]).dropna().cache()
    kept = {}
    arguments = [spec[name] for name in ("features", "centroids", "iterations")]
    query = lambda: kept.update(centroids=k_means(points, *arguments))  # noqa: E731
    time_loaded(points.count, query) if "repeat" in order else query()
    with open(order["out"], "w", newline="") as file:
        csv.writer(file).writerows([["cluster", *spec["features"]], *([i, *c] for i, c in enumerate(kept["centroids"]))])
else:
    for name, path in order["tables"].items():
        read(path).createOrReplaceTempView(name)
    spark.sql(order["sql"]).write.csv(order["out"], header=True, escape='"', mode="overwrite")
print_peak(SparkContext._gateway.proc.pid)
spark.stop()
