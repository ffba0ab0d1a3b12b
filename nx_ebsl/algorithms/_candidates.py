"""The methods that a backtest compares, and their predictions for one fold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Floats
from ..evidence import _times
from ..log._selection import Selection
from ..log._state import LogState
from ..model._settings import DISCOUNTING, STOPPING, Settings
from ..model._snapshot import Snapshot
from ._splits import Fold
from .prediction import Leniency

USUAL: dict[str, dict[str, Any]] = {
    "sum": {"method": "sum"},
    "count": {"method": "sum", "count_once": True},
    "ebsl": {},
    "robust": {"robust": True, "count_once": True},
}
_SEEDS = 10
_RULE = {*DISCOUNTING, *STOPPING, "c"}


@dataclass(frozen=True)
class Candidate:
    settings: Settings
    is_sum: bool
    #: Count each rating once, before it fades and adds up with others of its pair.
    each_once: bool


def checked_candidates(
    given: Any, shared: Settings, span: Any, dated: bool | None
) -> dict[str, Candidate]:
    """`span` is the half-life of the aged ones. `dated` is None with no times."""

    def candidate(name: str, options: Any, **more: Any) -> Candidate:
        known = _RULE | {"seeds", "method", "count_once", "half_life"}
        if not isinstance(options, Mapping) or options.keys() - known:
            raise ValueError(
                f"candidate {name!r} must be a dict with some of {sorted(known)}, got "
                f"{options!r}"
            )
        # Scores have three digits, so a rough solve will do.
        own: Any = {"tol": 1e-3, **options}
        method = check.one_of("method", own.pop("method", "ebsl"), ("ebsl", "sum"))
        once = check.flag("count_once", own.pop("count_once", False))
        settings = Settings(**own | more, latest=shared.latest, blocked=shared.blocked)
        if settings.half_life is not None:
            if dated is None:
                raise ValueError(
                    f"candidate {name!r} has a half_life, which needs a split by time"
                )
            _times.half_lives(settings.half_life, dated)  # which checks it
        return Candidate(settings, method == "sum", once)

    yours = {k: x for k, x in shared.given().items() if k in {*_RULE, "count_once"}}
    if isinstance(given, Mapping):
        found = {name: candidate(name, options) for name, options in given.items()}
    else:
        found = {name: candidate(name, options) for name, options in USUAL.items()}
        for name, options in USUAL.items() if span else ():
            found[f"{name}, aged"] = candidate(name, options, half_life=span)
        if given is None:
            given = USUAL if yours else found
        names = [given] if isinstance(given, str) else given
        found = {x: found[check.one_of("a candidate's name", x, found)] for x in names}
    if yours:
        found["yours"] = candidate("yours", {}, **yours)
        if shared.half_life is not None:
            found["yours, aged"] = candidate("yours", {}, **yours, half_life=span)
    if not found:
        raise ValueError("candidates is empty")
    return found


def predict(
    model: Snapshot,
    log: LogState,
    fold: Fold,
    functional: bool,
    candidates: dict[str, Candidate],
    n_jobs: int | None,
) -> Floats:
    """For each candidate: each hidden row's chance, expectation and uncertainty."""
    hidden, rows = log.edges[fold.hidden], log.joined()
    rows = replace(rows, edges=rows.edges.counted_once())
    counted = LogState(log.nodes, [rows], log.origin, log.index)

    def shown(settings: Settings, each_once: bool = False) -> Snapshot:
        ratings = counted if each_once else log
        selection = Selection(ratings, settings, fold.shown, fold.now)
        return Snapshot(model.data, settings, selection.network(renumber=False))

    given, seeds = model.settings, model.settings.seeds
    plain = shown(Settings(latest=given.latest, seeds=seeds, blocked=given.blocked))
    if not plain.shared.has_seeds:  # there may still be known cheats
        cheats = seeds and {x: y for x, y in seeds.items() if not y[0]}
        seeds = (_best_raters(plain, functional) or {}) | (cheats or {}) or None
    leniencies: dict[Any, Leniency] = {}
    found = []
    for x in candidates.values():
        settings, span = x.settings, x.settings.half_life
        if span not in leniencies:
            usual = plain.settings.changed(half_life=span, seeds=seeds)
            leniencies[span] = Leniency(shown(usual, each_once=True), functional)
        if settings.robust and settings.seeds is None:
            settings = settings.changed(seeds=seeds)
        then = shown(settings, x.each_once)
        if x.is_sum:
            opinions = then.sums(functional)[hidden.target]
        else:
            opinions = then.pairs(hidden.source, hidden.target, functional, n_jobs)
        chances = leniencies[span].chances(hidden.source, opinions)
        found.append([chances, leniencies[span].expectations(opinions), opinions.u])
    return np.array(found)


def _best_raters(model: Snapshot, functional: bool) -> dict[Any, float] | None:
    """The raters with the greatest sums; all of them, if no rater is rated well."""
    network, edges = model.unblocked, model.unblocked.referral
    raters = np.union1d(edges.source, network.edges(functional).source)
    raters = raters[~model.seeding.is_blocked[raters]]
    sums = np.bincount(edges.target, edges.p - edges.n, network.size)[raters]
    places = min(_SEEDS, int((sums > 0).sum()))
    shares = np.ones(len(raters))
    if places:
        # Those who tie for the last places share them, whatever the order of the rows.
        last = np.sort(sums)[-places]
        tied = np.isclose(sums, last, rtol=1e-9, atol=0)
        shares = 1.0 * ((sums > last) & ~tied)
        shares[tied] = (places - shares.sum()) / tied.sum()
    amounts = (shares[shares > 0] / shares.sum()).tolist()
    return dict(zip(network.names(raters[shares > 0]), amounts, strict=True)) or None
