"""Evidence as a matrix in shades of grey."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Floats, Ints, Node
from ..evidence._edges import FUNCTIONAL, REFERRAL
from ..evidence._network import Network
from ..model._model import Ratings, snapshot_of
from ..model._settings import OF_THE_RULE
from ..results import OpinionMatrix
from ._options import NameOptions, draws_model, picture_of, refuse_with_result
from .colors import lightness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_evidence_matrix"]

#: More cells a side than this would be smaller than a pixel, and get lost.
_MOST_CELLS = 400
_MOST_NAMES = 30


@draws_model(NameOptions, ignores=OF_THE_RULE)
def draw_evidence_matrix(
    G_or_result: Ratings | OpinionMatrix,
    *,
    ax: Axes | None = None,
    amount: str = "positive",
    vmax: float | None = None,
    colorbar: bool = True,
    trust: str | None = None,
    **options: Any,
) -> Axes:
    """Draw the evidence of each observer (row) about each target (column).

    The shade runs from the paper's, for none, to the ink's at `vmax`, on a scale of
    ``log(1 + evidence)``. Beyond 400 rows or columns, a cell shows the largest amount
    among neighbouring pairs.

    Parameters
    ----------
    G_or_result : NetworkX graph, EvidenceLog, TrustModel, or a result for all pairs
        The direct evidence, or the final evidence.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    amount : {"positive", "negative", "total"}
        The evidence to show.
    vmax : float, optional
        By default the largest amount. Give panels the same one to compare them.
    colorbar : bool, default True
        Draw the scale of the greys.
    trust : {"referral", "functional"}, optional
        For a graph: which edges. By default the referral ones, if it has any.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        The settings of `TrustModel` that choose the ratings; and ``labels``,
        ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.

    See Also
    --------
    ebsl_reputation : Trust in users' word.

    Examples
    --------
    >>> R = ebsl.ebsl_reputation(ebsl.bridge_network())
    >>> ax = ebsl.draw_evidence_matrix(R, amount="total")
    """
    picture = picture_of(options)
    check.one_of("trust", trust, (FUNCTIONAL, REFERRAL, None))
    check.one_of("amount", amount, ("positive", "negative", "total"))
    if isinstance(G_or_result, OpinionMatrix):
        settings = {k: x for k, x in options.items() if k not in ("evidence", "kind")}
        refuse_with_result(G_or_result, **settings)
        cells, rows, columns = _from_result(G_or_result, amount)
    elif isinstance(G_or_result, Ratings):
        network = snapshot_of(G_or_result, **options).network
        cells, rows, columns = _from_graph(network, amount, trust)
    else:
        kind = type(G_or_result).__name__
        raise TypeError(f"expected a graph or a result for all pairs, got {kind}")
    largest = float(cells.max(initial=0))
    top = (largest or 1) if vmax is None else check.positive("vmax", vmax)
    from matplotlib.colors import FuncNorm

    from . import _canvas as canvas

    ax, style = canvas.start(ax, (6, 5), picture)
    image = ax.imshow(
        cells if cells.size else np.zeros((1, 1)),
        cmap="gray_r" if lightness(style.paper) > 0.5 else "gray",
        norm=FuncNorm((np.log1p, np.expm1), vmin=0, vmax=top),
        extent=(-0.5, max(len(columns), 1) - 0.5, max(len(rows), 1) - 0.5, -0.5),
        origin="upper",
        interpolation="nearest",
        aspect="equal" if len(rows) == len(columns) else "auto",
    )
    ax.grid(False)
    ax.set(xlabel="target", ylabel="observer")
    for axis, nodes in ((ax.xaxis, columns), (ax.yaxis, rows)):
        if len(nodes) <= _MOST_NAMES:
            names = list(map(picture.name, nodes))
            upright = axis is ax.xaxis and max(map(len, names), default=0) > 2
            look = style.text("".join(names), rotation=90 * upright)
            axis.set_ticks(range(len(nodes)), names, **look)
        else:
            axis.set_label_text(f"{axis.get_label_text()}, in graph order")
    if colorbar:
        powers = np.arange(int(np.log10(top)) + 1)
        ticks = 10.0 ** powers[:: len(powers) // 8 + 1] if top >= 10 else [top / 2, top]
        extend = "max" if largest > top else "neither"
        look = {"format": "%g", "label": f"{amount} evidence", "shrink": 0.85}
        ax.figure.colorbar(image, ax=ax, ticks=[0, *ticks], extend=extend, **look)
    return ax


def _pick(p: Floats, n: Floats, amount: str) -> Floats:
    return p if amount == "positive" else n if amount == "negative" else p + n


def _cell_of(count: int) -> Ints:
    return np.arange(count) * min(count, _MOST_CELLS) // max(count, 1)


def _blank(rows: int, columns: int) -> Floats:
    return np.zeros((min(rows, _MOST_CELLS), min(columns, _MOST_CELLS)))


def _from_result(
    result: OpinionMatrix, amount: str
) -> tuple[Floats, list[Node], list[Node]]:
    rows, columns = list(result), list(result._targets)  # noqa: SLF001
    cells = _blank(len(rows), len(columns))
    starts = np.unique(_cell_of(len(columns)), return_index=True)[1]
    for cell, p, n in zip(_cell_of(len(rows)), result.p, result.n, strict=True):
        row = np.maximum.reduceat(_pick(p, n, amount), starts)
        cells[cell] = np.maximum(cells[cell], row)
    return cells, rows, columns


def _from_graph(
    network: Network, amount: str, trust: str | None
) -> tuple[Floats, list[Node], list[Node]]:
    functional = trust == FUNCTIONAL or (
        trust != REFERRAL and len(network.functional) > 0 == len(network.referral)
    )
    edges = network.edges(functional)
    users, subjects = network.users, network.subjects(functional)
    cells = _blank(len(users), len(subjects))
    row, column = (
        _cell_of(len(nodes))[np.searchsorted(nodes, ends)]
        for nodes, ends in ((users, edges.source), (subjects, edges.target))
    )
    np.maximum.at(cells, (row, column), _pick(edges.p, edges.n, amount))
    return cells, network.names(users), network.names(subjects)
