"""`Column`: an expression, kept as SQL."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NoReturn

from pyspark.errors import (
    IllegalArgumentException,
    PySparkTypeError,
    PySparkValueError,
    unsupported,
)
from pyspark.sql._ddl import as_type
from pyspark.sql._text import literal, name_parts, path_sql, quote
from pyspark.sql.types import DataType

if TYPE_CHECKING:
    from pyspark.sql.window import WindowSpec

#: The names of each frame's columns, by the frame's number.
frame_names: dict[int, list[str]] = {}


def mark(frame: int, place: int) -> str:
    """One column of one frame, which the engine finds again in the frames made from that."""
    return f"`#{frame}`.`{place}`"


def _infix(operator: str, reverse: bool = False) -> Callable[[Column, Any], Column]:
    def method(self: Column, other: Any) -> Column:
        left, right = (as_value(other), self) if reverse else (self, as_value(other))
        # A run of one operator needs no brackets, which may only nest so deep.
        first = left._sql[1:-1] if left._run == operator else left._operand
        made = Column(f"({first} {operator} {right._operand})")
        made._run = operator if operator in ("+", "-", "*", "AND", "OR") else None
        return made

    return method


def _method(name: str) -> Callable[..., Column]:
    return lambda self, *others: call(name, self, *others)


def _ordering(order: str) -> Callable[[Column], Column]:
    return lambda self: Column(self._sql, order=order)


class Column:
    def __init__(self, sql: str, names: tuple[str, ...] = (), order: str = "") -> None:
        #: It can stand beside any operator as it is.
        self._sql = sql
        self._names = names
        self._order = order
        self._run: str | None = None
        #: As an item of SELECT, where that is more than `_sql` and `_names`.
        self._written: str | None = None
        self._takes_when = False
        self._metadata: dict[str, Any] | None = None

    @property
    def _operand(self) -> str:
        """An alias inside an expression still shows in that expression's name."""
        if self._order:
            raise PySparkValueError(f"{self} is an order, which only a sort or a window can take.")
        return f"__as__({self._sql}, {literal(self._names[0])})" if self._names else self._sql

    @property
    def _item(self) -> str:
        if not self._names:
            return self._written or self._operand
        names = ", ".join(map(quote, self._names))
        return f"{self._sql} AS {names if len(self._names) == 1 else f'({names})'}"

    @property
    def _key(self) -> str:
        return f"{self._sql} {self._order}"

    __add__, __radd__ = _infix("+"), _infix("+", True)
    __sub__, __rsub__ = _infix("-"), _infix("-", True)
    __mul__, __rmul__ = _infix("*"), _infix("*", True)
    __truediv__, __rtruediv__ = _infix("/"), _infix("/", True)
    __mod__, __rmod__ = _infix("%"), _infix("%", True)
    __and__, __rand__ = _infix("AND"), _infix("AND")
    __or__, __ror__ = _infix("OR"), _infix("OR")
    __lt__, __le__, __gt__, __ge__ = _infix("<"), _infix("<="), _infix(">"), _infix(">=")
    __eq__, __ne__ = _infix("="), _infix("!=")  # type: ignore[assignment]
    eqNullSafe, like = _infix("<=>"), _infix("LIKE")
    bitwiseOR, bitwiseAND, bitwiseXOR = _infix("|"), _infix("&"), _infix("^")
    contains, startswith, endswith = _method("contains"), _method("startswith"), _method("endswith")
    rlike, ilike, isNaN, __pow__ = map(_method, ("rlike", "ilike", "isnan", "power"))
    isNull, isNotNull, __neg__ = _method("isnull"), _method("isnotnull"), _method("negative")
    asc = asc_nulls_first = _ordering("ASC NULLS FIRST")
    desc = desc_nulls_last = _ordering("DESC NULLS LAST")
    asc_nulls_last, desc_nulls_first = _ordering("ASC NULLS LAST"), _ordering("DESC NULLS FIRST")

    def __rpow__(self, other: Any) -> Column:
        return call("power", other, self)

    def __invert__(self) -> Column:
        return Column(f"(NOT {self._operand})")

    def getItem(self, key: Any) -> Column:
        return Column(f"{self._sql}[{as_value(key)._sql}]")

    getField = getItem

    def __getitem__(self, key: Any) -> Column:
        if not isinstance(key, slice):
            return self.getItem(key)
        if key.step is not None:
            raise PySparkValueError("A slice of a column cannot have a step.")
        return self.substr(key.start, key.stop)

    def __getattr__(self, name: str) -> Column:
        if name.startswith("__"):
            raise AttributeError(name)
        return self.getItem(name)

    def withField(self, fieldName: str, col: Column) -> Column:
        return call("__with_field__", self, fieldName, only_column(col))

    def dropFields(self, *fieldNames: str) -> Column:
        column = self
        for name in fieldNames:
            column = call("__drop_field__", column, name)
        return column

    def substr(self, startPos: int | Column, length: int | Column) -> Column:
        return call("substr", self, startPos, length)

    def isin(self, *cols: Any) -> Column:
        if len(cols) == 1 and _is_frame(cols[0]):
            return Column(f"({self._operand} IN {cols[0].scalar()._sql})")
        values = cols[0] if len(cols) == 1 and isinstance(cols[0], (list, set, tuple)) else cols
        items = ", ".join(as_value(value)._operand for value in values)
        return Column(f"({self._operand} IN ({items}))" if items else "false")

    def between(self, lowerBound: Any, upperBound: Any) -> Column:
        within: Column = (self >= lowerBound) & (self <= upperBound)
        return within

    def alias(self, *alias: str, metadata: dict[str, Any] | None = None) -> Column:
        column = Column(self._sql, alias)
        column._metadata = metadata
        return column

    name = alias

    def cast(self, dataType: str | DataType) -> Column:
        return self._cast("CAST", dataType)

    astype = cast

    def try_cast(self, dataType: str | DataType) -> Column:
        return self._cast("TRY_CAST", dataType)

    def _cast(self, word: str, kind: str | DataType) -> Column:
        return Column(f"{word}({self._sql} AS {as_type(kind)._sql()})", self._names)

    def when(self, condition: Column, value: Any) -> Column:
        return case(self._branches("when"), condition, value)

    def otherwise(self, value: Any) -> Column:
        return Column(f"{self._branches('otherwise')} ELSE {as_value(value)._operand} END")

    def _branches(self, method: str) -> str:
        if not self._takes_when:
            raise IllegalArgumentException(f"{method}() can only follow when().")
        return self._sql.removesuffix(" END")

    def over(self, window: WindowSpec) -> Column:
        return Column(f"{self._sql} OVER ({window._sql})", self._names)

    def transform(self, f: Callable[[Column], Column]) -> Column:
        return f(self)

    def outer(self) -> NoReturn:
        raise unsupported("Column.outer(), though it has such subqueries in SQL")

    def __iter__(self) -> NoReturn:
        raise PySparkTypeError(
            "Column is not iterable. Is this Python's own sum, min or max in place of Spark's?"
        )

    def __bool__(self) -> NoReturn:
        raise PySparkValueError(
            "A Column is neither true nor false. Write & for and, | for or, and ~ for not, "
            "with brackets around each comparison."
        )

    def __contains__(self, item: object) -> NoReturn:
        raise PySparkValueError("`in` does not work on a Column. Use contains() or isin().")

    def __repr__(self) -> str:
        sql = self._sql if self._order else self._item
        text = re.sub(r"`#(\d+)`\.`(\d+)`", lambda m: frame_names[int(m[1])][int(m[2])], sql)
        return f"Column<'{f'{text} {self._order}'.strip().replace('`', '')}'>"


def _is_frame(value: Any) -> bool:
    return hasattr(type(value), "scalar")


def only_column(value: Any) -> Column:
    if not isinstance(value, Column):
        raise PySparkTypeError(f"{value!r} should be a Column. Use col() or lit() to make one.")
    return value


def as_value(value: Any) -> Column:
    """A str is text."""
    if isinstance(value, Column):
        return value
    return Column(literal(value))


def as_column(value: Any) -> Column:
    """A str is a column's name."""
    return Column(path_sql(name_parts(value))) if isinstance(value, str) else as_value(value)


def listed(given: tuple[Any, ...]) -> list[Any]:
    """Most methods take several columns, or one list of them."""
    is_list = len(given) == 1 and isinstance(given[0], Iterable)
    return list(given[0] if is_list and not isinstance(given[0], (str, Column)) else given)


def call(name: str, *args: Any) -> Column:
    return Column(f"{name}({', '.join(as_value(arg)._operand for arg in args)})")


def named_as(value: str, form: str, *parts: Any) -> Column:
    """SQL whose column is named by `form`, with the name of a part for each `{}`."""
    return call("__named__", Column(value), form, *parts)


def case(before: str, condition: Column, value: Any) -> Column:
    test, result = only_column(condition)._operand, as_value(value)._operand
    column = Column(f"{before} WHEN {test} THEN {result} END")
    column._takes_when = True
    return column


def expression(sql: str) -> Column:
    """SQL that may end in a comment or an alias."""
    column = Column(f"({sql}\n)")
    aliased = re.fullmatch(r"(?is)(.*\S)\s+as\s+(\w+|`[^`]+`)\s*", sql)
    if aliased and "--" not in sql:
        return Column(f"({aliased[1]})", (aliased[2].strip("`"),))
    column._written = f"{sql}\n"
    return Column("*") if sql.strip() == "*" else column
