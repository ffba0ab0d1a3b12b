"""The options that pictures share. `draw_trust_network` describes them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import Field, fields, make_dataclass
from typing import Any, TypedDict

from .._common import check
from .._common.options import F, takes
from .._common.types import Node
from ..evidence.community import COMMUNITY
from ..model._calls import snapshot_of, takes_model
from ..model._settings import Settings
from ..model._snapshot import Snapshot
from ..results._tables import printable
from ._ids import with_unique_ids


class FontOptions(TypedDict, total=False):
    """The options that every picture takes."""

    title: str | None
    font_size: Any
    font_family: Any
    parse_math: bool


class NameOptions(FontOptions, total=False):
    """The options of a picture that names nodes."""

    labels: Mapping[Any, Any] | None


class NetworkOptions(NameOptions, total=False):
    """The options of a picture of a network."""

    highlight: Any
    edge_labels: str | Mapping[Any, Any] | None
    key: bool
    # The keywords of `nx.draw_networkx`.
    with_labels: bool | None
    node_size: Any
    node_color: Any
    node_shape: Any
    cmap: Any
    vmin: float | None
    vmax: float | None
    linewidths: Any
    edgecolors: Any
    alpha: Any
    edgelist: Any
    width: Any
    edge_color: Any
    edge_cmap: Any
    edge_vmin: float | None
    edge_vmax: float | None
    style: Any
    arrows: bool | None
    arrowsize: Any
    arrowstyle: Any
    connectionstyle: Any
    min_source_margin: Any
    min_target_margin: Any
    font_color: Any
    font_weight: Any
    bbox: dict[str, Any] | None
    horizontalalignment: str | None
    verticalalignment: str | None
    clip_on: bool | None
    label: str | None
    margins: Any
    hide_ticks: bool


_DEFAULTS = dict.fromkeys(NetworkOptions.__annotations__) | {
    "edge_labels": "auto",
    "key": True,
    "parse_math": False,
    "hide_ticks": True,
}


class PictureOptions:
    """How a picture looks. Each of the `NetworkOptions` is an attribute."""

    def __init__(self, **given: Any) -> None:
        vars(self).update(given)
        if not isinstance(self.labels, Mapping | None):
            raise ValueError(
                f"labels must be a dict from node to text, got {self.labels!r}"
            )
        if not isinstance(self.title, str | None):
            raise ValueError(
                f'title must be a text, "" for no title, or None for the default; '
                f"got {self.title!r}"
            )
        for name in ("parse_math", "hide_ticks", "arrows"):
            if given.get(name) is not None:
                check.flag(name, given[name])

    def __getattr__(self, name: str) -> Any:
        """The default of an option that was not given."""
        if name not in _DEFAULTS:
            raise AttributeError(name)
        return _DEFAULTS[name]

    def without_dicts(self) -> "PictureOptions":
        """The options for the whole picture. A dict is about single nodes or edges."""
        shared = {
            name: value
            for name, value in vars(self).items()
            if not isinstance(value, Mapping)
        }
        return PictureOptions(**shared)

    def name(self, node: Node, is_label: bool = False) -> str:
        """The caller's label for a node, or else its name, which is never maths.

        With `is_label`, the node is itself a label that the caller wrote.
        """
        if self.labels and node in self.labels:
            return self.label_text(self.labels[node])
        if is_label:
            return self.label_text(node)
        return self._escaped(printable(node))

    def label_text(self, label: Any) -> str:
        """A label that the caller wrote. Its line breaks stay, and its maths may."""
        text = "\n".join(map(printable, str(label).split("\n")))
        # A lone dollar sign could pair up with another label's in a title.
        return self._escaped(text) if text.count("$") == 1 else text

    def _escaped(self, text: str) -> str:
        """The text, in a form that matplotlib will not typeset as maths."""
        return text.replace("$", r"\$") if self.parse_math else text

    def observer_name(self, source: Node) -> str:
        """What to call an observer in a sentence."""
        has_label = self.labels is not None and source in self.labels
        if source is COMMUNITY and not has_label:
            return "the community"
        return self.name(source)

    def method_seen_by(self, source: Node, settings: Settings) -> str:
        """Words that name the method and the observer."""
        return f"{method_of(settings)}, as {self.observer_name(source)} sees it"

    def whose_view(self, source: Node, rule: Settings | str) -> str:
        """A line of a title, which names the observer and the rule, and any caution.

        The `rule` is the settings; or a result's own words, which are shown unchanged.
        """
        if isinstance(rule, Settings):
            view = self.method_seen_by(source, rule)
            caution = rule.caution(source)
            return f"{view}; {caution}" if caution else view
        view = f"EBSL, as {self.observer_name(source)} sees it"
        if not rule:  # an early release stored none
            return view
        return f"{view} ({rule})"


def method_of(settings: Settings) -> str:
    """The method's name in a title. What is at its default goes without saying."""
    method = "EBSL by the robust rule" if settings.robust else "EBSL"
    return method + settings.rule_details()


def _fields_of(family: Any) -> list[Field[Any]]:
    """The options of one of the `TypedDict`s above, as fields with their defaults."""
    declared = [(name, Any, _DEFAULTS[name]) for name in family.__annotations__]
    return list(fields(make_dataclass(family.__name__, declared)))


def drawing_options(family: Any) -> Callable[[F], F]:
    """A decorator for a function that draws a result, and takes these options."""
    add_options = takes(_fields_of(family))
    return lambda draw: add_options(with_unique_ids(draw))


def draws_model(
    family: Any, refuses: Collection[str] = (), ignores: Collection[str] = ()
) -> Callable[[F], F]:
    """A decorator for a function that takes these options and a model's settings."""
    add_options = takes_model(refuses, ignores, _fields_of(family))
    return lambda draw: add_options(with_unique_ids(draw))


def picture_of(options: dict[str, Any]) -> PictureOptions:
    """Take the picture's options out of some keywords, and leave the settings."""
    given = {name: options.pop(name) for name in _DEFAULTS if name in options}
    return PictureOptions(**given)


def snapshot_and_picture(G: Any, **options: Any) -> tuple[Snapshot, PictureOptions]:
    """Split a call's keywords: the network under its settings, and how it looks."""
    picture = picture_of(options)
    return snapshot_of(G, **options), picture


def refuse_with_result(result: Any, **given: Any) -> None:
    """A result is drawn as it is, so no part of the question may be given again."""
    kind = type(result).__name__
    for name, value in given.items():
        if value is not None:
            raise ValueError(f"{name} has no meaning for a {kind}; leave it out")
