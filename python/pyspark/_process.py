"""The life of a process that the engine has started: it is told the program, then runs its part."""

from __future__ import annotations

import os
import sys
from types import ModuleType
from typing import Any

from pyspark import _engine
from pyspark._channel import Channel
from pyspark._missing import MissingModules

#: Keeps the launcher's globals alive once the program has taken its name.
_launcher = sys.modules["__main__"]


def main(role: str, descriptor: int) -> None:
    channel = Channel(descriptor)
    start, (source,) = channel.receive()
    _engine.start = start
    _engine.program_file = start["file"]
    _engine.program_source = source.decode().removeprefix("\ufeff")
    # After this package and cloudpickle, and before the rest, where Python would put it.
    sys.path.insert(2, os.path.dirname(os.path.abspath(start["file"])))
    sys.meta_path.append(MissingModules)
    program = sys.modules["__main__"] = ModuleType("__main__")
    if role == "worker":
        from pyspark.worker.main import serve

        serve(channel)
    else:
        _drive(channel, program)


def _drive(channel: Channel, program: ModuleType) -> None:
    _engine.connect(channel)
    _engine.ask({"op": "started", "executable": sys.executable})
    program.__file__ = _engine.program_file
    sys.argv = [_engine.program_file, *_engine.start["args"]]
    stream: Any
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", line_buffering=True)
    try:
        source, file = _engine.program_source, _engine.program_file
        # Somebody's own file runs just as Python would run it, unless it has a job's header.
        if os.path.isabs(file) and not source.startswith("# ---\n"):
            exec(compile(source, file, "exec", dont_inherit=True), vars(program))
        else:
            from pyspark._result import run_for_result

            run_for_result(source, file, vars(program))
    except SystemExit:
        raise
    except BaseException as error:
        from pyspark._tracebacks import failure_of

        _engine.ask(failure_of(error))
        sys.exit(1)
