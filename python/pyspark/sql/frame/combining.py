"""Joins, set operations and groupings."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, Any

from pyspark.errors import AnalysisException, IllegalArgumentException, PySparkTypeError
from pyspark.sql._text import quote
from pyspark.sql.column import Column, listed, only_column
from pyspark.sql.frame.shaping import Shaping
from pyspark.sql.group import GroupedData
from pyspark.sql.types import StructType

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

_JOINS = {
    **{kind: kind for kind in ("inner", "left", "right", "full", "semi", "anti")},
    **{f"{side}outer": side for side in ("left", "right", "full")},
    "cross": "inner",
    "outer": "full",
    "leftsemi": "semi",
    "leftanti": "anti",
}


class Combining(Shaping):
    def _with(self, other: DataFrame, kind: str, **step: Any) -> DataFrame:
        if not isinstance(other, Combining):
            raise PySparkTypeError(f"{other!r} is not a DataFrame.")
        return self._make(kind=kind, inputs=[self._id, other._id], **step)

    def join(self, other: DataFrame, on: Any = None, how: str | None = None) -> DataFrame:
        kind = _JOINS.get((how or "inner").lower().replace("_", ""))
        if not kind:
            raise IllegalArgumentException(f"There is no {how} join. Use one of {list(_JOINS)}.")
        terms = [] if on is None else listed((on,))
        if all(isinstance(term, str) for term in terms):
            return self._with(other, "join", type=kind, using=terms)
        condition = reduce(Column.__and__, map(only_column, terms))
        return self._with(other, "join", type=kind, on=condition._sql)

    def crossJoin(self, other: DataFrame) -> DataFrame:
        return self.join(other)

    def zip(self, other: DataFrame) -> DataFrame:
        """The rows side by side, in their order."""
        if self.count() != other.count():
            raise AnalysisException("zip() needs two DataFrames with the same number of rows.")
        left, right = (frame.zipWithIndex("#row") for frame in (self, other))
        return left.join(right, "#row").sort("#row").drop("#row")

    def scalar(self) -> Column:
        return Column(f"(SELECT * FROM `#{self._id}`)")

    def exists(self) -> Column:
        return Column(f"(EXISTS {self.scalar()._sql})")

    def union(self, other: DataFrame) -> DataFrame:
        return self._with(other, "union", all=True)

    unionAll = union

    def unionByName(self, other: DataFrame, allowMissingColumns: bool = False) -> DataFrame:
        names = self._names + [name for name in other._names if not self._places(name)]
        missing = [name for name in names if not (self._places(name) and other._places(name))]
        if missing and not allowMissingColumns:
            raise AnalysisException(f"Only one side of unionByName has the column {missing[0]}.")
        sides = [_members(frame.schema, "") for frame in (self, other)]
        left, right = (
            frame._select(
                f"{sql} AS {quote(name)}" for name, sql in _aligned(sides, at, allowMissingColumns)
            )
            for at, frame in enumerate((self, other))
        )
        is_same = left.dtypes == self.dtypes
        return (self if is_same else left).union(right)

    def intersect(self, other: DataFrame) -> DataFrame:
        return self._with(other, "intersect", all=False)

    def intersectAll(self, other: DataFrame) -> DataFrame:
        return self._with(other, "intersect", all=True)

    def subtract(self, other: DataFrame) -> DataFrame:
        return self._with(other, "except", all=False)

    def exceptAll(self, other: DataFrame) -> DataFrame:
        return self._with(other, "except", all=True)

    def _grouped(self, cols: tuple[Any, ...], form: str) -> GroupedData:
        keys = [self._by_ordinal(col) for col in listed(cols)]
        places = ", ".join(str(place + 1) for place in range(len(keys)))
        return GroupedData(self, keys, places and f"GROUP BY {form.format(places)}")

    def groupBy(self, *cols: Any) -> GroupedData:
        return self._grouped(cols, "{}")

    groupby = groupBy

    def rollup(self, *cols: Any) -> GroupedData:
        return self._grouped(cols, "ROLLUP({})")

    def cube(self, *cols: Any) -> GroupedData:
        return self._grouped(cols, "CUBE({})")

    def groupingSets(self, groupingSets: Any, *cols: Any) -> GroupedData:
        keys = [self._column(col) for col in listed(cols)]
        sets = (", ".join(self._column(c)._sql for c in listed((one,))) for one in groupingSets)
        clause = f"{', '.join(key._sql for key in keys)} GROUPING SETS (({'), ('.join(sets)}))"
        return GroupedData(self, keys, f"GROUP BY {clause}")

    def agg(self, *exprs: Any) -> DataFrame:
        return self.groupBy().agg(*exprs)


#: By a field's name in lower case: its name, its SQL, and its own fields if it is a struct.
_Members = dict[str, tuple[str, str, Any]]


def _members(struct: StructType, owner: str) -> _Members:
    members: _Members = {}
    for field in struct:
        sql, kind = owner + quote(field.name), field.dataType
        inner = _members(kind, f"{sql}.") if isinstance(kind, StructType) else None
        members[field.name.lower()] = field.name, sql, inner
    return members


def _aligned(sides: list[_Members], at: int, pads: bool) -> list[tuple[str, str]]:
    """The fields of both sides, with their values on one. Structs are matched by name too."""
    fields = []
    for key in {**sides[0], **sides[1]}:
        both = [side[key] for side in sides if key in side]
        if len(both) == 1 and not pads:
            raise AnalysisException(f"Only one side of unionByName has the field {both[0][1]}.")
        sql = sides[at][key][1] if key in sides[at] else "NULL"
        inner = [members for _, _, members in both if members]
        if len(inner) == 2 and _paths(inner[0]) != _paths(inner[1]):
            parts = ", ".join(f"{v} AS {quote(k)}" for k, v in _aligned(inner, at, pads))
            sql = f"if({sql} IS NULL, NULL, struct({parts}))"
        fields.append((both[0][0], sql))
    return fields


def _paths(members: _Members) -> list[Any]:
    return [(key, inner and _paths(inner)) for key, (_, _, inner) in members.items()]
