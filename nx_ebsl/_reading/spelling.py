"""The checks on names, for every way in: one name may be two, and two may be one."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from .._common.message import Message
from .._common.types import Node
from ..evidence import _cells as cells
from ..evidence.community import COMMUNITY

#: A log's names, by their `spelling`.
Spellings = dict[Any, tuple[Node, ...]]
#: An integer as a program writes it that held it as a float.
AS_FLOAT = re.compile(r"-?(?:0|[1-9]\d{0,99})\.0+|-?\d(?:\.(\d+))?[eE]\+(\d\d)")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,99}")
_LIST_MARK = re.compile("[,;|]")


def is_name(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return value is not COMMUNITY and not cells.is_empty(value)


def spelling(name: Any) -> Any:
    """What is left of a name without its case, spaces, Unicode form and type."""
    if not isinstance(name, str):
        return name
    key = unicodedata.normalize("NFKC", name).strip()
    if key[-1:].isdigit() and key[0] in "-0123456789":
        if _INTEGER.fullmatch(key):
            return int(key)
        if AS_FLOAT.fullmatch(key):
            return int(key.split(".")[0]) if "+" not in key else float(key)
    return key.casefold() if len(key) > 2 else key  # a and A differ on purpose


def doubt_twins(
    names: Sequence[Node], known: Spellings, among_new: bool = True
) -> list[Message]:
    """Two names that look alike."""
    if not known and (not among_new or _are_plain(names, twins=True)):
        return []
    seen: dict[Any, Node] = {}
    for name in names:
        key = spelling(name)
        old = known.get(key, ())
        twin = old[0] if old else seen.setdefault(key, name) if among_new else name
        if twin != name and name not in old:
            message = f"the names {twin!a} and {name!a} look alike, but are two nodes"
            if old:
                return [Message(message, "if they are one, spell them alike")]
            advice = "spell them alike, or confirm that with {}"
            if type(twin) is not type(name):
                advice = "give all names one type, as with {}"
            return [Message(message, advice, {"nodetype": str})]
    return []


def doubt_lists(names: Collection[Node]) -> list[Message]:
    """A name that is a list of other names."""
    texts = [x for x in names if isinstance(x, str)]
    for name in texts if _LIST_MARK.search("".join(texts)) else ():
        parts = {x.strip(" '\"[](){}") for x in _LIST_MARK.split(name)} - {name}
        if sum(x in names for x in parts) > 1:
            message = f"{name!r} lists several nodes, but was read as the name of one"
            advice = "give each a row of its own, or confirm that with {}"
            return [Message(message, advice, {"nodetype": str})]
    return []


def _are_plain(names: Sequence[Any], twins: bool = False) -> bool:
    """A quick test that spares most logs a check of each name."""
    if (types := set(map(type, names))) != {str}:
        return types <= {int}
    text = "\0".join(names)
    if "+" in text or ".0" in text or not text.isascii():
        return False
    return not twins or len({x.strip().lower() for x in names}) == len(names)


def remember(known: Spellings, names: Sequence[Node]) -> None:
    for name in names:
        key = spelling(name)
        known[key] = (*known.get(key, ()), name)


def doubt_digits(names: Sequence[Any], limit: float = np.inf) -> list[Message]:
    """An id that went through a float. Any number from the `limit` on may have."""

    def is_rounded(name: Any) -> bool:
        if isinstance(name, str):
            x = AS_FLOAT.fullmatch(name) if "." in name or "+" in name else None
            if x and x[2]:
                return min(len(x[1] or ""), 15) < int(x[2])
            return bool(x) and abs(float(name)) >= 2**53
        if isinstance(name, float | np.floating):
            digits = np.finfo(np.asarray(name).dtype).nmant + 1
            return abs(float(name)) >= min(2**digits, limit)
        return isinstance(name, int) and abs(name) >= limit

    if limit == np.inf and _are_plain(names):
        return []
    for name in filter(is_rounded, names):
        message = f"the name {name!r} may have lost digits as a float, so that two ids "
        return [Message(message + "are one node", "keep ids as integers or as text")]
    return []
