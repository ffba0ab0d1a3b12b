"""Discounting rules: the share `g(x)` of a witness's evidence that is accepted."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter, methodcaller
from typing import Any

import numpy as np

from .._common import check
from .._common.message import Message, Term
from .._common.types import Discount, Floats
from ._arrays import OpinionArray
from ._own_rule import SLACK, weigh_all


@dataclass(frozen=True)
class Rule:
    """A function `g`, ready to run on an `OpinionArray`.

    `tangent` gives `g` and its derivative in `p`, without range checks. Only a rule
    that is concave and rising in `p`, and does not rise in `n`, may have one: the
    solver then relies on those properties to skip ahead on slow rings.
    """

    weights: Callable[[Any], Floats]
    tangent: Callable[[OpinionArray], tuple[Floats, Floats]] | None = None


def _belief_tangent(x: OpinionArray) -> tuple[Floats, Floats]:
    """The belief, and its derivative in `p`."""
    return x.b, (x.d + x.u) * x.u / x.c


def _linear(theta: float, x: Any) -> Floats:
    """The paper's linear rule, ``p / theta``, which must not exceed 1."""
    largest = np.max(x.p, initial=0)
    if largest > theta * (1 + SLACK):
        said = (
            "{} is too small: g = p / theta must not exceed 1, but an opinion used for "
            f"discounting has p = {largest:g}"
        )
        option = Term(f"theta={theta:g}", f"--theta {theta:g}")
        raise ValueError(Message("", said, option))
    return np.minimum(x.p / theta, 1)


def _linear_tangent(theta: float, x: OpinionArray) -> tuple[Floats, Floats]:
    """The linear rule, held at 1 from `theta` on, and its derivative in `p`."""
    weights = np.minimum(x.p / theta, 1)
    slopes = np.where(x.p < theta, 1 / theta, 0.0)
    return weights, slopes


def _sqrt_belief(x: OpinionArray) -> Floats:
    """The square root of the belief."""
    return np.sqrt(x.b)


#: Each name with the function that builds its rule from theta. Rules hold no
#: lambdas, which `multiprocessing` could not send to a worker.
NAMED_RULES: dict[str, Callable[[Any], Rule]] = {
    "belief": lambda _: Rule(attrgetter("b"), _belief_tangent),
    "sqrt_belief": lambda _: Rule(_sqrt_belief),
    "expectation": lambda _: Rule(methodcaller("expectation")),
    "linear": lambda theta: Rule(
        partial(_linear, theta), partial(_linear_tangent, theta)
    ),
}


def check_rule(g: Discount, theta: float | None) -> float | None:
    """Check that `g` and `theta` go together, and return theta as a float."""
    if not callable(g):
        check.one_of("g, if not a function,", g, NAMED_RULES)
    if theta is None:
        return None
    if g != "linear":
        said = f"theta is only for the linear rule, but g is {g!r}"
        raise ValueError(Message(said, "leave it out, or pass {}", {"g": "linear"}))
    return check.positive("theta", theta)


def make_rule(g: Discount, theta: float | None) -> Rule:
    """The rule for a name, or for a user's function. `check_rule` comes first."""
    if isinstance(g, str):
        return NAMED_RULES[g](theta)
    return Rule(partial(weigh_all, g))
