"""The ids of a picture's parts, which must not repeat in a saved SVG file.

Each part gets the name of its role as its ``gid``, such as "name". The first part in a
figure keeps that id. The next ones get "name-2", "name-3" and so on.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import wraps
from itertools import count
from typing import Any, cast

from .._common.options import F


def with_unique_ids(draw: F) -> F:
    """A decorator that numbers the ids of what a function draws on its axes."""

    @wraps(draw)
    def draw_and_number(*args: Any, **keywords: Any) -> Any:
        from matplotlib.axes import Axes

        given_ax = keywords.get("ax")
        earlier_parts = set()
        if isinstance(given_ax, Axes):
            earlier_parts = set(given_ax.get_children())
        ax = draw(*args, **keywords)
        if isinstance(ax, Axes):  # an animation numbers each frame itself
            number_ids(ax, new_parts(ax, earlier_parts))
        return ax

    return cast(F, draw_and_number)


def new_parts(ax: Any, earlier_parts: Collection[Any]) -> list[Any]:
    """The artists that have been added to the axes."""
    return [part for part in ax.get_children() if part not in earlier_parts]


def number_ids(ax: Any, parts: Iterable[Any]) -> None:
    """Give each of these `parts` that has an id one that is unique in the figure."""
    roles = {part: part.get_gid() for part in parts if part.get_gid()}
    figure = ax.figure.figure  # the figure itself, also for a subfigure
    taken = {part.get_gid() for part in _parts_of(figure) if part not in roles}
    candidates = {role: _ids_for(role) for role in roles.values()}
    for part, role in roles.items():
        part.set_gid(next(gid for gid in candidates[role] if gid not in taken))


def _parts_of(figure: Any) -> Iterator[Any]:
    """The artists of a figure and of each of its panels."""
    yield from figure.get_children()
    for ax in figure.axes:
        yield from ax.get_children()


def _ids_for(role: str) -> Iterator[str]:
    """The ids that the parts with this role get, in turn."""
    yield role
    for number in count(2):
        yield f"{role}-{number}"
