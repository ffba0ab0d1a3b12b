"""The robust rule: from an observer's flow to what is accepted of each report.

1. The flow under the relay limit gives each witness a standing (`equations`).
2. One gain raises all weights (`gain`).
3. No echo: praise counts only as far as its witness's standing did not come by way of
   the one who is praised (`sponsors`).
4. No fan: no account lets through more about a node than is held in its favour
   (`caps`).
5. The bound: no group passes on more than three times the praise that it was given
   (`bound`). That is proved there, whatever the steps before it do.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._common.types import Bools, Floats, Ints
from ...evidence._edges import Edges
from ...evidence._witnesses import Witnesses
from ..equations import System
from .bound import Bound, Kept
from .caps import Caps, Cuts
from .gain import Standing
from .matrices import Matrix, by_entry, entries, only
from .sponsors import Sponsors, find_sponsors


@dataclass(frozen=True)
class Accepted:
    """What an observer accepts of each report, in the order of the network's edges."""

    edges: Edges
    #: The share of the witness's standing that came by way of the report's subject.
    echo: Floats
    cuts: Cuts
    bound: Kept


@dataclass(frozen=True)
class _Capped:
    """The same before the last step."""

    edges: Edges
    echo: Floats
    cuts: Cuts
    #: For each node: whether it has any weight as a referrer.
    is_heard: Bools


class RobustRule:
    """`kinds` has the witnesses and the equations of referrals and then, if functional
    trust is asked for, those of the ratings of things. Answers are about the last kind.

    `newcomer` is the flow from the seeds alone, if there are any. `is_root` marks the
    seeds with more good evidence than bad. `theta` is the most positive evidence that
    `g` can take.
    """

    def __init__(
        self,
        kinds: list[tuple[Witnesses, System]],
        seeded: Floats | None,
        is_root: Bools,
        newcomer: Floats | None,
        limit: float,
        theta: float,
        tol: float,
    ) -> None:
        self._kinds, self._newcomer, self._is_root = kinds, newcomer, is_root
        self._limit, self._theta, self._tol = limit, theta, tol
        self._referrers = referrers = kinds[0][0]
        self._size = referrers.size
        self._seeded = np.zeros(self._size) if seeded is None else seeded
        self._praise = referrers.praise()
        self._silent = np.all([x.row[:-1] < 0 for x, _ in kinds], axis=0)
        # An observer's own share is their referral evidence, for both kinds of trust.
        # It is what the flow starts from; their own ratings of things are no measure.
        self._referred = np.append(referrers.reported, 0)[referrers.row]

    def witness_weights(self, observer: int, flow: Floats) -> Floats:
        """The weight of each witness, before any one report is cut."""
        standing = self._standing(-1, observer, flow)
        return standing.weights(self._gain(-1, standing))

    def accepted(self, observers: Ints, flow: Floats) -> Iterator[Accepted]:
        """For each of the observers, who have a column each in the `flow`."""
        for i, sponsors in enumerate(self._sponsors(observers, flow)):
            observer, functional = int(observers[i]), len(self._kinds) > 1
            x = self._capped(observer, flow[:, [i]], sponsors, functional)
            kept = self._bounded(observer, x)
            yield Accepted(x.edges.scaled(kept.share), x.echo, x.cuts, kept)

    def _bounded(self, observer: int, capped: _Capped) -> Kept:
        reports = capped.edges
        if self._newcomer is not None and observer < self._size:
            # With seeds the bound seldom cuts, and one for all observers can show that.
            is_heard, for_all = self._bound_for_all
            if (capped.is_heard >= is_heard).all():
                kept = for_all.kept(reports, reports.source == observer)
                if (kept.share == 1).all():
                    return kept
        is_root = self._is_root.copy()
        is_root[observer : observer + 1] = True  # a slice, as the newcomer is no node
        praise = self._praise_by(capped.is_heard)
        return Bound(praise, is_root, one_circle=False).kept(reports)

    @cached_property
    def _bound_for_all(self) -> tuple[Bools, Bound]:
        is_heard = self._newcomers_view[1].is_heard
        praise = self._praise_by(is_heard)
        return is_heard, Bound(praise, self._is_root, one_circle=True)

    def _praise_by(self, vouchers: Bools) -> Matrix:
        given = self._referrers.praise_given
        return only(given, by_entry(given, vouchers))

    def _capped(
        self, observer: int, flow: Floats, sponsors: Sponsors, functional: bool
    ) -> _Capped:
        exempt = self._seeded > 0
        exempt[observer : observer + 1] = True
        gains: Any = [np.inf, np.inf]
        allowance: Any = np.inf
        if self._newcomer is not None and observer < self._size:
            gains, newcomer = self._newcomers_view
            allowance = newcomer.cuts.held

        def with_caps(kind: int) -> tuple[Edges, Floats, Caps, Floats]:
            reports, echo, weights = self._weighted(
                kind, observer, flow, sponsors, gains[kind]
            )
            starts = self._kinds[kind][0].starts
            caps = Caps(reports, starts, 1 - echo, sponsors, exempt)
            return replace(reports, p=reports.p * (1 - echo)), echo, caps, weights

        reports, echo, caps, weights = with_caps(0)
        cuts = caps.settle(self._seeded, allowance, self._tol)
        if functional:
            reports, echo, caps, _ = with_caps(1)
            cuts = caps.under(cuts)
        return _Capped(reports.scaled(cuts.scale), echo, cuts, weights > 0)

    def _weighted(
        self, kind: int, observer: int, flow: Floats, sponsors: Sponsors, most: Any
    ) -> tuple[Edges, Floats, Floats]:
        """The reports of one kind under gains of at `most`, the echo in each, and the
        weight of each node.
        """
        witnesses, standing = self._kinds[kind][0], self._standing(kind, observer, flow)
        edges, gain = witnesses.edges, self._gain(kind, standing)
        weights = np.zeros(self._size)
        weights[witnesses.nodes] = standing.weights(gain)
        weights[(sponsors.rounds < 0) & (np.arange(self._size) != observer)] = 0
        good = weights.take(edges.source)
        if kind == 0:  # nobody has an opinion of their own word
            good[edges.target == observer] = 0
        echo = entries(sponsors.shares, edges.source, edges.target)

        # Some verdicts have a lower gain, except for bad news by way of their subject.
        gains = np.minimum(standing.gains(sponsors.shares), most)
        (some,) = np.nonzero((gains < gain).take(edges.target) & (good > 0))
        bad = good.copy()
        rows = witnesses.row[edges.source[some]]
        good[some] = standing.weights(gains[edges.target[some]], rows)
        bad[some] = good[some] + echo[some] * (bad[some] - good[some])
        return replace(edges, p=good * edges.p, n=bad * edges.n), echo, weights

    def _standing(self, kind: int, observer: int, flow: Floats) -> Standing:
        witnesses, system = self._kinds[kind]
        return Standing(
            witnesses,
            system.keep([observer]),
            flow,
            functional=witnesses is not self._referrers,
            own=float(self._referred[observer]),
            theta=self._theta,
        )

    def _sponsors(self, observers: Ints, flow: Floats) -> Iterator[Sponsors]:
        direct = np.tile(self._seeded, (len(observers), 1))
        weights, starts = np.zeros_like(direct), self._referrers.starts
        weights[:, self._referrers.nodes] = flow.T
        for i, observer in enumerate(observers.tolist()):
            if observer < self._size:
                own = self._referrers.edges[starts[observer] : starts[observer + 1]]
                direct[i, own.target] += own.p
                weights[i, observer], direct[i, observer] = 0, -1
        direct[:, self._silent] = -1
        return find_sponsors(self._praise, weights, direct, self._limit)

    def _gain(self, kind: int, standing: Standing) -> float:
        # A ring can drive up the gain of an observer who hears little else. But
        # everybody hears what a newcomer does, and so needs no greater gain.
        most = self._newcomers[kind].gain if self._newcomers else np.inf
        return min(standing.gain, most)

    @cached_property
    def _newcomers(self) -> list[Standing]:
        """The newcomer's standing for each kind; none without seeds."""
        if (flow := self._newcomer) is None:
            return []
        step = self._kinds[0][1].keep([self._size]).step
        flows = [step(flow), flow][: len(self._kinds)]
        return [self._standing(i, self._size, x) for i, x in enumerate(flows)]

    @cached_property
    def _newcomers_view(self) -> tuple[list[Floats], _Capped]:
        """The newcomer's gain for each node, and the referrals that it accepts.

        A ring is much of what its dupe hears, but next to nothing to the newcomer. So
        loops may raise an account's cap by no more than the newcomer holds.
        """
        assert self._newcomer is not None
        (sponsors,) = self._sponsors(np.array([self._size]), self._newcomer)
        capped = self._capped(self._size, self._newcomer, sponsors, False)
        return [x.gains(sponsors.shares) for x in self._newcomers], capped
