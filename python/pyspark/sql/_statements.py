"""`spark.sql`: its arguments, and the statements that change the session and not the engine."""

from __future__ import annotations

import re
from itertools import count
from typing import TYPE_CHECKING, Any

from pyspark.errors import AnalysisException
from pyspark.sql._text import name_parts, quote
from pyspark.sql.column import Column, as_value, frame_names
from pyspark.sql.dataframe import DataFrame

if TYPE_CHECKING:
    from pyspark.sql.session import SparkSession

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|--[^\n]*|/\*.*?\*/|::"""
_NAME = r"((?:\w+|`[^`]+`)(?:\.\w+)?)"
_views = count()


def _value_sql(value: Any) -> str:
    """In a query, a DataFrame's column can only go by its name."""
    marks = r"`#(\d+)`\.`(\d+)`"
    return re.sub(marks, lambda m: quote(frame_names[int(m[1])][int(m[2])]), as_value(value)._sql)


def _with_arguments(sql: str, args: dict[str, Any] | list[Any] | None) -> str:
    named, waiting = (args, []) if isinstance(args, dict) else ({}, list(args or []))

    def replace(match: re.Match[str]) -> str:
        if match["view"]:
            return quote(match[0])
        if match["name"] in named:
            return _value_sql(named[match["name"]])
        return _value_sql(waiting.pop(0)) if match[0] == "?" and waiting else match[0]

    return re.sub(rf"(?si){_QUOTED}|:(?P<name>\w+)|\?|(?P<view>\bglobal_temp\.\w+)", replace, sql)


def _with_names(spark: SparkSession, sql: str, names: dict[str, Any]) -> tuple[str, list[str]]:
    """Fills in `{name}`. Also gives the views that stand for DataFrames."""
    from string import Formatter

    views: dict[int, str] = {}

    class Filler(Formatter):
        def format_field(self, value: Any, format_spec: str) -> str:
            if isinstance(value, DataFrame):
                spark.catalog._add(views.setdefault(value._id, f"_frame_{next(_views)}"), value)
                return views[value._id]
            if isinstance(value, Column) or not isinstance(value, (list, tuple)):
                return _value_sql(value)
            return f"({', '.join(map(_value_sql, value))})"

    return Filler().format(sql, **names), list(views.values())


def _command(spark: SparkSession, sql: str) -> DataFrame | bool:
    """Gives the statement's rows, or else whether it was one of the session's."""
    catalog = spark.catalog
    bare = re.sub(r"(?s)^(\s|--[^\n]*|/\*.*?\*/)*", "", sql).rstrip("; \t\r\n")

    def match(pattern: str) -> re.Match[str] | None:
        return re.fullmatch(pattern.replace(" ", r"\s+"), bare, re.IGNORECASE | re.DOTALL)

    view = (
        rf"CREATE (OR REPLACE )?(GLOBAL )?TEMP(?:ORARY)? VIEW {_NAME}\s*(?:\(([^)]*)\))?\s*AS\b(.*)"
    )
    if found := match(view):
        df = _query(spark, found[5])
        if found[4]:
            df = df.toDF(*(name_parts(name.strip())[0] for name in found[4].split(",")))
        catalog._add(("global_temp." if found[2] else "") + found[3], df, bool(found[1]))
    elif found := match(rf"DROP (?:VIEW|TABLE) (IF EXISTS )?{_NAME}"):
        if not catalog.dropTempView(found[2]) and not found[1]:
            raise AnalysisException(f"There is no table or view {found[2]}.")
    elif found := match(rf"(UN)?CACHE (?:LAZY )?TABLE {_NAME}"):
        (catalog.uncacheTable if found[1] else catalog.cacheTable)(found[2])
    elif found := match(r"SET ([\w.]+)\s*=\s*(.*)"):
        spark.conf.set(found[1], found[2])
        return spark.createDataFrame([found.groups()], "key string, value string")
    elif match("SHOW TABLES"):
        rows = [("".join(t.namespace), t.name, t.isTemporary) for t in catalog.listTables()]
        return spark.createDataFrame(
            rows, "namespace string, tableName string, isTemporary boolean"
        )
    return found is not None


def _query(spark: SparkSession, sql: str) -> DataFrame:
    spark.catalog._tell_engine()
    return spark._frame({"kind": "sql", "sql": sql})


def run_sql(spark: SparkSession, sql: str, args: Any, names: dict[str, Any]) -> DataFrame:
    sql, views = _with_names(spark, sql, names) if names else (sql, [])
    try:
        if args or "global_temp" in sql.lower():
            sql = _with_arguments(sql, args)
        is_query = sql.lstrip()[:6].upper() == "SELECT"
        done = not is_query and _command(spark, sql)
        if isinstance(done, DataFrame):
            return done
        return spark.range(0).select() if done else _query(spark, sql)
    finally:
        for view in views:
            spark.catalog.dropTempView(view)
