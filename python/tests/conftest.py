"""Tests run programs through the built command line, as a person would."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

CLI = Path(__file__).parents[2] / "bin" / "stagelight.js"
PRELUDE = "from pyspark import SparkContext; sc = SparkContext('local[2]')\n"


class Submit:
    """Runs a file, or source that may use `sc` and whose first line is the program's second."""

    def __init__(self, folder):
        self.folder = folder

    def start(self, program, *args, flags=(), env=None):
        if isinstance(program, str):
            source = PRELUDE + textwrap.dedent(program).lstrip("\n")
            program = self.folder / "job.py"
            program.write_text(source)
        return subprocess.Popen(
            ["node", CLI, "submit", *flags, program, *args],
            cwd=self.folder,
            env={**os.environ, "PYSPARK_PYTHON": sys.executable, **(env or {})},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    def __call__(self, program, *args, stdin="", code=0, **options):
        with self.start(program, *args, **options) as process:
            try:
                out, err = process.communicate(stdin, timeout=170)
            finally:
                process.kill()
        assert process.returncode == code, err
        return subprocess.CompletedProcess(process.args, code, out, err)


@pytest.fixture
def submit(tmp_path):
    return Submit(tmp_path)
