"""Many programs begin by having `findspark` put PySpark on the path. Here it already is."""

import os


def init(*args: object, **options: object) -> None:
    pass


def find() -> str:
    return os.path.dirname(os.path.abspath(__file__))
