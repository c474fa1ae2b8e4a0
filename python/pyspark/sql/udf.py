"""A program's own functions of columns."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import update_wrapper
from itertools import count, repeat
from typing import TYPE_CHECKING, Any

from pyspark import _engine, _pickling
from pyspark.errors import PySparkTypeError, PySparkValueError, unsupported
from pyspark.sql._ddl import as_type, parse_type
from pyspark.sql._decoding import decode_columns
from pyspark.sql._encoding import Encoder, piece_of
from pyspark.sql.column import Column, as_column, call, named_as
from pyspark.sql.types import DataType

if TYPE_CHECKING:
    from pyspark import SparkContext

#: Takes a list of values for each argument, and the number of rows. Gives the rows' results.
OverColumns = Callable[[list[list[Any]], int], list[Any]]

_ids = count()
#: By the name that the engine knows: the pickled function, its broadcasts, and its type.
_declared: dict[str, tuple[bytes, list[object], DataType]] = {}


class UserDefinedFunction:
    def __init__(
        self,
        func: Callable[..., Any],
        returnType: str | DataType = "string",
        name: str | None = None,
        on_series: bool = False,
    ) -> None:
        if not callable(func):
            raise PySparkTypeError(f"A udf is made of a function, and not of {func!r}.")
        update_wrapper(self, func, updated=())
        self.func = func
        self.returnType = as_type(returnType)
        self.deterministic = True
        #: Spark's numbers for a function of values, and for one of Series.
        self.evalType = 200 if on_series else 100
        self._name: str = name or getattr(func, "__name__", type(func).__name__)
        self._on_series = on_series
        #: By the names of its keyword arguments.
        self._calls: dict[tuple[str, ...], str] = {}

    def asNondeterministic(self) -> UserDefinedFunction:
        self.deterministic = False
        return self

    def __call__(self, *args: Any, **named: Any) -> Column:
        keywords = tuple(named)
        # The engine computes equal calls once, so those that may differ each get a name.
        if keywords not in self._calls or not self.deterministic:
            self._calls[keywords] = self._declare(f"__udf_{next(_ids)}__", self._name, keywords)
        columns = [as_column(value) for value in (*args, *named.values())]
        column = call(self._calls[keywords], *columns)
        shown = ", ".join(["{}"] * len(args) + [f"{key} => {{}}" for key in keywords])
        return named_as(column._sql, f"{self._name}({shown})", *columns) if named else column

    def _declare(self, name: str, shown: str, keywords: tuple[str, ...] = ()) -> str:
        """As in Spark, the function takes its variables as they are when it is first used."""
        func = _with_keywords(self.func, keywords) if keywords else self.func
        over_columns = _over_series(func, self.returnType) if self._on_series else _over_rows(func)
        key = f"{shown} {len(_declared)}"
        _declared[key] = (*_pickling.capture(over_columns), self.returnType)
        request = {"name": name, "key": key, "shown": shown, "type": self.returnType._sql()}
        _engine.ask({"op": "frame", "do": "function", **request})
        return name


def _with_keywords(func: Callable[..., Any], keywords: tuple[str, ...]) -> Callable[..., Any]:
    split = -len(keywords)
    return lambda *values: func(*values[:split], **dict(zip(keywords, values[split:])))


def _over_rows(func: Callable[..., Any]) -> OverColumns:
    return lambda columns, rows: [
        func(*row) for row in (zip(*columns) if columns else repeat((), rows))
    ]


def _over_series(func: Callable[..., Any], kind: DataType) -> OverColumns:
    def over_columns(columns: list[list[Any]], rows: int) -> list[Any]:
        import pandas

        from pyspark.sql._pandas import values_of

        result = func(*map(pandas.Series, columns))
        if not isinstance(result, pandas.Series) or len(result) != rows:
            raise unsupported("a pandas_udf that gives anything but a Series as long as its input")
        return values_of(result, kind)

    return over_columns


def run_wanted(sc: SparkContext, wanted: dict[str, Any]) -> None:
    """Makes the table of results that an action is waiting for."""
    kinds = [parse_type(text) for text in wanted["types"]]
    calls = [(_declared[one["key"]], one["args"]) for one in wanted["calls"]]
    sent = [(code, kind, places) for (code, _, kind), places in calls]

    def compute(pieces: Iterator[bytes]) -> Iterator[tuple[bytes, int]]:
        functions = [(_pickling.restore(code), kind, places) for code, kind, places in sent]
        encoder = Encoder("of a udf's result", lenient=True)
        for piece in pieces:
            columns = decode_columns(kinds, piece)
            rows = len(columns[0])
            results = (
                encoder.column(kind, function([columns[at] for at in places], rows))
                for function, kind, places in functions
            )
            yield piece_of(results), rows

    fields = [{"name": f"r{i}", "type": kind._sql()} for i, (_, kind, _) in enumerate(sent)]
    output = {"kind": "table", "name": wanted["table"], "fields": fields}
    sc._query_rdd(f"SELECT * FROM `{wanted['view']}`")._write(compute, output, "udf")


class UDFRegistration:
    def register(
        self, name: str, f: Callable[..., Any], returnType: str | DataType | None = None
    ) -> UserDefinedFunction:
        if not isinstance(f, UserDefinedFunction):
            f = UserDefinedFunction(f, "string" if returnType is None else returnType, name)
        elif returnType is not None:
            raise PySparkValueError("This udf already has a return type.")
        f._declare(name, name)
        return f
