from __future__ import annotations

from typing import ClassVar


class TaskContext:
    """What a function may know of the task that runs it."""

    _current: ClassVar[TaskContext | None] = None

    def __init__(self, stage: int, partition: int, attempt: int) -> None:
        self._stage = stage
        self._partition = partition
        self._attempt = attempt

    @classmethod
    def get(cls) -> TaskContext | None:
        """None in the driver."""
        return cls._current

    def stageId(self) -> int:
        return self._stage

    def partitionId(self) -> int:
        return self._partition

    def attemptNumber(self) -> int:
        return self._attempt

    def taskAttemptId(self) -> int:
        return self._stage << 32 | self._partition << 4 | self._attempt

    def cpus(self) -> int:
        return 1

    def resources(self) -> dict[str, object]:
        return {}
