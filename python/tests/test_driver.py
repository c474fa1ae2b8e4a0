"""A program as a command: its arguments, streams, exit code and errors."""

import pytest


def test_arguments_streams_and_exit_code(submit):
    program = """
        import sys
        print(sys.argv[1:], __name__, input())
        print("naïve ✓", end="")
        sc.parallelize(["from a task"]).foreach(print)
        open("left-open.txt", "w").write("saved")
        sys.exit(3)
    """
    run = submit(program, "a b", "--workers", stdin="typed\n", code=3)
    assert run.stdout == "['a b', '--workers'] __main__ typed\nnaïve ✓"
    assert "from a task\n" in run.stderr
    assert (submit.folder / "left-open.txt").read_text() == "saved"


def test_modules_beside_the_program_load_and_an_installed_pyspark_does_not(submit, tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "src/helper.py").write_text("def double(x): return 2 * x")
    (tmp_path / "pyspark.py").write_text("raise SystemExit('the other one')")
    program = tmp_path / "src/main.py"
    program.write_text(
        "import findspark; findspark.init()\n"
        "import helper, pyspark\n"
        "print(pyspark.SparkContext().range(3).map(helper.double).collect())"
    )
    assert submit(program, env={"PYTHONPATH": str(tmp_path)}).stdout == "[0, 2, 4]\n"


def test_a_tasks_error_shows_the_programs_own_frames(submit):
    program = """
        def parse(text):
            return int(text)
        sc.parallelize(["1", "x"]).map(parse).reduce(max)
    """
    error = submit(program, code=1).stderr
    assert 'job.py", line 3, in parse\n    return int(text)' in error
    assert 'job.py", line 4, in <module>' in error
    assert "ValueError: invalid literal for int() with base 10: 'x'" in error
    assert "pyspark/" not in error
    assert "line 3:" in error


def test_a_failed_job_is_caught_by_either_name(submit):
    program = """
        from py4j.protocol import Py4JJavaError
        from pyspark.errors import PythonException
        for kind in (Py4JJavaError, PythonException):
            try:
                sc.range(3).map(lambda x: 1 // x).count()
            except kind as error:
                print("ZeroDivisionError" in str(error))
        print(sc.range(3).count())
    """
    assert submit(program).stdout == "True\nTrue\n3\n"


@pytest.mark.parametrize(
    ("program", "said"),
    [
        ("def broken(:", "SyntaxError"),
        ("from pyspark.ml.feature import Tokenizer", "MLlib (pyspark.ml). To run the program on"),
        ("from pyspark import streaming", "--engine spark"),
        ("sc._jvm.org.apache.hadoop", "no `hadoop` in `_jvm`"),
        ("f = open('log', 'w'); sc.range(1).map(lambda _: f).count()", "cannot travel"),
        ("sc.range(1).map(lambda _: sc.range(1)).count()", "uses the SparkContext"),
        ("import os; sc.range(1).foreach(lambda _: os._exit(7))", "a task exited with code 7"),
        ("b = sc.broadcast(1); b.destroy(); sc.range(1).map(lambda _: b).count()", "destroy()"),
    ],
)
def test_errors_say_what_is_wrong(submit, program, said):
    assert said in submit(program, code=1).stderr


def test_log4j_takes_a_level_and_messages(submit):
    program = """
        log4j = sc._jvm.org.apache.log4j
        log4j.LogManager.getLogger("job").warn("seen")
        log4j.LogManager.getLogger("job").setLevel(log4j.Level.ERROR)
        log4j.LogManager.getLogger("job").warn("unseen")
    """
    assert submit(program).stderr == "WARN job: seen\n"


def test_without_python_the_message_says_what_to_install(submit):
    run = submit("", env={"PYSPARK_PYTHON": "no-such-python"}, code=1)
    assert "need Python 3.10 or later. PYSPARK_PYTHON is no-such-python" in run.stderr


def test_a_cached_rdd_that_a_stage_reads_twice_is_computed_once(submit):
    program = """
        import random
        computed = sc.accumulator(0)
        drawn = sc.range(4, numSlices=2).map(lambda _: computed.add(1) or random.random()).cache()
        print(drawn.cartesian(drawn).filter(lambda p: p[0] == p[1]).count(), computed.value)
    """
    assert submit(program).stdout == "4 4\n"
