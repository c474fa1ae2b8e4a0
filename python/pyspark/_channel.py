"""Messages to and from the engine, framed as engine/jobs/program/frames.ts says."""

from __future__ import annotations

import json
import os
import struct
from typing import Any

_encode = json.JSONEncoder(separators=(",", ":")).encode
_decode = json.JSONDecoder().decode
_BUFFER_BYTES = 1 << 18


class Channel:
    def __init__(self, descriptor: int) -> None:
        # The program's own child processes must not keep the engine's end open.
        os.set_inheritable(descriptor, False)
        self._in = open(descriptor, "rb", _BUFFER_BYTES, closefd=False)  # noqa: SIM115
        self._out = open(descriptor, "wb", _BUFFER_BYTES, closefd=False)  # noqa: SIM115

    def post(self, head: dict[str, Any], *parts: bytes) -> None:
        """Queues a message, which leaves with the next that is sent."""
        text = _encode(head).encode()
        sizes = [len(parts) + 1, len(text), *map(len, parts)]
        self._out.write(struct.pack(f"<{len(sizes)}I", *sizes) + text)
        for part in parts:
            self._out.write(part)

    def send(self, head: dict[str, Any], *parts: bytes) -> None:
        self.post(head, *parts)
        self._out.flush()

    def receive(self) -> tuple[Any, list[bytes]]:
        """Raises EOFError once the engine has gone."""
        (count,) = struct.unpack("<I", self._read(4))
        head, *parts = map(self._read, struct.unpack(f"<{count}I", self._read(4 * count)))
        return _decode(head.decode()), parts

    def _read(self, size: int) -> bytes:
        data = self._in.read(size)
        if len(data) < size:
            raise EOFError("The engine has ended.")
        return data
