"""What each candidate of a backtest predicts for the hidden ratings of one fold."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common.types import Floats, Node
from ..algebra._arrays import OpinionArray
from ..evidence._edges import Edges
from ..log._selection import Selection
from ..log._state import LogState
from ..model._settings import Settings
from ..model._snapshot import Snapshot
from ._candidates import Candidate
from ._leniency import Leniency
from ._splits import Fold

#: If the user names no trusted seeds, this many raters serve as seeds.
_SEED_COUNT = 10


@dataclass(frozen=True)
class Predictions:
    """One candidate's figures, each with an entry for every hidden rating."""

    #: The higher this is, the more likely it is that the rating is good.
    scores: Floats
    #: The chance that it is good. None for a function that gives no chances.
    chances: Floats | None
    #: The score without any allowance for its rater's leniency.
    expectations: Floats
    #: The `u` of the opinion behind it. NaN for a function.
    uncertainties: Floats

    @classmethod
    def joined(cls, parts: list["Predictions"]) -> "Predictions":
        """Join the predictions for several folds, whose scores are chances."""
        chances = np.concatenate([part.scores for part in parts])
        return cls(
            scores=chances,
            chances=chances,
            expectations=np.concatenate([part.expectations for part in parts]),
            uncertainties=np.concatenate([part.uncertainties for part in parts]),
        )


def predict_fold(
    snapshot: Snapshot,
    log: LogState,
    fold: Fold,
    functional: bool,
    candidates: dict[str, Candidate],
    n_jobs: int | None,
) -> dict[str, Predictions]:
    """Let each candidate predict the fold's hidden ratings from its shown ones."""
    hidden = log.edges[fold.hidden]
    shown = _ShownRatings(snapshot, log, fold)

    # The seeds and the leniency are the same for all, so no candidate's rule is used.
    given = snapshot.settings
    basic = Settings(latest=given.latest, seeds=given.seeds, blocked=given.blocked)
    seeds = _seeds_of(shown.under(basic), functional)

    leniency_by_half_life: dict[Any, Leniency] = {}
    predictions = {}
    for name, candidate in candidates.items():
        settings = candidate.settings
        half_life = settings.half_life
        if half_life not in leniency_by_half_life:
            aged = basic.changed(half_life=half_life, seeds=seeds)
            counted = shown.under(aged, each_once=True)
            leniency_by_half_life[half_life] = Leniency(counted, functional)
        leniency = leniency_by_half_life[half_life]

        if settings.robust and settings.seeds is None:
            settings = settings.changed(seeds=seeds)
        known = shown.under(settings, each_once=candidate.each_once)
        opinions = _opinions(known, candidate, hidden, functional, n_jobs)
        chances = leniency.chances(hidden.source, opinions)
        predictions[name] = Predictions(
            scores=chances,
            chances=chances,
            expectations=leniency.expectations(opinions),
            uncertainties=opinions.u,
        )
    return predictions


class _ShownRatings:
    """The ratings that one fold shows, of which snapshots can be taken."""

    def __init__(self, snapshot: Snapshot, log: LogState, fold: Fold) -> None:
        self._data = snapshot.data
        self._log = log
        self._fold = fold
        rows = log.joined()
        counted_rows = replace(rows, edges=rows.edges.counted_once())
        self._counted_log = LogState(log.nodes, [counted_rows], log.origin, log.index)

    def under(self, settings: Settings, each_once: bool = False) -> Snapshot:
        """Return a snapshot under these settings. `Candidate` explains `each_once`."""
        log = self._counted_log if each_once else self._log
        selection = Selection(log, settings, self._fold.shown, self._fold.now)
        return Snapshot(self._data, settings, selection.network(renumber=False))


def _opinions(
    known: Snapshot,
    candidate: Candidate,
    hidden: Edges,
    functional: bool,
    n_jobs: int | None,
) -> OpinionArray:
    """Return the opinion of each hidden rating's rater about the node that it rates."""
    if candidate.is_sum:
        return known.sums(functional)[hidden.target]
    return known.pairs(hidden.source, hidden.target, functional, n_jobs)


def _seeds_of(snapshot: Snapshot, functional: bool) -> Any:
    """Return the user's seeds if a trusted one counts here, or else the best raters.

    The user's known cheats stay in either case.
    """
    given = snapshot.settings.seeds
    if snapshot.equations.has_seeds:
        return given
    seeds: dict[Node, Any] = _best_raters(snapshot, functional)
    if given is not None:
        for node, (p, _) in given.items():
            if p == 0:
                seeds[node] = given[node]  # as it is, so a measured one is no cheat
    if not seeds:
        return None
    return seeds


def _best_raters(snapshot: Snapshot, functional: bool) -> dict[Node, float]:
    """Choose the raters with the greatest sums as seeds, with amounts that add to 1."""
    network = snapshot.unblocked
    referrals = network.referral
    raters = np.union1d(referrals.source, network.edges(functional).source)
    raters = raters[~snapshot.seeding.is_blocked[raters]]
    sums = np.bincount(referrals.target, referrals.p - referrals.n, network.size)

    shares = _shares_of_best_places(sums[raters].astype(float))
    is_seed = shares > 0
    amounts = shares[is_seed] / shares.sum()
    return dict(zip(network.names(raters[is_seed]), amounts.tolist(), strict=True))


def _shares_of_best_places(sums: Floats) -> Floats:
    """Give 1 to each of the greatest sums above 0, and 0 to the rest.

    Those who tie for the last places share them, so the order of the rows plays no
    part. If no sum is above 0, all get 1.
    """
    place_count = min(_SEED_COUNT, int((sums > 0).sum()))
    if place_count == 0:
        return np.ones(len(sums))

    last_placed = np.sort(sums)[-place_count]
    is_tied = np.isclose(sums, last_placed, rtol=1e-9, atol=0)
    is_ahead = (sums > last_placed) & ~is_tied
    places_left = place_count - is_ahead.sum()
    shares = np.zeros(len(sums))
    shares[is_ahead] = 1
    shares[is_tied] = places_left / is_tied.sum()
    return shares
