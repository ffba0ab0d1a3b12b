"""The edges that classic Subjective Logic keeps, and those that it drops."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common.types import Node
from ..algebra.opinion import Opinion
from ..algorithms._paths import Routes
from ..algorithms.canonical import MAX_SEARCH, Pruning, prune_or_warn
from ..model._calls import Ratings
from ..model._settings import Settings
from ..model._snapshot import Snapshot
from ._links import Links, links_of
from ._options import (
    NetworkOptions,
    PictureOptions,
    draws_model,
    method_of,
    snapshot_and_picture,
)
from ._scene import Scene, compose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Among more nodes than this, the target and the kept edges are hard to find.
_CROWD = 80
#: More kept edges than this are not highlighted, as they would hide all else.
_MOST_HIGHLIGHTED = 250


@draws_model(NetworkOptions, refuses=["blocked", "cutoff"])
def draw_canonical_form(
    G: Ratings,
    source: Node,
    target: Node,
    pos: Mapping[Node, Any] | None = None,
    *,
    ax: Axes | None = None,
    trust: str | None = None,
    max_search: float = MAX_SEARCH,
    **options: Any,
) -> Axes:
    """Draw what classic Subjective Logic keeps, and strike out what it drops.

    Only edges on a walk from `source` to `target` are shown. The title holds the
    verdicts of SL and of EBSL. Parameters are those of `sl_pruning` and
    `draw_trust_network`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    max_search : int, default 5,000,000
        The search for the paths of the canonical form stops with a warning after it has
        examined this many edges. The form is then still canonical, but may lack its
        least certain paths.
    **options
        Any setting of `TrustModel`, and the options of `draw_trust_network` for how it
        looks.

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
    sl_pruning : What classic Subjective Logic drops.

    Examples
    --------
    >>> ax = ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
    """
    snapshot, picture = snapshot_and_picture(G, **options)
    routes = Routes.between(snapshot, source, target, trust)
    pruning = prune_or_warn(snapshot, routes, max_search)
    ebsl_opinion = snapshot.answer(source, target, routes.functional)

    scene = _scene_of(routes, snapshot, pos, picture)
    title = _title(picture, snapshot.settings, source, target, pruning, ebsl_opinion)
    scene = replace(scene, struck=scene.links.among(pruning.dropped), title=title)
    if len(scene.nodes) > _CROWD:
        scene = _with_form_on_top(scene, routes.network.name(routes.target))

    from ._painter import paint

    return paint(scene, ax)


def _with_form_on_top(scene: Scene, target: Node) -> Scene:
    """Mark the target and highlight the kept edges, which a crowd would hide."""
    is_target = np.array([node == target for node in scene.nodes])
    scene = replace(scene, marks=scene.marks | {"target": is_target})
    is_kept = ~scene.is_struck
    if scene.picture.highlight is not None or is_kept.sum() > _MOST_HIGHLIGHTED:
        return scene
    return replace(scene, looks={**(scene.looks or {}), "highlight": is_kept})


def _title(
    picture: PictureOptions,
    settings: Settings,
    source: Node,
    target: Node,
    pruning: Pruning,
    ebsl_opinion: Opinion,
) -> str:
    """The question with what SL drops, and below it the two verdicts."""
    question = f"Trust of {picture.observer_name(source)} in {picture.name(target)}"
    lines = [
        f"{question}: SL drops {_percent(pruning.evidence_lost)} of the evidence",
        f"{_in_short('SL', pruning.opinion)}; "
        f"{_in_short(method_of(settings), ebsl_opinion)}",
    ]
    caution = settings.caution(source)
    if caution:
        lines.append(caution)
    return "\n".join(lines)


def _percent(share: float) -> str:
    """A share, which reads as none or as all only if it is."""
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return "over 99%"
    return f"{share:.0%}"


def _in_short(method: str, opinion: Opinion) -> str:
    """A method's verdict. Its uncertainty is what is left."""
    return f"{method}: belief {opinion.b:.3f}, disbelief {opinion.d:.3f}"


def _scene_of(
    routes: Routes, snapshot: Snapshot, pos: Any, picture: PictureOptions
) -> Scene:
    """The scene of all the edges on a walk from the source to the target."""
    network = routes.network
    edges = routes.edges
    links = Links(
        edges,
        functional=routes.functional & (edges.target == routes.target),
        directed=True,
        keys=[(network.name(u), network.name(v)) for u, v, _, _ in edges],
        # Parallel edges are merged here, so their ends alone name them.
        order=[key[:2] for key in links_of(snapshot, picture).order],
    )
    shown = np.unique(np.concatenate([[routes.source, routes.target], edges.target]))
    marks = {"observer": routes.source}
    c = snapshot.settings.c
    return compose(
        network, links, shown, pos, picture, marks, c, snapshot.network.nodes
    )
