"""Reading and saving files, in the current folder."""

import os
from pathlib import Path

from pyspark import SparkContext, SparkFiles

sc = SparkContext("local[2]")
os.mkdir("in")
Path("in/a.txt").write_bytes(
    b"one\r\ntwo\rthree\n\nbad \xff byte\ncaf\xc3\xa9 \x0b \xe2\x80\xa8 end"
)
Path("in/b.txt").write_text("".join(f"line {i}\n" for i in range(40)))
Path("in/empty.txt").write_text("")
Path("in/_SUCCESS").write_text("hidden")

print(ascii(sc.textFile("in/a.txt").glom().collect()))
for least in (None, 1, 3, 7):
    print(sc.textFile("in/b.txt", least).glom().map(len).collect())
print(
    sc.textFile("in").count(), sc.textFile("in/[ab].*").count(), sc.textFile("in/empty.txt").count()
)
print(
    sc.textFile("in/b.txt,in/a.txt").count(), sc.textFile(f"file://{os.getcwd()}/in/b.txt").first()
)
whole = sc.wholeTextFiles("in").collect()
print(sorted((name.replace(os.getcwd(), ""), len(text)) for name, text in whole))

records = sc.parallelize([("a", 1), "text", None, 2.5, b"bytes"], 3)
records.saveAsTextFile("out")
names = sorted(name for name in os.listdir("out") if not name.startswith("."))
print([(name, Path("out", name).read_text()) for name in names])
try:
    records.saveAsTextFile("out")
except Exception as error:
    print("exists" in str(error))
records.saveAsTextFile("zipped", "org.apache.hadoop.io.compress.GzipCodec")
print(sorted(sc.textFile("zipped").collect()), os.path.exists("zipped/part-00000.gz"))
records.saveAsPickleFile("pickled")
print(sorted(sc.pickleFile("pickled").collect(), key=repr))

os.mkdir("lib")
Path("lib/helper.py").write_text("def double(x):\n    return 2 * x\n")
sc.addPyFile("lib/helper.py")
sc.addFile("in/b.txt")
helper = __import__("helper")
print(sc.range(3).map(helper.double).collect())
print(sc.range(1).map(lambda _: len(Path(SparkFiles.get("b.txt")).read_text())).collect())

sc.parallelize(["from a task"]).foreach(print)
print("no line feed", end="")
