"""What real PySpark's output cannot check: refusals, independence of the workers, and scale."""

import json
import textwrap

import pytest

SESSION = (
    "from pyspark.sql import SparkSession, functions as F; spark = SparkSession(sc)\n"
    "def fault(attempt):\n"
    "    try: attempt()\n"
    "    except Exception as error: return f'{type(error).__name__}: {error}'\n"
)


@pytest.fixture
def lines(submit):
    def run(source, **options):
        return submit(SESSION + textwrap.dedent(source), **options).stdout.splitlines()

    return run


def test_what_is_missing_is_named(lines):
    faults = lines("""
        df = spark.sql("SELECT timestamp('2024-01-01') AS at")
        print(fault(lambda: F.xpath))
        print(fault(lambda: exec("from pyspark.sql.functions import parse_json")))
        print(fault(lambda: spark.read.format("orc")))
        print(fault(lambda: spark.read.csv("job.py", emptyValue="?")))
        print(fault(lambda: df.selectExpr("to_xml(at)")))
        spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
        print(fault(df.show))
    """)
    names = ["xpath", "parse_json", "orc", "emptyValue", "to_xml", "Asia/Tokyo"]
    assert len(faults) == len(names)
    for name, fault in zip(names, faults):
        assert name in fault and "--engine spark" in fault


def test_a_star_import_hides_only_what_pyspark_does(lines):
    (hidden,) = lines("import builtins; print(*sorted(set(F.__all__) & set(dir(builtins))))")
    assert hidden == "abs ascii bin chr filter hash hex max min pow round slice sum"


def test_a_mistake_is_found_on_its_own_line(submit):
    run = submit(f"{SESSION}df = spark.range(3)\ndf = df.select('idd')\nprint('on')", code=1)
    assert "line 7" in run.stderr and "There is no column `idd`" in run.stderr
    assert run.stdout == ""


def test_a_failed_write_loses_nothing(lines, tmp_path):
    said = lines("""
        spark.range(3).write.csv("out")
        print(fault(lambda: spark.range(3).selectExpr("1 / id").write.csv("out", "overwrite")))
        print(fault(lambda: spark.range(3).write.csv(".", "overwrite")))
        spark.read.csv("out").union(spark.range(1).selectExpr("'x'")).write.csv("out", "overwrite")
        print(*(row._c0 for row in spark.read.csv("out").collect()))
    """)
    assert said[0].startswith("ArithmeticException") and "would delete" in said[1]
    assert said[2] == "0 1 2 x"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["job.py", "out"]


def test_udfs_and_draws_do_not_depend_on_the_workers(lines, tmp_path):
    (tmp_path / "n.csv").write_text("".join(f"{n},k{n % 7}\n" for n in range(60_000)))
    source = """
        df = spark.read.csv("n.csv", inferSchema=True).toDF("n", "key")
        df = df.withColumn("id", F.monotonically_increasing_id()).withColumn("draw", F.rand())
        df = df.withColumn("label", F.udf(lambda n, key: f"{key}-{n}")("n", "key"))
        print(df.filter("label = concat(key, '-', n)").select("id").distinct().count())
        a, b = df.randomSplit([1, 3])
        print(a.count() + b.count(), a.join(b, "n").count())
        print(a.agg(F.sum("n"), F.sum("draw"), F.max("id") >= 2**33).first()[:])
    """
    small = ["--partition-size", "100KB"]
    alone = lines(source, flags=["--workers", "1", *small])
    assert alone[:2] == ["60000", "60000 0"] and alone[2].endswith("True)")
    assert lines(source, flags=["--workers", "2", "--kill-worker-after", "9", *small]) == alone


def test_long_chains(lines):
    said = lines("""
        from functools import reduce
        df = spark.range(3)
        for i in range(200):
            df = df.withColumn(f"c{i}", F.col("id") + i).withColumn("id", F.col("id") + 1)
        print(df.select(sum(df[name] for name in df.columns)).first()[0])
        print(reduce(type(df).union, [spark.range(0, 2, 1, 1)] * 400).count())
        doubled = spark.range(1)
        print(fault(lambda: reduce(lambda df, _: df.join(df, "id"), range(30), doubled)))
    """)
    assert said[:2] == [str(200 + sum(2 * i for i in range(200))), "800"]
    assert "localCheckpoint" in said[2]


def test_tables_in_sql(lines):
    said = lines("""
        spark.sql("CREATE TABLE towns (id INT, name STRING) USING csv")
        spark.sql("INSERT INTO towns VALUES (1, 'Fes'), (2, 'Ayr')")
        spark.sql("SELECT 'Ulm' AS name, 3 AS id").write.saveAsTable("towns", mode="append")
        spark.sql("CREATE TEMP VIEW v (n) AS SELECT name FROM default.towns WHERE id > ?", [1])
        print(*sorted(row.n for row in spark.table("v").collect()))
        print(spark.sql("SELECT count(*) FROM csv.`spark-warehouse/towns`").first()[0])
        spark.sql("DROP TABLE towns")
        print(fault(lambda: spark.read.csv("spark-warehouse/towns")).split(":")[0])
    """)
    assert said == ["Ayr Ulm", "3", "AnalysisException"]


def test_without_ansi_mode(lines):
    (row,) = lines("""
        spark.conf.set("spark.sql.ansi.enabled", False)
        df = spark.createDataFrame([("49.5", "x")], "a string, b string")
        values = df.a.cast("int"), df.b.cast("int"), df.a + 1, df.a / 0, F.split("b", ",")[3]
        print(df.select(*values).first()[:])
    """)
    assert row == "(49, None, 50.5, None, None)"


def test_pandas(lines):
    said = lines("""
        import pandas
        given = pandas.DataFrame({"key": ["a", "b", "a"], "n": [1, 2, 4]})
        df = spark.createDataFrame(given)
        print(df.dtypes, df.toPandas().equals(given))
        half = F.pandas_udf(lambda n: n / 2, "double")
        print([row[0] for row in df.select(half("n")).collect()])
        shares = lambda group: group.assign(share=group.n / group.n.sum())
        rows = df.groupBy("key").applyInPandas(shares, "n long, share double").sort("n").collect()
        print([row.share for row in rows])
    """)
    types = "[('key', 'string'), ('n', 'bigint')] True"
    assert said == [types, "[0.5, 1.0, 2.0]", "[0.2, 1.0, 0.8]"]


@pytest.mark.parametrize(
    "last",
    ['{"b": 2.5}', '{"b": "two"}', '{"c": {}}', '{"B": 1}', "{bad", '[{"b": 1}]', "{'b': 1}"],
)
def test_large_json_reads_as_small_json_does(lines, tmp_path, last):
    record = '{"b": 1, "a": [{"z": true, "y": "\\u00e9"}], "n": null}\n'
    for name, count in (("small", 1), ("large", 10_000)):
        (tmp_path / name).write_text(record * count + last)
    small, large = lines("""
        for name in ("small", "large"):
            frames = [spark.read.json(name, schema) for schema in (None, "b int, x date")]
            print([(df.schema, df.first(), df.tail(1)) for df in frames])
    """)
    assert small == large


def test_files_have_the_lines_that_to_csv_and_to_json_give(lines):
    said = lines("""
        df = spark.range(5000).selectExpr(
            "if(id % 9 = 0, NULL, id * 1000003 - 70000) AS n",
            "if(id % 5 = 0, NULL, id / 8) AS near",
            "if(id < 2500, pow(-1.5, id % 90 - 45), -0.0D * (id % 2 - 0.5)) AS far",
            "nullif(repeat(elt(int(id % 3) + 1, 'é,', ' a', chr(34)), int(id % 40)), ' a') AS s",
            "date_add(DATE '2024-01-01', int(id % 50)) AS day",
            "id % 3 AS part",
        )
        for format, spell in (("csv", F.to_csv), ("json", F.to_json)):
            df.write.partitionBy("part").format(format).save(format)
            wanted = df.select(spell(F.struct(df.columns[:-1])), "part")
            found = spark.read.text(format)
            print(found.count(), wanted.exceptAll(found).count())
    """)
    assert said == ["5000 0", "5000 0"]


def test_another_answer_than_sparks_is_warned_of_at_its_line(submit):
    calls = [
        "spark.range(3).explain()",
        "spark.range(3).agg(F.approx_count_distinct('id')).show()",
        "spark.sql('SELECT approx_count_distinct(id) FROM range(3)').show()",
        "sc.range(3).countApproxDistinct()",
        "spark.range(3).sample(True, 50.0).count()",
        "spark.conf.set('spark.sql.legacy.timeParserPolicy', 'LEGACY')",
    ]
    run = submit(SESSION + "\n".join(calls))
    for line in range(6, 6 + len(calls)):
        assert f"job.py:{line}: DiffersFromSparkWarning" in run.stderr


def test_the_events_list_cached_frames_and_no_needless_repartition(lines, tmp_path):
    lines(
        """
        df = spark.range(0, 100, 1, 3).withColumn("twice", F.udf(lambda n: 2 * n)("id")).cache()
        df.count(), df.count(), df.randomSplit([1, 1])[0].count()
        df.repartition(50).groupBy("twice").count().count()
        df.unpersist().count()
        """,
        flags=["--events", "events.jsonl"],
    )
    events = list(map(json.loads, (tmp_path / "events.jsonl").read_text().splitlines()))
    kept = [event for event in events if event["type"] == "persisted"]
    assert [(e["name"], e["kept"], e["rows"]) for e in kept] == [
        ("DataFrame at line 7", 3, 100),
        ("DataFrame at line 7", 0, 0),
    ]
    assert kept[0]["memoryBytes"] > 0
    assert "repartition" not in [e["name"] for e in events if e["type"] == "job-started"]


def test_many_rows_are_dealt_out_evenly_and_whole(lines):
    assert lines("""
        df = spark.range(0, 1_000_000, 1, 1).repartition(7)
        sizes = df.groupBy(F.spark_partition_id()).count().collect()
        print(sorted({row[1] for row in sizes}), len(sizes))
        df.write.parquet("out")
        import glob
        print(len(glob.glob("out/part-*")), spark.read.parquet("out").distinct().count())
    """) == ["[142857, 142858] 7", "7 1000000"]


def test_frames_can_be_asserted_equal(lines):
    faults = lines("""
        from pyspark.testing import assertDataFrameEqual as same
        df = spark.createDataFrame([(1, 0.3), (2, None)], "a int, b double")
        print(fault(lambda: same(df, [(2, None), (1, 0.1 + 0.2)])))
        print(fault(lambda: same(df, df.select("b", "a"), ignoreColumnOrder=True)))
        print(fault(lambda: same(df, df.sort(F.desc("a")), checkRowOrder=True)).split(".")[0])
        print(fault(lambda: same(df, df.limit(1))).split(".")[0])
        print(fault(lambda: same(df, df.toDF("a", "c"))).split(".")[0])
    """)
    assert [fault.removeprefix("PySparkAssertionError: ") for fault in faults] == [
        *("None", "None", "2 of 2 rows differ", "1 of 2 rows differ", "The schemas differ")
    ]
