"""Number the distinct values of an array, in linear time and with no loop over rows.

This is a hash table of our own, because `np.unique` sorts. With the fastest use of
`np.unique` that we found in its place, the way from a file of a million ratings to a
verdict took 1.4 times as long for integer names, and 2.0 times for text (NumPy 2.4).

Each row is hashed to a slot, and the earliest row in a slot owns it. A row that equals
its slot's owner has found its first copy. The others try again with another hash. Equal
rows always share a slot, so they are settled in the same round.
"""

import math

import numpy as np

from .._common.types import Ints

#: 2**64 divided by the golden ratio. It is odd, so to multiply by it loses no bit.
_MULTIPLIER = 0x9E3779B97F4A7C15
#: Values are hashed this many at a time, which fit the processor's cache.
_BLOCK = 2**16
#: The smallest table has 2**8 slots.
_LEAST_BITS = 8


def number_rows(values: np.ndarray) -> tuple[Ints, Ints]:
    """Each value's number in order of appearance, and the position of each first.

    For the values `[7, 3, 7, 5]`, those are `[0, 1, 0, 2]` and `[0, 1, 3]`.
    """
    first_copy = _first_copies(_as_words(values))
    rows = np.arange(len(values), dtype=first_copy.dtype)
    first_rows = np.flatnonzero(first_copy == rows)
    number = np.empty_like(first_copy)
    number[first_rows] = np.arange(len(first_rows))
    return number[first_copy], first_rows


def _first_copies(words: np.ndarray) -> Ints:
    """For each row of `words`, the position of the first row that equals it."""
    size = len(words)
    first_copy: Ints = np.empty(size, dtype=np.int32 if size < 2**31 else np.intp)
    pending = np.arange(size, dtype=first_copy.dtype)
    multiplier = _MULTIPLIER
    while len(pending):
        # There is a slot for every two to four rows. `size` marks one with no owner.
        bits = max(len(pending).bit_length() - 2, _LEAST_BITS)
        owner_of_slot = np.full(2**bits, size, dtype=first_copy.dtype)
        unsettled = []
        for start in range(0, len(pending), _BLOCK):
            rows = pending[start : start + _BLOCK]
            block = words.take(rows, axis=0)
            slots = _hashed(block, multiplier, bits)
            np.minimum.at(owner_of_slot, slots, rows)
            owners = owner_of_slot.take(slots)
            first_copy[rows] = owners
            differs = (words.take(owners, axis=0) != block).any(axis=1)
            unsettled.append(rows[differs])
        pending = np.concatenate(unsettled)
        multiplier = multiplier * _MULTIPLIER % 2**64
    return first_copy


def _as_words(values: np.ndarray) -> np.ndarray:
    """The bytes of each value, as a row of 64-bit words."""
    word_count = math.ceil(values.itemsize / 8)
    if values.itemsize % 8:
        wider_types = {"S": f"S{8 * word_count}", "f": "f8"}
        values = values.astype(wider_types.get(values.dtype.kind, "i8"))
    words = np.ascontiguousarray(values).view(np.uint64)
    return words.reshape(len(values), word_count)


def _hashed(words: np.ndarray, multiplier: int, bits: int) -> Ints:
    """A number of so many `bits` for each row, which depends on all of its words."""
    mixed = np.zeros(len(words), dtype=np.uint64)
    for word in words.T:
        mixed ^= word
        mixed ^= mixed >> np.uint64(29)
        mixed *= np.uint64(multiplier)
    # The high bits of a product are the best mixed.
    return (mixed >> np.uint64(64 - bits)).view(np.int64)
