"""Pickles that carry the program's functions and classes whole. It is slow to import."""

from __future__ import annotations

import io
import marshal
from types import CodeType
from typing import Any

from cloudpickle import Pickler

#: The last version that writes the same code as the same bytes, whatever else refers to its parts.
_MARSHAL_VERSION = 2


class _Pickler(Pickler):  # type: ignore[misc]
    def reducer_override(self, value: object) -> Any:
        if type(value) is not CodeType:
            return super().reducer_override(value)
        # cloudpickle would drop the name of the code's file, which tracebacks need.
        return marshal.loads, (marshal.dumps(value, _MARSHAL_VERSION),)


def dumps(value: object, protocol: int) -> bytes:
    with io.BytesIO() as file:
        _Pickler(file, protocol).dump(value)
        return file.getvalue()
