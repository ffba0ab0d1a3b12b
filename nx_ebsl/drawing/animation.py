"""Evidence as it spreads through a network."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import check
from .._common.types import Node
from ..algebra._arrays import OpinionArray
from ..model._calls import Ratings
from ._links import links_of
from ._options import NetworkOptions, draws_model, snapshot_and_picture
from ._scene import Scene, compose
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
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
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
    snapshot, picture = snapshot_and_picture(G, **options)
    network = snapshot.network
    marks = marks_of(snapshot, source)
    check.positive("interval", interval)
    steps = spreading(snapshot, source, trust, check.count("max_steps", max_steps))

    links = links_of(snapshot, picture)
    shown = np.arange(network.size)
    scene = compose(network, links, shown, pos, picture, marks, snapshot.settings.c)
    view = picture.whose_view(source, snapshot.settings)
    is_blocked = snapshot.seeding.is_blocked
    scene = replace(scene, show_verdicts=show_verdicts, blocked=is_blocked)
    frames = _frames(scene, steps, view)

    from ._movie import Movie, Stage

    stage = Stage(frames, ax)
    return Movie(stage.figure, stage.show, len(frames), interval=interval)


def _frames(scene: Scene, steps: list[OpinionArray], view: str) -> list[Scene]:
    """A scene for the verdicts of each step. All have the key of the last."""
    final = replace(scene, verdicts=steps[-1], title=f"The final opinions\n{view}")
    frames = [
        replace(scene, verdicts=verdicts, title=f"Step {step}\n{view}", key_of=final)
        for step, verdicts in enumerate(steps[:-1])
    ]
    return [*frames, final]
