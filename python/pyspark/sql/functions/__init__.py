"""Functions of columns.

Most are made on first use from a name in _names.py, which is generated from the engine's tables,
and from its line in _signatures.py if it has one. _special.py has those that are more than a call.
"""

from __future__ import annotations

import sys
from typing import Any

from pyspark.errors import missing_message
from pyspark.sql.functions import _special
from pyspark.sql.functions._names import ENGINE_NAMES
from pyspark.sql.functions._signatures import ALIASES, ONLY_IN_SQL, function_of

_DERIVED = {*ENGINE_NAMES, *ALIASES} - ONLY_IN_SQL

__all__ = sorted({*_DERIVED, *_special.__all__})


def _is_importing() -> bool:
    """`from … import name` replaces an AttributeError's message, which `hasattr` needs."""
    from opcode import opname

    frame = sys._getframe(2)
    return opname[frame.f_code.co_code[frame.f_lasti]] == "IMPORT_FROM"


def __getattr__(name: str) -> Any:
    if name in _special.__all__:
        found = getattr(_special, name)
    elif name in _DERIVED:
        found = function_of(name)
    else:
        error = ImportError if _is_importing() else AttributeError
        raise error(missing_message(f"the function {name}"))
    globals()[name] = found
    return found


def __dir__() -> list[str]:
    return __all__
