"""The words that we know in headers and in cells."""

import re
from collections.abc import Sequence
from typing import Any

from .._edges import KINDS
from .cells import is_empty, is_number, number

ENDS = ("source", "target")
VALUES = ("rating", "p", "n")
_THINGS = (
    "item film movie product book song track album artist game app hotel restaurant "
    "business place article post video anime recipe joke asin isbn"
)
_ROLES = {
    "source": "source src from rater truster trustor reviewer observer voter sender "
    "follower user user1 node1 buyer customer client guest ratedby reviewedby "
    "trustedby givenby",
    "target": "target tgt dst dest destination to ratee rated trustee reviewee subject "
    "receiver recipient followee user2 node2 seller vendor merchant supplier shop host "
    f"candidate friend {_THINGS}",
    "rating": "rating score weight trust value sign vote stars",
    "p": "p pos positive positives good",
    "n": "n neg negative negatives bad",
    "kind": "kind edgekind trustkind",
    "source_type": "sourcetype",
    "target_type": "targettype",
    "time": "time timestamp ts date datetime created createdat unixtime year",
    "ignored": "id index unnamed0 indexlevel0 row key comment comments note notes",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_ROLE_OF[""] = "ignored"  # the index that pandas writes
#: Words that name an end only where no plainer word does: `user` may be either, and
#: `rater, ratee, seller` has a seller on the side.
WEAK = set(
    "buyer customer client guest seller vendor merchant supplier shop host candidate "
    f"friend {_THINGS}".split()
) - {"item", "film", "movie", "product"}
THINGS = set(_THINGS.split())
_COUNTERS = "round step counter block tick period epoch day week month"
COUNTERS = set(_COUNTERS.split())
_SUFFIX = re.compile("(nodeid|userid|id|node|user|name|value|score|count|evidence)$")
#: Headers that name their columns by position.
_SERIES = ("i j v", "i j w", "i j x", "u v w", "i j", "u v")

#: Signs that mean nothing else, and words that are signs in the right column.
PLAIN_SIGNS = {
    **dict.fromkeys(["+", "pos", "positive", "trust"], 1),
    **dict.fromkeys(["-", "−", "–", "neg", "negative", "distrust"], -1),
    "neutral": 0,
}
_FOR = "good like up upvote support friend ally agree for trusts activation"
_AGAINST = (
    "bad dislike down downvote oppose foe enemy disagree against distrusts inhibition"
)
SIGNS = (
    PLAIN_SIGNS | dict.fromkeys(_FOR.split(), 1) | dict.fromkeys(_AGAINST.split(), -1)
)
#: For each word, whether its row counts both ways.
BOTH_WAYS = {
    **dict.fromkeys(["directed", "->", "→", "oneway", "one-way", ""], False),
    **dict.fromkeys(
        ["undirected", "mutual", "bidirectional", "both", "<->", "↔"], True
    ),
}
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
#: Headers and cells that may turn a row round, though we cannot tell how.
TELLING_HEADER = re.compile(
    "^sign|polar|sentiment|negat|distrust|direct(ed|ion)|mutual|recipro|revers|symmetr"
)
_TELLING = "<- ← incoming inbound reverse reversed block blocked hostile fraud scam"
TELLING_CELLS = {*SIGNS, *BOTH_WAYS, *_TELLING.split()} - {"", "-", "–", "for", "both"}
#: Headers and cells that may tell good from bad, where the amounts have no sign.
VERDICT_HEADER = re.compile(
    "outcome|result|verdict|feedback|relation|interaction|effect|stance|opinion|valence"
)
VERDICT_CELL = re.compile(
    "(no?|false|out|los[st]|deny|denied|foes|enemies|defaulted|👎.?|❌|✗)$|"
    "fail|hate|reject|inhibit|repress|oppos|negativ|spam|cheat|"
    "(dis|un|not.|non.?)(lik|trust|agree|approv|honest|reliab|sat|succ|recomm|paid)"
)
#: Headers of numbers that are no times, however large they are.
AMOUNTS = {"amount", "bytes", "size", "price", "volume", "count", "total", "sum"}
TOTAL = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|totale?|totaal)\W*", re.IGNORECASE
)


def word(cell: Any) -> str:
    """A header cell without case, punctuation and endings such as `_id`."""
    whole = re.sub(r"[\W_]", "", str(cell).casefold())
    stem = _SUFFIX.sub("", whole)
    return stem if whole not in _ROLE_OF and stem and stem in _ROLE_OF else whole


def role_of(cell: Any) -> str | None:
    return _ROLE_OF.get(word(cell))


def parts(cell: Any) -> list[str]:
    """The words in `fromAddress` or `created_at`."""
    return [
        x.lower() for x in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", str(cell))
    ]


def said(cell: Any) -> str:
    """A cell as a word to look up."""
    return "" if is_empty(cell) else str(cell).strip().lower()


def kind_of(cell: Any) -> str | None:
    return said(cell) if said(cell) in KINDS else None


def sign_of(cell: Any) -> float:
    value = SIGNS.get(said(cell), number(cell))
    return value if value in (1, -1) or said(cell) == "neutral" else float("nan")


def is_series(row: Sequence[Any]) -> bool:
    return " ".join(map(said, row)) in _SERIES


def in_order(first: Any, second: Any) -> bool:
    """Whether two names differ only as `node_a` and `node_b` do."""
    a, b = word(first), word(second)
    return a[:-1] == b[:-1] and a[-1:] + b[-1:] in ("01", "12", "ab", "ij", "uv", "xy")


def find(header: Sequence[Any], name: str) -> list[int]:
    wanted = name.strip().casefold()
    return [i for i, x in enumerate(header) if str(x).strip().casefold() == wanted]


def is_header(row: Sequence[Any], names: Sequence[str] = ()) -> bool:
    """Whether a row has the column `names` that were asked for, or ones we know."""
    if names and all(find(row, name) for name in names):
        return True
    if any(map(is_number, row)):
        return False
    found = set(map(role_of, row))
    return {"source", "target"} <= found or (
        len(row) > 2 and (is_series(row) or not found.isdisjoint(("rating", "p")))
    )
