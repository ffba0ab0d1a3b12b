"""Opinions, and the two operations that add and scale their evidence."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np

from .._common import check
from ._arrays import OpinionArray

__all__ = ["Opinion", "consensus"]


@dataclass(frozen=True, init=False, repr=False, slots=True)
class Opinion:
    """Belief, disbelief and uncertainty, with the evidence behind them.

    An opinion and its evidence determine each other:
    ``(b, d, u) = (p, n, c) / (p + n + c)``. Opinions are immutable and unpack as
    ``b, d, u``. ``x + y`` is their `consensus`; ``alpha * x`` scales the evidence.

    Parameters
    ----------
    b, d, u : float
        Belief, disbelief and uncertainty. They add up to 1. With ``u = 0`` the
        opinion is dogmatic, and its evidence infinite.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.

    Attributes
    ----------
    p, n : float
        Positive and negative evidence.

    Examples
    --------
    >>> x = Opinion.from_evidence(6, 2)
    >>> x
    Opinion(b=0.6, d=0.2, u=0.2)
    >>> (x + 0.5 * x).p
    9.0
    """

    b: float
    d: float
    u: float
    p: float = field(compare=False)
    n: float = field(compare=False)
    c: float = field(compare=False)

    # Makes NumPy scalars hand `alpha * x` over to us.
    __array_ufunc__ = None

    def __init__(self, b: float, d: float, u: float, *, c: float = 2) -> None:
        # `1 - b - d` can come out a rounding error below 0.
        b, d, u = (
            0.0 if -1e-15 < check.as_number(value) < 0 else check.fraction(name, value)
            for name, value in (("b", b), ("d", d), ("u", u))
        )
        c = check.positive("c", c)
        if abs(b + d + u - 1) > 1e-9:
            raise ValueError(
                f"b + d + u must be 1, got {b} + {d} + {u} = {b + d + u}; "
                "for amounts of evidence, use Opinion.from_evidence(p, n)"
            )
        p, n = (c * x / u if u else math.inf if x else 0.0 for x in (b, d))
        self._fill(b, d, u, p, n, c)

    def _fill(self, *values: float) -> None:
        for name, value in zip("bdupnc", values, strict=True):
            object.__setattr__(self, name, value)

    @classmethod
    def from_evidence(cls, p: float, n: float, c: float = 2) -> Opinion:
        """The opinion that rests on `p` positive and `n` negative evidence."""
        p, n = check.nonnegative("p", p), check.nonnegative("n", n)
        c = check.positive("c", c)
        total = p + n + c
        if total == math.inf:
            raise ValueError(f"the total of the evidence ({p}, {n}) overflows")
        opinion = object.__new__(cls)
        opinion._fill(p / total, n / total, c / total, p, n, c)
        return opinion

    def expectation(self, a: float = 0.5) -> float:
        """The expected probability ``b + a * u``, for the base rate `a`."""
        return self.b + check.fraction("a", a) * self.u

    def interval(self, level: float = 0.95, a: float = 0.5) -> tuple[float, float]:
        """The equal-tailed credible interval of ``Beta(p + c*a, n + c*(1 - a))``.

        >>> low, high = Opinion.from_evidence(9, 0).interval()
        >>> round(low, 3), round(high, 3)
        (0.692, 0.997)
        """
        if self.u == 0:
            check.proper_fraction("level", level)
            return self.expectation(a), self.expectation(a)
        single = OpinionArray(np.array([self.p]), np.array([self.n]), self.c)
        low, high = single.interval(level, a)
        return float(low[0]), float(high[0])

    def __iter__(self) -> Iterator[float]:
        return iter((self.b, self.d, self.u))

    def __repr__(self) -> str:
        c = "" if self.c == 2 else f", c={self.c:g}"
        return f"Opinion(b={self.b:.6g}, d={self.d:.6g}, u={self.u:.6g}{c})"

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        return f"Opinion(b={self.b:{spec}}, d={self.d:{spec}}, u={self.u:{spec}})"

    def __lt__(self, other: Any) -> NoReturn:
        raise TypeError(
            "opinions have no order of their own; use row.ranked(), compare "
            "x.expectation(), or sort with key=Opinion.expectation"
        )

    __gt__ = __le__ = __ge__ = __lt__

    def __add__(self, other: Opinion) -> Opinion:
        return consensus(self, other) if isinstance(other, Opinion) else NotImplemented

    def __radd__(self, other: Any) -> Opinion:
        # `sum` starts from the integer 0.
        return self if isinstance(other, int) and other == 0 else NotImplemented

    def __mul__(self, alpha: float) -> Opinion:
        if not hasattr(alpha, "__float__"):
            return NotImplemented
        alpha = check.nonnegative("the factor of an opinion", alpha)
        if self.u > 0:
            return Opinion.from_evidence(alpha * self.p, alpha * self.n, self.c)
        if alpha == 0:
            raise ValueError(f"0 times the dogmatic {self} is undefined")
        return self

    __rmul__ = __mul__


def consensus(*opinions: Opinion) -> Opinion:
    """Combine independent opinions by adding their evidence (⊕).

    Raises
    ------
    ValueError
        If more than one opinion is dogmatic, or if they differ in `c`.

    Examples
    --------
    >>> consensus(Opinion.from_evidence(4, 0), Opinion.from_evidence(2, 2))
    Opinion(b=0.6, d=0.2, u=0.2)
    """
    _require_opinions(*opinions)
    informed = [x for x in opinions if x.p or x.n]
    if not informed:
        return opinions[0] if opinions else Opinion(0, 0, 1)
    dogmatic = [x for x in informed if x.u == 0]
    if len(dogmatic) > 1:
        raise ValueError(
            f"the consensus of the dogmatic {dogmatic[0]} and {dogmatic[1]} is "
            "undefined; give one of them some uncertainty"
        )
    if dogmatic:
        return dogmatic[0]
    constants = sorted({x.c for x in informed})
    if len(constants) > 1:
        raise ValueError(f"the opinions differ in c, {constants}; give them one c")
    if len(informed) == 1:
        return informed[0]
    p, n = sum(x.p for x in informed), sum(x.n for x in informed)
    return Opinion.from_evidence(p, n, constants[0])


def _require_opinions(*values: object) -> None:
    for value in values:
        if not isinstance(value, Opinion):
            raise TypeError(f"expected an Opinion, got {value!r}")
