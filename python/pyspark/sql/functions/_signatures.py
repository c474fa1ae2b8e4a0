"""How a function's Python arguments become SQL's.

Unless a function is listed here, it takes any number of arguments, and a str names a column. In a
signature, `'name` takes a str as text, `*name` takes the rest, `name?` may be left out, and
`name=SQL` has that value if it is left out before another that is not.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

from pyspark.errors import PySparkTypeError
from pyspark.sql._text import literal
from pyspark.sql.column import Column, as_column, as_value, call, listed, only_column
from pyspark.sql.types import DataType

#: PySpark lacks these, and many would hide Python's own names in `import *`.
ONLY_IN_SQL = {
    *("and", "div", "get_item", "in", "luhn_check", "not", "or"),
    *("any", "bigint", "binary", "boolean", "date", "decimal", "double", "float", "if", "iff"),
    *("int", "len", "map", "mod", "percentile_cont", "percentile_disc", "smallint", "space"),
    *("string", "time", "timediff", "timestamp", "timestampadd", "timestampdiff", "tinyint"),
}

#: Python's name, and the engine's.
ALIASES = {
    "approxCountDistinct": "approx_count_distinct",
    "create_map": "map",
    "dateadd": "date_add",
    "mean": "avg",
    "negate": "negative",
    "pow": "power",
    "shiftLeft": "shiftleft",
    "shiftRight": "shiftright",
    "shiftRightUnsigned": "shiftrightunsigned",
    "toDegrees": "degrees",
    "toRadians": "radians",
}

_CLOCK = "hours=0 mins=0 secs=0"
_SIGNATURES = {
    "*cols": "array map concat coalesce greatest least map_concat hash xxhash64",
    "col scale?": "round bround ceil ceiling floor",
    "col fromBase toBase": "conv",
    "col numBits": "shiftleft shiftright shiftrightunsigned sha2",
    "left right": "try_add try_divide try_mod try_multiply try_subtract contains",
    "'sep *cols": "concat_ws",
    "'format *cols": "format_string",
    "col 'charset": "decode encode",
    "col d": "format_number",
    "str 'substr start=1 occurrence?": "instr",
    "left right threshold?": "levenshtein",
    "'substr str pos?": "locate",
    "col len 'pad": "lpad rpad",
    "col upperChar='X' lowerChar='x' digitChar='n' otherChar?": "mask",
    "src replace pos len?": "overlay",
    "str 'pattern idx": "regexp_extract",
    "str regexp idx?": "regexp_extract_all regexp_instr",
    "string 'pattern 'replacement position?": "regexp_replace",
    "col n": "repeat",
    "src search replace?": "replace",
    "str 'pattern limit?": "split",
    "str pos len?": "substr substring",
    "str 'delim count": "substring_index",
    "srcCol 'matching 'replace": "translate",
    "col format?": "to_binary try_to_binary to_char to_varchar to_number try_to_timestamp",
    "start months": "add_months",
    "start days": "date_add date_sub",
    "end start": "datediff date_diff",
    "date 'format": "date_format trunc",
    "'format timestamp": "date_trunc",
    "timestamp? 'format?": "from_unixtime unix_timestamp",
    "timestamp format?": "to_timestamp_ltz to_timestamp_ntz to_unix_timestamp",
    "timestamp 'tz": "from_utc_timestamp to_utc_timestamp",
    "sourceTz? targetTz sourceTs": "convert_timezone",
    "year month day": "make_date",
    "years=0 months=0": "make_ym_interval",
    f"days=0 {_CLOCK}": "make_dt_interval",
    f"years=0 months=0 weeks=0 days=0 {_CLOCK}": "make_interval try_make_interval",
    "years? months? days? hours? mins? secs? timezone? date? time?": (
        "make_timestamp try_make_timestamp make_timestamp_ltz try_make_timestamp_ltz"
    ),
    "years? months? days? hours? mins? secs? date? time?": (
        "make_timestamp_ntz try_make_timestamp_ntz"
    ),
    "date1 date2 roundOff?": "months_between",
    "date 'dayOfWeek": "next_day",
    "col 'format?": "to_date to_timestamp try_to_date",
    "timeColumn 'gapDuration": "session_window",
    "col initialValue merge finish?": "aggregate reduce",
    "col comparator?": "array_sort",
    "col f": "exists filter forall map_filter transform transform_keys transform_values",
    "col 'extraction": "element_at",
    "col 'value": "array_append array_contains array_position array_prepend map_contains_key",
    "col 'element": "array_remove",
    "arr pos 'value": "array_insert",
    "col 'delimiter 'null_replacement?": "array_join",
    "start stop step?": "sequence",
    "x start length": "slice",
    "col asc?": "sort_array",
    "text pairDelim=',' keyValueDelim?": "str_to_map",
    "col ignoreNulls?": "any_value first_value last_value",
    "col ignorenulls?": "first last",
    "col rsd?": "approx_count_distinct",
    "col percentage accuracy?": "approx_percentile percentile_approx",
    "col percentage frequency?": "percentile",
    "col 'delimiter?": "listagg string_agg",
    "col deterministic?": "mode",
    "col offset=1 'default?": "lag lead",
    "n": "ntile",
    "col 'schema 'options?": "from_csv from_json",
    "'csv 'options?": "schema_of_csv",
    "'json 'options?": "schema_of_json",
    "col 'options?": "to_csv to_json",
    "col 'path": "get_json_object",
    "col *'fields": "json_tuple",
    "input key mode='GCM' padding='DEFAULT' iv=X'' aad?": "aes_encrypt",
    "input key mode='GCM' padding='DEFAULT' aad?": "aes_decrypt try_aes_decrypt",
    "col 'errMsg?": "assert_true",
    "'errMsg": "raise_error",
}
_BY_NAME = {name: text for text, names in _SIGNATURES.items() for name in names.split()}
_variables = count()


def _lambda(function: Callable[..., Column]) -> Column:
    from inspect import signature

    names = [f"x_{next(_variables)}" for _ in signature(function).parameters]
    result = only_column(function(*map(Column, names)))
    return Column(f"({', '.join(names)}) -> {result._sql}")


def _argument(value: Any, is_text: bool = False) -> Column:
    if isinstance(value, DataType):
        return as_value(value._sql())
    if isinstance(value, dict):
        texts = (
            str(v).lower() if isinstance(v, bool) else str(v) for p in value.items() for v in p
        )
        return Column(f"map({', '.join(map(literal, texts))})")
    if callable(value):
        return _lambda(value)
    return as_value(value) if is_text else as_column(value)


def _arguments(name: str, args: tuple[Any, ...], named: dict[str, Any]) -> list[Column]:
    given: list[Column] = []
    defaults: list[Column] = []
    rest = list(args)
    for parameter in _BY_NAME[name].split():
        word, _, default = parameter.partition("=")
        key, is_text = word.strip("*'?"), "'" in word
        if word.startswith("*"):
            given += [_argument(value, is_text) for value in listed(tuple(rest))]
            rest = []
            continue
        is_optional = bool(default) or word.endswith("?")
        if not (rest or key in named or is_optional):
            raise PySparkTypeError(f"{name}() needs the argument {key}.")
        value = rest.pop(0) if rest else named.pop(key, None)
        if value is not None or not is_optional:
            given += [*defaults, _argument(value, is_text)]
            defaults = []
        elif default:
            defaults.append(Column(default))
    if name.endswith("_interval"):
        given += defaults
    if rest or named:
        raise PySparkTypeError(f"{name}() does not take {[*named, *rest][0]!r}.")
    return given


def function_of(python_name: str) -> Callable[..., Column]:
    name = ALIASES.get(python_name, python_name)

    def function(*args: Any, **named: Any) -> Column:
        if "timezone" in named and "date" in named:
            args, named = (named["date"], named.get("time"), named["timezone"]), {}
        if name in _BY_NAME:
            return call(name, *_arguments(name, args, named))
        if len(named) > 1:
            raise PySparkTypeError(f"Give {python_name}() its arguments in order, without names.")
        return call(name, *map(_argument, (*args, *named.values())))

    function.__name__ = function.__qualname__ = python_name
    function.__module__ = "pyspark.sql.functions"
    return function
