"""Opinions, and their operators."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import reduce, singledispatch
from typing import Any, NoReturn, TypeVar, overload

import numpy as np

from .._common import check
from . import _fusion
from ._arrays import OpinionArray

__all__ = ["Opinion", "consensus"]


#: Three shares that are printed with six digits can miss a total of 1 by this much.
PRINTED = 1.6e-6
#: Shares whose total is this close to 1 are taken as they are.
CLOSE_ENOUGH = 1e-9
#: A share such as `1 - b - d` can come out below 0 by this much.
_ROUNDING_ERROR = 1e-15

#: The fields of an `Opinion`, in the order in which a pickle holds them.
_FIELDS = ("b", "d", "u", "p", "n", "c", "a")

#: An `Opinion` or a `MultinomialOpinion`.
AnyOpinion = TypeVar("AnyOpinion")


class _Negatable:
    """Gives `Opinion` one slot beside its fields."""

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
        opinion can be pasted back. An opinion with ``u = 0`` is called dogmatic, and
        its evidence is infinite.
    a : float, default 0.5
        The base rate: what you would expect with no evidence at all.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.

    Attributes
    ----------
    p, n : float
        Positive and negative evidence. They are computed from the parameters, so
        `dataclasses.replace` cannot set them.

    Raises
    ------
    ValueError
        If `b`, `d` and `u` are not numbers from 0 to 1 that add up to 1.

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
        b = checked_share("b", b)
        d = checked_share("d", d)
        u = checked_share("u", u)
        c = check.positive("c", c)
        total = b + d + u
        if abs(total - 1) > PRINTED:
            raise ValueError(
                f"b + d + u must be 1, got {b} + {d} + {u} = {total}; "
                "for amounts of evidence, use Opinion.from_evidence(p, n); to compare "
                "an opinion with rounded figures, use Opinion.isclose, as in "
                "x.isclose((b, d, u), abs_tol=0.01)"
            )
        if abs(total - 1) > CLOSE_ENOUGH:
            b /= total
            d /= total
            u /= total
        p = evidence_behind(b, u, c)
        n = evidence_behind(d, u, c)
        self._fill(b, d, u, p, n, c, check.fraction("a", a))

    def _fill(self, *values: float) -> None:
        """Set ``b, d, u, p, n, c, a``, although the class is frozen."""
        for name, value in zip(_FIELDS, values, strict=True):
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
        """The opinion that results from `p` positive and `n` negative evidence.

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
        p = check.nonnegative("p", p)
        n = check.nonnegative("n", n)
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
        if a is None:
            return self.b + self.a * self.u
        return self.b + check.fraction("a", a) * self.u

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
        if a is None:
            a = self.a
        single = OpinionArray(np.array([self.p]), np.array([self.n]), self.c)
        low, high = single.interval(level, a)
        return float(low[0]), float(high[0])

    def conflict(self, other: Opinion) -> float:
        """How much two opinions disagree: ``|E₁ - E₂| * (1 - u₁) * (1 - u₂)``.

        Parameters
        ----------
        other : Opinion
            Another opinion of the same claim.

        Returns
        -------
        float
            From 0 to 1. It is 0 if the expectations are equal, or if one opinion is
            fully uncertain.

        See Also
        --------
        consensus : Fuse opinions.

        Examples
        --------
        >>> Opinion(0.5, 0, 0.5).conflict(Opinion(0, 0.5, 0.5))
        0.125
        """
        require_opinions(other)
        distance = abs(self.expectation() - other.expectation())
        return distance * ((1 - self.u) * (1 - other.u))

    def isclose(
        self, other: Opinion | Iterable[float], *, abs_tol: float = 1e-9
    ) -> bool:
        """Whether another opinion, or three rounded numbers, are close to this one.

        Parameters
        ----------
        other : Opinion, or three numbers
            Numbers are ``b, d, u`` as you wrote them down, and need not add up to 1.
            If `other` is an opinion, the base rates are compared too, as with ``==``.
        abs_tol : float, default 1e-9
            The largest difference that is allowed in each value.

        Returns
        -------
        bool
            True if no value differs by more than `abs_tol`.

        Raises
        ------
        TypeError
            If `other` is neither an opinion nor three numbers.

        See Also
        --------
        Opinion.to_dict : The values of an opinion.

        Examples
        --------
        >>> x = Opinion.from_evidence(8, 2)
        >>> x.isclose((0.67, 0.17, 0.17), abs_tol=0.005)
        True
        >>> x.isclose((0.67, 0.17, 0.17))
        False
        """
        if isinstance(other, Opinion):
            return are_close([*self, self.a], [*other, other.a], abs_tol)
        return are_close(self, _three_numbers(other), abs_tol)

    def to_dict(self) -> dict[str, float]:
        """The values ``b, d, u, p, n, expectation``, as plain floats.

        Returns
        -------
        dict
            It can be passed to `json.dumps`.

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
        return _both(self, other, operator="AND", extreme_rate=1)

    def __or__(self, other: Opinion) -> Opinion:
        if not isinstance(other, Opinion):
            return NotImplemented
        # De Morgan's law.
        return ~_both(~self, ~other, operator="OR", extreme_rate=0)

    def __iter__(self) -> Iterator[float]:
        return iter((self.b, self.d, self.u))

    def __repr__(self) -> str:
        return format(self)

    def __format__(self, spec: str) -> str:
        if not spec:
            spec = ".6g"
        figures = {"b": self.b, "d": self.d, "u": self.u}
        # The base rate and `c` show only where they differ from the default.
        if self.a != 0.5:
            figures["a"] = self.a
        if self.c != 2:
            figures["c"] = self.c
        shown = [f"{name}={value:{spec}}" for name, value in figures.items()]
        return f"Opinion({', '.join(shown)})"

    def __lt__(self, other: Any) -> NoReturn:
        raise TypeError(
            "opinions have no order of their own; use row.ranked(), compare "
            "x.expectation(), or sort with key=Opinion.expectation"
        )

    __gt__ = __le__ = __ge__ = __lt__

    def __add__(self, other: Opinion) -> Opinion:
        if not isinstance(other, Opinion):
            return NotImplemented
        return consensus(self, other)

    def __radd__(self, other: Any) -> Opinion:
        # `sum` starts from the integer 0.
        if isinstance(other, int) and other == 0:
            return self
        return NotImplemented

    def __mul__(self, alpha: float) -> Opinion:
        if not hasattr(alpha, "__float__"):
            return NotImplemented
        alpha = check.nonnegative("the factor of an opinion", alpha)
        if self.u > 0:
            p = alpha * self.p
            n = alpha * self.n
            return Opinion.from_evidence(p, n, self.c, a=self.a)
        if alpha == 0:
            raise ValueError(f"0 times the dogmatic {self} is undefined")
        return self

    __rmul__ = __mul__


def _restore(opinion: Opinion, state: list[float]) -> None:
    """Fill an opinion that comes from a pickle."""
    values = list(state)
    if len(values) < len(_FIELDS):
        # Older pickles have no base rate.
        values.append(0.5)
    opinion._fill(*values)  # noqa: SLF001 - this function becomes a method of Opinion


# Set here, since `dataclass` replaces one that a class with slots has in its body.
Opinion.__setstate__ = _restore  # type: ignore[attr-defined]


def checked_share(name: str, value: float) -> float:
    """`value` as a float in [0, 1]. One that is just below 0 by rounding becomes 0."""
    if -_ROUNDING_ERROR < check.as_number(value) < 0:
        return 0.0
    return check.fraction(name, value)


def _three_numbers(given: Any) -> list[float]:
    """The ``b, d, u`` in a tuple, a list or an array."""
    # A set has no order, and a dict would give its keys.
    if np.iterable(given) and not isinstance(given, Mapping | Set | bytes):
        numbers = [check.as_number(figure) for figure in given]
        if len(numbers) == 3 and not any(map(math.isnan, numbers)):
            return numbers
    raise TypeError(f"expected an Opinion or three numbers (b, d, u), got {given!r}")


def are_close(first: Iterable[float], second: Iterable[float], abs_tol: float) -> bool:
    """Whether each figure is within `abs_tol` of its counterpart."""
    # As floats, 0.13 and 0.125 differ by a little more than 0.005.
    limit = check.nonnegative("abs_tol", abs_tol) * (1 + CLOSE_ENOUGH)
    return all(
        abs(one - other) <= limit for one, other in zip(first, second, strict=True)
    )


def evidence_behind(share: float, u: float, c: float) -> float:
    """The evidence behind a belief or a disbelief. Where `u` is 0, it is infinite."""
    if u > 0:
        return c * share / u
    if share > 0:
        return math.inf
    return 0.0


def _both(x: Opinion, y: Opinion, *, operator: str, extreme_rate: int) -> Opinion:
    """AND. For an error, it needs the user's `operator` and where that is undefined."""
    a = x.a * y.a
    # One claim is believed, and the other is not known.
    only_x = x.b * y.u
    only_y = x.u * y.b
    if a == 1 and only_x != only_y:
        raise ValueError(
            f"{operator} is undefined where both base rates are {extreme_rate}; "
            "change one of the base rates"
        )

    # Those two parts are shared out between belief and uncertainty, so that the
    # expectations multiply. Where both base rates are 1, any shares would do.
    if a < 1:
        uncertain_of_x = (1 - y.a) / (1 - a)
        uncertain_of_y = (1 - x.a) / (1 - a)
    else:
        uncertain_of_x = 0.5
        uncertain_of_y = 0.5
    believed_of_x = y.a * uncertain_of_y
    believed_of_y = x.a * uncertain_of_x

    b = x.b * y.b + believed_of_x * only_x + believed_of_y * only_y
    d = x.d + y.d - x.d * y.d
    u = x.u * y.u + uncertain_of_x * only_x + uncertain_of_y * only_y
    return normalized(b, d, u, a, _fusion.one_c([x.c, y.c]))


def normalized(b: float, d: float, u: float, a: float, c: float) -> Opinion:
    """The shares divided by their total, which also keeps rounding from building up."""
    total = b + d + u
    return Opinion(b / total, d / total, u / total, a, c=c)


@overload
def consensus(*opinions: Opinion, method: str = ...) -> Opinion: ...
@overload
def consensus(*opinions: AnyOpinion, method: str = ...) -> AnyOpinion: ...
def consensus(*opinions: Any, method: str = "cumulative") -> Any:
    """Fuse opinions of one claim. By default, add their evidence (⊕).

    Parameters
    ----------
    *opinions : Opinion or MultinomialOpinion
        Any number of them, in any order. All are of one class.
    method : {"cumulative", "averaging", "weighted", "constraint"}, default "cumulative"
        "cumulative" adds the evidence, and suits sources that saw different things.
        "averaging" takes the mean of the evidence, and suits sources that saw the same
        thing. "weighted" takes the mean weighted by ``1 - u``. "constraint" keeps only
        what all sources allow, as Dempster's rule does.

    Returns
    -------
    Opinion or MultinomialOpinion
        Its base rate is a weighted mean of the opinions' base rates. The weights are
        the amounts of evidence for "cumulative", are equal for "averaging", and are
        ``1 - u`` for the other methods.

    Raises
    ------
    ValueError
        If the opinions differ in `c` or in their outcomes, or are in total conflict
        under "constraint".

    See Also
    --------
    ebsl_discount : Discount an opinion that another user reports.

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
    check.one_of("method", method, _fusion.FUSION_METHODS)
    if not opinions:
        return Opinion(0, 0, 1)
    if isinstance(opinions[0], Opinion):
        return _fuse_binomial(opinions, method)
    return fuse_like(opinions[0], opinions, method)


@singledispatch
def fuse_like(first: object, opinions: Sequence[Any], method: str) -> Any:
    """Fuse opinions of the class of the `first`.

    `MultinomialOpinion` builds on this module, so it registers its fusion here.
    """
    raise TypeError(f"expected an Opinion, got {first!r}")


def _fuse_binomial(opinions: Sequence[Opinion], method: str) -> Opinion:
    """The `consensus` of one or more opinions with two outcomes."""
    require_opinions(*opinions)
    informed = [x for x in opinions if x.p > 0 or x.n > 0]
    dogmatic = [x for x in opinions if x.u == 0]
    if method == "cumulative":
        # An opinion to which the others add nothing comes back as it is, not rounded.
        if len(dogmatic) == 1:
            return dogmatic[0]
        if len(informed) == 1:
            return informed[0]

    totals = [x.p + x.n for x in opinions]
    certainties = [x.b + x.d for x in opinions]
    weights = _fusion.fusion_weights(method, totals, certainties)
    a = _fusion.fused_base_rate([x.a for x in opinions], weights)
    if dogmatic and method != "constraint":
        b = math.fsum(x.b for x in dogmatic) / len(dogmatic)
        d = math.fsum(x.d for x in dogmatic) / len(dogmatic)
        return Opinion(b, d, 0, a, c=dogmatic[0].c)

    # An opinion with no evidence is the same under every `c`.
    c = _fusion.one_c([x.c for x in informed]) if informed else opinions[0].c
    if method == "constraint":
        return reduce(_constrain, opinions, Opinion(0, 0, 1, a, c=c))
    if method == "cumulative":
        p = sum(x.p for x in opinions)
        n = sum(x.n for x in opinions)
    else:
        p = _fusion.weighted_mean([x.p for x in opinions], weights)
        n = _fusion.weighted_mean([x.n for x in opinions], weights)
    return Opinion.from_evidence(p, n, c, a=a)


def _constrain(x: Opinion, y: Opinion) -> Opinion:
    """Constraint fusion, with the base rate and the `c` of `x`."""
    b = x.b * (y.b + y.u) + x.u * y.b
    d = x.d * (y.d + y.u) + x.u * y.d
    u = x.u * y.u
    if b + d + u == 0:
        raise _fusion.total_conflict(y)
    return normalized(b, d, u, x.a, x.c)


def require_opinions(*values: object) -> None:
    """Raise a `TypeError` unless each value is an `Opinion`."""
    for value in values:
        if not isinstance(value, Opinion):
            said = f"expected an Opinion, got {value!r}"
            if hasattr(type(value), "coarsen"):
                said += "; its method coarsen(good) gives one"
            raise TypeError(said)
