"""Run a user's `g` on many opinions, with the result that it gives on each one.

Calling it on whole arrays is about a hundred times faster than on each opinion. So it
is offered arrays that refuse whatever NumPy does otherwise than Python, and its
answer is compared with a few single opinions. If either test fails, it gets the
opinions one by one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np

from .._common import check
from .._common.types import Floats
from ._arrays import OpinionArray
from .opinion import Opinion

#: A weight may pass 0 or 1 by this much through rounding alone.
SLACK = 1e-12

#: The attributes of an `Opinion` that `_StandIn` has as arrays.
_FIGURES = frozenset(("b", "d", "u", "p", "n"))
#: On truth values and integers, only these act in NumPy as in Python. Python adds
#: truth values as numbers, and its integers do not overflow.
_UFUNCS_WITHOUT_FLOATS = (np.bitwise_and, np.bitwise_or, np.multiply)
#: NumPy's other functions that act entry by entry.
_ENTRYWISE_FUNCTIONS = (np.where, np.clip, np.interp, np.round)


class _Refused(BaseException):
    """`g` did something with an array that it might do otherwise with a number.

    It is not an `Exception`, so that a `try` inside `g` does not catch it.
    """


def _refuse(*_: Any) -> NoReturn:
    """Stands in for a method that is not allowed."""
    raise _Refused


class _Strict(np.ndarray):
    """Allows only what acts entry by entry, and as it does on Python's numbers."""

    __bool__ = _refuse
    __float__ = _refuse
    __iter__ = _refuse
    __getitem__ = _refuse
    __repr__ = _refuse
    __str__ = _refuse

    def __array_ufunc__(
        self, ufunc: Any, method: str, *inputs: Any, **options: Any
    ) -> Any:
        """NumPy calls this for an operator, and for a function such as `np.sqrt`."""
        # Another method is a reduction, and an option may be a change in place.
        if method != "__call__" or options:
            raise _Refused
        arrays = [np.asarray(value) for value in inputs]
        has_floats = any(array.dtype.kind == "f" for array in arrays)
        if not has_floats and ufunc not in _UFUNCS_WITHOUT_FLOATS:
            raise _Refused
        try:
            # Python raises an error for these, where NumPy gives inf or NaN.
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                return _strict(ufunc(*arrays))
        except FloatingPointError:
            raise _Refused from None

    def __array_function__(
        self, function: Any, _types: Any, inputs: Any, options: Any
    ) -> Any:
        """NumPy calls this for its other functions, such as `np.where`."""
        if function not in _ENTRYWISE_FUNCTIONS:
            raise _Refused
        arrays = [np.asarray(value) for value in inputs]
        return _strict(function(*arrays, **options))


def _strict(value: Any) -> Any:
    """A `_Strict` copy of an array, or of each array in a tuple."""
    if isinstance(value, tuple):
        return tuple(_strict(part) for part in value)
    if isinstance(value, np.ndarray):
        return value.copy().view(_Strict)
    return value


class _StandIn:
    """Looks like one `Opinion` to `g`, but each attribute is an array."""

    __eq__ = _refuse
    __hash__ = _refuse
    __repr__ = _refuse

    def __init__(self, opinions: OpinionArray) -> None:
        self._opinions = opinions
        self.c = opinions.c

    def __getattr__(self, name: str) -> Any:
        if name not in _FIGURES:
            raise _Refused
        return _strict(getattr(self._opinions, name))

    def __iter__(self) -> Iterator[Any]:
        return map(_strict, self._opinions)

    def expectation(self, a: float = 0.5) -> Any:
        """As `Opinion.expectation`, and by its formula, so that both round alike."""
        return self.b + check.fraction("a", a) * self.u

    def interval(self, level: float = 0.95, a: float = 0.5) -> Any:
        """As `Opinion.interval`."""
        return _strict(self._opinions.interval(level, a))


def weigh_one(g: Callable[[Any], Any], opinion: Opinion) -> float:
    """The weight that `g` gives to one opinion. It is checked to lie in [0, 1]."""
    try:
        value = g(opinion)
    except Exception:
        # It may have been written for arrays alone. If not, the first error stands.
        with suppress(Exception), np.errstate(all="ignore"):
            p = np.array([opinion.p])
            n = np.array([opinion.n])
            (value,) = g(OpinionArray(p, n, opinion.c))
            return _checked_weight(value, opinion)
        raise
    return _checked_weight(value, opinion)


def _checked_weight(value: Any, opinion: Opinion) -> float:
    """What `g` gave for an opinion, as a float in [0, 1]."""
    if np.ndim(value) == 0:
        weight = check.as_number(value)
        if -SLACK <= weight <= 1 + SLACK:
            return min(max(weight, 0.0), 1.0)
    raise ValueError(
        f"g must return a number in [0, 1], but gave {value!r} for {opinion}"
    )


def weigh_all(g: Callable[[Any], Any], opinions: OpinionArray) -> Floats:
    """The weight that `g` gives to each of the opinions."""
    has_evidence = (opinions.p > 0) | (opinions.n > 0)
    weights = np.zeros(opinions.p.shape)
    if not has_evidence.all():
        # All opinions with no evidence are the same, so one call does for them.
        weights.fill(weigh_one(g, Opinion.from_evidence(0, 0, opinions.c)))

    informed = opinions[has_evidence]
    informed_weights = _weigh_at_once(g, informed)
    if informed_weights is None:
        informed_weights = _weigh_one_by_one(g, informed)
    weights[has_evidence] = informed_weights
    return weights


def _weigh_one_by_one(g: Callable[[Any], Any], opinions: OpinionArray) -> Floats:
    """The weights from one call of `g` for each opinion. This is slow, and sure."""
    evidence = zip(opinions.p.tolist(), opinions.n.tolist(), strict=True)
    singles = (Opinion.from_evidence(p, n, opinions.c) for p, n in evidence)
    return np.array([weigh_one(g, opinion) for opinion in singles])


def _weigh_at_once(g: Callable[[Any], Any], opinions: OpinionArray) -> Floats | None:
    """The weights from one call of `g` on arrays, or None if they may be wrong."""
    if len(opinions.p) <= 1:
        return None
    # A real fault in `g` shows again when it gets the opinions one by one.
    with suppress(Exception, _Refused):
        answer = g(_StandIn(opinions))
        weights = np.asarray(answer).astype(float, casting="same_kind")
        if weights.shape == opinions.p.shape and _samples_agree(g, opinions, weights):
            return np.minimum(weights, 1)
    return None


def _samples_agree(
    g: Callable[[Any], Any], opinions: OpinionArray, weights: Floats
) -> bool:
    """Whether `g` gives the same `weights` to a few of the opinions, taken singly.

    The least and the greatest weight are among them, so this also checks the range.
    """
    middle = len(weights) // 2
    samples: set[Any] = {
        weights.argmin(),
        weights.argmax(),
        opinions.n.argmax(),
        middle,
    }
    for i in samples:
        opinion = Opinion.from_evidence(opinions.p[i], opinions.n[i], opinions.c)
        is_close = abs(weights[i] - weigh_one(g, opinion)) <= SLACK * weights[i]
        if not is_close:
            return False
    return True
