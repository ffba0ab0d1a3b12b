"""Discounting rules: the share `g(x)` of a witness's evidence that is accepted."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from . import _validation as check
from ._arrays import OpinionArray
from ._types import Discount, Floats
from .opinion import Opinion

# A weight may pass 0 or 1 by this much through rounding alone.
_SLACK = 1e-12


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
    return x.b, (x.d + x.u) * x.u / x.c


def _linear(theta: float, x: Any) -> Floats:
    largest = np.max(x.p, initial=0)
    if largest > theta * (1 + _SLACK):
        raise ValueError(
            f"theta={theta:g} is too small: g = p / theta must not pass 1, but an "
            f"opinion used for discounting has p = {largest:g}"
        )
    return np.minimum(x.p / theta, 1)


def _linear_tangent(theta: float, x: OpinionArray) -> tuple[Floats, Floats]:
    return np.minimum(x.p / theta, 1), (x.p < theta) / theta


#: Each name with the function that builds its rule from theta.
NAMED_RULES: dict[str, Callable[[Any], Rule]] = {
    "belief": lambda _: Rule(lambda x: x.b, _belief_tangent),
    "sqrt_belief": lambda _: Rule(lambda x: np.sqrt(x.b)),
    "expectation": lambda _: Rule(lambda x: x.expectation()),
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
        raise ValueError(f"theta is only for g='linear', but g is {g!r}")
    return check.positive("theta", theta)


def make_rule(g: Discount, theta: float | None, c: float) -> Rule:
    if isinstance(g, str):
        return NAMED_RULES[g](theta)
    evaluate = _on_arrays if _works_on_arrays(g, c) else _one_by_one
    return Rule(partial(_in_range, partial(evaluate, g)))


def weight_of(x: Opinion, g: Discount, theta: float | None) -> float:
    """`g(x)` for one opinion, which may be dogmatic."""
    if isinstance(g, str):
        return float(make_rule(g, theta, x.c).weights(x))
    value = g(x)
    weight = _as_weight(value)
    if not -_SLACK <= weight <= 1 + _SLACK:
        raise _out_of_range(value, x)
    return min(max(weight, 0.0), 1.0)


def _as_weight(value: Any) -> float:
    return check.as_number(value) if np.ndim(value) == 0 else np.nan


def _out_of_range(value: Any, x: Opinion) -> ValueError:
    return ValueError(f"g must return a number in [0, 1], but gave {value!r} for {x}")


def _on_arrays(g: Callable[[Any], Any], x: OpinionArray) -> Floats:
    # Copies, because `g` may work in place. A NaN is reported by the range check.
    with np.errstate(all="ignore"):
        weights = g(OpinionArray(x.p.flatten(), x.n.flatten(), x.c))
    return np.asarray(weights).astype(float, casting="same_kind").reshape(x.p.shape)


def _one_by_one(g: Callable[[Any], Any], x: OpinionArray) -> Floats:
    weights = np.empty(x.p.shape)
    informed = (x.p > 0) | (x.n > 0)
    if not informed.all():
        weights[~informed] = weight_of(Opinion.from_evidence(0, 0, x.c), g, None)
    pairs = zip(x.p[informed].tolist(), x.n[informed].tolist(), strict=True)
    weights[informed] = [
        weight_of(Opinion.from_evidence(p, n, x.c), g, None) for p, n in pairs
    ]
    return weights


def _works_on_arrays(g: Callable[[Any], Any], c: float) -> bool:
    """Whether `g` takes arrays, and treats each entry on its own."""
    sample = OpinionArray(
        c * np.array([0, 0.1, 3, 1, 40]), c * np.array([0, 0, 1, 7, 2.5]), c
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            together = _on_arrays(g, sample)
            apart = [_on_arrays(g, sample[[i]])[0] for i in range(len(together))]
    except Exception:  # a real fault in `g` shows again on the first single opinion
        return False
    return np.allclose(together, apart, rtol=1e-9, atol=0, equal_nan=True)


def _in_range(evaluate: Callable[[OpinionArray], Floats], x: OpinionArray) -> Floats:
    weights = evaluate(x)
    bad = ~((weights >= -_SLACK) & (weights <= 1 + _SLACK))
    if bad.any():
        culprit = Opinion.from_evidence(x.p[bad][0], x.n[bad][0], x.c)
        raise _out_of_range(float(weights[bad][0]), culprit)
    return np.clip(weights, 0, 1, out=weights)
