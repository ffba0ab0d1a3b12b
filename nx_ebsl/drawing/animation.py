"""Evidence as it spreads through a network."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Node
from ..model._model import Ratings
from ._links import links_of
from ._options import NetworkOptions, draws_model, model_and_picture
from ._scene import compose
from ._verdicts import marks_of, spreading

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes

__all__ = ["animate_trust_network"]


@draws_model(NetworkOptions)
def animate_trust_network(
    G: Ratings,
    pos: Mapping[Node, Any] | None = None,
    *,
    source: Node,
    ax: Axes | None = None,
    max_steps: int = 20,
    interval: float = 1000,
    show_verdicts: bool = False,
    trust: str | None = None,
    **options: Any,
) -> FuncAnimation:
    """Show evidence spreading from `source`, one edge further in each step.

    The nodes stay in their places. Each is shaded by the observer's opinion after that
    step: functional trust for a proposition, and else reputation.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network.
    pos : dict, optional
        From node to ``(x, y)``. By default `trust_layout`.
    source : node
        The observer, or `COMMUNITY`.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.
    max_steps : int, default 20
        The most steps to show. The last frame always has the final opinions.
    interval : float, default 1000
        The milliseconds for each frame.
    show_verdicts : bool, default False
        Write the observer's expectation beside each named node.

    Returns
    -------
    matplotlib.animation.FuncAnimation
        It plays in a notebook. ``save("spread.gif")`` needs no further install.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    **options
        Any setting of `TrustModel`, and the options of `draw_trust_network` for how it
        looks.

    Raises
    ------
    NodeNotFound
        If `source` is not in `G`.

    See Also
    --------
    ebsl_iterations : The reputations after each step, as numbers.

    Examples
    --------
    >>> movie = ebsl.animate_trust_network(ebsl.loop_network(), source=1, max_steps=2)
    >>> page = movie.to_jshtml()
    """
    model, picture = model_and_picture(G, **options)
    network, marks = model.network, marks_of(model, source)
    check.positive("interval", interval)
    steps = spreading(model, source, trust, check.count("max_steps", max_steps))
    links, shown = links_of(model, picture), np.arange(network.size)
    final = compose(network, links, shown, pos, picture, marks, model.settings.c)
    final.verdicts, final.show_verdicts = steps[-1], show_verdicts
    view = picture.whose_view(source, model.settings.rule_for(source))
    final.title = f"The final opinions\n{view}"
    from ._movie import Movie
    from ._painter import paint

    axes = paint(final, ax)
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}

    def show(i: int) -> list[Any]:
        # Clearing the axes would also remove a title that the user has set.
        for artist in (*axes.collections, *axes.texts, *axes.artists, *axes.child_axes):
            artist.remove()
        scene = replace(
            final, verdicts=steps[i], title=f"Step {i}\n{view}", key_of=final
        )
        paint(final if i == len(steps) - 1 else scene, axes).set(**limits)
        return []

    figure: Any = axes.figure.figure  # the figure itself, also for a subfigure
    return Movie(figure, show, len(steps), interval=interval)
