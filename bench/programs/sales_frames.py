"""A first look at a CSV file with DataFrames: its schema, some totals, and a ranking."""

import sys

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
sales = spark.read.csv(sys.argv[1], header=True, inferSchema=True)
sales.printSchema()
totals = (
    sales.dropna(subset=["city", "price"])
    .groupBy("city", F.year("date").alias("year"))
    .agg(F.round(F.sum("price")).alias("total"), F.count("*").alias("sales"))
)
place = F.row_number().over(Window.partitionBy("year").orderBy(F.desc("total"), "city"))
totals.withColumn("place", place).where("place <= 3").orderBy("year", "place").show()
sales.groupBy("category").agg(F.countDistinct("product"), F.sum("quantity")).sort("category").show()
