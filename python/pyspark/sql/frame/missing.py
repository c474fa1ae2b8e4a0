"""Missing values: `na`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types as t
from pyspark.sql._text import literal
from pyspark.sql.frame.combining import Combining

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

_NOT_GIVEN: Any = object()
_FLOATING = (t.FloatType, t.DoubleType)


def _suited(value: Any) -> type[t.DataType]:
    """The columns that a value is meant for."""
    if isinstance(value, (bool, str)):
        return t.BooleanType if isinstance(value, bool) else t.StringType
    if isinstance(value, (int, float)):
        return t.NumericType
    raise PySparkTypeError(f"{value!r} is not a bool, an int, a float or a str.")


class Missing(Combining):
    def _subset(self, subset: Any) -> list[int]:
        if subset is None:
            return list(range(len(self._names)))
        return [self._place(name) for name in ([subset] if isinstance(subset, str) else subset)]

    def _present(self) -> list[str]:
        """Each column, with NULL for NaN."""
        return [
            f"nanvl({own}, NULL)" if isinstance(field.dataType, _FLOATING) else own
            for own, field in zip(self._marks, self.schema)
        ]

    def dropna(self, how: str = "any", thresh: int | None = None, subset: Any = None) -> DataFrame:
        if how not in ("any", "all"):
            raise PySparkValueError(f"how is 'any' or 'all', and not {how!r}.")
        values = self._present()
        tests = [f"{values[place]} IS NOT NULL" for place in self._subset(subset)]
        if thresh is not None:
            counted = " + ".join(["0", *(f"int({test})" for test in tests)])
            return self.filter(f"{counted} >= {int(thresh)}")
        return self.filter(
            " AND ".join(["true", *tests]) if how == "any" else " OR ".join(["false", *tests])
        )

    def fillna(self, value: Any, subset: Any = None) -> DataFrame:
        kinds, values = [field.dataType for field in self.schema], self._present()
        if isinstance(value, dict):
            fills = {self._place(name): fill for name, fill in value.items()}
        else:
            suited = _suited(value)
            fills = {at: value for at in self._subset(subset) if isinstance(kinds[at], suited)}
        changes = {}
        for at, fill in fills.items():
            kind, sql = kinds[at]._sql(), literal(fill)
            # Spark takes a lone number as a double, whose cast leaves an integer column nullable.
            if isinstance(kinds[at], t.IntegralType) and not isinstance(value, dict):
                sql = f"if(true, {sql}, NULL)"
            changes[at] = f"CAST(coalesce({values[at]}, CAST({sql} AS {kind})) AS {kind})"
        return self._replaced(changes)

    def replace(self, to_replace: Any, value: Any = _NOT_GIVEN, subset: Any = None) -> DataFrame:
        if isinstance(to_replace, dict):
            pairs = list(to_replace.items())
        elif value is _NOT_GIVEN:
            raise PySparkTypeError("replace() needs a value, unless it is given a dict.")
        else:
            old = to_replace if isinstance(to_replace, (list, tuple)) else [to_replace]
            new = value if isinstance(value, (list, tuple)) else [value] * len(old)
            if len(old) != len(new):
                raise PySparkValueError(f"There are {len(old)} values, but {len(new)} new ones.")
            pairs = list(zip(old, new))
        suited = {_suited(one) for pair in pairs for one in pair if one is not None}
        if len(suited) > 1:
            raise PySparkValueError("The values must be all numbers, all text or all booleans.")
        changes, marks, schema = {}, self._marks, self.schema
        for at in self._subset(subset):
            kind = schema.fields[at].dataType
            if any(isinstance(kind, one) for one in suited):
                branches = (
                    f"WHEN {literal(old)} THEN CAST({literal(new)} AS {kind._sql()})"
                    for old, new in pairs
                )
                changes[at] = f"CASE {marks[at]} {' '.join(branches)} ELSE {marks[at]} END"
        return self._replaced(changes)
