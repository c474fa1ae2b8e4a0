# ---
# title: Word count, in Python
# description: A course's first program, on an RDD of lines. It gives the hundred commonest.
# sample: text
# chart: { kind: bar, x: word, y: [count] }
# ---
import sys
from operator import add

from pyspark.sql import SparkSession

spark = SparkSession.builder.appName("Word count").getOrCreate()

lines = spark.sparkContext.textFile(sys.argv[1])
counts = lines.flatMap(str.split).map(lambda word: (word, 1)).reduceByKey(add)

commonest = counts.takeOrdered(100, key=lambda pair: (-pair[1], pair[0]))
for word, count in commonest[:10]:
    print(word, count)

spark.createDataFrame(commonest, "word string, count long")
