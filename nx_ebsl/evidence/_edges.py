"""Edges as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Floats, Ints

REFERRAL, FUNCTIONAL = KINDS = ("referral", "functional")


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
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Edges(*map(np.concatenate, pairs))

    def matrix(self, size: int, values: Floats | None = None) -> sparse.csr_array:
        """`values`, or ones, at `[source, target]`, for `scipy.sparse.csgraph`."""
        ends = self.source.astype(np.int32), self.target.astype(np.int32)
        values = np.ones(len(self)) if values is None else values
        return sparse.csr_array((values, ends), shape=(size, size))

    def merged(self, size: int) -> "Edges":
        """One edge for each pair of ends, with the evidence added up."""
        pairs, group = np.unique(self.source * size + self.target, return_inverse=True)
        p, n = (np.bincount(group, x).astype(float) for x in (self.p, self.n))
        return Edges(pairs // size, pairs % size, p, n)
