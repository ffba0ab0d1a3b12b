"""A file of blocked nodes."""

import re

from ..._common.types import Node
from .. import words
from .entries import read_list
from .rows import Find
from .seeds import is_like_amount
from .vocabulary import Purpose

_OWN_TITLES = (
    "block blocked ban banned blacklist blacklisted blocklist blocklisted denylist "
    "suspended muted"
)
#: Words that lift a block, or that never were one.
_LIFTED = re.compile(
    r"(un|not )(block|ban|mut|suspend)|(allow|whitelist|lift|expir|clear|pardon)"
    r"|(reinstat|restor|revok|overturn)|(ok|okay|good|trust(ed)?|innocent)$"
)


def _speaks_against_block(word: str) -> bool:
    """Whether a cell such as "unblocked" says that a node is not blocked."""
    return bool(_LIFTED.match(word)) or words.PLAIN_SIGNS.get(word) == 1


_BLOCKED = Purpose(
    plain_header="user,blocked or user,reason",
    is_value=is_like_amount,
    own_titles=_OWN_TITLES.split(),
    is_contrary=_speaks_against_block,
)


def read_blocked_file(path: str, find: Find) -> tuple[list[Node], str]:
    """The nodes that a file blocks, and a summary of the read."""
    listed = read_list(path, find, _BLOCKED)
    nodes = []
    for entry in listed.entries:
        nodes.append(entry.known_node())
        if entry.value:
            raise ValueError(
                f"{entry.place}: a block list takes names, and no amounts, but "
                f"{entry.name!r} has {entry.value!r}; take that column out, or name it "
                f"with a header such as {_BLOCKED.plain_header}"
            )
    return nodes, listed.summary()
