"""Columns: their names, their types, whose they are, and Python's own functions of them."""

import datetime as dt
from decimal import Decimal

from pyspark.sql import Row, SparkSession, Window
from pyspark.sql import functions as F
from pyspark.sql.utils import AnalysisException

spark = SparkSession.builder.master("local[2]").getOrCreate()
staff = spark.createDataFrame(
    [
        (1, "Ines", None, 10, 5200.5, dt.date(2019, 3, 1)),
        (2, "Omar", 1, 20, 4100.1, dt.date(2021, 7, 15)),
        (3, "Wen", 1, 10, None, dt.date(2020, 1, 31)),
        (4, None, 2, 40, 3900.7, None),
        (5, "Tova", 2, 20, 4100.1, dt.date(2023, 11, 5)),
    ],
    "id int not null, name string, boss int, dept int, pay double, hired date",
)
depts = spark.createDataFrame([Row(dept=10, name="Sales"), Row(dept=20, name="Legal")])
by_pay = Window.partitionBy("dept").orderBy(F.desc("pay"), "id")

staff.select(
    -staff.id,
    staff.id != 1,
    2**staff.id,
    staff.pay.cast("int"),
    (staff.id + 1).cast("string"),
    staff.name.isin("a", "b") | staff.name.like("W%"),
    F.round("pay"),
    F.split("name", "")[0],
    F.when(staff.pay > 4e3, "high").otherwise("low"),
    F.struct("id", F.lit(1).alias("one")),
    F.array("id", "boss"),
    F.coalesce("boss", F.lit(0)),
    F.rank().over(by_pay),
    F.lag("pay").over(by_pay),
).printSchema()
staff.groupBy("dept").agg({"pay": "mean", "*": "count", "id": "max"}).printSchema()
staff.agg({"pay": "sum", "*": "count", "id": "max", "boss": "min", "name": "first"}).printSchema()
staff.createOrReplaceTempView("staff")
print(spark.sql("SELECT * FROM (SELECT COUNT(*), SUM(pay / 2), max(s.id) FROM staff s)").columns)

joined = staff.join(depts, staff.dept == depts.dept, "left")
joined.drop(depts.dept).orderBy(staff.name.desc_nulls_first()).show()
worker, boss = staff.alias("worker"), staff.alias("boss")
pairs = worker.join(boss, F.col("worker.boss") == F.col("boss.id"))
pairs.select("worker.name", F.col("boss.name")).orderBy("worker.id").show()
staff.join(depts, "dept", "outer").select("dept", "id", depts.name).orderBy("id").show()
staff.select("name").where(F.col("pay") > 4000).orderBy(staff.hired).show()
staff.groupBy("dept").count().filter(F.sum("id") > 4).show()
staff.groupBy("dept").count().orderBy(F.max("pay")).show()
staff.withColumn("place", F.row_number().over(by_pay)).show()
staff.groupBy("boss").pivot("dept").agg(F.sum("pay"), F.count("id")).orderBy("boss").show()
staff.na.fill(0).na.fill("?").replace("Wen", "Wenda").orderBy("id").show(2, 4, True)
staff.describe().show()
print([row.id for row in staff.sample(0.6, 7).collect()])
print([[row.id for row in part.collect()] for part in staff.randomSplit([1.0, 1.0], 3)])
staff.select(F.rand(1), F.monotonically_increasing_id()).show()

for mistake in (
    lambda: joined.select("name"),
    lambda: staff.select(depts.name),
    lambda: staff["x"],
):
    try:
        print("gave", mistake())
    except AnalysisException:
        print("refused")

calls = spark.sparkContext.accumulator(0)
titles = spark.sparkContext.broadcast({10: "Dr", 20: "Ms"})


@F.udf
def greeting(name, dept):
    calls.add(1)
    return f"{titles.value[dept]} {name.upper()}"


greeted = staff.withColumn("greeting", greeting("name", "dept")).filter("name IS NOT NULL").cache()
print(sorted(row.greeting for row in greeted.collect()), greeted.count(), calls.value)
spark.udf.register("twice", lambda n: n and n * 2, "int")
spark.sql(
    "SELECT twice(dept), sum(twice(twice(id))) FROM staff "
    "WHERE twice(id) > :least GROUP BY 1 ORDER BY 1",
    {"least": 2},
).show()
shifted = staff.select("id")
for step in (1, 2):
    shifted = shifted.withColumn(f"plus{step}", F.udf(lambda n: n + step, "long")("id"))  # noqa: B023
print(shifted.orderBy("id").first(), staff.select(F.udf(lambda n: n, "double")("id")).first())

nested = spark.createDataFrame(
    [("日本\n", [1, None], {"k": 1.5}, Row(x=2**60, y=Row(z=b"ab")), Decimal("1.5"), float("inf"))]
).withColumn("at", F.to_timestamp(F.lit("2024-02-29 10:15:00.25")))
nested.printSchema()
nested.show(truncate=False)
print(nested.first(), nested.rdd.map(lambda row: row.asDict(True)).first()["_4"])
print(nested.select("_4.*", nested._4.y.z, F.explode("_3")).first())
print(staff.rdd.map(lambda row: (row.dept, [row["name"]])).reduceByKey(list.__add__).toDF().dtypes)
