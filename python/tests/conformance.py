"""Runs the examples in the docstrings of a real PySpark against this package. It is a program:

    stagelight submit python/tests/conformance.py [-v] [--pyspark FOLDER] [SUITE[.NAME]...]

A docstring passes if all of its examples do. It is refused if one raises an error, and wrong if one
gives another answer in silence. If each that gives another answer warns the user of it, the
docstring is warned, which is no pass. The real package is only parsed, and never imported.
"""

import argparse
import ast
import contextlib
import doctest
import importlib
import io
import json
import os
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

from pyspark import SparkContext, __version__
from pyspark.errors import DiffersFromSparkWarning

LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
#: The real file and class, the module here whose names the examples see, and how to compare.
SUITES = {
    "RDD": ("core/rdd.py", "RDD", "pyspark.rdd", doctest.ELLIPSIS),
    "DataFrame": ("sql/dataframe.py", "DataFrame", "pyspark.sql", LOOSE),
    "Column": ("sql/column.py", "Column", "pyspark.sql", LOOSE),
    "functions": ("sql/functions/builtin.py", None, "pyspark.sql.functions", LOOSE),
}


def installed_pyspark():
    cache = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(cache, "stagelight", f"pyspark-{__version__}")


def docstrings(tree, owner):
    """The examples of each public function, or of a class and each of its methods."""
    nodes = tree.body
    if owner:
        found = next(n for n in nodes if isinstance(n, ast.ClassDef) and n.name == owner)
        nodes = [found, *(n for n in ast.walk(found) if isinstance(n, ast.FunctionDef))]
    for node in nodes:
        if not isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            continue
        if node.name.startswith("_") and not node.name.endswith("__"):
            continue
        examples = doctest.DocTestParser().get_examples(ast.get_docstring(node) or "")
        if examples := [each for each in examples if not each.options.get(doctest.SKIP)]:
            yield node.name, examples


def names_for(suite, tree, module):
    """Examples also see what their own module imports."""
    names = {"__name__": "__main__"}
    for node in tree.body:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            with contextlib.suppress(ImportError):
                exec(ast.unparse(node), names)
    ours = importlib.import_module(module)
    names.update({name: getattr(ours, name) for name in dir(ours) if not name.startswith("_")})
    names["sc"] = SparkContext.getOrCreate()
    if suite != "RDD":
        names["spark"] = importlib.import_module("pyspark.sql").SparkSession.builder.getOrCreate()
    return names


def attempt(example, names):
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            exec(compile(example.source, "<example>", "single"), names)
    except Exception as error:
        return printed.getvalue(), "".join(traceback.format_exception_only(error))
    return printed.getvalue(), None


def judge(examples, names, flags):
    """Gives the verdict, and what led to it."""
    refusal = warning = None
    for example in examples:
        options = flags
        for flag, is_on in example.options.items():
            options = options | flag if is_on else options & ~flag
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            got, error = attempt(example, names)
        if error and not example.exc_msg:
            refusal = refusal or f"{example.source}{error}"
            nodes = ast.walk(ast.parse(example.source))
            stored = [n.id for n in nodes if isinstance(n, ast.Name) and type(n.ctx) is ast.Store]
            # Later examples must not run on an older value, or without this one's effect.
            if not stored and not example.want:
                break
            for name in stored:
                names.pop(name, None)
        elif not error and not doctest.OutputChecker().check_output(example.want, got, options):
            why = f"{example.source}Expected:\n{example.want}Got:\n{got}"
            if not any(each.category is DiffersFromSparkWarning for each in caught):
                return "wrong", why
            warning = warning or why
    if refusal:
        return "refused", refusal
    return ("warned", warning) if warning else ("pass", "")


def check(suite, folder, only, verbose):
    file, owner, module, flags = SUITES[suite]
    tree = ast.parse((folder / file).read_text("utf-8"))
    names = names_for(suite, tree, module)
    verdicts = {"pass": [], "refused": [], "warned": [], "wrong": []}
    for name, examples in docstrings(tree, owner):
        if only and name not in only:
            continue
        verdict, why = judge(examples, dict(names), flags)
        verdicts[verdict].append(name)
        if verdict == "wrong" or (verbose and why):
            print(f"--- {verdict}: {suite}.{name}\n{why}", file=sys.stderr)
    counts = ", ".join(f"{len(each)} {verdict}" for verdict, each in verdicts.items())
    print(f"{suite}: {counts}", file=sys.stderr)
    return verdicts


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("suites", nargs="*", default=list(SUITES), metavar="SUITE[.NAME]")
    parser.add_argument("--pyspark", type=Path, default=installed_pyspark())
    parser.add_argument("-v", action="store_true", help="also say why each refusal came about")
    options = parser.parse_args()
    # The examples were written for numbers that print as numpy 1 printed them.
    with contextlib.suppress(ImportError):
        importlib.import_module("numpy").set_printoptions(legacy="1.25")
    wanted = {}
    for suite, _, name in (word.partition(".") for word in options.suites):
        wanted.setdefault(suite, []).extend([name] if name else [])
    with SparkContext("local[4]", "PythonTest") as sc, tempfile.TemporaryDirectory() as folder:
        sc.setCheckpointDir(folder)
        report = {s: check(s, options.pyspark, only, options.v) for s, only in wanted.items()}
    print(json.dumps(report))


if __name__ == "__main__":
    main()
