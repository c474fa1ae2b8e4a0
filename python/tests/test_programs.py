"""Each program in programs/ prints what real PySpark printed, which is in the file beside it."""

from pathlib import Path

import pytest

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("*.py"))


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_prints_what_pyspark_prints(submit, program):
    assert submit(program).stdout == program.with_suffix(".out").read_text("utf-8")


def test_a_lost_worker_changes_nothing(submit):
    program = Path(__file__).with_name("programs") / "rdd_closures.py"
    run = submit(program, flags=["--workers", "1", "--kill-worker-after", "3"])
    assert run.stdout == program.with_suffix(".out").read_text("utf-8")
