"""What to tell the user about their ratings, their seeds and their observer."""

import shlex

import numpy as np

from .._common.errors import ConvergenceError, OneSidedWarning, warn
from .._common.message import Message, Term
from .._common.types import Floats, Node
from ..evidence.community import AS_SOURCE, COMMUNITY
from ..log._selection import Choice, Selection
from ._snapshot import Snapshot

#: Suspect seeds are checked in at most this many groups, since each takes a solve.
_MOST_SOLVES = 3
#: A seed is checked if more than this share of its evidence, or its raters, is bad.
_SUSPECT = 0.2
#: The number of raters who are suggested as seeds...
_SEEDS_OFFERED = 10
#: ...and the most critics that one may have, for each who praises them.
_FEW_CRITICS = 0.02


def warn_of_distrusted_seeds(snapshot: Snapshot) -> None:
    """Warn of each seed whom the other seeds' view distrusts."""
    if snapshot.settings.seeds is None:
        return
    community = snapshot.worked_out(snapshot.network.size)
    if community.seed_warnings is None:
        community.seed_warnings = _seed_warnings(snapshot)
    for warning in community.seed_warnings:
        warn(warning)


def _seed_warnings(snapshot: Snapshot) -> list[str]:
    """Solve again without the suspect seeds, to see what the others make of them."""
    names = snapshot.network.nodes
    seeds = snapshot.settings.seeds
    suspects = _suspect_seeds(snapshot)
    warnings = []
    for first in range(min(_MOST_SOLVES, len(suspects))):
        group = suspects[first::_MOST_SOLVES]
        others = seeds.only(seeds.keys() - {names[seed] for seed in group})
        try:
            p, n = _community_evidence(snapshot.replace(seeds=others))
        except ConvergenceError:
            continue
        for seed in group:
            if n[seed] > p[seed] and n[seed] > 0.1 * snapshot.settings.c:
                warnings.append(
                    f"the other seeds' view distrusts the seed {names[seed]!r}, with "
                    f"{p[seed]:.3g} good and {n[seed]:.3g} bad; check that it is "
                    "honest, since every verdict rests on the seeds"
                )
    return warnings


def _suspect_seeds(snapshot: Snapshot) -> list[int]:
    """The trusted seeds who get much blame, the worst first."""
    network = snapshot.network
    seeding = snapshot.seeding
    edges = snapshot.unblocked.referral
    critics = np.bincount(edges.target, edges.n > edges.p, network.size)
    blamed = np.flatnonzero((seeding.p > 0) & (seeding.n == 0) & (critics > 0))
    if len(blamed) == 0 or np.count_nonzero(seeding.p) < 2:
        return []

    # They are ranked by the share of bad evidence or of critics, whichever is larger.
    # Fake praise lowers the one, and discrediting the critics the other.
    p, n = _community_evidence(snapshot)
    raters = np.bincount(edges.target, minlength=network.size)
    share = {}
    for seed in blamed.tolist():
        reported = p[seed] - seeding.p[seed] + n[seed]
        bad_share = n[seed] / reported if reported else 0
        share[seed] = max(bad_share, critics[seed] / raters[seed])
    suspects = [seed for seed in share if share[seed] > _SUSPECT]
    return sorted(suspects, key=lambda seed: (-share[seed], str(network.nodes[seed])))


def _community_evidence(snapshot: Snapshot) -> tuple[Floats, Floats]:
    """The community's good and bad evidence about each node's word."""
    network = snapshot.network
    verdicts = snapshot.solution(COMMUNITY, functional=False).verdicts
    p = np.zeros(network.size)
    n = np.zeros(network.size)
    p[network.users] = verdicts.p[0]
    n[network.users] = verdicts.n[0]
    return p, n


def offer_seeds(snapshot: Snapshot) -> str:
    """Suggest raters with much praise and almost no blame, for a person to check."""
    network = snapshot.network
    edges = snapshot.unblocked.referral
    supporters = np.bincount(edges.target, edges.p > edges.n, network.size)
    critics = np.bincount(edges.target, edges.n > edges.p, network.size)
    praises_others = np.bincount(edges.source, edges.p > 0, network.size) > 0
    is_well_rated = (supporters > 1) & (critics <= _FEW_CRITICS * supporters)
    fit = np.flatnonzero(praises_others & is_well_rated & (snapshot.seeding.n == 0))
    if len(fit) == 0:
        return ""

    # Only the best, and those who tie with them, need sorting by name.
    least = np.sort(supporters[fit])[-_SEEDS_OFFERED:].min()
    best = fit[supporters[fit] >= least].tolist()
    best.sort(key=lambda node: (-supporters[node], str(network.nodes[node])))
    names = [network.nodes[node] for node in best[:_SEEDS_OFFERED]]
    way = Term(f"seeds={names!r}", f"--seeds {shlex.quote(','.join(map(str, names)))}")
    advice = "these users are praised by many, but a person must check them: {}"
    return Message("no seeds are named, and the robust rule rests on them", advice, way)


def repeats(snapshot: Snapshot) -> str:
    """How many pairs have several ratings that count; empty if none has."""
    settings = snapshot.settings
    if settings.latest or not snapshot.data.is_log:
        return ""
    log = snapshot.data.source
    whole = snapshot.data.whole
    if len(log) == len(whole.referral) + len(whole.functional):
        return ""

    # With rows to show, a selection does not repeat its warnings.
    choice = Choice(topic=settings.topic, until=settings.until)
    rows = Selection(log, choice, np.ones(len(log), bool)).rows
    edges = log.edges[rows]
    pairs = 2 * edges.pairs(whole.size) + log.functional[rows]
    pairs = pairs[edges.source != edges.target]
    _, ratings_per_pair = np.unique(pairs, return_counts=True)
    count = int((ratings_per_pair > 1).sum())
    if count == 0:
        return ""
    said = "1 pair repeats" if count == 1 else f"{count:,} pairs repeat"
    return Message(said, "the ratings add up, unless you give {}", {"latest": True})


def why_alone(snapshot: Snapshot, source: Node, functional: bool) -> str:
    """Why nothing second-hand can reach `source`; empty if something can."""
    if source is COMMUNITY:
        if snapshot.seeding.none_left:
            return "none of the trusted seeds is left, so the community knows nothing"
        return ""
    if snapshot.equations.has_seeds or snapshot.settings.may_hear_strangers:
        return ""

    network = snapshot.unblocked
    observer = network.observer(source)
    starts = network.referrers.starts
    own = network.referral[starts[observer] : starts[observer + 1]]
    trusted = own.target[own.p > 0]
    if network.is_witness(functional)[trusted].any():
        return ""
    if len(trusted):
        cause = f"nobody whom {source} trusts has rated anyone"
    else:
        cause = f"{source} has no positive evidence about any user"
    said = f"{cause}, so no second-hand evidence arrives"
    return Message(said, "use {}, or name trusted raters with {}", AS_SOURCE, "seeds")


def warn_of_empty_answer(
    snapshot: Snapshot, source: Node | None, target: Node | None, functional: bool
) -> None:
    """Warn if the answer must be empty, or can hold no second-hand evidence."""
    # With a target, the caller raises an error that says the same.
    if functional and target is None and not snapshot.data.whole.is_proposition.any():
        said = "no edge is functional, so there is no proposition to judge"
        reputation = Term("ebsl_reputation", "--trust referral")
        advice = "give the ratings of things the kind 'functional', or use {}"
        warn(Message(said, advice, reputation))
        return
    if source is None or source is COMMUNITY:
        return
    if snapshot.unblocked.is_one_sided(functional):
        why = why_alone(snapshot, source, functional)
        if why:
            warn(f"no rater in this network is ever rated: {why}", OneSidedWarning)
