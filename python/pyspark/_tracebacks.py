"""An exception as its program's author would like to see it: without this package's frames."""

from __future__ import annotations

import linecache
from traceback import TracebackException
from typing import Any

from pyspark import _engine

#: The engine cuts off a longer message, and a traceback's point is at its end.
_MOST_AT_EACH_END = 3500


def failure_of(error: BaseException) -> dict[str, Any]:
    """The `failed` message, with the traceback and the innermost line of the program in it."""
    file, source = _engine.program_file, _engine.program_source
    # A program from the editor is in no file.
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    report = TracebackException.from_exception(error)
    lines: list[int | None] = []
    causes: list[TracebackException | None] = [report]
    for each in causes:
        if each is not None:
            each.stack[:] = [frame for frame in each.stack if _is_users(frame.filename)]
            lines += [frame.lineno for frame in reversed(each.stack) if frame.filename == file]
            causes += [each.__cause__, each.__context__]
    if isinstance(error, SyntaxError) and error.filename == file:
        lines.insert(0, error.lineno)
    # A task knows better than the action that waited for it.
    lines.insert(0, getattr(error, "_program_line", None))
    text = "".join(report.format()).rstrip()
    if len(text) > 2 * _MOST_AT_EACH_END:
        text = f"{text[:_MOST_AT_EACH_END]}\n  ...\n{text[-_MOST_AT_EACH_END:]}"
    failure = {"op": "failed", "message": text}
    line = next(filter(None, lines), None)
    return {**failure, "line": line} if line else failure


def _is_users(file: str) -> bool:
    return file == _engine.program_file or not file.startswith(_engine.LIBRARY)
