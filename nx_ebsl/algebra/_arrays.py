"""Many opinions at once, held as arrays of evidence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Floats

# SciPy inverts a Beta distribution only while its parameters lie within these.
_SMALLEST_PARAMETER = 1e-100
_LARGEST_TOTAL = 1e10


@dataclass(frozen=True, eq=False)
class OpinionArray:
    """Reads like an `Opinion`, with an array for each attribute."""

    p: Floats
    n: Floats
    c: float

    def _share(self, amount: Floats | float) -> Floats:
        """`amount / (p + n + c)`. It makes only one new array, to save memory."""
        total = self.p + self.n
        total += self.c
        return np.divide(amount, total, out=total)

    @property
    def b(self) -> Floats:
        """The beliefs."""
        return self._share(self.p)

    @property
    def d(self) -> Floats:
        """The disbeliefs."""
        return self._share(self.n)

    @property
    def u(self) -> Floats:
        """The uncertainties."""
        return self._share(self.c)

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.b, self.d, self.u))

    def __getitem__(self, where: Any) -> "OpinionArray":
        return OpinionArray(self.p[where], self.n[where], self.c)

    def expectation(self, a: float = 0.5) -> Floats:
        """The expected probabilities, ``b + a * u``, for the base rate `a`."""
        a = check.fraction("a", a)
        return self._share(self.p + a * self.c)

    def interval(self, level: float = 0.95, a: float = 0.5) -> tuple[Floats, Floats]:
        """The lower and the upper ends of the equal-tailed credible intervals."""
        level = check.proper_fraction("level", level)
        a = check.fraction("a", a)
        tail = (1 - level) / 2
        alpha = self.p + self.c * a
        beta = self.n + self.c * (1 - a)
        return _beta_quantile(alpha, beta, tail), _beta_quantile(alpha, beta, 1 - tail)

    def columns(self) -> dict[str, Floats]:
        """The columns that every table of opinions has."""
        return {
            "b": self.b,
            "d": self.d,
            "u": self.u,
            "p": self.p,
            "n": self.n,
            "expectation": self.expectation(),
        }


def _beta_quantile(alpha: Floats, beta: Floats, probability: float) -> Floats:
    """The value below which ``Beta(alpha, beta)`` lies with this `probability`."""
    from scipy import special  # slow to import, and seldom needed

    # Start from the normal distribution with the same mean and deviation.
    total = alpha + beta
    mean = alpha / total
    deviation = np.sqrt(mean * (1 - mean) / (total + 1))
    quantile = np.clip(mean + special.ndtri(probability) * deviation, 0, 1)

    # SciPy's inverse fails for a parameter of 0, where the distribution is a point,
    # and for huge ones, where the normal quantile is right to 1e-9.
    is_spread_out = np.minimum(alpha, beta) > _SMALLEST_PARAMETER
    is_invertible = is_spread_out & (total < _LARGEST_TOTAL)
    quantile[is_invertible] = special.betaincinv(
        alpha[is_invertible], beta[is_invertible], probability
    )
    return quantile
