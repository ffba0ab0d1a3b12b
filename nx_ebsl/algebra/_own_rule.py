"""Run a user's `g` on many opinions, with the result that it gives on each one.

Calling it on whole arrays is about a hundred times faster than on each opinion. So it
is offered arrays that refuse whatever NumPy does otherwise than Python, and its
answer is compared with a few single opinions. On any doubt, it gets them one by one.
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


class _Refused(BaseException):
    """It is not an `Exception`, so that a `try` inside `g` does not catch it."""


def _refuse(*_: Any) -> NoReturn:
    raise _Refused


class _Strict(np.ndarray):
    """Allows only what acts entry by entry, and as it does on Python's numbers."""

    __bool__ = __float__ = __iter__ = __getitem__ = __repr__ = __str__ = _refuse

    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **more: Any) -> Any:
        if method != "__call__" or more:  # a reduction, or a change in place
            raise _Refused
        args = tuple(map(np.asarray, args))
        # Python adds truth values as numbers, and its integers do not overflow.
        exact = all(x.dtype.kind != "f" for x in args)
        if exact and ufunc not in (np.bitwise_and, np.bitwise_or, np.multiply):
            raise _Refused
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                return _strict(ufunc(*args))
        except FloatingPointError:
            raise _Refused from None

    def __array_function__(self, function: Any, _: Any, args: Any, more: Any) -> Any:
        if function not in (np.where, np.clip, np.interp, np.round):
            raise _Refused
        return _strict(function(*map(np.asarray, args), **more))


def _strict(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_strict, value))
    return value.copy().view(_Strict) if isinstance(value, np.ndarray) else value


class _StandIn:
    """Looks like one `Opinion` to `g`, but each attribute is an array."""

    __eq__ = __hash__ = __repr__ = _refuse

    def __init__(self, x: OpinionArray) -> None:
        self._x, self.c = x, x.c

    def __getattr__(self, name: str) -> Any:
        return _strict(getattr(self._x, name)) if name in set("bdupn") else _refuse()

    def __iter__(self) -> Iterator[Any]:
        return map(_strict, self._x)

    def expectation(self, a: float = 0.5) -> Any:
        return self.b + check.fraction("a", a) * self.u  # rounded as `Opinion` does

    def interval(self, level: float = 0.95, a: float = 0.5) -> Any:
        return _strict(self._x.interval(level, a))


def weigh_one(g: Callable[[Any], Any], x: Opinion) -> float:
    try:
        value = g(x)
    except Exception:
        # A function that was written for arrays alone.
        with suppress(Exception), np.errstate(all="ignore"):
            (value,) = g(OpinionArray(np.array([x.p]), np.array([x.n]), x.c))
            return _in_range(value, x)
        raise
    return _in_range(value, x)


def _in_range(value: Any, x: Opinion) -> float:
    weight = check.as_number(value) if np.ndim(value) == 0 else np.nan
    if not -SLACK <= weight <= 1 + SLACK:
        raise ValueError(
            f"g must return a number in [0, 1], but gave {value!r} for {x}"
        )
    return min(max(weight, 0.0), 1.0)


def weigh_all(g: Callable[[Any], Any], x: OpinionArray) -> Floats:
    def one(p: float, n: float) -> float:
        return weigh_one(g, Opinion.from_evidence(p, n, x.c))

    informed = (x.p > 0) | (x.n > 0)
    weights = np.full(x.p.shape, 0.0 if informed.all() else one(0, 0))
    x = x[informed]
    if len(x.p) > 1:
        with suppress(Exception, _Refused):  # a real fault shows again below
            found = np.asarray(g(_StandIn(x))).astype(float, casting="same_kind")
            extremes = found.argmin(), found.argmax(), x.n.argmax()
            samples: set[Any] = {*extremes, len(found) // 2}
            if found.shape == x.p.shape and all(
                abs(found[i] - one(x.p[i], x.n[i])) <= SLACK * found[i] for i in samples
            ):
                weights[informed] = np.minimum(found, 1)
                return weights
    weights[informed] = list(map(one, x.p.tolist(), x.n.tolist()))
    return weights
