"""The words that we know in headers and in cells."""

import re
from collections.abc import Sequence
from typing import Any

from ..evidence._cells import is_empty, is_number, number

ENDS = ("source", "target")
VALUES = ("rating", "p", "n")
#: The headers of `write_evidence`. Format 2 has a column of dates or of counters.
OUR_HEADERS = [
    [*ENDS, "p", "n", "kind", *time, *topic, *types]
    for time in ([], ["time"], ["counter"])
    for topic in ([], ["topic"])
    for types in ([], ["source_type", "target_type"])
]
#: The kind of a row that only names a node without edges.
LONE_NODE = "node"
_THINGS = (
    "item film movie product book song track album artist game app hotel restaurant "
    "business place article post video anime recipe joke asin isbn"
)
_ROLES = {
    "source": "source src from rater truster trustor reviewer observer voter sender "
    "follower user user1 node1 buyer customer client guest ratedby reviewedby "
    "trustedby givenby outv",
    "target": "target tgt dst dest destination to ratee rated trustee reviewee "
    "subject receiver recipient followee user2 node2 seller vendor merchant supplier "
    f"shop host candidate friend inv {_THINGS}",
    "rating": "rating score weight trust value sign vote stars",
    "p": "p pos positive positives good",
    "n": "n neg negative negatives bad",
    "kind": "kind edgekind trustkind",
    "source_type": "sourcetype",
    "target_type": "targettype",
    "time": "time timestamp ts date datetime created createdat unixtime year",
    "ignored": "id index unnamed0 indexlevel0 row key rev comment comments note notes",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_ROLE_OF[""] = "ignored"  # the index that pandas writes
#: Words that name an end only where no plainer word does: `user` may be either, and
#: `rater, ratee, seller` has a seller on the side.
_TRADERS = "buyer customer client guest seller vendor merchant supplier shop host"
WEAK = set(f"{_TRADERS} candidate friend {_THINGS}".split())
WEAK -= {"item", "film", "movie", "product"}
#: People, and the things that they judge. These settle only an end that no other word
#: names: `rater, ratee, task` has a task on the side.
_PEOPLE = (
    "user worker annotator labeler labeller judge assessor coder respondent "
    "participant reader listener viewer"
)
_JUDGED = (
    "task question document doc hit unit image photo tweet sentence statement poll "
    "proposal bill paper course example instance"
)
_PARTIES = dict.fromkeys(_PEOPLE.split(), "source")
_PARTIES |= dict.fromkeys(_JUDGED.split(), "target")
THINGS = set(f"{_THINGS} {_JUDGED}".split())
#: First or last words that name an end, as in `from_address` and `:START_ID`.
_END_PARTS = dict.fromkeys(["from", "source", "src", "by", "start"], "source")
_END_PARTS |= dict.fromkeys(["to", "target", "dst", "end"], "target")
#: What is counted, where a log has no dates; and what may be either.
COUNTERS = {"round", "step", "counter", "block", "tick"}
PERIODS = {"period", "epoch", "day", "week", "month"}
TIMES = {"time", "date", "timestamp", "at"}
_SUFFIX = re.compile("(nodeid|userid|id|node|user|name|value|score|count|evidence)$")
#: What graph databases add to a name, as in `r.weight` and `weight:float`.
_DECORATION = re.compile(r"^(r|e|rel|edge|link)[\W_]|(?<=\w)(:\w+(\[])?|\(\w+\))$")
#: Headers that name their first columns by position.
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
SIGNS = PLAIN_SIGNS | dict.fromkeys(_FOR.split(), 1)
SIGNS |= dict.fromkeys(_AGAINST.split(), -1)
#: For each word, whether its row counts both ways.
BOTH_WAYS = dict.fromkeys(["undirected", "mutual", "bidirectional", "both"], True)
BOTH_WAYS |= {"<->": True, "↔": True, "->": False, "→": False}
BOTH_WAYS |= dict.fromkeys(["directed", "oneway", "one-way", ""], False)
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
#: These two decide only whether an unused column is worth a warning, and give no sign.
_GOOD_WORD = re.compile(
    "(won|paid|👍.?|✅|✓)$|follow|like|lov|trust|friend|upvot|endors|approv|recomm|succe|activat|support|vouch"
)
BAD_WORD = re.compile(
    "(no?|false|out|los[st]|deny|denied|foes|enemies|defaulted|👎.?|❌|✗)$|(mut|block|bann?|report|flagg?|downvot|ignor)(e?s?|ed)$|fail|hate|reject|inhibit|repress|oppos|negativ|spam|cheat|scam|fraud|hostile|(dis|un|not.|non.?)(lik|trust|agree|approv|honest|reliab|sat|succ|recomm|paid)"
)
#: Headers of numbers that are no times, however large they are.
AMOUNTS = {"amount", "bytes", "size", "price", "volume", "count", "total", "sum"}
#: Headers that say which rows no longer hold, or which still do.
VOID_HEADER = re.compile(
    "delet|remov|revok|cancel|withdr|expir|retract|unfollow|inactive|^(ended|validto)"
)
LIVE_HEADER = re.compile("(is)?(active|valid|current)")
#: A line of NetworkX's edge lists: two names, and a dict.
EDGE_LINE = r"""([^\n{]*?)([ ,;|\t])(\{(?:['"].*)?\})[ \t]*(?:\n|$)"""
TOTAL = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|totale?|totaal)\W*", re.IGNORECASE
)
SUMMARY = re.compile(rf"{TOTAL.pattern}|mean|average|avg|all", re.IGNORECASE)


def word(cell: Any) -> str:
    """A header cell without case, punctuation and endings such as `_id`."""
    whole = re.sub(r"[\W_]", "", _DECORATION.sub("", str(cell).casefold()))
    stem = _SUFFIX.sub("", whole)
    return stem if whole not in _ROLE_OF and stem and stem in _ROLE_OF else whole


def role_of(cell: Any) -> str | None:
    return _ROLE_OF.get(word(cell))


def end_of(cell: Any) -> str | None:
    """The end that a header cell names by its first or last word."""
    found = parts(cell) or [""]
    is_end = role_of(cell) is None and found[-1] not in TIMES
    return _END_PARTS.get(found[0]) or _END_PARTS.get(found[-1]) if is_end else None


def party_of(cell: Any) -> str | None:
    """The end that a word for people or for things stands for, as in `worker_id`."""
    stem = re.sub("(id|name|no|number)$", "", word(cell))
    return None if role_of(cell) else _PARTIES.get(stem.removesuffix("s"))


def any_role_of(cell: Any) -> str | None:
    return role_of(cell) or end_of(cell) or party_of(cell)


def is_praise(said: str) -> bool:
    good = SIGNS.get(said) == 1 or _GOOD_WORD.match(said)
    return bool(good) and not BAD_WORD.match(said)


def is_void(cell: Any) -> bool:
    return bool(VOID_HEADER.search(word(cell)))


def is_counter(cell: Any) -> bool:
    """Whether a header cell names a count, as `block_number` does, and no date."""
    found = parts(cell) or [""]
    return found[0] in COUNTERS and found[-1] not in {*TIMES, "ts", "datetime"}


def parts(cell: Any) -> list[str]:
    """The words in `fromAddress` or `created_at`."""
    found = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", str(cell))
    return [x.lower() for x in found]


def lookup_key(cell: Any) -> str:
    """A cell as a word to look up. The numbers 1 and 1.0 are the word "1"."""
    text = "" if is_empty(cell) else str(cell).strip().lower()
    return text.removesuffix(".0") if is_number(cell) else text


def sign_of(cell: Any) -> float:
    value = SIGNS.get(lookup_key(cell), number(cell))
    return value if value in (1, -1) or lookup_key(cell) == "neutral" else float("nan")


def series_roles(row: Sequence[Any]) -> dict[str, int]:
    start = " ".join(map(lookup_key, row[:3])) + " "
    known = next((x for x in _SERIES if start.startswith(x + " ")), "")
    return dict(zip((*ENDS, "rating"), range(len(known.split())), strict=False))


def in_order(first: Any, second: Any) -> bool:
    """Whether two names differ only as `node_a` and `node_b` do."""
    a, b = word(first), word(second)
    return a[:-1] == b[:-1] and a[-1:] + b[-1:] in ("01", "12", "ab", "ij", "uv", "xy")


def find(header: Sequence[Any], name: str) -> list[int]:
    wanted = name.strip().casefold()
    return [i for i, x in enumerate(header) if str(x).strip().casefold() == wanted]


def names_ends(row: Sequence[Any], names: Sequence[str] = ()) -> bool:
    """Whether a row has the column `names` that were asked for, or names both ends."""
    if names and all(find(row, name) for name in names):
        return True
    found = set(map(any_role_of, row))
    has_ends = found >= set(ENDS) or (len(row) > 2 and bool(series_roles(row)))
    return has_ends and not any(map(is_number, row))


def is_header(row: Sequence[Any], names: Sequence[str] = ()) -> bool:
    has_value = len(row) > 2 and not {"rating", "p"}.isdisjoint(map(role_of, row))
    return names_ends(row, names) or (has_value and not any(map(is_number, row)))
