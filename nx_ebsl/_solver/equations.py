"""The paper's recursion, with the variants that the settings ask for."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .._common.types import Floats, Ints
from ..algebra._rules import make_rule
from ..evidence._witnesses import Witnesses
from . import paper, variants
from .settings import SeedEvidence, SolverSettings
from .speedups.few_entries import FewEntries
from .steps import ReportStep, Variant, WeightStep


@dataclass(frozen=True)
class System(paper.Recursion):
    """A recursion, with what the iteration needs to know of it."""

    reports: ReportStep
    weighting: WeightStep | Variant  # type: ignore[assignment]
    #: By how much a row of opinions can move, per relative change in each weight.
    sensitivity: Floats = field(kw_only=True)

    def keep(self, columns: Any) -> System:
        """The same, for some of its observers."""
        return replace(self, observers=self.observers[columns])


def system_of(
    referrers: Witnesses,
    witnesses: Witnesses,
    start: SeedEvidence | None,
    settings: SolverSettings,
) -> System:
    """The step from the weights of the `referrers` to those of the `witnesses`.

    Its observers are all nodes, and then the community. `keep` chooses among them.
    """
    own_weight = 1.0
    if settings.classic:
        own_weight = variants.CERTAIN_ODDS
    return System(
        reports_of(referrers, witnesses.nodes, settings),
        weighting_of(witnesses, start, settings),
        witnesses.row,
        own_weight,
        sensitivity=witnesses.degree / 2,
    )


def reports_of(
    witnesses: Witnesses, subjects: Ints, settings: SolverSettings
) -> ReportStep:
    """The step from the weights of the witnesses to evidence about the subjects."""
    if settings.classic:
        p, n = witnesses.about(subjects, same_entries=True)
        return variants.FlowSLReports(p, n, settings.c)
    p, n = witnesses.about(subjects)
    return ReportStep(p, FewEntries(n))


def weighting_of(
    witnesses: Witnesses, start: SeedEvidence | None, settings: SolverSettings
) -> WeightStep | Variant:
    """The step from evidence to weights: the paper's, wrapped in each variant."""
    step: WeightStep | Variant
    if settings.classic:
        step = WeightStep(variants.odds, settings.c, variants.odds_tangent)
    else:
        rule = make_rule(settings.g, settings.theta)
        step = WeightStep(rule.weights, settings.c, rule.tangent)

    if start is not None and start.is_cheat.any():
        is_cheat = _by_witness(start.is_cheat, witnesses)
        step = variants.KnownCheats(step, np.where(is_cheat, 0.0, 1.0))

    limit = settings.relay_limit_in_use
    if limit is None or settings.classic:
        step = variants.Floor(step)
    else:
        # No floor here: it would let a large enough claim past the limit.
        needed = witnesses.reported[:, None] / limit
        step = variants.RelayLimit(step, needed, lowered_by_blame=settings.robust)

    # Seeds come last, so that the variants above see their evidence too.
    if start is not None:
        step = _with_seeds(step, witnesses, start, settings.robust)
    return step


def _with_seeds(
    step: WeightStep | Variant, witnesses: Witnesses, start: SeedEvidence, robust: bool
) -> Variant:
    """Wrap the step so that the seeds' evidence counts."""
    start_p = None
    if start.p.any():
        start_p = _by_witness(start.p, witnesses)
    start_n = None
    if start.n.any():
        start_n = _by_witness(start.n, witnesses)
    counts_at_once = None
    if robust and start.p[~start.is_trusted].any():
        # Else many fake accounts, each with a poor record, would add up to a good one.
        counts_at_once = _by_witness(start.is_trusted, witnesses)
    return variants.Seeds(step, start_p, start_n, counts_at_once)


def _by_witness(values: np.ndarray, witnesses: Witnesses) -> np.ndarray:
    """From a value for each node to a column with a row for each witness."""
    return values[witnesses.nodes, None]


def safe_theta(referrers: Witnesses, start: SeedEvidence | None) -> float:
    """A theta for the linear rule that no opinion's positive evidence can pass.

    Weights are at most 1, so no opinion holds more than the network has about its node.
    """
    most = referrers.received()
    if start is not None:
        most = most + start.p
    largest = float(most.max(initial=0))
    if largest == 0:
        return 1.0
    return largest
