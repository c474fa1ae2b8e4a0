"""What runs in a task. main.py serves tasks, and the rest is what steps' functions call."""
