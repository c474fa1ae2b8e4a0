"""The one corner of `sc._jvm` that programs commonly reach for: log4j, to quieten it or to log."""

from __future__ import annotations

import sys
from functools import cache, partialmethod
from types import SimpleNamespace
from typing import NoReturn

from pyspark.errors import unsupported

_LEVELS = ("ALL", "TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "OFF")


class _Package(SimpleNamespace):
    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        raise unsupported(f"a JVM, and so no `{name}` in `_jvm`")


class _Logger:
    def __init__(self, name: str = "root") -> None:
        self._name = name
        self._least = "WARN"

    def setLevel(self, level: str) -> None:
        self._least = level

    def log(self, level: str, message: object) -> None:
        if _LEVELS.index(level) >= _LEVELS.index(self._least):
            print(f"{level} {self._name}: {message}", file=sys.stderr)

    debug = partialmethod(log, "DEBUG")
    info = partialmethod(log, "INFO")
    warn = partialmethod(log, "WARN")
    error = partialmethod(log, "ERROR")


_logger = cache(_Logger)
_loggers = _Package(getLogger=_logger, getRootLogger=_logger)
_levels = _Package(**{level: level for level in _LEVELS})
_log4j = _Package(LogManager=_loggers, Logger=_loggers, Level=_levels)

JVM = _Package(org=_Package(apache=_Package(log4j=_log4j)))
