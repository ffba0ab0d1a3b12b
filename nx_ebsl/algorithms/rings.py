"""Who is boosting whom?"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Bools, Discount, Floats, Ints, Node, Seeds
from ..evidence import _times
from ..evidence._edges import Edges
from ..evidence.community import COMMUNITY
from ..model._advice import doubt_seeds
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import OtherSettings
from ..model._snapshot import Snapshot
from ..results.rings import Ring, Rings

__all__ = ["ebsl_rings"]

MIN_SCORE = 3
#: Rings are sought among the accounts that have at most these shares of their praise
#: accepted. A low level finds a ring's core, and a high one its fringe too.
_LEVELS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5)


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
    """Find groups that praise themselves far more than is accepted from outside.

    It needs no complaints, so it can find cheats before they strike. But a ring is a
    lead, and no proof: honest friends can look the same. It extends the paper's model,
    and always uses the robust rule.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    seeds : list of users, or dict from user to amount, optional
        As in `ebsl_community_reputation`. A trusted seed is never a member. Without
        seeds, a large ring can pass for the community.
    min_score : float, default 3
        The least score of a `Ring`.

    Returns
    -------
    Rings
        A list, best first. No two share a member.

    Other Parameters
    ----------------
    g, c : optional
        The discounting rule, and the evidence at which uncertainty is one half.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.
    PowerIterationFailedConvergence
        If an observer's opinions do not settle.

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
    4. The score is that ratio over the square root of the group's size, since a large
       honest circle has much inner praise by its size alone. Rings that score 3 or
       more are listed.

    Puppets who only praise their owner, and get no praise back, form no ring. They are
    not heard either.

    Examples
    --------
    >>> rows = [("staff", "ann", 10), ("ann", "sam", 1)]
    >>> rows += [(u, v, 10) for x in "ab" for u, v in (("sam", x), (x, "sam"))]
    >>> G = ebsl.from_ratings(rows, columns={"source": 0, "target": 1, "p": 2})
    >>> (ring,) = ebsl.ebsl_rings(G, ["staff"])
    >>> ring.members, ring.inner, list(ring.vouchers)
    (['sam', 'a', 'b'], 40.0, ['ann'])
    """
    model = snapshot_of(G, g=g, c=c, robust=True, seeds=seeds, **settings)
    least = check.positive("min_score", min_score)
    doubt_seeds(model)
    return _find_rings(model, least)


def _find_rings(model: Snapshot, least: float = MIN_SCORE) -> Rings:
    network, c, size = model.network, model.settings.c, model.network.size
    if not size:
        return Rings()
    good = network.referral.p > 0
    praise = network.referral[good]
    accepted = model.observer(COMMUNITY, False).robust.edges.p[good]
    # Trusted seeds are never in a ring, though they may praise each other like one.
    is_seed = model.seeding.p > model.seeding.n

    # A node's ring, as its place among those that are kept.
    ring_of, found = np.full(size, -1), list[tuple[Ints, float, float, float]]()
    groups = list(_groups(praise, accepted, is_seed, c, least))
    # Of two that overlap, keep the one with the greater ratio, whatever its size.
    groups.sort(key=lambda x: (-round(x[2] / (x[3] + c), 9), -len(x[0])))
    for group in groups:
        if (ring_of[group[0]] < 0).all():
            ring_of[group[0]] = len(found)
            found.append(group)

    inside = ring_of[praise.source] == ring_of[praise.target]
    received = np.bincount(praise.target, praise.p * inside, size)
    vouchers: list[dict[Node, float]] = [{} for _ in found]
    enters = (ring_of[praise.target] >= 0) & ~inside & (accepted > 0)
    for u, v, x, _ in replace(praise, p=accepted)[enters]:
        name, amounts = network.nodes[u], vouchers[ring_of[v]]
        amounts[name] = amounts.get(name, 0) + x
    in_rings = network.names(np.flatnonzero(ring_of >= 0))
    seen = _first_seen(model, in_rings) if found else {}
    rings = Rings()
    for (members, score, inner, outer), amounts in zip(found, vouchers, strict=True):
        names = network.names(members[np.argsort(-received[members], kind="stable")])
        ranked = dict(sorted(amounts.items(), key=lambda x: -x[1]))
        times = {x: seen[x] for x in names if x in seen}
        rings.append(Ring(names, score, inner, outer, ranked, times))
    # A tie goes by name, and so not by the order of the rows.
    rings.sort(key=lambda x: (-round(x.score, 9), min(map(str, x.members))))
    return rings


def _groups(
    praise: Edges, accepted: Floats, is_seed: Bools, c: float, least: float
) -> Iterator[tuple[Ints, float, float, float]]:
    """The members, score, inner and outer of each group that scores the `least`."""
    from scipy.sparse import csgraph

    size = len(is_seed)
    claimed = np.bincount(praise.target, praise.p, size)
    held = np.bincount(praise.target, accepted, size)
    for level in _LEVELS:
        low = (held < level * claimed) & ~is_seed
        links = praise[low[praise.source] & low[praise.target]].matrix(size)
        count, group = csgraph.connected_components(links, connection="strong")
        into = group[praise.target]
        inside = group[praise.source] == into
        inner = np.bincount(into, praise.p * inside, count)
        outer = np.bincount(into, accepted * ~inside, count)
        # A large honest circle has much inner praise by its size alone.
        score = inner / (outer + c) / np.sqrt(np.bincount(group))
        (members,) = np.nonzero(score[group] >= least)
        members = members[np.argsort(group[members], kind="stable")]
        starts = np.flatnonzero(np.diff(group[members], prepend=-1))
        for some in np.split(members, starts)[1:]:
            i = group[some[0]]
            yield some, float(score[i]), float(inner[i]), float(outer[i])


def _first_seen(model: Snapshot, wanted: list[Node]) -> dict[Node, Any]:
    try:
        if not (log := model.data.times()).is_timed:
            return {}
        ticks, dated = log.known_times
    except ValueError as error:  # bad times must not prevent the answer
        warn(error.args[0])
        return {}
    first = np.full(len(log.nodes), np.inf)
    for end in (log.edges.source, log.edges.target):
        np.minimum.at(first, end, np.nan_to_num(ticks, nan=np.inf, posinf=np.inf))
    times = {node: first[log.index[node]] for node in wanted}
    return {node: _times.shown(x, dated) for node, x in times.items() if x < np.inf}
