"""PySpark's interface, on Stagelight's engine."""
