"""Number the distinct values of an array, in linear time and with no Python loop."""

import numpy as np

from .._common.types import Ints

_ODD = 0x9E3779B97F4A7C15
#: Values are hashed this many at a time, which fit the cache.
_STRIDE = 1 << 16


def number_rows(values: np.ndarray) -> tuple[Ints, Ints]:
    """Each value's number in order of appearance, and the position of each first."""
    words = _words(values)
    size = len(values)
    earliest: Ints = np.empty(size, dtype=np.int32 if size < 2**31 else np.intp)
    pending, salt = np.arange(size, dtype=earliest.dtype), _ODD
    while len(pending):
        # The earliest value in a slot settles all its copies. The others try again.
        bits = max(len(pending).bit_length() - 2, 8)
        owner = np.full(1 << bits, size, dtype=earliest.dtype)
        left = []
        for start in range(0, len(pending), _STRIDE):
            rows = pending[start : start + _STRIDE]
            own = words.take(rows, axis=0)
            slots = _hashed(own, salt, bits)
            np.minimum.at(owner, slots, rows)
            earliest[rows] = found = owner.take(slots)
            left.append(rows[(words.take(found, axis=0) != own).any(axis=1)])
        pending, salt = np.concatenate(left), salt * _ODD % 2**64
    first = np.flatnonzero(earliest == np.arange(size, dtype=earliest.dtype))
    number = np.empty(size, dtype=earliest.dtype)
    number[first] = np.arange(len(first))
    return number[earliest], first


def _words(values: np.ndarray) -> np.ndarray:
    """The bytes of each value, as a row of 64-bit words."""
    width = -(-values.itemsize // 8)
    if values.itemsize % 8:
        kind = values.dtype.kind
        values = values.astype(
            f"S{8 * width}" if kind == "S" else "f8" if kind == "f" else "i8"
        )
    return np.ascontiguousarray(values).view(np.uint64).reshape(len(values), width)


def _hashed(words: np.ndarray, salt: int, bits: int) -> Ints:
    mixed = np.zeros(len(words), dtype=np.uint64)
    for word in words.T:
        mixed ^= word
        mixed ^= mixed >> np.uint64(29)
        mixed *= np.uint64(salt)
    return (mixed >> np.uint64(64 - bits)).view(np.int64)
