"""Opinions with more than two outcomes, and their operators."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, NoReturn

from .._common import check
from . import _fusion
from ._outcomes import (
    ByOutcome,
    Outcome,
    as_outcome,
    as_outcomes,
    listed,
    require_known,
    require_numbers,
)
from .opinion import (
    CLOSE_ENOUGH,
    PRINTED,
    Opinion,
    are_close,
    checked_share,
    consensus,
    evidence_behind,
    fuse_like,
)

__all__ = ["MultinomialOpinion"]

_FOR_TEXTS = "expectation() gives the probability of each"


@dataclass(frozen=True, init=False, repr=False)
class MultinomialOpinion:
    """A belief in each of several outcomes, and one uncertainty.

    Outcomes are numbers, such as stars, or strings, such as the choices of a poll. With
    the evidence ``r[k]`` for the outcome ``k``, ``b[k] = r[k] / (sum(r) + c)`` and
    ``u = c / (sum(r) + c)``. The opinion stands for the Dirichlet distribution with the
    parameters ``r[k] + c * a[k]``. It is immutable. ``x + y`` is the `consensus`, and
    ``alpha * x`` scales the evidence.

    Parameters
    ----------
    b : dict
        The belief in each outcome. List every possible outcome, also those with 0.
    u : float
        The uncertainty. The beliefs and `u` add up to 1. An opinion with ``u = 0`` is
        called dogmatic, and its evidence is infinite.
    a : dict, optional
        The base rate of each outcome: what you would expect with no evidence at all.
        They add up to 1, and are equal by default.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.

    Attributes
    ----------
    evidence : dict
        The amount of evidence for each outcome. It is computed from the parameters.

    Raises
    ------
    ValueError
        If `b` and `u`, or the base rates, are not numbers from 0 to 1 that add up to 1.

    See Also
    --------
    ebsl_outcomes : Such opinions from a network.
    Opinion : An opinion with two outcomes, good and bad.
    draw_outcomes : Such opinions as bars.

    Examples
    --------
    >>> poll = MultinomialOpinion.from_evidence({"tea": 6, "coffee": 2, "milk": 0})
    >>> poll
    MultinomialOpinion(b={'tea': 0.6, 'coffee': 0.2, 'milk': 0}, u=0.2)
    >>> (poll + 0.5 * poll).evidence
    {'tea': 9.0, 'coffee': 3.0, 'milk': 0.0}
    """

    b: Mapping[Any, float]
    u: float
    a: Mapping[Any, float]
    c: float = field(compare=False)
    evidence: Mapping[Any, float] = field(init=False, compare=False)

    # Makes NumPy scalars hand `alpha * x` over to us.
    __array_ufunc__ = None

    def __init__(
        self,
        b: Mapping[Any, float],
        u: float,
        a: Mapping[Any, float] | None = None,
        *,
        c: float = 2,
    ) -> None:
        beliefs = _numbers_by_outcome("b", b, checked_share)
        u = checked_share("u", u)
        c = check.positive("c", c)
        rates = _base_rates(a, beliefs)
        total = math.fsum([*beliefs.values(), u])
        if not _is_one(total, len(beliefs) + 1):
            raise ValueError(
                f"the beliefs and u must add up to 1, got {total}; for amounts of "
                "evidence, use MultinomialOpinion.from_evidence(evidence)"
            )
        if abs(total - 1) <= CLOSE_ENOUGH:
            total = 1
        u /= total
        beliefs = {outcome: beliefs.get(outcome, 0) / total for outcome in rates}
        evidence = {
            outcome: evidence_behind(belief, u, c)
            for outcome, belief in beliefs.items()
        }
        self.__setstate__(_state(beliefs, u, rates, c, evidence))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Set the fields, although the class is frozen. A pickle holds plain dicts."""
        for name, value in state.items():
            if isinstance(value, dict):
                value = ByOutcome(value)
            object.__setattr__(self, name, value)

    @classmethod
    def from_evidence(
        cls,
        evidence: Mapping[Any, float],
        outcomes: Iterable[Any] | None = None,
        c: float = 2,
        a: Mapping[Any, float] | None = None,
    ) -> MultinomialOpinion:
        """The opinion that results from an amount of evidence for each outcome.

        Parameters
        ----------
        evidence : dict
            From outcome to amount. You can also pass a `collections.Counter` of
            ratings, or the result of pandas' ``value_counts()``.
        outcomes : list, optional
            All outcomes that are possible. By default those in `evidence` and `a`.
        c : float, default 2
            The amount of evidence at which uncertainty is one half.
        a : dict, optional
            The base rate of each outcome. By default they are equal.

        Returns
        -------
        MultinomialOpinion
            Its outcomes are in the order in which they were given.

        Raises
        ------
        ValueError
            If an amount is negative or not finite, or its outcome is not possible.

        See Also
        --------
        MultinomialOpinion.expectation : The mean of its Dirichlet distribution.

        Examples
        --------
        >>> MultinomialOpinion.from_evidence({1: 2, 3: 6}, outcomes=[1, 2, 3])
        MultinomialOpinion(b={1: 0.2, 2: 0, 3: 0.6}, u=0.2)
        """
        amounts = _numbers_by_outcome("evidence", evidence, check.nonnegative)
        c = check.positive("c", c)
        if outcomes is None:
            rates = _base_rates(a, amounts)
        else:
            possible = as_outcomes(outcomes)
            require_known(amounts, possible)
            rates = _base_rates(a, possible)
            require_known(rates, possible)
        amounts = {outcome: amounts.get(outcome, 0.0) for outcome in rates}
        return of_evidence(amounts, rates, c)

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        """All outcomes that are possible, in order.

        See Also
        --------
        MultinomialOpinion.from_evidence : It takes them as an argument.

        Examples
        --------
        >>> MultinomialOpinion.from_evidence({5: 2}, range(1, 6)).outcomes
        (1, 2, 3, 4, 5)
        """
        return tuple(self.b)

    def expectation(self) -> dict[Any, float]:
        """The expected probability of each outcome, ``b[k] + a[k] * u``.

        Returns
        -------
        dict
            From outcome to probability. They add up to 1.

        See Also
        --------
        MultinomialOpinion.interval : The credible interval of one of them.

        Examples
        --------
        >>> MultinomialOpinion({"yes": 0.5, "no": 0}, 0.5).expectation()
        {'yes': 0.75, 'no': 0.25}
        """
        return {
            outcome: belief + self.a[outcome] * self.u
            for outcome, belief in self.b.items()
        }

    def interval(self, outcome: Outcome, level: float = 0.95) -> tuple[float, float]:
        """The equal-tailed credible interval of one outcome's probability.

        Parameters
        ----------
        outcome : number or str
            One of the outcomes.
        level : float, default 0.95
            The share of the distribution that lies inside.

        Returns
        -------
        tuple of float
            The lower and the upper end.

        See Also
        --------
        MultinomialOpinion.expectation : The expected probabilities.
        draw_outcomes : All intervals in a picture.

        Examples
        --------
        >>> stars = MultinomialOpinion.from_evidence({1: 0.5, 5: 0.75}, range(1, 6))
        >>> low, high = stars.interval(5)
        >>> round(low, 4), round(high, 4)
        (0.02, 0.8431)
        """
        return self.coarsen([outcome]).interval(level)

    def mean(self) -> float:
        """The mean outcome, such as the mean number of stars.

        It uses the probabilities of `expectation`, which include the base rates. So
        with little evidence it is close to the mean under the base rates.

        Returns
        -------
        float
            Between the least and the greatest outcome.

        Raises
        ------
        ValueError
            If some outcome is a string.

        See Also
        --------
        MultinomialOpinion.std : The spread around this mean.

        Examples
        --------
        >>> round(MultinomialOpinion.from_evidence({5: 8}, range(1, 6)).mean(), 3)
        4.6
        """
        require_numbers(self.b, "a mean", _FOR_TEXTS)
        expected = self.expectation().items()
        return math.fsum(outcome * probability for outcome, probability in expected)

    def std(self) -> float:
        """The outcome's standard deviation, under the probabilities of `expectation`.

        It says how far the next rating may lie from the `mean`. It is large where
        raters disagree, and does not go to 0 as their evidence grows.

        Returns
        -------
        float
            In the unit of the outcomes.

        Raises
        ------
        ValueError
            If some outcome is a string.

        See Also
        --------
        MultinomialOpinion.mean : The mean outcome.

        Examples
        --------
        >>> MultinomialOpinion.from_evidence({1: 50, 5: 50}).std()
        2.0
        """
        require_numbers(self.b, "a standard deviation", _FOR_TEXTS)
        mean = self.mean()
        variance = math.fsum(
            (outcome - mean) ** 2 * probability
            for outcome, probability in self.expectation().items()
        )
        return math.sqrt(variance)

    def coarsen(self, good: Iterable[Any] | Outcome) -> Opinion:
        """The opinion that the outcome is one of the `good` ones.

        Parameters
        ----------
        good : list of outcomes, or one outcome
            Evidence for these outcomes counts as positive, and evidence for all other
            outcomes as negative.

        Returns
        -------
        Opinion
            Its base rate is the sum of the base rates of the `good` outcomes. The
            uncertainty does not change.

        Raises
        ------
        ValueError
            If one of them is not among the outcomes.

        See Also
        --------
        Opinion : An opinion with two outcomes.

        Examples
        --------
        >>> stars = MultinomialOpinion.from_evidence({1: 2, 4: 1, 5: 5}, range(1, 6))
        >>> stars.coarsen([4, 5])
        Opinion(b=0.6, d=0.2, u=0.2, a=0.4)
        """
        if isinstance(good, str) or not isinstance(good, Iterable):
            good = [good]
        chosen = dict.fromkeys(map(as_outcome, good))
        require_known(chosen, self.b)
        others = [outcome for outcome in self.b if outcome not in chosen]
        a = min(_sum_over(chosen, self.a), 1) if others else 1
        if math.inf in self.evidence.values():
            b = min(_sum_over(chosen, self.b), 1)
            d = min(_sum_over(others, self.b), 1)
            return Opinion(b, d, self.u, a, c=self.c)
        p = _sum_over(chosen, self.evidence)
        n = _sum_over(others, self.evidence)
        return Opinion.from_evidence(p, n, self.c, a=a)

    def isclose(self, other: MultinomialOpinion, *, abs_tol: float = 1e-9) -> bool:
        """Whether another opinion has the same outcomes, and nearly the same values.

        Parameters
        ----------
        other : MultinomialOpinion
            Its beliefs, its uncertainty and its base rates are compared.
        abs_tol : float, default 1e-9
            The largest difference that is allowed in each value.

        Returns
        -------
        bool
            True if no value differs by more than `abs_tol`. The order of the outcomes
            has no effect.

        See Also
        --------
        Opinion.isclose : The same for two outcomes.

        Examples
        --------
        >>> x = MultinomialOpinion.from_evidence({"tea": 1, "coffee": 2, "milk": 0})
        >>> (0.1 * x + 0.9 * x).isclose(x)
        True
        """
        _require_multinomial(other)
        if self.b.keys() != other.b.keys():
            return False
        figures = [self.u]
        other_figures = [other.u]
        for outcome in self.b:
            figures += [self.b[outcome], self.a[outcome]]
            other_figures += [other.b[outcome], other.a[outcome]]
        return are_close(figures, other_figures, abs_tol)

    def to_dict(self) -> dict[str, Any]:
        """The values as plain lists, in the order of the outcomes.

        Returns
        -------
        dict
            It has the lists "outcomes", "b", "evidence" and "expectation", and the
            number "u". If the outcomes are numbers, it has "mean" and "std" too.
            It can be passed to `json.dumps`, and the outcomes keep their types.

        See Also
        --------
        OutcomeMap.to_dict : The values of many nodes.

        Examples
        --------
        >>> MultinomialOpinion.from_evidence({"yes": 6, "no": 2}).to_dict()["b"]
        [0.6, 0.2]
        """
        figures: dict[str, Any] = {
            "outcomes": list(self.b),
            "b": list(self.b.values()),
            "u": self.u,
            "evidence": list(self.evidence.values()),
            "expectation": list(self.expectation().values()),
        }
        if not any(isinstance(outcome, str) for outcome in self.b):
            figures["mean"] = self.mean()
            figures["std"] = self.std()
        return figures

    def __repr__(self) -> str:
        return format(self)

    def __format__(self, spec: str) -> str:
        if not spec:
            spec = ".6g"
        shown = [f"b={_formatted(self.b, spec)}", f"u={self.u:{spec}}"]
        # The base rates and `c` show only where they differ from the default.
        if len(set(self.a.values())) > 1:
            shown.append(f"a={_formatted(self.a, spec)}")
        if self.c != 2:
            shown.append(f"c={self.c:{spec}}")
        return f"MultinomialOpinion({', '.join(shown)})"

    def __lt__(self, other: Any) -> NoReturn:
        raise TypeError(
            "opinions have no order of their own; use ranked(), compare x.mean(), or "
            "sort with key=MultinomialOpinion.mean"
        )

    __gt__ = __le__ = __ge__ = __lt__

    def __add__(self, other: MultinomialOpinion) -> MultinomialOpinion:
        if not isinstance(other, MultinomialOpinion):
            return NotImplemented
        return consensus(self, other)

    def __radd__(self, other: Any) -> MultinomialOpinion:
        # `sum` starts from the integer 0.
        if isinstance(other, int) and other == 0:
            return self
        return NotImplemented

    def __mul__(self, alpha: float) -> MultinomialOpinion:
        if not hasattr(alpha, "__float__"):
            return NotImplemented
        alpha = check.nonnegative("the factor of an opinion", alpha)
        if self.u > 0:
            scaled = {
                outcome: alpha * amount for outcome, amount in self.evidence.items()
            }
            return of_evidence(scaled, self.a, self.c)
        if alpha == 0:
            raise ValueError(f"0 times the dogmatic {self} is undefined")
        return self

    __rmul__ = __mul__


# Making opinions


def of_evidence(
    evidence: dict[Any, float], a: Mapping[Any, float], c: float
) -> MultinomialOpinion:
    """An opinion from figures that are checked, and have the same outcomes."""
    total = sum(evidence.values()) + c
    if not total < math.inf:
        raise ValueError("the total of the evidence overflows")
    b = {outcome: amount / total for outcome, amount in evidence.items()}
    opinion = object.__new__(MultinomialOpinion)
    opinion.__setstate__(_state(b, c / total, a, c, evidence))
    return opinion


def normalized_multinomial(
    b: Mapping[Any, float], u: float, a: Mapping[Any, float], c: float
) -> MultinomialOpinion:
    """The shares divided by their total, which also keeps rounding from building up."""
    total = math.fsum([*b.values(), u])
    shares = {outcome: belief / total for outcome, belief in b.items()}
    return MultinomialOpinion(shares, u / total, a, c=c)


def equal_rates(outcomes: Sequence[Outcome]) -> dict[Any, float]:
    """The default base rates."""
    return dict.fromkeys(outcomes, 1 / len(outcomes))


def _state(b: Any, u: float, a: Any, c: float, evidence: Any) -> dict[str, Any]:
    """The fields of an opinion by their names."""
    return {"b": b, "u": u, "a": a, "c": c, "evidence": evidence}


def _numbers_by_outcome(
    name: str, given: Any, checked: Callable[[str, Any], float]
) -> dict[Any, float]:
    """The user's mapping from outcome to number, with both sides checked."""
    if not hasattr(given, "items"):  # a pandas Series has that, and is no Mapping
        raise TypeError(
            f"{name} must be a dict from outcome to number, such as "
            f"dict(zip(outcomes, numbers)), got {given!r}"
        )
    numbers: dict[Any, float] = {}
    for key, number in given.items():
        outcome = as_outcome(key)
        if outcome in numbers:
            raise ValueError(f"{name} has the outcome {outcome!r} more than once")
        numbers[outcome] = checked(f"{name}[{outcome!r}]", number)
    return numbers


def _base_rates(a: Any, outcomes: Iterable[Outcome]) -> dict[Any, float]:
    """The base rate of each of the `outcomes`, and of any more that `a` has."""
    outcomes = list(outcomes)
    if a is None:
        return equal_rates(as_outcomes(outcomes))
    rates = _numbers_by_outcome("a", a, checked_share)
    lacking = [outcome for outcome in outcomes if outcome not in rates]
    if lacking:
        raise ValueError(f"a has no base rate for {listed(lacking)}")
    total = math.fsum(rates.values())
    if not _is_one(total, len(rates)):
        raise ValueError(f"the base rates in a must add up to 1, got {total}")
    if abs(total - 1) <= CLOSE_ENOUGH:
        total = 1
    if len(outcomes) < len(rates):
        outcomes = list(rates)
    return {outcome: rates[outcome] / total for outcome in outcomes}


def _is_one(total: float, count: int) -> bool:
    """Whether the total of `count` shares is 1, to the six digits that are printed."""
    return abs(total - 1) <= PRINTED * max(count / 3, 1)


def _sum_over(outcomes: Iterable[Outcome], numbers: Mapping[Any, float]) -> float:
    """The sum of the numbers of some outcomes."""
    return math.fsum(numbers[outcome] for outcome in outcomes)


def _formatted(numbers: Mapping[Any, float], spec: str) -> str:
    """A mapping as Python writes a dict, with its numbers in a format."""
    items = [f"{outcome!r}: {number:{spec}}" for outcome, number in numbers.items()]
    return "{" + ", ".join(items) + "}"


# Fusion


@fuse_like.register(MultinomialOpinion)
def _fuse(
    first: MultinomialOpinion, opinions: Sequence[MultinomialOpinion], method: str
) -> MultinomialOpinion:
    """The `consensus` of one or more opinions. The first orders the outcomes."""
    for other in opinions:
        _require_multinomial(other)
        require_same_outcomes(first, other, "fused")
    informed = [x for x in opinions if any(x.evidence.values())]
    dogmatic = [x for x in opinions if x.u == 0]
    if method == "cumulative":
        # An opinion to which the others add nothing comes back as it is, not rounded.
        if len(dogmatic) == 1:
            return dogmatic[0]
        if len(informed) == 1:
            return informed[0]

    totals = [sum(x.evidence.values()) for x in opinions]
    certainties = [sum(x.b.values()) for x in opinions]
    weights = _fusion.fusion_weights(method, totals, certainties)
    a = {
        outcome: _fusion.fused_base_rate([x.a[outcome] for x in opinions], weights)
        for outcome in first.b
    }
    if dogmatic and method != "constraint":
        b = {outcome: math.fsum(x.b[outcome] for x in dogmatic) for outcome in a}
        return normalized_multinomial(b, 0, a, dogmatic[0].c)

    # An opinion with no evidence is the same under every `c`.
    c = _fusion.one_c([x.c for x in informed]) if informed else first.c
    if method == "constraint":
        return reduce(_constrain, opinions, of_evidence(dict.fromkeys(a, 0.0), a, c))
    evidence = {}
    for outcome in a:
        amounts = [x.evidence[outcome] for x in opinions]
        if method == "cumulative":
            evidence[outcome] = sum(amounts)
        else:
            evidence[outcome] = _fusion.weighted_mean(amounts, weights)
    return of_evidence(evidence, a, c)


def _constrain(x: MultinomialOpinion, y: MultinomialOpinion) -> MultinomialOpinion:
    """Constraint fusion, with the base rates and the `c` of `x`."""
    b = {
        outcome: belief * (y.b[outcome] + y.u) + x.u * y.b[outcome]
        for outcome, belief in x.b.items()
    }
    u = x.u * y.u
    if u == 0 and not any(b.values()):
        raise _fusion.total_conflict(y)
    return normalized_multinomial(b, u, x.a, x.c)


def _require_multinomial(value: object) -> None:
    """Raise a `TypeError` unless the value is a `MultinomialOpinion`."""
    if not isinstance(value, MultinomialOpinion):
        said = f"expected a MultinomialOpinion, got {value!r}"
        if isinstance(value, Opinion):
            said += "; coarsen(good) turns the others into that class"
        raise TypeError(said)


def require_same_outcomes(
    x: MultinomialOpinion, y: MultinomialOpinion, use: str
) -> None:
    """Raise an error that says which outcomes only one of two opinions has."""
    if x.b.keys() == y.b.keys():
        return
    differences = []
    for name, one, other in (("the first", x, y), ("another", y, x)):
        extra = [outcome for outcome in one.b if outcome not in other.b]
        if extra:
            differences.append(f"only {name} has {listed(extra)}")
    raise ValueError(
        f"opinions over different outcomes cannot be {use}: "
        f"{', and '.join(differences)}; give them all the same list with outcomes="
    )
