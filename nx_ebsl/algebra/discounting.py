"""Discounting: what is left of an opinion that is heard second-hand."""

from typing import Literal, TypeAlias, TypeVar, get_args

from .._common import check
from .._common.types import Discount
from ._own_rule import weigh_one
from ._rules import check_rule, make_rule
from .multinomial import MultinomialOpinion, normalized_multinomial
from .opinion import Opinion, normalized, require_opinions

__all__ = ["ebsl_discount", "sl_discount"]

#: The figure of a witness by which classic Subjective Logic discounts.
DiscountBy: TypeAlias = Literal["belief", "expectation"]
#: What a witness reports. A discount gives an opinion of the same class.
Reported = TypeVar("Reported", Opinion, MultinomialOpinion)


def ebsl_discount(
    x: Opinion, y: Reported, g: Discount = "belief", theta: float | None = None
) -> Reported:
    """Accept the share ``g(x)`` of the evidence behind `y` (⊠).

    Parameters
    ----------
    x : Opinion
        The observer's opinion of the witness, who is the user that reports `y`.
    y : Opinion or MultinomialOpinion
        The opinion that the witness reports.
    g : str or function, default "belief"
        "belief", "sqrt_belief", "expectation", "linear" (⊙, which is
        ``x.p / theta``), or a function from an opinion to a number in [0, 1].
    theta : float, optional
        Needed for "linear", and at least ``x.p``.

    Returns
    -------
    Opinion or MultinomialOpinion
        ``g(x) * y``: the evidence of `y`, scaled.

    Raises
    ------
    ValueError
        If `g` gives a number outside [0, 1], or `g` and `theta` are incompatible.

    See Also
    --------
    sl_discount : The discounting of classic Subjective Logic.

    Examples
    --------
    >>> heard = ebsl_discount(Opinion(0.5, 0.25, 0.25), Opinion.from_evidence(8, 2))
    >>> heard.p, heard.n
    (4.0, 1.0)
    """
    _check_opinions(x, y)
    theta = check_rule(g, theta)
    if g == "linear" and theta is None:
        raise ValueError("g='linear' needs theta, a bound on positive evidence")
    if callable(g):
        return weigh_one(g, x) * y
    rule = make_rule(g, theta)
    return float(rule.weights(x)) * y


def sl_discount(x: Opinion, y: Reported, *, by: DiscountBy = "belief") -> Reported:
    """Discount `y` by `x` as classic Subjective Logic does (⊗).

    The belief and the disbelief of `y` are multiplied by the belief of `x`, or by its
    expectation; the rest becomes uncertainty.

    Parameters
    ----------
    x : Opinion
        The observer's opinion of the witness, who is the user that reports `y`.
    y : Opinion or MultinomialOpinion
        The opinion that the witness reports.
    by : {"belief", "expectation"}, default "belief"
        The weight ``w`` of the witness. The EBSL paper uses the belief of `x`, and
        Jøsang's book *Subjective Logic* uses its expectation.

    Returns
    -------
    Opinion or MultinomialOpinion
        ``(w * b_y, w * d_y, 1 - w + w * u_y)``, with the base rate and the `c` of `y`.

    Raises
    ------
    TypeError
        If `x` is not an `Opinion`, or `y` is neither an `Opinion` nor a
        `MultinomialOpinion`.

    See Also
    --------
    ebsl_discount : The discounting of EBSL.

    Examples
    --------
    >>> sl_discount(Opinion(0.5, 0.25, 0.25), Opinion(0.8, 0.2, 0))
    Opinion(b=0.4, d=0.1, u=0.5)
    >>> witness = Opinion(0.2, 0.4, 0.4, a=0.75)
    >>> sl_discount(witness, Opinion(0.45, 0.35, 0.2), by="expectation")
    Opinion(b=0.225, d=0.175, u=0.6)
    """
    _check_opinions(x, y)
    check.one_of("by", by, get_args(DiscountBy))
    # The belief is the expectation under a base rate of 0.
    base_rate = x.a if by == "expectation" else 0
    weight = x.b + base_rate * x.u
    # This is `1 - weight`, but it stays accurate where the weight is close to 1.
    lost = x.d + (1 - base_rate) * x.u
    u = lost + weight * y.u
    if isinstance(y, MultinomialOpinion):
        b = {outcome: weight * belief for outcome, belief in y.b.items()}
        return normalized_multinomial(b, u, y.a, y.c)
    return normalized(weight * y.b, weight * y.d, u, y.a, y.c)


def _check_opinions(of_witness: object, reported: object) -> None:
    """Trust in a witness has two outcomes. What the witness reports may have more."""
    require_opinions(of_witness)
    if not isinstance(reported, MultinomialOpinion):
        require_opinions(reported)
