"""The Beta distributions behind opinions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Floats
from ..algebra.opinion import Opinion, _require_opinions
from ._options import NameOptions, PictureOptions, drawing_options
from .triangle import _labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_beta"]

_MOST, _DASHES = 20, ("-", "--", "-.", ":")


@drawing_options(NameOptions)
def draw_beta(
    opinions: Opinion | Iterable[Opinion] | Mapping[Any, Any],
    *,
    ax: Axes | None = None,
    level: float = 0.95,
    **options: Unpack[NameOptions],
) -> Axes:
    """Draw the density of the true rate behind each opinion.

    It is that of ``Beta(p + c*a, n + c*(1 - a))``. Under the curves, a mark shows each
    expectation, and a bar its credible interval. An opinion that leaves no doubt about
    the rate is an upright line.

    Parameters
    ----------
    opinions : Opinion, list of them, or mapping from label to Opinion
        At most 20. A row's `ranked` list works too.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    level : float, default 0.95
        The level of the intervals.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Other Parameters
    ----------------
    **options
        ``labels``, ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`. The keys of a dict are labels.

    Raises
    ------
    ValueError
        If there are no opinions, or too many to tell apart.

    See Also
    --------
    Opinion.interval : The figures behind a bar.

    Examples
    --------
    >>> ax = ebsl.draw_beta({"3 of 4": ebsl.Opinion.from_evidence(3, 1)})
    """
    check.proper_fraction("level", level)
    pairs, picture = _labelled(opinions), PictureOptions(**options)
    _require_opinions(*(x for _, x in pairs))
    if not 0 < len(pairs) <= _MOST:
        raise ValueError(
            f"opinions has {len(pairs):,} entries, and must have 1 to {_MOST}; of a "
            "row, draw row.ranked(5)"
        )
    from . import _canvas as canvas

    ax, style = canvas.start(ax, (7, 4 + 0.15 * len(pairs)), picture)
    curves = [_density(x) for _, x in pairs]
    # A density can be infinite at an end, so the height goes by the rest.
    peaks = [_peak(x, *curve) for (_, x), curve in zip(pairs, curves, strict=True)]
    top = 1.1 * max([1.5, *(min(x, 12 * min(filter(None, peaks))) for x in peaks if x)])
    gap, lines, texts = top / 16, [], []
    looks = zip(pairs, curves, style.lines(), strict=False)
    for i, ((name, x), (rate, density), look) in enumerate(looks, 1):
        mean, (low, high) = x.expectation(), x.interval(level)
        plain: Any = look | {"marker": "", "linestyle": _DASHES[(i - 1) % 4]}
        points = (rate, density) if len(rate) else ([mean, mean], [0, top])
        ax.plot(*points, gid="density", **plain)
        ax.plot([low, high], [-i * gap] * 2, gid="interval", **plain)
        lines += ax.plot(
            mean, -i * gap, gid="expectation", clip_on=False, **plain | look
        )
        figures = f"{mean:.2f} ({low:.2f} to {high:.2f})"
        label = picture.name(name, is_label=isinstance(opinions, dict))
        texts.append(figures if name is None else f"{label}: {figures}")
    ax.axhline(0, color=style.faint, linewidth=0.6)
    bottom = -(len(pairs) + 0.8) * gap
    ax.set(xlim=(-0.01, 1.01), ylim=(bottom, top), ylabel="density")
    ax.set_yticks([y for y in ax.get_yticks() if 0 <= y <= top])
    caption = f"true rate; below, its expectation and {level:.0%} interval"
    caption = style.wrap(caption, 0.9 * style.size, canvas.size_in_points(ax)[0])
    ax.set_xlabel(caption, fontsize=0.9 * style.size)
    # The legend stands inside the axes, above the curves, so it takes no room from
    # other panels. Its type is as large as fits.
    width, height = canvas.settled_size(ax)
    entry = max(style.measure(text, 1)[0] for text in texts) + 4.5
    for size in style.small * 0.92 ** np.arange(7):
        columns = int(np.clip(width / (entry * size), 1, len(texts)))
        share = 1.55 * size * np.ceil(len(texts) / columns) / height
        if entry * size <= width and share < 0.4:
            break
    ax.set_ylim(bottom, bottom + (top - bottom) / (1 - min(share, 0.6)))
    look = canvas.TIGHT_LEGEND | {"handlelength": 3, "fontsize": size, "ncols": columns}
    legend = canvas.legend(
        ax, style, lines, texts, loc="upper right", frameon=True, **look
    )
    legend.set_in_layout(False)
    legend.get_frame().set_linewidth(0)
    return ax


def _density(x: Opinion) -> tuple[Floats, Floats]:
    """Rates and their densities; none if all the mass lies on one rate."""
    from scipy import stats

    alpha, beta = x.p + x.c * x.a, x.n + x.c * (1 - x.a)
    if not (min(alpha, beta) > 0 and alpha + beta < 1e10):
        return np.zeros(0), np.zeros(0)
    # Closer together where the mass is, or a narrow peak would slip through.
    near = np.linspace(*x.interval(0.99999), 200)
    rate = np.union1d(np.linspace(0, 1, 400), near).clip(1e-12, 1 - 1e-12)
    return rate, stats.beta.pdf(rate, alpha, beta)


def _peak(x: Opinion, rate: Floats, density: Floats) -> float:
    has_pole = min(x.p + x.c * x.a, x.n + x.c * (1 - x.a)) < 1
    inner = abs(rate - 0.5) < (0.48 if has_pole else 1)
    return float(max(density[inner].max(initial=0), has_pole * bool(len(rate))))
