"""Opinions, and their operators."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, NoReturn

import numpy as np

from .._common import check
from ._arrays import OpinionArray

__all__ = ["Opinion", "consensus"]


#: Three shares that are printed with six digits can miss a total of 1 by this much.
_PRINTED = 1.6e-6


class _Negatable:
    #: The result of NOT keeps the base rate that it came from, since `1 - (1 - a)` may
    #: differ from `a` in the last digit. It is no field of the dataclass.
    __slots__ = ("_opposite_rate",)


@dataclass(frozen=True, init=False, repr=False, slots=True)
class Opinion(_Negatable):
    """Belief, disbelief and uncertainty, with the evidence behind them.

    An opinion and its evidence determine each other:
    ``(b, d, u) = (p, n, c) / (p + n + c)``. Opinions are immutable and unpack as
    ``b, d, u``. ``x + y`` is their `consensus`; ``alpha * x`` scales the evidence.
    ``~x``, ``x & y`` and ``x | y`` are NOT, AND and OR, for independent claims.

    Parameters
    ----------
    b, d, u : float
        Belief, disbelief and uncertainty. They add up to 1, to six digits, so a printed
        opinion can be pasted back. With ``u = 0`` the opinion is dogmatic, and its
        evidence infinite.
    a : float, default 0.5
        The base rate: what you would expect with no evidence at all.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.

    Attributes
    ----------
    p, n : float
        Positive and negative evidence. They follow from the parameters, so
        `dataclasses.replace` cannot set them.

    Raises
    ------
    ValueError
        If `b`, `d` and `u` are not shares that add up to 1.

    See Also
    --------
    consensus : Fuse opinions.
    ebsl_discount : The discounting of EBSL.
    draw_beta : Opinions as densities.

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
    p: float = field(init=False, compare=False)
    n: float = field(init=False, compare=False)
    c: float = field(compare=False)
    a: float

    __match_args__ = ("b", "d", "u", "p", "n", "c", "a")
    # Makes NumPy scalars hand `alpha * x` over to us.
    __array_ufunc__ = None

    def __init__(
        self, b: float, d: float, u: float, a: float = 0.5, *, c: float = 2
    ) -> None:
        # `1 - b - d` can come out a rounding error below 0.
        b, d, u = (
            0.0 if -1e-15 < check.as_number(value) < 0 else check.fraction(name, value)
            for name, value in (("b", b), ("d", d), ("u", u))
        )
        c = check.positive("c", c)
        if abs((total := b + d + u) - 1) > _PRINTED:
            raise ValueError(
                f"b + d + u must be 1, got {b} + {d} + {u} = {total}; "
                "for amounts of evidence, use Opinion.from_evidence(p, n)"
            )
        if abs(total - 1) > 1e-9:
            b, d, u = b / total, d / total, u / total
        p, n = (c * x / u if u else math.inf if x else 0.0 for x in (b, d))
        self._fill(b, d, u, p, n, c, check.fraction("a", a))

    def _fill(self, *values: float) -> None:
        for name, value in zip("bdupnca", values, strict=True):
            object.__setattr__(self, name, value)

    @classmethod
    def _made_of(cls, *values: float) -> Opinion:
        """From ``b, d, u, p, n, c, a`` that are known to fit each other."""
        opinion = object.__new__(cls)
        opinion._fill(*values)
        return opinion

    @classmethod
    def from_evidence(
        cls, p: float, n: float, c: float = 2, *, a: float = 0.5
    ) -> Opinion:
        """The opinion that rests on `p` positive and `n` negative evidence.

        Parameters
        ----------
        p : float
            The amount of positive evidence.
        n : float
            The amount of negative evidence.
        c : float, default 2
            The amount of evidence at which uncertainty is one half.
        a : float, default 0.5
            The base rate.

        Returns
        -------
        Opinion
            ``(b, d, u) = (p, n, c) / (p + n + c)``.

        Raises
        ------
        ValueError
            If an amount is negative or not finite.

        See Also
        --------
        Opinion.expectation : The mean of its Beta distribution.

        Examples
        --------
        >>> Opinion.from_evidence(6, 2)
        Opinion(b=0.6, d=0.2, u=0.2)
        """
        p, n = check.nonnegative("p", p), check.nonnegative("n", n)
        c = check.positive("c", c)
        total = p + n + c
        if total == math.inf:
            raise ValueError(f"the total of the evidence ({p}, {n}) overflows")
        a = check.fraction("a", a)
        return cls._made_of(p / total, n / total, c / total, p, n, c, a)

    def expectation(self, a: float | None = None) -> float:
        """The expected probability, ``b + a * u``.

        Parameters
        ----------
        a : float, optional
            A base rate to use in place of the opinion's own.

        Returns
        -------
        float
            From 0 to 1.

        See Also
        --------
        Opinion.interval : Its credible interval.

        Examples
        --------
        >>> Opinion(0.5, 0, 0.5, a=0.25).expectation()
        0.625
        """
        return self.b + (self.a if a is None else check.fraction("a", a)) * self.u

    def interval(
        self, level: float = 0.95, a: float | None = None
    ) -> tuple[float, float]:
        """The equal-tailed credible interval of ``Beta(p + c*a, n + c*(1 - a))``.

        Parameters
        ----------
        level : float, default 0.95
            The share of the distribution that lies inside.
        a : float, optional
            A base rate to use in place of the opinion's own.

        Returns
        -------
        tuple of float
            The lower and the upper end.

        See Also
        --------
        Opinion.expectation : The mean of its Beta distribution.
        draw_beta : Opinions as densities.

        Examples
        --------
        >>> low, high = Opinion.from_evidence(9, 0).interval()
        >>> round(low, 3), round(high, 3)
        (0.692, 0.997)
        """
        if self.u == 0:
            check.proper_fraction("level", level)
            return self.expectation(a), self.expectation(a)
        single = OpinionArray(np.array([self.p]), np.array([self.n]), self.c)
        low, high = single.interval(level, self.a if a is None else a)
        return float(low[0]), float(high[0])

    def conflict(self, other: Opinion) -> float:
        """How far two opinions are at odds: ``|E₁ - E₂| * (1 - u₁) * (1 - u₂)``.

        Parameters
        ----------
        other : Opinion
            Another opinion of the same claim.

        Returns
        -------
        float
            From 0, if they expect the same or one knows nothing, to 1.

        See Also
        --------
        consensus : Fuse opinions.

        Examples
        --------
        >>> Opinion(0.5, 0, 0.5).conflict(Opinion(0, 0.5, 0.5))
        0.125
        """
        _require_opinions(other)
        distance = abs(self.expectation() - other.expectation())
        return distance * ((1 - self.u) * (1 - other.u))

    def to_dict(self) -> dict[str, float]:
        """The figures ``b, d, u, p, n, expectation``, as plain floats.

        Returns
        -------
        dict
            `json.dumps` takes it.

        See Also
        --------
        OpinionMap.to_dict : The same for many nodes.

        Examples
        --------
        >>> Opinion.from_evidence(6, 2).to_dict()
        {'b': 0.6, 'd': 0.2, 'u': 0.2, 'p': 6.0, 'n': 2.0, 'expectation': 0.7}
        """
        figures = {"b": self.b, "d": self.d, "u": self.u, "p": self.p, "n": self.n}
        return figures | {"expectation": self.expectation()}

    def __invert__(self) -> Opinion:
        # Rounded, so that the opposite of 0.8 is 0.2.
        a = getattr(self, "_opposite_rate", round(1 - self.a, 15))
        opposite = Opinion._made_of(self.d, self.b, self.u, self.n, self.p, self.c, a)
        object.__setattr__(opposite, "_opposite_rate", self.a)
        return opposite

    def __and__(self, other: Opinion) -> Opinion:
        if not isinstance(other, Opinion):
            return NotImplemented
        return _both(self, other, "AND", 1)

    def __or__(self, other: Opinion) -> Opinion:
        if not isinstance(other, Opinion):
            return NotImplemented
        return ~_both(~self, ~other, "OR", 0)

    def __iter__(self) -> Iterator[float]:
        return iter((self.b, self.d, self.u))

    def __repr__(self) -> str:
        return format(self)

    def __format__(self, spec: str) -> str:
        names = "bdu" + "a" * (self.a != 0.5) + "c" * (self.c != 2)
        shown = (f"{x}={getattr(self, x):{spec or '.6g'}}" for x in names)
        return f"Opinion({', '.join(shown)})"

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
            p, n = alpha * self.p, alpha * self.n
            return Opinion.from_evidence(p, n, self.c, a=self.a)
        if alpha == 0:
            raise ValueError(f"0 times the dogmatic {self} is undefined")
        return self

    __rmul__ = __mul__


def _restore(opinion: Opinion, state: list[float]) -> None:
    opinion._fill(*[*state, 0.5][:7])  # older pickles have no base rate  # noqa: SLF001


# Set here, since `dataclass` replaces one that a class with slots has in its body.
Opinion.__setstate__ = _restore  # type: ignore[attr-defined]


def _both(x: Opinion, y: Opinion, name: str, extreme: int) -> Opinion:
    """AND. `name` and the `extreme` base rate are those of the user's operator."""
    a, first, second = x.a * y.a, x.b * y.u, x.u * y.b
    if a == 1 and first != second:
        raise ValueError(
            f"{name} is undefined where both base rates are {extreme}; move one off it"
        )
    # What one believes and the other does not know is shared out, so that the
    # expectations multiply. Where both base rates are 1, any shares would do.
    i, j = ((1 - y.a) / (1 - a), (1 - x.a) / (1 - a)) if a < 1 else (0.5, 0.5)
    b = x.b * y.b + y.a * j * first + x.a * i * second
    d, u = x.d + y.d - x.d * y.d, x.u * y.u + i * first + j * second
    return _normalized(b, d, u, a, _one_c([x, y]))


def _normalized(b: float, d: float, u: float, a: float, c: float) -> Opinion:
    """The shares divided by their total, which also keeps rounding from building up."""
    total = b + d + u
    return Opinion(b / total, d / total, u / total, a, c=c)


def consensus(*opinions: Opinion, method: str = "cumulative") -> Opinion:
    """Fuse opinions of one claim. By default, add their evidence (⊕).

    Parameters
    ----------
    *opinions : Opinion
        Any number of them, in any order.
    method : {"cumulative", "averaging", "weighted", "constraint"}, default "cumulative"
        Add the evidence, for sources that saw different things. Or take its mean, for
        sources that saw the same thing. Or take its mean weighted by ``1 - u``.
        Or keep only what all sources allow, as Dempster's rule does.

    Returns
    -------
    Opinion
        Its base rate is the mean of theirs: weighted by their evidence for
        "cumulative", equally for "averaging", and otherwise by ``1 - u``.

    Raises
    ------
    ValueError
        If the opinions differ in `c`, or are in total conflict under "constraint".

    See Also
    --------
    ebsl_discount : What is left of an opinion that is heard second-hand.

    Notes
    -----
    Except under "constraint", dogmatic opinions (``u = 0``) outweigh all others, and
    the result is their mean. A mean is not associative, so fuse all opinions in one
    call.

    Examples
    --------
    >>> x, y = Opinion.from_evidence(4, 0), Opinion.from_evidence(2, 2)
    >>> consensus(x, y)
    Opinion(b=0.6, d=0.2, u=0.2)
    >>> consensus(x, y, method="averaging").p
    3.0
    """
    _require_opinions(*opinions)
    check.one_of(
        "method", method, ("cumulative", "averaging", "weighted", "constraint")
    )
    if not opinions:
        return Opinion(0, 0, 1)
    informed = [x for x in opinions if x.p or x.n]
    dogmatic = [x for x in opinions if not x.u]
    if method == "cumulative" and len(dogmatic or informed) == 1:
        return (dogmatic or informed)[0]
    weights = [x.b + x.d for x in opinions]
    if method == "averaging" or not informed:
        weights = [1.0] * len(opinions)
    elif method == "cumulative":
        weights = [float(not x.u) if dogmatic else x.p + x.n for x in opinions]

    def mean(values: Iterable[float]) -> float:
        total = math.fsum(weights)
        return math.fsum(w / total * x for w, x in zip(weights, values, strict=True))

    rates = [x.a for x in opinions]
    a = rates[0] if len(set(rates)) == 1 else min(mean(rates), 1)
    if dogmatic and method != "constraint":
        b, d, _ = map(math.fsum, zip(*dogmatic, strict=True))
        return Opinion(b / len(dogmatic), d / len(dogmatic), 0, a, c=dogmatic[0].c)
    c = _one_c(informed or [opinions[0]])
    if method == "constraint":
        return reduce(_constrain, opinions, Opinion(0, 0, 1, a, c=c))
    total: Any = sum if method == "cumulative" else mean
    p, n = total(x.p for x in opinions), total(x.n for x in opinions)
    return Opinion.from_evidence(p, n, c, a=a)


def _constrain(x: Opinion, y: Opinion) -> Opinion:
    """Constraint fusion, with the base rate and the `c` of `x`."""
    b, d, u = x.b * (y.b + y.u) + x.u * y.b, x.d * (y.d + y.u) + x.u * y.d, x.u * y.u
    if b + d + u == 0:
        raise ValueError(
            f"constraint fusion is undefined: {y} is in total conflict with the "
            "others; give one of them some uncertainty"
        )
    return _normalized(b, d, u, x.a, x.c)


def _one_c(opinions: list[Opinion]) -> float:
    if len(constants := sorted({x.c for x in opinions})) > 1:
        raise ValueError(f"the opinions differ in c, {constants}; give them one c")
    return constants[0]


def _require_opinions(*values: object) -> None:
    for value in values:
        if not isinstance(value, Opinion):
            raise TypeError(f"expected an Opinion, got {value!r}")
