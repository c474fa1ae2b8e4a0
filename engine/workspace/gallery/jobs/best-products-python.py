# ---
# title: Best products in each city
# description: DataFrames and a window rank products by their takings, and save them as CSV.
# sample: sales
# chart: { kind: bar, x: city, y: [total], series: product, stacked: true }
# ---
import sys

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.appName("Best products").getOrCreate()

sales = spark.read.csv(sys.argv[1], header=True, inferSchema=True, escape='"')
totals = (
    sales.dropna(subset=["city", "product", "price"])
    .groupBy("city", "product")
    .agg(F.round(F.sum("price"), 2).alias("total"))
)
in_city = Window.partitionBy("city").orderBy(F.desc("total"), "product")
best = totals.withColumn("rank", F.row_number().over(in_city)).where("rank <= 3").cache()

best.orderBy("city", "rank").show(6)
best.write.csv("best-products", header=True)

best.orderBy("city", "rank")
