"""Python where there is no terminal: gallery jobs, datasets by name, and notebook cells."""

import json
import os
import subprocess
import sys

import pytest
from conftest import CLI

SALES = "city,product,price\nFes,Lamp,10\nRabat,Desk,4\nFes,Lamp,1\n"


@pytest.fixture
def stagelight(tmp_path):
    (tmp_path / "sales.csv").write_text(SALES)

    def run(command, *words, code=0):
        done = subprocess.run(
            ["node", CLI, command, "--format", "json", *words],
            cwd=tmp_path,
            env={**os.environ, "PYSPARK_PYTHON": sys.executable},
            capture_output=True,
            encoding="utf-8",
            timeout=170,
        )
        assert done.returncode == code, done.stderr
        return json.loads(done.stdout[done.stdout.index("{") :])

    return run


@pytest.mark.parametrize(
    ("job", "text", "rows"),
    [
        ("word-count-python", "b a b\n", [["b", 2], ["a", 1]]),
        ("best-products-python", SALES, [["Fes", "Lamp", 11, 1], ["Rabat", "Desk", 4, 1]]),
        ("distances-python", "source,target\n1,2\n1,3\n3,4\n4,1\n", [[0, 1], [1, 2], [2, 1]]),
    ],
)
def test_gallery(stagelight, tmp_path, job, text, rows):
    (tmp_path / "data.csv").write_text(text)
    result = stagelight("submit", job, "data.csv")
    assert result["rows"] == rows


NOTEBOOK = """
~~~sql name=totals
SELECT city, sum(price) AS total FROM input GROUP BY city
~~~
~~~python name=large
print(sc.parallelize([1, 2]).sum())
spark.table("totals").where("total > 5")
~~~
~~~python name=again
spark.sql("SELECT city FROM large").createOrReplaceTempView("again")
~~~
~~~sql
SELECT * FROM again
~~~
~~~python
print(open("sales.csv").readline(), end="")
open("sales.csv", "w").write("spoilt")
~~~
~~~python
x = 1
x / 0
~~~
~~~python
import pandas
pandas.read_csv("sales.csv").groupby("city")[["price"]].sum()
~~~
"""


def test_cells_share_tables_and_cannot_change_a_dataset(stagelight, tmp_path):
    (tmp_path / "book.md").write_text(NOTEBOOK)
    cells = stagelight("notebook", "book.md", "sales.csv", code=1)["cells"]
    assert (cells[1]["printed"], cells[1]["rows"]) == ("3\n", [["Fes", 11]])
    assert cells[3]["rows"] == [["Fes"]]
    assert cells[4]["printed"] == "city,product,price\n6\n"
    assert (tmp_path / "sales.csv").read_text() == SALES
    assert cells[5]["error"]["span"] == {"start": 6, "end": 11}
    assert cells[6]["rows"] == [["Fes", 11], ["Rabat", 4]]
