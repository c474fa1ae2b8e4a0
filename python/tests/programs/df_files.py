"""Reading and writing files by Spark's rules, in the current folder."""

import datetime as dt
import os
import re
from pathlib import Path

from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()


def file(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def show(df):
    print(df.schema.simpleString())
    df.show(truncate=False)


def listing(folder):
    for path in sorted(Path(folder).rglob("[!.]*.*")):
        print(re.sub(r"00000-[\da-f-]{36}", "", str(path)), repr(path.read_text()))


odd = file(
    "odd.csv", 'a,b,,A,c d\n1,"x,y",3,4\n\n2,"say ""hi"", ok",,5,6,7\n 3 ,"q\\"z",NA,"",1e3\r\n'
)
show(spark.read.csv(odd))
show(spark.read.csv(odd, header=True, inferSchema=True, escape='"', nullValue="NA"))
declared = "a int, b string, c int, d int, e double"
show(spark.read.csv(odd, f"{declared}, _corrupt_record string", header=True))
show(spark.read.csv(odd, declared, header=True, mode="DROPMALFORMED"))

kinds = file(
    "kinds.csv",
    "\ufeffint,long,huge,double,day,moment,flag,empty,us,grouped,money\n"
    "1,3000000000,123456789012345678901,1.5,2020-01-02,2020-01-02 03:04:05,"
    'true,,1/2/2020,"1,200",$5\n'
    "02,1,1,NaN,2020-12-31,2020-01-02,FALSE,,12/31/2020,5,6\n",
)
show(spark.read.csv(kinds, header=True, inferSchema=True))
show(spark.read.csv(kinds, header=True, inferSchema=True, dateFormat="M/d/yyyy").select("us"))
show(spark.read.csv(file("lines.csv", 'a;b\n1;"x\ny"\n2;z'), sep=";", header=True, multiLine=True))
show(spark.read.option("delimiter", "::").csv(file("films.dat", "1::Up, Down::3\n")))
show(spark.read.csv(file("latin.tsv", b"caf\xe9\t1\n"), sep="\t", encoding="ISO-8859-1"))
show(spark.read.text(file("story.txt", b"one\r\n\ntwo \xff\rthree")))

events = file("events.json", '{"b":1,"a":{"y":[1,2.5],"x":null}}\n\n[{"b":"s"},{"b":3}]\n{bad\n')
spark.read.json(events).printSchema()
show(spark.read.json(events))
show(spark.read.schema("b int").json(events))
show(spark.read.json(file("whole.json", '[\n{"a":1},\n{"a":2,"b":true}]'), multiLine=True))
show(spark.read.json(spark.sparkContext.parallelize(['{"a":1}', '{"a":2}'])))

rows = [
    (1, "a,b", 1.5, dt.date(2020, 1, 1), "x"),
    (2, 'q"', None, None, "y z/"),
    (3, "", 1e10, None, None),
]
df = spark.createDataFrame(rows, "id int, text string, size double, day date, part string")
df = df.selectExpr("*", "timestamp(day) AS moment").coalesce(1)
df.write.csv("as-csv", header=True)
df.write.json("as-json")
df.write.partitionBy("part").option("sep", "|").csv("by-part")
df.select("text").write.text("as-text")
for folder in ("as-csv", "as-json", "by-part", "as-text"):
    listing(folder)
show(spark.read.csv("by-part", sep="|").orderBy("_c0"))
df.selectExpr("*", "array(id) AS ids", "tinyint(id) AS tiny").write.parquet("by-id", None, "id")
show(spark.read.parquet("by-id").orderBy("id"))
print(sorted(name for name in os.listdir("by-id") if not name.startswith(".")))

for mode in ("append", "ignore", "overwrite", "error"):
    try:
        df.write.json("as-json", mode, compression="gzip")
        print(mode, spark.read.json("as-json").count())
    except Exception as error:
        print(mode, type(error).__name__)
