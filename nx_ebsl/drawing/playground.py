"""A page for a class, on which a small network is edited and solved three ways."""

import base64
import html
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._common.errors import ConvergenceError
from .._common.message import Message
from .._common.options import Unpack
from .._common.types import Discount, Node
from .._solver.equations import safe_theta
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import PUBLIC, STOPPING, RatingSettings
from ..model._snapshot import Snapshot
from ._links import links_of
from ._options import PictureOptions
from ._playground import document, record
from ._playground.examples import first_example
from ._playground.question import Ends, choose_ends
from ._scene import Scene, compose
from ._verdicts import verdicts
from .page import Page

__all__ = ["playground"]

#: The page has the paper's model only, so it refuses every setting but these.
_HONOURED = ("g", "c", *RatingSettings.__annotations__, *STOPPING)
_REFUSED = [setting.name for setting in PUBLIC if setting.name not in _HONOURED]
#: The static picture stays unshaded if the equations need more steps than this.
_STEPS_FOR_PICTURE = 2000
_OWN_NOTE = "Choose an edge and change its evidence. All three methods follow at once."


class PlaygroundPage(Page):
    """The page of `playground`. Its frame in a notebook may also download files."""

    def _repr_html_(self) -> str:
        """The page in a frame, over a picture for viewers that take frames out."""
        picture = base64.b64encode(self._repr_png_()).decode()
        return (
            '<div style="position:relative;height:700px">'
            f'<img alt="The trust network" src="data:image/png;base64,{picture}" '
            'style="max-width:100%;max-height:100%">'
            f'<iframe title="EBSL playground" srcdoc="{html.escape(self._text)}" '
            'sandbox="allow-scripts allow-downloads" style="position:absolute;inset:0;'
            'width:100%;height:100%;border:1px solid #ccc;box-sizing:border-box">'
            "</iframe></div>"
        )


@takes_model(refuses=_REFUSED, ignores=STOPPING)
def playground(
    G: Ratings | None = None,
    source: Node | None = None,
    target: Node | None = None,
    *,
    g: Discount = "belief",
    c: float = 2,
    pos: Mapping[Node, Any] | None = None,
    title: str | None = None,
    trust: str | None = None,
    **settings: Unpack[RatingSettings],
) -> Page:
    """A page on which to edit a small network, and see why EBSL exists.

    EBSL, classic Subjective Logic and Flow-SL stand side by side, and follow each edit.
    The page marks the edges that make them differ, steps through the iteration, and
    shows the worked calculation. It is one HTML file that computes for itself, and
    needs no server, network or extra package. Its address holds the whole state.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel, optional
        The network to open on, with up to 15 nodes and 40 edges. Names are text or
        whole numbers. By default the paper's, which is `bridge_network`.
    source : node, optional
        The observer. By default the user who reaches the most nodes.
    target : node, optional
        The node to judge. By default the furthest thing that the observer reaches, or
        else the furthest user.
    g : {"belief", "sqrt_belief", "expectation", "linear"}, default "belief"
        The discounting rule of EBSL. The linear rule has its default ``theta``.
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    pos : dict, optional
        From node to ``(x, y)``. It is stretched to fill the picture. By default
        `trust_layout`.
    title : str, optional
        The page's heading.

    Returns
    -------
    Page
        It shows itself in a notebook, and has ``save(path)``.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    ValueError
        If the network is too large, or a name is of another type. Also if a model has a
        setting that goes beyond the paper, such as ``robust`` or ``seeds``.
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    See Also
    --------
    explore : A page to click through, for a network of any size.
    compare_methods : The paper's six methods side by side.

    Notes
    -----
    The page has one edge for each pair and kind, with the total of the ratings that
    count. An undirected edge becomes two.

    Examples
    --------
    >>> ebsl.playground()
    <page of 8 nodes; write it with .save(path)>
    >>> ebsl.playground(ebsl.market_network(), "ada", "Quick Fix", title="Week 3")
    <page of 11 nodes; write it with .save(path)>
    """
    if G is None:
        example = first_example()
        G = example.graph
        start = example.record()
        if pos is None:
            pos = example.pos
        if source is not None or target is not None:
            start |= {"note": _OWN_NOTE, "selected": None}  # its note is on 1 and P
    else:
        start = {"note": _OWN_NOTE}

    snapshot = snapshot_of(G, g=g, c=c, **settings)
    network = snapshot.network
    record.check_size(network)
    ends = choose_ends(network, source, target, trust)
    _check_rule(snapshot, ends)
    scene = _first_scene(snapshot, ends, pos, trust)
    start |= {
        "nodes": record.node_entries(network.nodes, scene.xy),
        "edges": record.edge_entries(network),
        "observer": ends.observer,
        "target": ends.target,
        "trust": trust,
        "g": snapshot.settings.g,
        "c": snapshot.settings.c,
    }
    if title is not None:
        start["title"] = _checked_title(title)
    return PlaygroundPage(document.assemble(start), scene)


def _check_rule(snapshot: Snapshot, ends: Ends) -> None:
    """Refuse a `g`, a `c` or a `theta` with which the page cannot compute."""
    settings = snapshot.settings
    if callable(settings.g):
        said = "the playground computes in the browser, and cannot run your own g"
        raise ValueError(Message(said, "use a named rule, such as {}", {"g": "belief"}))
    if not record.LEAST_C <= settings.c <= record.MOST_EVIDENCE:
        raise ValueError(
            f"the playground takes a c from {record.LEAST_C:g} to "
            f"{record.MOST_EVIDENCE:g}, got {settings.c:g}"
        )
    if settings.g != "linear" or ends.observer is None:
        return
    # A model from `what_if` keeps the theta of the network that it came from.
    theta = snapshot.equations.theta(ends.observer)
    own_theta = safe_theta(snapshot.network.referrers, None)
    if theta is not None and not math.isclose(theta, own_theta):
        said = (
            f"this model has theta={theta:g}, but the playground takes theta from the "
            f"network that it shows, which gives {own_theta:g}"
        )
        raise ValueError(Message(said, "use another rule, such as {}", {"g": "belief"}))


def _checked_title(title: object) -> str:
    """The title as text, if the page has room for it."""
    text = str(title)
    if len(text) > record.LONGEST_TEXT:
        raise ValueError(f"title must have at most {record.LONGEST_TEXT:,} characters")
    return text


def _first_scene(
    snapshot: Snapshot, ends: Ends, pos: Mapping[Node, Any] | None, trust: str | None
) -> Scene:
    """The network as a static picture, which also gives the nodes their positions."""
    network = snapshot.network
    picture = PictureOptions()
    marks = {}
    if ends.observer is not None:
        marks["observer"] = ends.observer
    links = links_of(snapshot, picture)
    shown = np.arange(network.size)
    scene = compose(network, links, shown, pos, picture, marks, snapshot.settings.c)
    if ends.observer is not None:
        # Equations that do not settle are a lesson too, and the page says so itself.
        with suppress(ConvergenceError):
            source = network.nodes[ends.observer]
            hasty = snapshot.replace(max_iter=_STEPS_FOR_PICTURE)
            scene = replace(scene, verdicts=verdicts(hasty, source, trust))
    return scene
