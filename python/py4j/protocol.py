"""The names under which PySpark programs catch a failed job."""


class Py4JError(Exception):
    pass


class Py4JJavaError(Py4JError):
    @property
    def java_exception(self) -> str:
        return str(self)
