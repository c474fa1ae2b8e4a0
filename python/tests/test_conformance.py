"""Holds the package to the share of PySpark's own examples that the manual promises."""

import json
import subprocess
import tempfile
from pathlib import Path

import pytest
from conformance import installed_pyspark

from pyspark import __version__

LEAST_SHARES = {"RDD": 0.9, "DataFrame": 0.75, "Column": 0.75, "functions": 0.75}
#: A warning is no way to settle a new difference unnoticed.
WARNED = {
    "DataFrame": ["cache", "explain", "hint", "persist"],
    "functions": ["approx_count_distinct"],
}


@pytest.fixture(scope="module")
def real_pyspark():
    """In the place where `stagelight spark start` would install it."""
    folder = installed_pyspark()
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as draft:
            flags = ["--quiet", "--no-deps", "--no-compile", "--target", draft]
            install = ["python3", "-m", "pip", "install", *flags, f"pyspark=={__version__}"]
            subprocess.run(install, check=True)
            Path(draft, "pyspark").rename(folder)
    return folder


@pytest.mark.parametrize("suite", LEAST_SHARES)
def test_examples(submit, real_pyspark, suite):
    run = submit(Path(__file__).with_name("conformance.py"), "--pyspark", real_pyspark, suite)
    verdicts = json.loads(run.stdout.splitlines()[-1])[suite]
    assert verdicts["wrong"] == [], run.stderr
    assert set(verdicts["warned"]) <= set(WARNED.get(suite, ()))
    share = len(verdicts["pass"]) / sum(map(len, verdicts.values()))
    assert share >= LEAST_SHARES[suite], verdicts["refused"]
