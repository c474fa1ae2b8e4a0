"""What programs see of the JVM under Spark: the order of its maps, and its rounding."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

_WORD = 2**32 - 1


def _hash_code(text: str) -> int:
    code, units = 0, text.encode("utf-16-be")
    for at in range(0, len(units), 2):
        code = (code * 31 + int.from_bytes(units[at : at + 2], "big")) & _WORD
    return code


def _in_trie(keys: list[tuple[int, str]], shift: int = 0) -> list[str]:
    """Each level takes five bits of the hash, and gives its lone keys before those that clash."""
    slots = [[key for key in keys if key[0] >> shift & 31 == slot] for slot in range(32)]
    lone = [key for slot in slots if len(slot) == 1 or shift > 30 for _, key in slot]
    deeper = (slot for slot in slots if len(slot) > 1 and shift <= 30)
    return lone + [key for slot in deeper for key in _in_trie(slot, shift + 5)]


def map_order(keys: Sequence[str]) -> list[str]:
    """The order in which Spark takes a dict's keys: that of a Java map, or past four of Scala's."""
    if len(keys) <= 4:
        return sorted(keys, key=lambda key: (_hash_code(key) ^ _hash_code(key) >> 16) & 15)
    mixed = []
    for key in keys:
        code = (_hash_code(key) + ~(_hash_code(key) << 9)) & _WORD
        code ^= code >> 14
        code = (code + (code << 4)) & _WORD
        mixed.append((code ^ code >> 10, key))
    return _in_trie(mixed)


def double_text(number: float) -> str:
    if not math.isfinite(number):
        return str(number).replace("inf", "Infinity").replace("nan", "NaN")
    if number == 0 or 1e-3 <= abs(number) < 1e7:
        return repr(number)
    from decimal import Decimal

    digits, exponent = f"{Decimal(repr(number)).normalize():E}".split("E")
    return f"{digits if '.' in digits else digits + '.0'}E{int(exponent)}"


def rounded_mean(partitions: Iterable[Sequence[float]]) -> float | None:
    """Rounds after every addition, where the engine rounds a sum once."""
    total, count = 0.0, 0
    for numbers in partitions:
        part = 0.0
        for number in numbers:
            part += number
        total, count = total + part, count + len(numbers)
    return total / count if count else None
