"""Edges as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats, Ints

REFERRAL, FUNCTIONAL = KINDS = ("referral", "functional")


def _order_by(keys: Ints, size: int) -> Ints:
    """A stable `argsort` of keys below `size`, in linear time: SciPy counts them."""
    places = np.arange(len(keys), dtype=np.int32 if len(keys) < 2**31 else np.int64)
    entries = np.ones(len(keys), dtype=bool), (keys, places)
    return sparse.csr_array(entries, shape=(max(size, 1), max(len(keys), 1))).indices


@dataclass(frozen=True)
class Edges:
    """Edges as parallel arrays. Their ends are positions in the list of nodes."""

    source: Ints
    target: Ints
    p: Floats
    n: Floats

    def __len__(self) -> int:
        return len(self.source)

    def __iter__(self) -> Iterator[tuple[int, int, float, float]]:
        return zip(*(column.tolist() for column in vars(self).values()), strict=True)

    def __getitem__(self, where: Any) -> "Edges":
        return Edges(*(column[where] for column in vars(self).values()))

    def __add__(self, other: "Edges") -> "Edges":
        return Edges.joined([self, other])

    @classmethod
    def joined(cls, parts: list["Edges"]) -> "Edges":
        if len(parts) == 1:
            return parts[0]
        ends, amounts = np.zeros(0, dtype=np.int32), np.zeros(0)
        columns = (
            vars(x).values() for x in (cls(ends, ends, amounts, amounts), *parts)
        )
        return cls(*map(np.concatenate, zip(*columns, strict=True)))

    def renumbered(self, places: Ints) -> "Edges":
        return Edges(places[self.source], places[self.target], self.p, self.n)

    def scaled(self, factors: Floats | Bools | float) -> "Edges":
        return Edges(self.source, self.target, self.p * factors, self.n * factors)

    def counted_once(self) -> "Edges":
        """Each edge as one observation at the most, whatever its size."""
        total = np.maximum(self.p + self.n, 1)
        return Edges(self.source, self.target, self.p / total, self.n / total)

    def received(self, size: int) -> Floats:
        """The total `p` and the total `n` into each node, as two rows."""
        return np.array(
            [np.bincount(self.target, x, size) for x in (self.p, self.n)], float
        )

    def total(self) -> float:
        """All the evidence; infinite if that overflows."""
        with np.errstate(over="ignore"):
            return float(self.p.sum() + self.n.sum())

    def pairs(self, size: int) -> Ints:
        """One number for each edge's two ends."""
        return self.source.astype(np.int64) * size + self.target

    def matrix(self, size: int, values: Floats | None = None) -> sparse.csr_array:
        """`values`, or ones, at `[source, target]`, for `scipy.sparse.csgraph`."""
        ends = self.source.astype(np.int32), self.target.astype(np.int32)
        values = np.ones(len(self)) if values is None else values
        return sparse.csr_array((values, ends), shape=(size, size))

    def merged(self, size: int) -> "Edges":
        """One edge for each pair of ends, with the evidence added up, in order."""
        by_target = _order_by(self.target, size)
        order = by_target.take(_order_by(self.source.take(by_target), size))
        return self[order].added_up()

    def added_up(self) -> "Edges":
        """Join neighbours that have the same ends."""
        first = np.ones(len(self), dtype=bool)
        first[1:] = (self.source[1:] != self.source[:-1]) | (
            self.target[1:] != self.target[:-1]
        )
        (again,) = np.nonzero(~first)
        if not len(again):
            return self
        edges, into = self[first], again - np.arange(1, len(again) + 1)
        with np.errstate(over="ignore"):
            np.add.at(edges.p, into, self.p[again])
            np.add.at(edges.n, into, self.n[again])
        return edges
