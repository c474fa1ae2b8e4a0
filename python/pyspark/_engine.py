"""The driver's connection to the engine. engine/jobs/program/protocol.ts lists the requests."""

from __future__ import annotations

import os
import sys
from _thread import allocate_lock
from typing import Any

from pyspark import errors
from pyspark._channel import Channel

#: Our files, which a program's tracebacks and lines leave out.
LIBRARY = os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep
_PACKAGE = LIBRARY + "pyspark" + os.sep

_ERRORS: dict[str, type[errors.PySparkException]] = {
    "invalid-job": errors.AnalysisException,
    "invalid-request": errors.IllegalArgumentException,
}

_channel: Channel | None = None
_turn = allocate_lock()
_later: list[dict[str, Any]] = []

#: What the driver was told as it started.
start: dict[str, Any] = {}
#: The name of the program's file in its own code objects.
program_file = ""
program_source = ""


def connect(channel: Channel) -> None:
    global _channel
    _channel = channel


def is_driver() -> bool:
    return _channel is not None


def require_driver() -> Channel:
    if _channel is None:
        raise errors.PySparkRuntimeError(
            "Spark can only be used by the driver of a program that `stagelight submit` runs, "
            "and not inside a function that runs on the workers."
        )
    return _channel


def ask(head: dict[str, Any], *parts: bytes) -> tuple[Any, list[bytes]]:
    """Gives the reply's value and its parts, or raises its error."""
    channel = require_driver()
    with _turn:
        while _later:
            channel.send(_later.pop(0))
            channel.receive()
        channel.send(head, *parts)
        reply, answer = channel.receive()
    if report := reply.get("error"):
        raise _error_of(report)
    return reply.get("value"), answer


def _error_of(report: dict[str, Any]) -> errors.PySparkException:
    message = report["message"]
    if "Traceback (most recent call last)" not in message:
        return _ERRORS.get(report["code"], errors.SparkRuntimeException)(message)
    error = errors.PythonException(f"A task failed.\n\n{message}")
    if span := report.get("span"):
        before = program_source.encode("utf-16-le")[: 2 * span["start"]]
        error._program_line = before.decode("utf-16-le", "replace").count("\n") + 1
    return error


def tell_later(head: dict[str, Any]) -> None:
    """For finalisers, which may run in the middle of another request. Any error is dropped."""
    _later.append(head)


def program_line() -> int | None:
    """The line of the program's own file that is being run."""
    frame: Any = sys._getframe(1)
    while frame and frame.f_code.co_filename != program_file:
        frame = frame.f_back
    return frame.f_lineno if frame else None


def call_site() -> dict[str, Any]:
    """The method of ours that the program has called, as `name`, and its `line` if there is one."""
    frame: Any = sys._getframe(1)
    while frame.f_back and frame.f_back.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
    name, line = frame.f_code.co_name.strip("_"), program_line()
    return {"name": name, "line": line} if line else {"name": name}
