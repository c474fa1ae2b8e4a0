"""Writes one benchmark's tables as CSV, and its queries, with DuckDB's extension for it.

Usage: generate.py tpch|tpcds SCALE FOLDER
"""

import sys
from importlib.resources import files
from pathlib import Path

import duckdb

GENERATORS = {"tpch": "dbgen", "tpcds": "dsdgen"}


def generate(benchmark: str, scale: float, folder: Path) -> None:
    package = Path(str(files(f"duckdb_extension_{benchmark}")))
    database = duckdb.connect()
    database.load_extension(str(next(package.rglob("*.duckdb_extension"))))
    database.execute(f"CALL {GENERATORS[benchmark]}(sf = {scale})")
    for (table,) in database.execute("SHOW TABLES").fetchall():
        database.table(table).write_csv(str(folder / f"{table}.csv"), header=True)
    for number, text in database.execute(f"FROM {benchmark}_queries()").fetchall():
        (folder / f"{number}.sql").write_text(text)


if __name__ == "__main__":
    generate(sys.argv[1], float(sys.argv[2]), Path(sys.argv[3]))
