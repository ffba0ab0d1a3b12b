"""The forms in which a caller can give the opinions to draw."""

from collections.abc import Mapping
from typing import Any

from ..algebra.opinion import Opinion
from ..results.mappings import blocked_in
from ._options import PictureOptions


def labelled(opinions: Any) -> list[tuple[Any, Any]]:
    """Pairs of a label, or None, and an opinion. The opinions are not checked."""
    if isinstance(opinions, Opinion):
        return [(None, opinions)]
    if isinstance(opinions, Mapping):
        return list(opinions.items())
    pairs = []
    for entry in opinions:
        is_pair = isinstance(entry, tuple) and len(entry) == 2
        pairs.append(entry if is_pair else (None, entry))
    return pairs


def name_of(label: Any, opinions: Any, picture: PictureOptions) -> str:
    """The text for one of the labels of the `opinions`.

    The caller wrote the keys of a dict, so they may hold maths. Those of a result are
    names from the data.
    """
    return picture.name(label, is_label=isinstance(opinions, dict))


def blocked_labels(opinions: Any) -> dict[Any, str]:
    """What to say of each label whose opinion only stands in for a blocked node.

    A result knows these. A plain list or dict of opinions does not.
    """
    blocked = blocked_in(opinions)
    # If all opinions are about one blocked node, their labels name the observers.
    is_about_one_node = blocked is opinions
    return dict.fromkeys(blocked, "target blocked" if is_about_one_node else "blocked")
