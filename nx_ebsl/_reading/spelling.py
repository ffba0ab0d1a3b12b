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
#: An integer as a program writes it that held it as a float: 7.0 or 1.2e+17.
AS_FLOAT = re.compile(
    r"-?(?:0|[1-9]\d{0,99})\.0+"
    r"|-?\d(?:\.(?P<decimals>\d+))?[eE]\+(?P<exponent>\d\d)"
)
_INTEGER = re.compile(r"0|-?[1-9]\d{0,99}")
_LIST_MARK = re.compile("[,;|]")
#: A 64-bit float keeps this many decimals, and every integer below this one.
_FLOAT_DECIMALS = 15
_FLOAT_LIMIT = 2**53


def is_name(value: Any) -> bool:
    """Whether a value can be the name of a node."""
    try:
        hash(value)
    except TypeError:
        return False
    return value is not COMMUNITY and not cells.is_empty(value)


def spelling(name: Any) -> Any:
    """What is left of a name without its case, spaces, Unicode form and type."""
    if not isinstance(name, str):
        return name
    text = unicodedata.normalize("NFKC", name).strip()
    may_be_number = text[-1:].isdigit() and text[0] in "-0123456789"
    if may_be_number:
        if _INTEGER.fullmatch(text):
            return int(text)
        if AS_FLOAT.fullmatch(text):
            if "+" in text:
                return float(text)
            return int(text.split(".")[0])
    if len(text) <= 2:  # a and A differ on purpose
        return text
    return text.casefold()


def remember(known: Spellings, names: Sequence[Node]) -> None:
    """Add some new names to those that are `known`."""
    for name in names:
        key = spelling(name)
        known[key] = (*known.get(key, ()), name)


def twin_warnings(
    names: Sequence[Node], known: Spellings, among_new: bool = True
) -> list[Message]:
    """A warning of the first name that looks like another, if there is one.

    The `names` are compared with the `known` ones, and if `among_new` with each other.
    """
    if not known and (not among_new or _are_plainly_distinct(names)):
        return []
    first_spelled: dict[Any, Node] = {}
    for name in names:
        key = spelling(name)
        old_names = known.get(key)
        if old_names:
            if name not in old_names:
                advice = "if they are one, spell them alike"
                return [Message(_look_alike(old_names[0], name), advice)]
        elif among_new:
            twin = first_spelled.setdefault(key, name)
            if twin != name:
                advice = "spell them alike, or confirm that with {}"
                if type(twin) is not type(name):
                    advice = "give all names one type, as with {}"
                return [Message(_look_alike(twin, name), advice, {"nodetype": str})]
    return []


def _look_alike(first: Node, second: Node) -> str:
    """The text of a warning, with escapes that show how the two differ."""
    return f"the names {first!a} and {second!a} look alike, but are two nodes"


def list_warnings(names: Collection[Node]) -> list[Message]:
    """A warning of the first name that is a list of other names, if there is one."""
    texts = [name for name in names if isinstance(name, str)]
    if not _LIST_MARK.search("".join(texts)):
        return []
    for name in texts:
        parts = {part.strip(" '\"[](){}") for part in _LIST_MARK.split(name)}
        listed_nodes = [part for part in parts if part != name and part in names]
        if len(listed_nodes) > 1:
            message = f"{name!r} lists several nodes, but was read as the name of one"
            advice = "give each a row of its own, or confirm that with {}"
            return [Message(message, advice, {"nodetype": str})]
    return []


def digit_warnings(names: Sequence[Any], limit: float = np.inf) -> list[Message]:
    """A warning of the first id that a float may have rounded, if there is one.

    Any number from the `limit` on may have been rounded, whatever its type is now.
    """
    if limit == np.inf and _are_plain(names):
        return []
    for name in names:
        if _may_be_rounded(name, limit):
            message = (
                f"the name {name!r} may have lost digits as a float, so that two ids "
                "are one node"
            )
            return [Message(message, "keep ids as integers or as text")]
    return []


def _may_be_rounded(name: Any, limit: float) -> bool:
    """Whether a name is a number with more digits than were kept of it."""
    if isinstance(name, str):
        return _is_rounded_text(name)
    if isinstance(name, float | np.floating):
        bits = np.finfo(np.asarray(name).dtype).nmant + 1
        return abs(float(name)) >= min(2**bits, limit)
    return isinstance(name, int) and abs(name) >= limit


def _is_rounded_text(name: str) -> bool:
    """Whether a text, such as 1.2e+17, lacks the last digits of an integer."""
    if "." not in name and "+" not in name:
        return False
    match = AS_FLOAT.fullmatch(name)
    if match is None:
        return False
    if match["exponent"] is None:
        return abs(float(name)) >= _FLOAT_LIMIT
    decimals = len(match.groupdict("")["decimals"])
    return min(decimals, _FLOAT_DECIMALS) < int(match["exponent"])


def _are_plain(names: Sequence[Any]) -> bool:
    """Whether all names are integers, or all are ASCII text that spells no float.

    This quick test spares most logs a check of each name.
    """
    types = set(map(type, names))
    if types != {str}:
        return types <= {int}
    text = "\0".join(names)
    return text.isascii() and "+" not in text and ".0" not in text


def _are_plainly_distinct(names: Sequence[Any]) -> bool:
    """A quick test that no two of some different names look alike."""
    if not _are_plain(names):
        return False
    if len(names) == 0 or isinstance(names[0], int):
        return True
    return len({name.strip().lower() for name in names}) == len(names)
