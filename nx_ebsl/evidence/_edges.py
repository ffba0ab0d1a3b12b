"""Edges as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Bools, Floats, Ints

#: Trust in somebody's word.
REFERRAL = "referral"
#: Trust in a thing.
FUNCTIONAL = "functional"
KINDS = (REFERRAL, FUNCTIONAL)


def kind_name(functional: Any) -> str:
    """The name of the kind of an edge that is functional, or is not."""
    return FUNCTIONAL if functional else REFERRAL


@dataclass(frozen=True)
class Edges:
    """Edges as parallel arrays. Their ends are positions in the list of nodes.

    Where a method takes a `size`, that is the number of nodes.
    """

    source: Ints
    target: Ints
    p: Floats
    n: Floats

    def __len__(self) -> int:
        return len(self.source)

    def __iter__(self) -> Iterator[tuple[int, int, float, float]]:
        """Each edge as `(source, target, p, n)`, in Python's own numbers."""
        return zip(
            self.source.tolist(),
            self.target.tolist(),
            self.p.tolist(),
            self.n.tolist(),
            strict=True,
        )

    def __getitem__(self, where: Any) -> "Edges":
        """The edges that a mask, a slice or an array of positions picks."""
        return Edges(
            self.source[where], self.target[where], self.p[where], self.n[where]
        )

    def __add__(self, other: "Edges") -> "Edges":
        """These edges, and then the others."""
        return Edges.joined([self, other])

    @classmethod
    def joined(cls, parts: list["Edges"]) -> "Edges":
        """The edges of all parts, in order."""
        if len(parts) == 1:
            return parts[0]
        # An empty first part sets the least types, and lets `parts` be empty.
        no_ends = np.zeros(0, dtype=np.int32)
        no_amounts = np.zeros(0)
        parts = [cls(no_ends, no_ends, no_amounts, no_amounts), *parts]
        return cls(
            np.concatenate([part.source for part in parts]),
            np.concatenate([part.target for part in parts]),
            np.concatenate([part.p for part in parts]),
            np.concatenate([part.n for part in parts]),
        )

    def renumbered(self, places: Ints) -> "Edges":
        """The same edges, once each node `i` has moved to `places[i]`."""
        return Edges(places[self.source], places[self.target], self.p, self.n)

    def scaled(self, factors: Floats | Bools | float) -> "Edges":
        """The same edges, with their evidence multiplied."""
        return Edges(self.source, self.target, self.p * factors, self.n * factors)

    def counted_once(self) -> "Edges":
        """Each edge as one observation at the most, whatever its size."""
        total = np.maximum(self.p + self.n, 1)
        return Edges(self.source, self.target, self.p / total, self.n / total)

    def each_pair_counted_once(self, size: int) -> "Edges":
        """The same for edges that repeat: those of a pair share one observation."""
        _, pair_of_edge = np.unique(self.pairs(size), return_inverse=True)
        totals = np.maximum(np.bincount(pair_of_edge, self.p + self.n), 1)[pair_of_edge]
        return Edges(self.source, self.target, self.p / totals, self.n / totals)

    def received(self, size: int) -> Floats:
        """The total `p` and the total `n` into each node, as two rows."""
        p = np.bincount(self.target, self.p, size)
        n = np.bincount(self.target, self.n, size)
        return np.array([p, n], dtype=float)

    def total(self) -> float:
        """All the evidence; infinite if that overflows."""
        with np.errstate(over="ignore"):
            return float(self.p.sum() + self.n.sum())

    def pairs(self, size: int) -> Ints:
        """One number for each edge's two ends."""
        return self.source.astype(np.int64) * size + self.target

    def matrix(self, size: int, values: Floats | None = None) -> sparse.csr_array:
        """`values`, or ones, at `[source, target]`, for `scipy.sparse.csgraph`."""
        if values is None:
            values = np.ones(len(self))
        ends = (self.source.astype(np.int32), self.target.astype(np.int32))
        return sparse.csr_array((values, ends), shape=(size, size))

    def merged(self, size: int) -> "Edges":
        """One edge for each pair of ends, with the evidence added up, in order."""
        by_target = _stable_order(self.target, size)
        then_by_source = _stable_order(self.source.take(by_target), size)
        return self[by_target.take(then_by_source)].added_up()

    def added_up(self) -> "Edges":
        """Join each run of neighbouring edges that have the same ends."""
        starts_run = np.ones(len(self), dtype=bool)
        starts_run[1:] = self.source[1:] != self.source[:-1]
        starts_run[1:] |= self.target[1:] != self.target[:-1]
        repeats = np.flatnonzero(~starts_run)
        if not len(repeats):
            return self

        totals = self[starts_run]
        # The run of a repeat is its position, less the repeats up to there.
        runs = repeats - np.arange(1, len(repeats) + 1)
        with np.errstate(over="ignore"):
            np.add.at(totals.p, runs, self.p[repeats])
            np.add.at(totals.n, runs, self.n[repeats])
        return totals


def _stable_order(keys: Ints, size: int) -> Ints:
    """A stable `argsort` of keys below `size`, in linear time.

    SciPy does a counting sort when it builds a sparse matrix. We give it one entry at
    `[key, position]` for each key, and read the positions back row by row.
    """
    count = len(keys)
    positions = np.arange(count, dtype=np.int32 if count < 2**31 else np.int64)
    entries = np.ones(count, dtype=bool)
    shape = (max(size, 1), max(count, 1))
    return sparse.csr_array((entries, (keys, positions)), shape=shape).indices
