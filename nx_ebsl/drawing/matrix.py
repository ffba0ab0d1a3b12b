"""Evidence as a matrix in shades of grey."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Floats, Ints, Node
from ..evidence._edges import FUNCTIONAL, REFERRAL
from ..evidence._network import Network
from ..model._calls import Ratings, snapshot_of
from ..model._settings import OF_THE_RULE
from ..results import OpinionMatrix
from ..results.mappings import blocked_in
from ._options import (
    NameOptions,
    draws_model,
    picture_of,
    refuse_with_result,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._style import Style

__all__ = ["draw_evidence_matrix"]

#: More cells a side than this would be smaller than a pixel, and get lost.
_MOST_CELLS = 400
#: An axis with more nodes than this does not name them.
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

    A cell has the background's colour for no evidence, and the text's colour at `vmax`,
    on a scale of ``log(1 + evidence)``. Beyond 400 rows or columns, a cell shows the
    largest amount among neighbouring pairs. The column of a blocked node is hatched.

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
        The settings of `TrustModel` that choose the ratings; and ``title``, ``labels``,
        ``font_size``, ``font_family`` and ``parse_math``, as in `draw_trust_network`.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.

    See Also
    --------
    ebsl_reputation : Trust in what users report.

    Examples
    --------
    >>> R = ebsl.ebsl_reputation(ebsl.bridge_network())
    >>> ax = ebsl.draw_evidence_matrix(R, amount="total")
    """
    picture = picture_of(options)
    check.one_of("trust", trust, (FUNCTIONAL, REFERRAL, None))
    check.one_of("amount", amount, ("positive", "negative", "total"))
    if isinstance(G_or_result, OpinionMatrix):
        # These two only name a graph's attributes, so they do no harm here.
        options.pop("evidence", None)
        options.pop("kind", None)
        refuse_with_result(G_or_result, **options)
        blocked = _blocked_targets(G_or_result)
        cells, rows, columns = _from_result(G_or_result, amount, blocked)
    elif isinstance(G_or_result, Ratings):
        network = snapshot_of(G_or_result, **options).network
        blocked = set()
        cells, rows, columns = _from_graph(network, amount, trust)
    else:
        kind = type(G_or_result).__name__
        raise TypeError(f"expected a graph or a result for all pairs, got {kind}")
    largest = float(cells.max(initial=0))
    if vmax is not None:
        top = check.positive("vmax", vmax)
    elif largest > 0:
        top = largest
    else:
        top = 1
    from matplotlib.colors import FuncNorm

    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (6, 5), picture)
    earlier = EarlierLimits(ax)
    image = ax.imshow(
        cells if cells.size else np.zeros((1, 1)),
        cmap="gray_r" if style.has_light_paper else "gray",
        norm=FuncNorm((np.log1p, np.expm1), vmin=0, vmax=top),
        extent=(-0.5, max(len(columns), 1) - 0.5, max(len(rows), 1) - 0.5, -0.5),
        origin="upper",
        interpolation="nearest",
        aspect="equal" if len(rows) == len(columns) else "auto",
    )
    _hatch_columns(ax, style, columns, blocked)
    # An image sets the limits only where nobody has set any.
    left, right, bottom, top_edge = image.get_extent()
    ax.set(xlim=(left, right), ylim=(bottom, top_edge))
    earlier.include()
    ax.grid(False)
    ax.set(xlabel="target", ylabel="observer")
    column_names = [picture.name(node) for node in columns]
    for place, node in enumerate(columns):
        if node in blocked:
            column_names[place] += " (blocked)"
    _name_ticks(ax.xaxis, column_names, style, may_turn=True)
    _name_ticks(ax.yaxis, [picture.name(node) for node in rows], style, may_turn=False)
    if colorbar:
        bar = ax.figure.colorbar(
            image,
            ax=ax,
            ticks=_colorbar_ticks(top),
            extend="max" if largest > top else "neither",
            format="%g",
            label=f"{amount} evidence",
            shrink=0.85,
        )
        canvas.restyle_axis_text(bar.ax, style, picture)
    return ax


def _blocked_targets(result: OpinionMatrix) -> set[Node]:
    """The targets whose evidence nobody gave, since it only puts them last."""
    for observer in result:  # all rows have the same
        return set(blocked_in(result[observer]))
    return set()


def _hatch_columns(
    ax: Axes, style: Style, columns: list[Node], blocked: set[Node]
) -> None:
    """Hatch the columns of the blocked nodes."""
    look: Any = {"hatch": "///", "fill": False, "edgecolor": style.faint, "lw": 0}
    for place, node in enumerate(columns):
        if node in blocked:
            ax.axvspan(place - 0.5, place + 0.5, gid="blocked", **look)


def _name_ticks(axis: Any, names: list[str], style: Style, may_turn: bool) -> None:
    """Name the nodes along an axis, if they are few. Long names may stand upright."""
    if len(names) > _MOST_NAMES:
        axis.set_label_text(f"{axis.get_label_text()}, in graph order")
        return
    has_long_name = any(len(name) > 2 for name in names)
    rotation = 90 if may_turn and has_long_name else 0
    look = style.text("".join(names), rotation=rotation)
    axis.set_ticks(range(len(names)), names, **look)


def _colorbar_ticks(top: float) -> list[float]:
    """0 and up to eight powers of ten; or the middle and the top of a short scale."""
    if top < 10:
        return [0, top / 2, top]
    exponents = np.arange(int(np.log10(top)) + 1)
    stride = len(exponents) // 8 + 1
    powers = 10.0 ** exponents[::stride]
    return [0, *powers]


def _evidence(p: Floats, n: Floats, amount: str) -> Floats:
    """The positive, the negative or the total evidence."""
    if amount == "positive":
        return p
    if amount == "negative":
        return n
    return p + n


def _cells_of(node_count: int) -> Ints:
    """The cell of each node along an axis. Of many nodes, neighbours share one."""
    cell_count = min(node_count, _MOST_CELLS)
    return np.arange(node_count) * cell_count // max(node_count, 1)


def _empty_cells(row_count: int, column_count: int) -> Floats:
    """The cells for so many observers and targets."""
    return np.zeros((min(row_count, _MOST_CELLS), min(column_count, _MOST_CELLS)))


def _from_result(
    result: OpinionMatrix, amount: str, blocked: set[Node]
) -> tuple[Floats, list[Node], list[Node]]:
    """The cells of the final evidence, and the nodes of the rows and the columns."""
    rows = list(result)
    columns = list(result._targets)  # noqa: SLF001 - without rows, only this has them
    cells = _empty_cells(len(rows), len(columns))
    _, first_columns = np.unique(_cells_of(len(columns)), return_index=True)
    is_blocked = np.array([node in blocked for node in columns], dtype=bool)
    # Row by row, so that the total of a large result needs no second matrix.
    for cell, p, n in zip(_cells_of(len(rows)), result.p, result.n, strict=True):
        evidence = np.where(is_blocked, 0, _evidence(p, n, amount))
        largest = np.maximum.reduceat(evidence, first_columns)
        cells[cell] = np.maximum(cells[cell], largest)
    return cells, rows, columns


def _from_graph(
    network: Network, amount: str, trust: str | None
) -> tuple[Floats, list[Node], list[Node]]:
    """The cells of the direct evidence, and the nodes of the rows and the columns."""
    if trust is None:
        functional = len(network.referral) == 0 and len(network.functional) > 0
    else:
        functional = trust == FUNCTIONAL
    edges = network.edges(functional)
    users = network.users
    subjects = network.subjects(functional)
    cells = _empty_cells(len(users), len(subjects))
    rows = _cells_of(len(users))[np.searchsorted(users, edges.source)]
    columns = _cells_of(len(subjects))[np.searchsorted(subjects, edges.target)]
    np.maximum.at(cells, (rows, columns), _evidence(edges.p, edges.n, amount))
    return cells, network.names(users), network.names(subjects)
