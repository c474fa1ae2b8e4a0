#: The release of Spark whose behaviour this package follows.
__version__ = "4.3.0"
