"""Many opinions at once, held as arrays of evidence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Floats


@dataclass(frozen=True, eq=False)
class OpinionArray:
    """Reads like an `Opinion`, with an array for each attribute."""

    p: Floats
    n: Floats
    c: float

    def _share(self, amount: Floats | float) -> Floats:
        total = self.p + self.n
        total += self.c
        return np.divide(amount, total, out=total)

    @property
    def b(self) -> Floats:
        return self._share(self.p)

    @property
    def d(self) -> Floats:
        return self._share(self.n)

    @property
    def u(self) -> Floats:
        return self._share(self.c)

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.b, self.d, self.u))

    def __getitem__(self, where: Any) -> "OpinionArray":
        return OpinionArray(self.p[where], self.n[where], self.c)

    def expectation(self, a: float = 0.5) -> Floats:
        return self._share(self.p + check.fraction("a", a) * self.c)

    def interval(self, level: float = 0.95, a: float = 0.5) -> tuple[Floats, Floats]:
        tail = (1 - check.proper_fraction("level", level)) / 2
        a = check.fraction("a", a)
        alpha, beta = self.p + self.c * a, self.n + self.c * (1 - a)
        return _beta_quantile(alpha, beta, tail), _beta_quantile(alpha, beta, 1 - tail)

    def columns(self) -> dict[str, Floats]:
        """The columns that every table of opinions has."""
        b, d, u = self
        columns = {"b": b, "d": d, "u": u, "p": self.p, "n": self.n}
        return {**columns, "expectation": self.expectation()}


def _beta_quantile(alpha: Floats, beta: Floats, q: float) -> Floats:
    from scipy import special  # slow to import, and seldom needed

    mean = alpha / (alpha + beta)
    spread = np.sqrt(mean * (1 - mean) / (alpha + beta + 1))
    quantile = np.clip(mean + special.ndtri(q) * spread, 0, 1)
    # SciPy's inverse fails for a parameter of 0, where the distribution is a point,
    # and for huge ones, where the normal quantile above is right to 1e-9.
    exact = (np.minimum(alpha, beta) > 1e-100) & (alpha + beta < 1e10)
    quantile[exact] = special.betaincinv(alpha[exact], beta[exact], q)
    return quantile
