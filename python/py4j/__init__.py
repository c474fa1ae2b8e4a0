"""There is no JVM here. Programs import this package only to catch a failed job by its name."""
