"""What a DataFrame is, and how it speaks to the engine."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NoReturn, cast

from pyspark import _engine
from pyspark.errors import (
    AnalysisException,
    ArithmeticException,
    DateTimeException,
    NumberFormatException,
    ParseException,
    PySparkAttributeError,
    PySparkRuntimeError,
    PySparkTypeError,
    SparkRuntimeException,
    warn_of_difference,
)
from pyspark.sql._ddl import schema_of
from pyspark.sql._text import name_parts, path_sql, quote
from pyspark.sql.column import Column, as_column, frame_names, mark
from pyspark.sql.types import StructType
from pyspark.sql.udf import run_wanted

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession


_FAILURES = {
    "^Division by zero|overflow": ArithmeticException,
    "cannot be cast to (date|time)": DateTimeException,
    "^The text .* cannot be cast to": NumberFormatException,
}
_ESTIMATE = re.compile(r"\bapprox_count_distinct`?\s*\(", re.IGNORECASE)


def ask(do: str, *parts: bytes, **request: Any) -> tuple[Any, list[bytes]]:
    try:
        head = {"op": "frame", "do": do, **request}
        if line := _engine.program_line():
            head["line"] = line
        return _engine.ask(head, *parts)
    except AnalysisException as error:
        message = error.getMessage()
        if "not supported" in message:
            message += " To run the program on real Spark, add `--engine spark`."
        kind = ParseException if message.startswith("Expected") else AnalysisException
        raise kind(message) from None
    except SparkRuntimeException as error:
        message = error.getMessage()
        known = (kind for words, kind in _FAILURES.items() if re.search(words, message))
        raise next(known, SparkRuntimeException)(message) from None


class Base:
    def __init__(self, session: SparkSession, step: dict[str, Any], *parts: bytes) -> None:
        self.sparkSession = session
        (self._id, self._names), _ = ask("make", *parts, step=step)
        frame_names[self._id] = self._names
        if _ESTIMATE.search(step.get("items") or step.get("sql") or ""):
            warn_of_difference("approx_count_distinct is exact here, where Spark estimates.")
        self._schema: StructType | None = None
        #: Set on the result of `agg`: its input, its items and its GROUP BY.
        self._grouping: tuple[Base, str, str] | None = None

    def _make(self, **step: Any) -> DataFrame:
        return cast("DataFrame", type(self)(self.sparkSession, step))

    def _step(self, kind: str, **step: Any) -> DataFrame:
        return self._make(kind=kind, input=self._id, **step)

    def _select(self, items: Iterable[str], rest: str = "") -> DataFrame:
        return self._step("select", items=", ".join(items), rest=rest)

    def _annotate(self, place: int, metadata: dict[str, Any] | None) -> None:
        """Only for a frame that has just been made."""
        if metadata:
            ask("annotate", frame=self._id, column=place, metadata=metadata)

    def _act(self, kind: str, **action: Any) -> tuple[Any, list[bytes]]:
        name = _engine.call_site()["name"]
        with self.sparkSession._acting:
            answer, parts = ask("act", frame=self._id, name=name, action={"kind": kind, **action})
            while "wanted" in answer:
                run_wanted(self.sparkSession.sparkContext, answer["wanted"])
                answer, parts = ask("resume")
        return answer.get("value"), parts

    @property
    def _marks(self) -> list[str]:
        return [mark(self._id, place) for place in range(len(self._names))]

    def _places(self, name: str) -> list[int]:
        if not isinstance(name, str):
            raise PySparkTypeError(f"A column's name is a str, and not {name!r}.")
        wanted = name.lower()
        return [place for place, own in enumerate(self._names) if own.lower() == wanted]

    def _place(self, name: str) -> int:
        """Of the one column of that name, which may be in backticks."""
        places = self._places(name) or self._places(".".join(name_parts(name)))
        if len(places) != 1:
            self._select([quote(name)])
        return places[0]

    def _replaced(self, changes: dict[int, str]) -> DataFrame:
        """With other values, as SQL, in some columns."""
        return self._select(
            f"{changes[place]} AS {quote(self._names[place])}" if place in changes else own
            for place, own in enumerate(self._marks)
        )

    def _column(self, given: Any) -> Column:
        if not isinstance(given, (str, Column)):
            raise PySparkTypeError(f"{given!r} is neither a Column nor the name of one.")
        return as_column(given)

    @property
    def columns(self) -> list[str]:
        return list(self._names)

    @property
    def schema(self) -> StructType:
        if self._schema is None:
            self._schema = schema_of(ask("describe", frame=self._id)[0])
        # Programs add fields to the one that they are given.
        return StructType(self._schema.fields)

    @property
    def dtypes(self) -> list[tuple[str, str]]:
        return [(field.name, field.dataType.simpleString()) for field in self.schema]

    def printSchema(self, level: int | None = None) -> None:
        print(self.schema.treeString(level or 0))

    def __getitem__(self, item: Any) -> Any:
        frame = cast("DataFrame", self)
        if isinstance(item, Column):
            return frame.filter(item)
        if isinstance(item, (list, tuple)):
            return frame.select(*item)
        if isinstance(item, int):
            return Column(self._marks[item])
        if not isinstance(item, str):
            raise PySparkTypeError(f"A DataFrame cannot be indexed by {item!r}.")
        if item == "*":
            return Column(", ".join(self._marks))
        first, *rest = name_parts(item)
        places = self._places(first)
        if len(places) != 1 or rest[-1:] == ["*"]:
            self._select([as_column(item)._sql])
            return as_column(item)
        own = mark(self._id, places[0])
        return Column(f"{own}.{path_sql(rest)}" if rest else own)

    def __getattr__(self, name: str) -> Column:
        if name not in vars(self).get("_names", ()):
            raise PySparkAttributeError(f"A DataFrame has no attribute {name!r}, nor this column.")
        return cast(Column, self[quote(name)])

    def __dir__(self) -> list[str]:
        return sorted({*dir(type(self)), *filter(str.isidentifier, self._names)})

    def __repr__(self) -> str:
        return f"DataFrame[{', '.join(f'{name}: {kind}' for name, kind in self.dtypes)}]"

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            "A function that runs on the workers uses a DataFrame, and only the driver can. "
            "Join with it, or collect its rows first."
        )
