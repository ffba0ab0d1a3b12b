"""Everything that the page can show: each view, and what all views share.

Nodes and edges are given by their positions on the page. The keys of the shared part
are those that the scripts read from `network`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._common.errors import ConvergenceError
from ..._common.types import Bools, Floats, Node
from ...algorithms.rings import find_rings
from ...evidence._network import Network
from ...model._edited import EditedData
from ...model._seeding import Seeding
from ...model._snapshot import Snapshot
from ...results.rings import Ring, Rings
from .._geometry import fan_out
from .._options import PictureOptions
from .._scene import Links, Scene, compose
from .._verdicts import View, marks_of
from .excerpt import Excerpt, degrees
from .figures import amount_texts, hex_colors
from .views import describe_view

#: The page lists this many rings, those of highest score.
_MOST_RINGS = 50
#: In a large network, this many seeds and members of each ring are held first.
_MOST_SEEDS = 100
_MOST_MEMBERS = 50
#: The header names this many seeds, known cheats and blocked nodes.
_MOST_NAMES = 20

#: In pixels: the usual diameter of a node is this, over the root of their number.
_DIAMETER_SCALE = 330
_DIAMETER_RANGE = (4, 30)
#: With more nodes than this, those with more edges are drawn larger.
_MOST_EQUAL_NODES = 80
_GROWTH_EXPONENT = 0.33
_GROWTH_RANGE = (0.8, 4)
#: How far an edge bends to pass others, in a picture of width 1.
_EDGE_GAP = 0.03


@dataclass(frozen=True)
class PageContent:
    """What a page is made from."""

    #: The first view, for viewers that can show only a picture.
    scene: Scene
    #: What all views share.
    shared: dict[str, Any]
    #: Each view, under a key such as "robust 2" for the third observer, or "sum".
    views: dict[str, dict[str, Any]]


def gather(
    snapshot: Snapshot,
    observers: list[int],
    *,
    target: int | None,
    trust: str | None,
    title: str,
    seeds_from: str | None,
    pos: Any,
    max_nodes: int,
    picture: PictureOptions,
) -> PageContent:
    """Work out every view. The page opens on the first observer and the `target`."""
    network = snapshot.network
    source = network.name(observers[0])
    snapshots = _under_each_rule(snapshot)
    first_view = View.of(snapshot, source)
    found_rings = _rings_if_settled(snapshots["robust"])
    rings = Rings() if found_rings is None else found_rings

    needed = _needed_nodes(snapshot, target, observers, rings, max_nodes)
    # What `what_if` has removed stays in the network as an edge with no evidence.
    is_edited = isinstance(snapshot.data, EditedData)
    excerpt = Excerpt(network, trust, first_view, needed, max_nodes, is_edited)
    links = Links(excerpt.all_edges, excerpt.is_functional, True)[excerpt.has_edge]
    marks = marks_of(snapshot, source)
    settings = snapshot.settings
    scene = compose(network, links, excerpt.nodes, pos, picture, marks, settings.c)
    scene.verdicts = first_view.verdicts[excerpt.subjects[: len(excerpt.nodes)]]
    scene.title = picture.whose_view(source, settings)

    plain_sum = View.of_plain_sum(snapshot)
    views = {"sum": describe_view(excerpt, plain_sum, None, "By the plain sum")}
    for number, observer in enumerate(observers):
        for rule, under_rule in snapshots.items():
            key = f"{rule} {number}"
            views[key] = _view_or_error(excerpt, under_rule, observer)

    shared = {
        "title": title,
        "observers": [_describe_observer(network, each, picture) for each in observers],
        "rules": _rule_titles(snapshots["ebsl"]),
        "openingRule": "robust" if settings.robust else "ebsl",
        "openingNode": excerpt.find(target),
        "settings": _describe_settings(snapshot, picture),
        "seedsFrom": seeds_from,
        "isEdited": is_edited,
        # These count the whole network's, of which the page may hold fewer.
        "nodeCount": network.size,
        "edgeCount": int(excerpt.is_edge.sum()),
        "ringCount": None if found_rings is None else len(found_rings),
        "rings": [_describe_ring(excerpt, ring) for ring in rings[:_MOST_RINGS]],
        **_describe_nodes(excerpt, scene, snapshot.seeding),
        **_describe_links(scene),
        **_describe_layout(scene),
    }
    return PageContent(scene, shared, views)


def _under_each_rule(snapshot: Snapshot) -> dict[str, Snapshot]:
    """The same ratings under the paper's rule and under the robust rule."""
    relay_limit = snapshot.settings.relay_limit
    if snapshot.settings.robust:
        # That limit is then a part of the robust rule, and not of the paper's.
        relay_limit = None
    return {
        "ebsl": snapshot.replace(robust=False, relay_limit=relay_limit),
        "robust": snapshot.replace(robust=True),
    }


def _rule_titles(plain_snapshot: Snapshot) -> dict[str, str]:
    """What the menu calls each rule."""
    titles = {
        "ebsl": "The paper's EBSL",
        "robust": "The robust rule",
        "sum": "The plain sum",
    }
    relay_limit = plain_snapshot.settings.relay_limit
    if relay_limit is not None:
        titles["ebsl"] = f"EBSL, relay limit {relay_limit:g}"
    cutoff = plain_snapshot.settings.cutoff
    if cutoff is not None:
        if relay_limit is None:
            titles["ebsl"] = "EBSL"  # the paper has no cutoff
        for rule in ("ebsl", "robust"):
            titles[rule] += f", cutoff {cutoff}"
    return titles


def _rings_if_settled(robust_snapshot: Snapshot) -> Rings | None:
    """The rings; None if the community's view does not converge."""
    try:
        return find_rings(robust_snapshot)
    except ConvergenceError:
        return None


def _needed_nodes(
    snapshot: Snapshot,
    target: int | None,
    observers: list[int],
    rings: Rings,
    max_nodes: int,
) -> list[int]:
    """The nodes that the page should hold whatever their verdicts, in order of need."""
    needed = []
    if target is not None:
        needed.append(target)
    needed += observers
    needed += np.flatnonzero(snapshot.seeding.p)[:_MOST_SEEDS].tolist()

    members = [
        snapshot.network.index[member]
        for ring in rings[:_MOST_RINGS]
        for member in ring.members[:_MOST_MEMBERS]
    ]
    # Rings may take up a quarter of the page.
    needed += members[: max_nodes // 4]
    return needed


def _view_or_error(
    excerpt: Excerpt, snapshot: Snapshot, observer: int
) -> dict[str, Any]:
    """One observer's view. One that does not converge must not cost us the others."""
    try:
        view = View.of(snapshot, excerpt.network.name(observer))
        return describe_view(excerpt, view, observer, f"By {snapshot.settings.rule()}")
    except ConvergenceError as error:
        return {"error": str(error)}


def _describe_observer(
    network: Network, observer: int, picture: PictureOptions
) -> dict[str, Any]:
    """What the menu and a link call an observer."""
    if observer == network.size:
        return {"name": "The community", "id": "community", "isCommunity": True}
    node = network.name(observer)
    return {"name": picture.name(node), "id": str(node), "isCommunity": False}


def _describe_settings(snapshot: Snapshot, picture: PictureOptions) -> dict[str, Any]:
    """The settings, of which `header.js` names those that a view uses."""
    network = snapshot.network
    settings = snapshot.settings
    seeding = snapshot.seeding

    rating_words: list[str] = []
    if snapshot.data.is_log:
        rating_words += snapshot.data.source.origin.words
    rating_words += settings.words()
    # An added rating may have brought a removed node back.
    removed = [node for node in snapshot.data.removed if node not in network.index]
    removed.sort(key=str)
    return {
        "ratings": rating_words,
        "namesSeeds": bool(settings.seeds and settings.seeds.trusts_any),
        "c": settings.given().get("c"),
        "theta": settings.theta,
        "cutoff": settings.cutoff,
        "removed": _describe_names(removed, picture),
        "seeds": _describe_group(network, seeding.p > 0, picture),
        "cheats": _describe_group(network, seeding.is_cheat, picture),
        "blocked": _describe_group(network, seeding.is_blocked, picture),
    }


def _describe_group(
    network: Network, is_member: Bools, picture: PictureOptions
) -> dict[str, Any]:
    """The names of the first members of a group, and the number of all."""
    return _describe_names(network.names(np.flatnonzero(is_member)), picture)


def _describe_names(nodes: list[Node], picture: PictureOptions) -> dict[str, Any]:
    """The names of the first of some nodes, and the number of all."""
    names = [picture.name(node) for node in nodes[:_MOST_NAMES]]
    return {"names": names, "count": len(nodes)}


def _describe_ring(excerpt: Excerpt, ring: Ring) -> dict[str, Any]:
    """A ring. Its lists have what is on the page, and its counts are of all."""
    index = excerpt.network.index
    members = [index[member] for member in ring.members]
    referrals = excerpt.all_edges[excerpt.is_edge & ~excerpt.is_functional]
    is_inside = np.isin(referrals.source, members) & np.isin(referrals.target, members)

    member_positions = [excerpt.find(member) for member in members]
    vouchers = [
        {"node": excerpt.find(index[voucher]), "praise": praise}
        for voucher, praise in ring.vouchers.items()
    ]
    return {
        "members": [position for position in member_positions if position is not None],
        "vouchers": [voucher for voucher in vouchers if voucher["node"] is not None],
        "memberCount": len(members),
        "voucherCount": len(vouchers),
        "ratingCount": int(is_inside.sum()),
        "inner": ring.inner,
        "outer": ring.outer,
        "period": ring._period(),  # noqa: SLF001 - our own wording, not for users to call
    }


def _describe_nodes(excerpt: Excerpt, scene: Scene, seeding: Seeding) -> dict[str, Any]:
    """The names and the roles of the nodes."""
    sources = excerpt.all_edges.source[excerpt.is_edge]
    ratings_given = np.bincount(sources, minlength=excerpt.network.size)
    return {
        # A link calls a node by its id. Its name may be a label of the user's.
        "ids": [str(node) for node in scene.nodes],
        "names": [scene.picture.name(node) for node in scene.nodes],
        "withTwoRoles": excerpt.page_position[excerpt.with_two_roles].tolist(),
        # This one is for each subject.
        "isThing": excerpt.is_thing.astype(int).tolist(),
        "ratingsGiven": ratings_given[excerpt.nodes].tolist(),
        "seeds": np.flatnonzero(scene.marked("seed")).tolist(),
        "blocked": np.flatnonzero(seeding.is_blocked[excerpt.nodes]).tolist(),
        "cheats": np.flatnonzero(seeding.is_cheat[excerpt.nodes]).tolist(),
    }


def _describe_links(scene: Scene) -> dict[str, Any]:
    """The ends of the edges, and what they report."""
    edges = scene.edges
    return {
        "source": edges.source.tolist(),
        "target": edges.target.tolist(),
        "isFunctional": scene.links.functional.astype(int).tolist(),
        "edgeColor": hex_colors(scene.edge_colors),
        "reportedP": amount_texts(edges.p),
        "reportedN": amount_texts(edges.n),
    }


def _describe_layout(scene: Scene) -> dict[str, Any]:
    """Where the nodes are, how large they are, and how far each edge bends."""
    points = _in_unit_square(scene.xy)
    bends = fan_out(points, scene.edges.source, scene.edges.target, _EDGE_GAP)[0]
    return {
        "x": points[:, 0].round(5).tolist(),
        "y": points[:, 1].round(5).tolist(),
        "diameter": _diameters(scene).round(1).tolist(),
        "bend": bends.round(2).tolist(),
    }


def _in_unit_square(points: Floats) -> Floats:
    """The points, stretched to fill 0 to 1. On an axis with no spread they get 0.5."""
    spread = np.ptp(points, axis=0)
    centred = np.full(points.shape, 0.5)
    return np.divide(points - points.min(axis=0), spread, out=centred, where=spread > 0)


def _diameters(scene: Scene) -> Floats:
    """The diameter of each node, in pixels."""
    node_count = len(scene.nodes)
    usual = np.clip(_DIAMETER_SCALE / np.sqrt(node_count), *_DIAMETER_RANGE)
    if node_count <= _MOST_EQUAL_NODES:
        return np.full(node_count, usual)
    degree = degrees(scene.edges, node_count)
    growth = (degree / max(degree.mean(), 1)) ** _GROWTH_EXPONENT
    return usual * np.clip(growth, *_GROWTH_RANGE)
