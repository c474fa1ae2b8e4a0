"""Programs with a result: a DataFrame that is the last expression. Notebook cells are such."""

from __future__ import annotations

import ast
import sys
from typing import Any

from pyspark import _engine

#: engine/workspace/notebooks/program-cells.ts ends a cell's text with this.
CELL_MARK = "# A notebook's cell, which is given spark, sc and params."
_VIEW = "the result"


def run_for_result(source: str, file: str, names: dict[str, Any]) -> None:
    tree = ast.parse(source, file)
    is_cell = source.rstrip().endswith(CELL_MARK)
    if is_cell:
        _predefine(source, names)
    last = tree.body[-1] if tree.body else None
    if isinstance(last, ast.Expr):
        # As part of the program, so that its job and its errors have the expression's line.
        names["__give__"] = _show if is_cell else _store
        last.value = ast.copy_location(
            ast.Call(ast.Name("__give__", ast.Load()), [last.value], []), last
        )
    exec(compile(ast.fix_missing_locations(tree), file, "exec", dont_inherit=True), names)


def _predefine(source: str, names: dict[str, Any]) -> None:
    names["params"] = _engine.start["params"]
    # There can be only one context, and this cell makes its own.
    if "SparkContext(" in source:
        return
    from pyspark.sql import SparkSession

    spark = SparkSession.builder.getOrCreate()
    names.update(spark=spark, sc=spark.sparkContext)


def _store(value: Any) -> bool:
    frames = sys.modules.get("pyspark.sql.dataframe")
    if not (frames and isinstance(value, frames.DataFrame) and value.columns):
        return False
    value._act("expose", view=_VIEW)
    _engine.ask({"op": "result", "sql": f"SELECT * FROM `{_VIEW}`"})
    return True


def _show(value: Any) -> None:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(value, pandas.DataFrame) and not value.empty:
        from pyspark.sql import SparkSession

        has_keys = any(value.index.names)
        value = SparkSession.builder.getOrCreate().createDataFrame(
            value.reset_index(drop=not has_keys)
        )
    if value is not None and not _store(value):
        print(repr(value))
