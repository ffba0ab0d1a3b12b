"""The paper's two steps, in the form that variants wrap and speed-ups use.

A speed-up may work on some of the witnesses only, or need a step's derivative. The
classes here add that to those of `paper`, and change no result.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from scipy import sparse

from .._common.types import Floats, Ints
from ..algebra._arrays import OpinionArray
from . import paper


@dataclass(frozen=True)
class ReportStep(paper.Reports):
    """The step from weights to evidence."""

    def select(self, subjects: Ints, witnesses: Ints | None = None) -> ReportStep:
        """Only what is reported about these subjects, and by these witnesses."""
        p = self.p[subjects]
        n = self.n[subjects]
        if witnesses is not None:
            p = p[:, witnesses]
            n = n[:, witnesses]
        return replace(self, p=p, n=n)

    def slopes(self, weights: Floats) -> sparse.csr_array:
        """The derivative of the accepted `p` by each of one observer's weights."""
        return self.p


@dataclass(frozen=True)
class WeightStep(paper.Weighting):
    """The step from evidence to weights."""

    #: `g` together with its derivative by `p`, if `g` is concave. See `Rule`.
    g_tangent: Callable[[OpinionArray], tuple[Floats, Floats]] | None = None

    @property
    def is_concave(self) -> bool:
        """Whether `tangent` may be used."""
        return self.g_tangent is not None

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        """The weights, and their derivatives by `p`."""
        assert self.g_tangent is not None
        return self.g_tangent(OpinionArray(p, n, self.c))

    def select(self, witnesses: Ints) -> WeightStep:
        """The same step for some of the witnesses. The paper treats all alike."""
        return self

    def evidence(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        """The evidence that `g` gets, when `p` and `n` arrive."""
        return p, n

    @property
    def unwrapped(self) -> WeightStep:
        """The paper's step, with no variant around it."""
        return self


@dataclass(frozen=True)
class Variant:
    """Wraps the step from evidence to weights, which may be wrapped already.

    A subclass needs only `weights`. A field that is an array has a row for each
    witness. To let slow rings be solved sooner, it can also give `is_concave` and
    `tangent`.
    """

    inner: WeightStep | Variant

    def weights(self, p: Floats, n: Floats) -> Floats:
        """The weight of each witness. `p` may be overwritten."""
        raise NotImplementedError

    @property
    def is_concave(self) -> bool:
        """Whether `tangent` may be used."""
        return False

    def tangent(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        """The weights, and their derivatives by `p`."""
        raise NotImplementedError

    def select(self, witnesses: Ints) -> Variant:
        """The same step for some of the witnesses."""
        selected: dict[str, Any] = {"inner": self.inner.select(witnesses)}
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                selected[field.name] = value[witnesses]
        return replace(self, **selected)

    def evidence(self, p: Floats, n: Floats) -> tuple[Floats, Floats]:
        """The evidence that `g` gets, when `p` and `n` arrive."""
        return self.inner.evidence(p, n)

    @property
    def unwrapped(self) -> WeightStep:
        """The paper's step, with no variant around it."""
        return self.inner.unwrapped
