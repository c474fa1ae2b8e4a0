"""Names and values as SQL."""

from __future__ import annotations

import math
import re
import sys
from datetime import date, datetime, time, timedelta
from enum import Enum
from typing import Any

from pyspark.errors import AnalysisException, PySparkTypeError
from pyspark.sql._encoding import in_utc
from pyspark.sql._java import double_text

_NUMPY_TYPES = {"int8": "Y", "int16": "S", "int64": "L", "float32": "F"}


def quote(name: str) -> str:
    if not isinstance(name, str):
        raise PySparkTypeError(f"A name is a str, and not {name!r}.")
    return "`" + name.replace("`", "``") + "`"


def name_parts(name: str) -> list[str]:
    """Points separate a table, a column and its fields, except between backticks."""
    if "`" not in name:
        return name.split(".")
    part = r"`(?:[^`]|``)*`|[^.`]+"
    if not re.fullmatch(rf"(?:{part})(?:\.(?:{part}))*", name):
        raise AnalysisException(f"The backticks in the name {name} do not pair up.")
    return [p[1:-1].replace("``", "`") if p[0] == "`" else p for p in re.findall(part, name)]


def path_sql(parts: list[str]) -> str:
    return ".".join("*" if part == "*" else quote(part) for part in parts)


def literal(value: Any) -> str:
    if isinstance(value, Enum):
        value = value.value
    if type(value).__module__ == "numpy":
        suffix = _NUMPY_TYPES.get(str(value.dtype))
        if value.ndim > 0:
            return f"array({', '.join(map(literal, value))})"
        return f"{value}{suffix}" if suffix and math.isfinite(value) else literal(value.item())
    if value is None or isinstance(value, bool):
        return "NULL" if value is None else str(value).lower()
    if isinstance(value, str):
        return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, float):
        text = double_text(value)
        return f"{text}D" if math.isfinite(value) else f"__named__(double('{text}'), '{text}')"
    if isinstance(value, (bytes, bytearray)):
        return f"X'{value.hex()}'"
    if isinstance(value, datetime):
        return f"TIMESTAMP '{in_utc(value).isoformat(' ')}'"
    if isinstance(value, (date, time)):
        return f"{'DATE' if isinstance(value, date) else 'TIME'} '{value.isoformat()}'"
    if isinstance(value, timedelta):
        span = abs(value)
        clock = (datetime.min + timedelta(0, span.seconds, span.microseconds)).time()
        return f"INTERVAL '{'-' * (span != value)}{span.days} {clock}' DAY TO SECOND"
    if "decimal" in sys.modules and isinstance(value, sys.modules["decimal"].Decimal):
        return f"{value:f}BD"
    if isinstance(value, (list, tuple)):
        return f"array({', '.join(map(literal, value))})"
    raise PySparkTypeError(f"{value!r} of {type(value)} cannot be a value in a column.")
