"""A partition's records through a command, a line for each."""

from __future__ import annotations

import contextlib
import shlex
import subprocess
import threading
from collections.abc import Iterator
from typing import Any

from pyspark.errors import PySparkRuntimeError


def pipe(records: Iterator[Any], command: str, env: dict[str, str], check: bool) -> Iterator[str]:
    words = shlex.split(command)
    child: Any = subprocess.Popen(words, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    failures: list[BaseException] = []

    def feed() -> None:
        try:
            with contextlib.suppress(BrokenPipeError), child.stdin:
                for record in records:
                    child.stdin.write(str(record).rstrip("\n").encode() + b"\n")
        except BaseException as error:
            failures.append(error)

    feeder = threading.Thread(target=feed, daemon=True)
    feeder.start()
    try:
        for line in child.stdout:
            yield line.rstrip(b"\n").decode()
        child.wait()
    finally:
        child.kill()
        child.wait()
        child.stdout.close()
        feeder.join()
    if failures:
        raise failures[0]
    if check and child.returncode:
        raise PySparkRuntimeError(f"The command `{command}` exited with code {child.returncode}.")
