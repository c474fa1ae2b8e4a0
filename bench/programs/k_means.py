"""The gallery's k-means-program, for PySpark."""

import math
import sys

from pyspark import SparkContext

K = 3
ROUNDS = 10

Point = list[float]


def nearest(point: Point, centroids: list[Point]) -> tuple[int, Point]:
    best, least = 0, math.inf
    for k, centroid in enumerate(centroids):
        distance = 0.0
        for i in range(len(point)):
            gap = point[i] - centroid[i]
            distance += gap * gap
        if distance < least:
            best, least = k, distance
    return best, [1, least, *point]


def add_into(sums: Point, more: Point) -> Point:
    for i in range(len(sums)):
        sums[i] += more[i]
    return sums


def move(centroids: list[Point]) -> list[Point]:
    shared = sc.broadcast(centroids)
    sums = points.map(lambda p: nearest(p, shared.value)).reduceByKey(add_into).collectAsMap()
    return [
        [x / sums[k][0] for x in sums[k][2:]] if k in sums else old
        for k, old in enumerate(centroids)
    ]


sc = SparkContext()
points = (
    sc.textFile(sys.argv[1])
    .map(lambda line: line.split(",")[1:])
    .filter(lambda fields: all(field[-1:].isdigit() for field in fields))
    .map(lambda fields: [float(field) for field in fields])
    .cache()
)
found = points.take(K)
for _ in range(ROUNDS):
    found = move(found)
for centre in found:
    print(" ".join(f"{x:.3f}" for x in centre))
