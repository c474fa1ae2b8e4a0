"""Where rows land, the order that follows from it, and the files that are written."""

import re
from decimal import Decimal
from pathlib import Path

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
rows = [(1, "Ann", 20.5), (2, "Bo", None), (3, "Cyril the Great", 20.0), (4, "Di", 7.0)]
rows += [(5, None, 1.0), (6, "Flo", 2.0), (7, "Zoé", 3.0)]
people = spark.createDataFrame(rows, "id int, name string, score double")


def parts(df):
    print([[row[0] for row in part] for part in df.rdd.glom().collect()])


def tuples(df):
    print([tuple(row) for row in df.collect()])


def files(folder):
    for path in sorted(Path(folder).rglob("part-*")):
        text = path.read_text("utf-8") if path.suffix != ".parquet" else ""
        print(re.sub(r"-[0-9a-f]{8}-[-0-9a-f]{27}", "", str(path)), repr(text))


for count in (1, 3, 4, 10):
    parts(people.repartition(count))
parts(people.repartition(3, "name"))
parts(people.repartition(5, F.col("id") % 2))
parts(people.repartitionByRange(3, "id"))
parts(people.repartitionById(3, "id"))
parts(people.hint("repartition", 3))
parts(people.coalesce(5))
parts(spark.range(0, 9, 1, 7).coalesce(3))
parts(spark.range(0).repartition(2))
parts(spark.sparkContext.parallelize(zip(range(7)), 3).toDF())
parts(people.repartition(3, "id").withColumn("twice", F.udf(lambda n: 2 * n)("id")))
parts(people.repartition(6).cache())
parts(people.repartition(4).localCheckpoint())
parts(people.repartition(2).sortWithinPartitions("name"))

places = F.monotonically_increasing_id(), F.spark_partition_id()
people.union(people).select("id", *places).show()
tuples(people.repartition(3, "id").select("id", F.rand(1), *places))
tuples(spark.range(0, 12, 1, 3).sample(True, 1.5, -4))

people.repartition(5).write.csv("dealt", header=True)
people.coalesce(1).write.json("one")
people.filter("id > 9").repartition(3).write.csv("none", header=True)
odd = people.withColumn("odd", F.col("id") % 2)
odd.write.partitionBy("odd").parquet("each")
odd.repartition("odd").select("odd", F.lit("x")).write.partitionBy("odd").text("grouped")
for folder in ("dealt", "one", "none", "each", "grouped"):
    files(folder)

left = spark.createDataFrame([(i * 7 % 10, i) for i in range(8)], ["k", "i"])
right = spark.createDataFrame([(i * 3 % 7, i) for i in range(9)], ["k", "j"])
for how in ("left", "right", "anti"):
    tuples(left.join(right, "k", how))
tuples(left.join(F.broadcast(right), "k"))
left.join(right, "k", "left").show(2)

spark.createDataFrame([(Decimal("1.50"),)], "pay decimal(5,2)").summary("50%", "max").show()
spark.conf.set("spark.sql.legacy.timeParserPolicy", "LEGACY")
texts = spark.createDataFrame([("1/2/2020 8:26",), ("12/31/2020 18:06:59",), (None,)], ["at"])
texts.select(F.to_date("at", "MM/dd/yyyy"), F.to_timestamp("at", "MM/dd/yyyy HH:mm")).show()
