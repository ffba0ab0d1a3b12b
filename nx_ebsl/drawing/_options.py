"""The options that pictures share."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypedDict

from .._common import check
from .._common.options import F, check_fields, fields_of, option, takes
from .._common.types import Node
from ..model._model import snapshot_of, takes_model
from ..model._snapshot import Snapshot
from ..results._tables import printable


class FontOptions(TypedDict, total=False):
    font_size: float | str | None
    font_family: str | list[str] | None


class NameOptions(FontOptions, total=False):
    labels: Mapping[Any, Any] | None


class NetworkOptions(NameOptions, total=False):
    with_labels: bool | None
    edge_labels: str | Mapping[Any, Any] | None
    key: bool
    node_size: Any
    node_color: Any
    width: Any


def _labels(name: str, value: Any) -> Any:
    if not isinstance(value, Mapping):
        raise ValueError(f"{name} must be a dict from node to text, got {value!r}")
    return value


def _edge_labels(name: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "evidence" if value else None
    if isinstance(value, Mapping):
        return value
    return check.one_of(
        f"{name}, if no dict,", value, ("auto", "evidence", "opinion", "none", None)
    )


def _font_size(name: str, value: Any) -> Any:
    return value if isinstance(value, str) else check.positive(name, value)


@dataclass(frozen=True)
class PictureOptions:
    """How a picture looks. `draw_trust_network` describes each option."""

    with_labels: bool | None = None
    labels: Any = option(None, _labels)
    edge_labels: Any = option("auto", _edge_labels)
    key: bool = True
    node_size: Any = None
    node_color: Any = None
    width: Any = None
    font_size: Any = option(None, _font_size)
    font_family: Any = None

    def __post_init__(self) -> None:
        check_fields(self)

    def name(self, node: Node) -> str:
        if self.labels and node in self.labels:  # the user's own line breaks stay
            return "\n".join(map(printable, str(self.labels[node]).split("\n")))
        return printable(node)


def drawing_options(family: Any) -> Callable[[F], F]:
    """A decorator for a function that draws a result, with these of the options."""
    return takes(fields_of(PictureOptions, family))


def draws_model(
    family: Any, refuses: Collection[str] = (), ignores: Collection[str] = ()
) -> Callable[[F], F]:
    """The same for a function that takes a model's settings too."""
    return takes_model(refuses, ignores, fields_of(PictureOptions, family))


def picture_of(options: dict[str, Any]) -> PictureOptions:
    """Take the picture's options out of some keywords, and leave the settings."""
    names = [x.name for x in fields(PictureOptions) if x.name in options]
    return PictureOptions(**{name: options.pop(name) for name in names})


def model_and_picture(G: Any, **options: Any) -> tuple[Snapshot, PictureOptions]:
    picture = picture_of(options)
    return snapshot_of(G, **options), picture


def refuse_with_result(result: Any, **given: Any) -> None:
    """A result is drawn as it is, so no part of the question may be given again."""
    for name in (name for name, x in given.items() if x is not None):
        raise ValueError(
            f"{name} has no meaning for a {type(result).__name__}; leave it out"
        )
