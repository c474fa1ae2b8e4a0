"""The exceptions that a program can catch, under PySpark's names."""

from __future__ import annotations

import os
import sys
import warnings
from typing import Any

from py4j.protocol import Py4JJavaError


class PySparkException(Exception):
    def __init__(self, message: str = "", errorClass: str | None = None) -> None:
        super().__init__(message)
        self._error_class = errorClass

    @property
    def desc(self) -> str:
        return self.getMessage()

    def getMessage(self) -> str:
        return str(self.args[0])

    def getCondition(self) -> str | None:
        return self._error_class

    getErrorClass = getCondition


class AnalysisException(PySparkException):
    """A query does not fit its tables."""


class ParseException(AnalysisException):
    """A query or a type cannot be read."""


class TempTableAlreadyExistsException(AnalysisException):
    """A view's name is taken."""


class IllegalArgumentException(PySparkException):
    """The engine refuses an argument."""


class NumberFormatException(IllegalArgumentException):
    """Text is not the number that it is cast to."""


class ArithmeticException(PySparkException):
    """A division by zero, or an overflow."""


class DateTimeException(PySparkException):
    """Text is not the date or time that it is cast to."""


class UnsupportedOperationException(PySparkException):
    """The engine cannot do what was asked."""


class QueryExecutionException(PySparkException):
    """A query failed as it ran."""


class SparkRuntimeException(PySparkException, Py4JJavaError):
    """A job failed as it ran."""


class PythonException(PySparkException, Py4JJavaError):
    """One of the program's own functions failed in a task."""

    _program_line: int | None = None


class PySparkValueError(PySparkException, ValueError):
    """An argument has a value that is not allowed."""


class PySparkTypeError(PySparkException, TypeError):
    """An argument has the wrong type."""


class PySparkIndexError(PySparkException, IndexError):
    """A position is out of range."""


class PySparkKeyError(PySparkException, KeyError):
    """A name is not there."""


class PySparkAttributeError(PySparkException, AttributeError):
    """An attribute is not there."""


class PySparkRuntimeError(PySparkException, RuntimeError):
    """Something was called at the wrong time or in the wrong place."""


class PySparkAssertionError(PySparkException, AssertionError):
    """Something that has to hold does not."""


class PySparkImportError(PySparkException, ImportError):
    """A module is missing."""


class PySparkPicklingError(PySparkException):
    """A function, or something that it uses, cannot be sent to the workers."""


class PySparkNotImplementedError(PySparkException, NotImplementedError):
    """Spark has this, and Stagelight does not."""


def missing_message(what: str) -> str:
    return (
        f"Stagelight's own engine does not have {what}. "
        "To run the program on real Spark, add `--engine spark`."
    )


def unsupported(what: str) -> PySparkNotImplementedError:
    """The error for a part of Spark that is missing here."""
    return PySparkNotImplementedError(missing_message(what))


class DiffersFromSparkWarning(UserWarning):
    """The answer is sound, and it is not the one that Spark would give."""


def warn_of_difference(message: str) -> None:
    """Points at the program's own line, for which Python then shows it once."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DiffersFromSparkWarning, stacklevel=level)
