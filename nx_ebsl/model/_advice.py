"""What to tell the user about their ratings, their seeds and their observer."""

import shlex
from contextlib import suppress

import numpy as np

from .._common.errors import ConvergenceError, OneSidedWarning, warn
from .._common.message import Message, Term
from .._common.types import Floats, Node
from ..evidence.community import AS_SOURCE, COMMUNITY
from ._snapshot import Snapshot

#: Suspect seeds are checked in at most this many groups, since each takes a solve.
_SOLVES = 3
#: A network with this many raters or fewer gets no warning that none is ever rated.
_A_FEW = 9


def doubt_seeds(model: Snapshot) -> None:
    """Warn of each seed whom the other seeds' view distrusts."""
    if model.settings.seeds:
        group = model.shared.token, model.network.size
        for text in model.memory.recall(group, "doubts", lambda: _doubts(model), 0):
            warn(text)


def _doubts(model: Snapshot) -> list[str]:
    network, seeding, seeds = model.network, model.seeding, model.settings.seeds
    edges, size = model.unblocked.referral, network.size
    blamed = np.bincount(edges.target, edges.n > edges.p, size)
    (suspects,) = np.nonzero((seeding.p > 0) & (seeding.n == 0) & (blamed > 0))
    if not len(suspects) or np.count_nonzero(seeding.p) < 2:
        return []

    def view(model: Snapshot) -> Floats:
        evidence, row = np.zeros((2, size)), model.answer(COMMUNITY, None, False)
        evidence[:, network.users] = row.p, row.n
        return evidence

    # Suspects are ranked by the share of bad evidence or of critics, whichever is
    # larger. Fake praise lowers one and discrediting the critics the other.
    (p, n), raters = view(model), np.bincount(edges.target, minlength=size)
    share = {
        i: max(n[i] / (p[i] - seeding.p[i] + n[i] or 1), blamed[i] / raters[i])
        for i in suspects.tolist()
    }
    worst = sorted(
        (i for i in share if share[i] > 0.2),
        key=lambda i: (-share[i], str(network.nodes[i])),
    )
    doubts = []
    for group in filter(None, (worst[i::_SOLVES] for i in range(_SOLVES))):
        others = seeds.only(seeds.keys() - {network.nodes[i] for i in group})
        with suppress(ConvergenceError):
            p, n = view(model.replace(seeds=others))
            doubts += [
                f"the other seeds' view distrusts the seed {network.nodes[i]!r}, with "
                f"{p[i]:.3g} good and {n[i]:.3g} bad; check that it is honest, since "
                "every verdict rests on the seeds"
                for i in group
                if n[i] > p[i] and n[i] > 0.1 * model.settings.c
            ]
    return doubts


def offer_seeds(model: Snapshot, count: int = 10) -> str:
    """Suggest raters with much praise and almost no blame, for a person to check."""
    edges, network = model.unblocked.referral, model.network
    good = np.bincount(edges.target, edges.p > edges.n, network.size)
    bad = np.bincount(edges.target, edges.n > edges.p, network.size)
    rates = np.bincount(edges.source, edges.p > 0, network.size) > 0
    (fit,) = np.nonzero(
        rates & (good > 1) & (bad <= 0.02 * good) & (model.seeding.n == 0)
    )
    fit = fit[good[fit] >= min(np.sort(good[fit])[-count:], default=0)]
    best = sorted(fit.tolist(), key=lambda i: (-good[i], str(network.nodes[i])))
    if not (names := [network.nodes[i] for i in best[:count]]):
        return ""
    way = Term(f"seeds={names!r}", f"--seeds {shlex.quote(','.join(map(str, names)))}")
    advice = "many praise these, but a person must check them: {}"
    return Message("no seeds are named, and the robust rule rests on them", advice, way)


def repeats(model: Snapshot) -> str:
    """How many pairs have several ratings."""
    log, whole = model.data.source, model.data.whole
    if model.settings.latest or not model.data.is_log:
        return ""
    if len(log) == len(whole.referral) + len(whole.functional):
        return ""
    edges = log.edges
    pairs = (2 * edges.pairs(whole.size) + log.functional)[edges.source != edges.target]
    count = int((np.unique(pairs, return_counts=True)[1] > 1).sum())
    said = f"{count:,} pairs repeat" if count > 1 else "1 pair repeats"
    advice = "the ratings add up, unless you give {}"
    return Message(said, advice, {"latest": True}) if count else ""


def why_alone(model: Snapshot, source: Node, functional: bool) -> str:
    """Why nothing second-hand can reach `source`; empty if something can."""
    network, g = model.unblocked, model.settings.g
    if source is COMMUNITY:
        said = "none of the trusted seeds is left, so the community knows nothing"
        return said * model.seeding.none_left
    if model.shared.has_seeds or callable(g) or g == "expectation":
        return ""
    edges, observer = network.referral, network.observer(source)
    own = edges[slice(*np.searchsorted(edges.source, [observer, observer + 1]))]
    trusted = own.target[own.p > 0]
    if any((model.witnesses(x).row[trusted] >= 0).any() for x in {False, functional}):
        return ""
    cause = (
        f"nobody whom {source} trusts has rated anyone"
        if len(trusted)
        else f"{source} has no good experience of any user"
    )
    said = f"{cause}, so no second-hand evidence arrives"
    return Message(said, "use {}, or name trusted raters with {}", AS_SOURCE, "seeds")


def doubt_question(
    model: Snapshot, source: Node | None, target: Node | None, functional: bool
) -> None:
    """Warn if the answer must be empty, or can hold no second-hand evidence."""
    network = model.unblocked
    # With a target, the caller raises an error that says the same.
    if functional and target is None and not model.data.whole.is_proposition.any():
        said = "no edge is functional, so there is no proposition to judge"
        reputation = Term("ebsl_reputation", "--trust referral")
        advice = "give the ratings of things the kind 'functional', or use {}"
        return warn(Message(said, advice, reputation))
    if source is None or source is COMMUNITY:
        return
    if (key := ("one-sided", functional)) not in network.kept:
        rates = np.zeros(network.size, dtype=bool)
        for kind in {False, functional}:
            rates[model.witnesses(kind).nodes] = True
        rated = network.referral.target
        network.kept[key] = rates.sum() > _A_FEW and not (
            rates[rated[:99]].any() or rates[rated].any()
        )
    if network.kept[key] and (why := why_alone(model, source, functional)):
        warn(f"no rater in this network is ever rated: {why}", OneSidedWarning)
