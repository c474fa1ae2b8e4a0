# ---
# title: Clicks from the first page
# description: A breadth-first search over cached links, with a job for each step outwards.
# sample: links
# chart: { kind: bar, x: clicks, y: [pages] }
# ---
import sys

from pyspark.sql import SparkSession

spark = SparkSession.builder.appName("Distances").getOrCreate()
sc = spark.sparkContext
unusable = sc.accumulator(0)


def link_of(line: str) -> list[tuple[int, int]]:
    source, _, rest = line.partition(",")
    target = rest.partition(",")[0]
    if source.isdigit() and target.isdigit():
        return [(int(source), int(target))]
    unusable.add(1)
    return []


links = sc.textFile(sys.argv[1]).flatMap(link_of).groupByKey().setName("links").cache()


def targets_of(pages: set[int]) -> set[int]:
    shared = sc.broadcast(pages)
    leaving = links.filter(lambda link: link[0] in shared.value)
    return set(leaving.flatMap(lambda link: link[1]).collect())


seen: set[int] = set()
frontier = {links.keys().min()}
steps: list[tuple[int, int]] = []
while frontier:
    steps.append((len(steps), len(frontier)))
    seen |= frontier
    frontier = targets_of(frontier) - seen

print(f"{len(seen)} pages lie within {len(steps) - 1} clicks; {unusable.value} lines held no link")

spark.createDataFrame(steps, "clicks long, pages long")
