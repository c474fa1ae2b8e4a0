"""`spark.sql`: its arguments, and the statements that change the session and not the engine."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING, Any

from pyspark.errors import AnalysisException
from pyspark.sql._text import name_parts, quote
from pyspark.sql.column import Column, as_value, frame_names
from pyspark.sql.dataframe import DataFrame

if TYPE_CHECKING:
    from pyspark.sql.session import SparkSession

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|--[^\n]*|/\*.*?\*/|::"""
_NAME = r"(?P<name>(?:\w+\b|`[^`]+`)(?:\.\w+\b)?)"
_DOTTED = r"\b(?:global_temp\.\w+|default\.\w+|(?:csv|json|parquet|text)\.`[^`]+`)"
_views = count()


def _value_sql(value: Any) -> str:
    """In a query, a DataFrame's column can only go by its name."""
    marks = r"`#(\d+)`\.`(\d+)`"
    return re.sub(marks, lambda m: quote(frame_names[int(m[1])][int(m[2])]), as_value(value)._sql)


def _with_arguments(sql: str, args: dict[str, Any] | list[Any]) -> str:
    named, waiting = (args, []) if isinstance(args, dict) else ({}, list(args))

    def replace(match: re.Match[str]) -> str:
        if match["name"] in named:
            return _value_sql(named[match["name"]])
        return _value_sql(waiting.pop(0)) if match[0] == "?" and waiting else match[0]

    return re.sub(rf"(?s){_QUOTED}|:(?P<name>\w+)|\?", replace, sql)


def _with_plain_tables(spark: SparkSession, sql: str, views: list[str]) -> str:
    """The engine's table names have no points. Files that a query names are added to `views`."""

    def replace(match: re.Match[str]) -> str:
        if not match["dotted"]:
            return match[0]
        owner, name = name_parts(match[0])
        if owner.lower() == "global_temp":
            return quote(match[0])
        if owner.lower() == "default":
            return name if spark.catalog.tableExists(name) else match[0]
        if not re.search(r"(?i)\b(FROM|JOIN)\s+$", sql[: match.start()]):
            return match[0]
        views.append(f"_frame_{next(_views)}")
        spark.catalog._add(views[-1], spark.read.load(name, owner))
        return views[-1]

    return re.sub(rf"(?si)(?P<dotted>{_DOTTED})|{_QUOTED}", replace, sql)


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


def _source(reader: Any, using: str | None, options: str | None) -> Any:
    """Applies `USING format OPTIONS (key 'value', …)` to a reader or a writer."""
    pairs = re.findall(
        r"""['"]?([\w.]+)['"]?\s*=?\s*(?:'([^']*)'|"([^"]*)"|([\w.]+))""", options or ""
    )
    values = {key: "".join(spellings) for key, *spellings in pairs}
    return reader.format(using or "parquet").options(**values)


def _create_view(spark: SparkSession, found: re.Match[str]) -> None:
    name, columns = ("global_temp." if found["global"] else "") + found["name"], found["columns"]
    if found["query"] is None:
        df = _source(spark.read, found["using"], found["options"]).load(schema=columns)
    else:
        df = _query(spark, found["query"])
        if columns:
            df = df.toDF(*(name_parts(column.strip())[0] for column in columns.split(",")))
    spark.catalog._add(name, df, bool(found["replaces"]))


def _create_table(spark: SparkSession, found: re.Match[str]) -> None:
    name, using, options = found["name"], found["using"], found["options"]
    reader = _source(spark.read, using, options)
    if found["keeps"] and spark.catalog.tableExists(name):
        return
    if found["query"] is None and "path" in reader._options:
        spark.catalog._add(name, reader.load(schema=found["columns"]), False, is_temporary=False)
        return
    query = found["query"]
    df = _query(spark, query) if query else spark.createDataFrame([], found["columns"])
    _source(df.write, using, options).saveAsTable(name)


def _insert(spark: SparkSession, found: re.Match[str]) -> None:
    _query(spark, found["query"]).write.insertInto(found["name"], bool(found["overwrites"]))


def _drop(spark: SparkSession, found: re.Match[str]) -> None:
    if not spark.catalog._drop_table(found["name"]) and not found["may_lack"]:
        raise AnalysisException(f"There is no table or view {found['name']}.")


def _set(spark: SparkSession, found: re.Match[str]) -> DataFrame:
    spark.conf.set(found[1], found[2])
    return spark.createDataFrame([found.groups()], "key string, value string")


def _show_tables(spark: SparkSession, _: object) -> DataFrame:
    rows = [("".join(t.namespace), t.name, t.isTemporary) for t in spark.catalog.listTables()]
    return spark.createDataFrame(rows, "namespace string, tableName string, isTemporary boolean")


_BODY = (
    r"\s*(?:\((?P<columns>.*?)\))?\s*(?:USING (?P<using>[\w.]+))?"
    r"\s*(?:OPTIONS\s*\((?P<options>.*?)\))?\s*(?:AS\b(?P<query>.*))?"
)
_TEMPORARY = "(?P<replaces>OR REPLACE )?(?P<global>GLOBAL )?TEMP(?:ORARY)?"
_COMMANDS: dict[str, Callable[[SparkSession, re.Match[str]], DataFrame | None]] = {
    rf"CREATE {_TEMPORARY} VIEW {_NAME}{_BODY}": _create_view,
    rf"CREATE TABLE (?P<keeps>IF NOT EXISTS )?{_NAME}(?=\s*[(\w]){_BODY}": _create_table,
    rf"INSERT (?:INTO|(?P<overwrites>OVERWRITE)) (?:TABLE )?{_NAME} "
    r"(?P<query>(?:SELECT|VALUES|WITH)\b.*)": _insert,
    rf"DROP (?:VIEW|TABLE) (?P<may_lack>IF EXISTS )?{_NAME}": _drop,
    rf"CACHE (?:LAZY )?TABLE {_NAME}": lambda spark, found: spark.catalog.cacheTable(found[1]),
    rf"UNCACHE TABLE {_NAME}": lambda spark, found: spark.catalog.uncacheTable(found[1]),
    r"SET ([\w.]+)\s*=\s*(.*)": _set,
    "SHOW TABLES": _show_tables,
    "SHOW DATABASES": lambda spark, _: spark.sql("SELECT 'default' AS namespace"),
    rf"SHOW COLUMNS (?:FROM|IN) {_NAME}": lambda spark, found: spark.createDataFrame(
        zip(spark.table(found[1]).columns), "col_name string"
    ),
}


def _command(spark: SparkSession, sql: str) -> DataFrame | None:
    """Gives the statement's rows, if it is one of the session's."""
    bare = re.sub(r"(?s)^(\s|--[^\n]*|/\*.*?\*/)*", "", sql).rstrip("; \t\r\n")
    for pattern, run in _COMMANDS.items():
        if bare[:3].upper() != pattern[:3]:
            continue
        if found := re.fullmatch(pattern.replace(" ", r"\s+"), bare, re.IGNORECASE | re.DOTALL):
            rows = run(spark, found) or spark.range(0).select()
            rows._is_local = True
            return rows
    return None


def _query(spark: SparkSession, sql: str) -> DataFrame:
    spark.catalog._tell_engine()
    return spark._frame({"kind": "sql", "sql": sql})


def run_sql(spark: SparkSession, sql: str, args: Any, names: dict[str, Any]) -> DataFrame:
    sql, views = _with_names(spark, sql, names) if names else (sql, [])
    try:
        if args:
            sql = _with_arguments(sql, args)
        if any(mark in sql.lower() for mark in ("global_temp.", "default.", ".`")):
            sql = _with_plain_tables(spark, sql, views)
        is_query = sql.lstrip()[:6].upper() == "SELECT"
        return (None if is_query else _command(spark, sql)) or _query(spark, sql)
    finally:
        for view in views:
            spark.catalog.dropTempView(view)
