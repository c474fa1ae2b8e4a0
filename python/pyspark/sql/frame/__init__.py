"""The methods of `DataFrame`, as a chain of classes from base.py to statistics.py."""
