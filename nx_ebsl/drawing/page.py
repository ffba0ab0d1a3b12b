"""A page to explore a trust network: one HTML file that needs nothing else."""

import base64
import html
import io
import os
from collections.abc import Iterable, Mapping
from typing import Any

from .._common import check
from .._common.extras import require
from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._coverage import warn_of_narrow_view
from ..model._settings import OtherSettings
from ..readwrite._files import writing
from ._options import PictureOptions
from ._page import content, document
from ._scene import Scene

__all__ = ["Page", "explore"]

#: With up to this many users, each of them is on the menu of observers.
_FEW_USERS = 30


class Page:
    """An HTML page. It shows itself in a notebook, and `save` writes it to a file.

    See Also
    --------
    explore : A page to click through.

    Examples
    --------
    >>> ebsl.explore(ebsl.market_network(), title="Garages")
    <page of 11 nodes; write it with .save(path)>
    """

    def __init__(self, text: str, scene: Scene) -> None:
        self._text = text
        self._scene = scene

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page. A file that is there is replaced only once it is whole.

        Parameters
        ----------
        path : path
            The file to write.

        Raises
        ------
        OSError
            If the file cannot be written.

        See Also
        --------
        explore : A page to click through.

        Examples
        --------
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     ebsl.explore(ebsl.market_network()).save(f"{folder}/market.html")
        """
        with writing(path) as file:
            file.write(self._text)

    def __repr__(self) -> str:
        return f"<page of {len(self._scene.nodes):,} nodes; write it with .save(path)>"

    def _repr_png_(self) -> bytes:
        """The first view as a static picture, for a notebook."""
        from matplotlib.figure import Figure

        from ._painter import paint

        figure = Figure(figsize=(9, 6), layout="constrained")
        paint(self._scene, figure.add_subplot())
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=80)
        return file.getvalue()

    def _repr_html_(self) -> str:
        """The page in a frame, for a notebook."""
        # In a frame of its own, a page clashes with nothing. Viewers that take frames
        # out, as GitHub and untrusted notebooks do, show the picture under it.
        picture = base64.b64encode(self._repr_png_()).decode()
        return (
            '<div style="position:relative;height:680px">'
            f'<img alt="The trust network" src="data:image/png;base64,{picture}" '
            'style="max-width:100%;max-height:100%">'
            '<iframe title="Explore the trust network" '
            f'srcdoc="{html.escape(self._text)}" '
            'sandbox="allow-scripts" style="position:absolute;inset:0;width:100%;'
            'height:100%;border:1px solid #ccc;box-sizing:border-box"></iframe></div>'
        )


@takes_model()
def explore(
    G: Ratings,
    source: Node = COMMUNITY,
    *,
    target: Node | None = None,
    title: str | None = None,
    sources: Iterable[Node] | None = None,
    seeds_from: str | None = None,
    pos: Mapping[Node, Any] | None = None,
    max_nodes: int = 10_000,
    labels: Mapping[Any, Any] | None = None,
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Page:
    """A page on which to search the network, choose a node, and see why it is trusted.

    It is one HTML file, and needs no server, kernel or network. Menus switch among
    the observers, and among the paper's EBSL, the robust rule and the plain sum. All
    figures are worked out here, in Python. The page's address holds the view, so Back
    returns to the last one and a link opens the same. It needs the extra ``explore``.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node, default `COMMUNITY`
        The observer whose view the page opens with.
    target : node, optional
        The node that it opens on. A link that ends in ``#node`` does the same.
    title : str, default "Trust network"
        The page's heading.
    sources : list of nodes, optional
        Further observers for the menu. By default everybody, for up to 30 users.
        Each adds about 15 bytes an edge.
    seeds_from : str, optional
        Where the seeds come from, such as "the raters' track record". The page says
        that in the place of their names.
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    max_nodes : int, default 10,000
        Past this many nodes, or six times as many edges, the page keeps those that
        matter most to `source`, and says so. Its verdicts still come from all.

    Returns
    -------
    Page
        It shows itself in a notebook, and has ``save(path)``.

    Other Parameters
    ----------------
    labels : dict, optional
        From node to the text that stands for it.
    trust : {"functional", "referral"}, optional
        A node that is both a user and a thing has two verdicts on the page. This
        chooses the one that colours it and opens first; by default the functional one.
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    Warns
    -----
    UserWarning
        If the page opens on the community's view, and that has no evidence for most of
        the rated nodes.

    See Also
    --------
    draw_trust_network : A network, shaded by opinions.

    Examples
    --------
    >>> ebsl.explore(ebsl.market_network(), "ada")
    <page of 11 nodes; write it with .save(path)>
    """
    require("bokeh", "explore", "explore()")
    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    network = snapshot.network
    picture = PictureOptions(labels=labels)
    if not network.size:
        raise ValueError("the network has no nodes to explore")

    observers = _observers_on_menu(network, source, sources)
    target_position = None
    if target is not None:
        target_position = network.find(target, "target")
    if title is None:
        title = "Trust network"
    if seeds_from is not None:
        seeds_from = str(seeds_from)
        if snapshot.settings.seeds is None:
            raise ValueError("seeds_from= describes the seeds, but there are none")

    page_content = content.gather(
        snapshot,
        observers,
        target=target_position,
        trust=trust,
        title=str(title),
        seeds_from=seeds_from,
        pos=pos,
        max_nodes=check.count("max_nodes", max_nodes, 1),
        picture=picture,
    )
    if source is COMMUNITY:
        functional = _opens_on_things(network, target, trust)
        warn_of_narrow_view(snapshot.solution(COMMUNITY, functional))
    return Page(document.assemble(page_content), page_content.scene)


def _opens_on_things(network: Network, target: Node | None, trust: str | None) -> bool:
    """Whether the page is mainly about functional trust."""
    if target is not None or trust is not None:
        return network.asks_functional(target, trust)
    return len(network.functional) > len(network.referral)


def _observers_on_menu(
    network: Network, source: Node, sources: Iterable[Node] | None
) -> list[int]:
    """The positions of `source` and then of the other observers, each once."""
    nodes = [source]
    if sources is None:
        if len(network.users) <= _FEW_USERS:
            nodes.append(COMMUNITY)
            nodes += network.names(network.users)
    elif isinstance(sources, str) or not isinstance(sources, Iterable):
        raise ValueError(f"sources must be a list of nodes, such as [{sources!r}]")
    else:
        nodes.extend(sources)
    positions = [network.observer(node) for node in nodes]
    return list(dict.fromkeys(positions))
