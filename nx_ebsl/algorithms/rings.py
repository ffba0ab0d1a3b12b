"""Who is boosting whom?"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Bools, Discount, Floats, Ints, Node, Seeds
from ..evidence import _times
from ..evidence._edges import Edges
from ..evidence.community import COMMUNITY
from ..model._advice import warn_of_distrusted_seeds
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import OtherSettings
from ..model._snapshot import Snapshot
from ..results.rings import Ring, Rings

__all__ = ["ebsl_rings"]

#: By default, a group with a lower score than this is no ring.
MIN_SCORE = 3
#: Rings are sought among the accounts that have at most these shares of their praise
#: accepted. A low level finds a ring's core, and a high one its fringe too.
_LEVELS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5)
#: Scores are compared to this many decimals, so that rounding errors break no tie.
_DECIMALS = 9
#: Stands in an array of ring numbers for a node that is in no ring.
_NO_RING = -1


@takes_model(ignores=["robust"])
def ebsl_rings(
    G: Ratings,
    seeds: Seeds = None,
    *,
    min_score: float = MIN_SCORE,
    g: Discount = "belief",
    c: float = 2,
    **settings: Unpack[OtherSettings],
) -> Rings:
    """Find rings: groups with far more internal praise than accepted outside praise.

    Praise is positive evidence. Internal praise is what the members give each other.
    Outside praise counts only as far as the community accepts it. The search needs no
    negative ratings, so it can find cheats before they do harm. But a ring is a reason
    to investigate, not a proof: honest friends can look the same. This function extends
    the paper's model, and always uses the robust rule.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    seeds : list of users, or dict from user to amount, optional
        As in `ebsl_community_reputation`. A trusted seed is never a member. Without
        seeds, a large ring can be mistaken for the community.
    min_score : float, default 3
        The minimum score of a `Ring`.

    Returns
    -------
    Rings
        A list, with the highest score first. No two rings share a member.

    Other Parameters
    ----------------
    g, c : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not converge.

    See Also
    --------
    ebsl_community_reputation : One opinion of each node.

    Notes
    -----
    1. Take the share of each account's praise that the community's robust view accepts.
    2. For each level from 0.01 to 0.5, take the strongly connected components of the
       praise among the accounts below that level. A trusted seed is never among them.
    3. Let ``inner`` be the praise within a group, and ``outer`` the praise accepted
       from outside it. Of groups that overlap, keep the one with the greater
       ``inner / (outer + c)``.
    4. The score is that ratio divided by the square root of the group's size, since a
       large honest group has much inner praise just because it is large. Rings that
       score 3 or more are listed.

    Fake accounts that only praise their owner, and get no praise back, do not form a
    ring. Their ratings get no weight either.

    Examples
    --------
    >>> rows = [("staff", "ann", 10), ("ann", "sam", 1)]
    >>> rows += [(u, v, 10) for x in "ab" for u, v in (("sam", x), (x, "sam"))]
    >>> G = ebsl.from_ratings(rows, columns={"source": 0, "target": 1, "p": 2})
    >>> (ring,) = ebsl.ebsl_rings(G, ["staff"])
    >>> ring.members, ring.inner, list(ring.vouchers)
    (['sam', 'a', 'b'], 40.0, ['ann'])
    """
    snapshot = snapshot_of(G, g=g, c=c, robust=True, seeds=seeds, **settings)
    min_score = check.positive("min_score", min_score)
    warn_of_distrusted_seeds(snapshot)
    return find_rings(snapshot, min_score)


class _Group(NamedTuple):
    """A candidate for a ring. The figures are those of `Ring`."""

    #: Positions in the network's nodes, in rising order.
    members: Ints
    score: float
    inner: float
    outer: float


def find_rings(snapshot: Snapshot, min_score: float = MIN_SCORE) -> Rings:
    """Find the rings, by the steps in `ebsl_rings`. The snapshot must be robust."""
    network = snapshot.network
    c = snapshot.settings.c
    if network.size == 0:
        return Rings()

    is_praise = network.referral.p > 0
    praise = network.referral[is_praise]
    # For each edge of praise: how much of it the community accepts.
    accepted = snapshot.solution(COMMUNITY, functional=False).robust.edges.p[is_praise]
    # Trusted seeds are never in a ring, though they may praise each other like one.
    is_seed = snapshot.seeding.p > snapshot.seeding.n

    candidates = list(_candidate_groups(praise, accepted, is_seed, c, min_score))
    groups, ring_of = _without_overlaps(candidates, network.size, c)
    if not groups:
        return Rings()

    is_inside = ring_of[praise.source] == ring_of[praise.target]
    inner_praise = _sums(praise.target, praise.p, is_inside, network.size)
    lets_in = (ring_of[praise.target] != _NO_RING) & ~is_inside & (accepted > 0)
    vouchers = _vouchers(replace(praise, p=accepted)[lets_in], ring_of, network.nodes)
    all_members = network.names(np.flatnonzero(ring_of != _NO_RING))
    first_seen = _first_seen(snapshot, all_members)

    rings = Rings()
    for number, group in enumerate(groups):
        most_praised_first = np.argsort(-inner_praise[group.members], kind="stable")
        members = network.names(group.members[most_praised_first])
        ring = Ring(
            members=members,
            score=group.score,
            inner=group.inner,
            outer=group.outer,
            vouchers=vouchers.get(number, {}),
            first_seen={
                node: first_seen[node] for node in members if node in first_seen
            },
        )
        rings.append(ring)
    rings.sort(key=_rank)
    return rings


def _rank(ring: Ring) -> tuple[float, str]:
    """Sort the best ring first. A tie goes by name, not by the order of the rows."""
    first_name = min(str(node) for node in ring.members)
    return -round(ring.score, _DECIMALS), first_name


def _sums(places: Ints, amounts: Floats, is_counted: Bools, size: int) -> Floats:
    """Add up the amounts that are counted, each at its place in a new array."""
    return np.bincount(places, np.where(is_counted, amounts, 0), size).astype(float)


def _candidate_groups(
    praise: Edges, accepted: Floats, is_seed: Bools, c: float, min_score: float
) -> Iterator[_Group]:
    """Yield each group that reaches `min_score`, level by level. They may overlap."""
    from scipy.sparse import csgraph

    size = len(is_seed)
    claimed_about = np.bincount(praise.target, praise.p, size)
    accepted_about = np.bincount(praise.target, accepted, size)
    for level in _LEVELS:
        is_suspect = (accepted_about < level * claimed_about) & ~is_seed
        among_suspects = praise[is_suspect[praise.source] & is_suspect[praise.target]]
        # Each node is in one group. One who is no suspect is alone, and scores 0.
        count, group_of = csgraph.connected_components(
            among_suspects.matrix(size), connection="strong"
        )

        praised_group = group_of[praise.target]
        is_inside = group_of[praise.source] == praised_group
        inner = _sums(praised_group, praise.p, is_inside, count)
        outer = _sums(praised_group, accepted, ~is_inside, count)
        # A large honest circle has much inner praise by its size alone.
        group_sizes = np.bincount(group_of)
        scores = inner / (outer + c) / np.sqrt(group_sizes)

        for number, members in _members_by_group(group_of, scores >= min_score):
            yield _Group(
                members=members,
                score=float(scores[number]),
                inner=float(inner[number]),
                outer=float(outer[number]),
            )


def _members_by_group(group_of: Ints, is_wanted: Bools) -> Iterator[tuple[int, Ints]]:
    """Yield the number and the members of each wanted group, both in rising order."""
    nodes = np.flatnonzero(is_wanted[group_of])
    if len(nodes) == 0:
        return
    nodes = nodes[np.argsort(group_of[nodes], kind="stable")]
    numbers, starts = np.unique(group_of[nodes], return_index=True)
    yield from zip(numbers.tolist(), np.split(nodes, starts[1:]), strict=True)


def _without_overlaps(
    candidates: list[_Group], size: int, c: float
) -> tuple[list[_Group], Ints]:
    """Choose groups that share no member. Return them, and each node's group number.

    Of two that overlap, the one with the greater ratio of inner to outer praise is
    kept, whatever its size. If the ratios are equal, the larger one is kept.
    """
    chosen: list[_Group] = []
    ring_of = np.full(size, _NO_RING)
    for group in sorted(candidates, key=lambda group: _precedence(group, c)):
        if (ring_of[group.members] == _NO_RING).all():
            ring_of[group.members] = len(chosen)
            chosen.append(group)
    return chosen, ring_of


def _precedence(group: _Group, c: float) -> tuple[float, int]:
    """Sort the group with the greatest ratio first, and then the largest."""
    ratio = group.inner / (group.outer + c)
    return -round(ratio, _DECIMALS), -len(group.members)


def _vouchers(
    entering: Edges, ring_of: Ints, names: list[Node]
) -> dict[int, dict[Node, float]]:
    """For each ring's number, add up what enters from each outsider, largest first."""
    totals: dict[int, dict[Node, float]] = {}
    for outsider, member, accepted, _ in entering:
        amounts = totals.setdefault(int(ring_of[member]), {})
        name = names[outsider]
        amounts[name] = amounts.get(name, 0) + accepted
    return {
        number: dict(sorted(amounts.items(), key=lambda item: item[1], reverse=True))
        for number, amounts in totals.items()
    }


def _first_seen(snapshot: Snapshot, nodes: list[Node]) -> dict[Node, Any]:
    """Map each node to the time of its first rating, given or received, if known."""
    try:
        log = snapshot.data.times()
        if not log.is_timed:
            return {}
        ticks, dated = log.known_times
    except ValueError as error:  # bad times must not prevent the answer
        warn(error.args[0])
        return {}

    # A rating without a time is never the first.
    ticks = np.nan_to_num(ticks, nan=np.inf, posinf=np.inf)
    first_ticks = np.full(len(log.nodes), np.inf)
    np.minimum.at(first_ticks, log.edges.source, ticks)
    np.minimum.at(first_ticks, log.edges.target, ticks)

    first_seen = {}
    for node in nodes:
        tick = first_ticks[log.index[node]]
        if tick < np.inf:
            first_seen[node] = _times.shown(tick, dated)
    return first_seen
