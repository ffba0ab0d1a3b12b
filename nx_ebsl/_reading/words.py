"""The words that we know in headers and in cells.

A *role* is what a column holds, such as "source", "rating" or "time". The *ends* of a
rating are its source, who rates, and its target, who or what is rated.
"""

import math
import re
from collections.abc import Sequence
from typing import Any

from ..evidence._cells import is_empty, is_number, number


def _meaning(value: Any, words: str) -> dict[str, Any]:
    """A dict that gives each of some words, parted by spaces, the same value."""
    return dict.fromkeys(words.split(), value)


ENDS = ("source", "target")
#: The roles that hold amounts of evidence.
VALUES = ("rating", "p", "n")

# The files of `write_evidence`

#: The columns for a log's outcomes, by their roles. The names are our own, since a
#: column called "outcome" is read only if the user asks for it.
OUR_OUTCOME = "ebsl_outcome"
OUR_SCALE = {"worst": "ebsl_worst", "best": "ebsl_best"}
#: An outcome of this form is JSON. Any other is a text, as it stands.
JSON_OUTCOME = re.compile(r'".*|true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-][0-9]+)?')
#: Their headers. Format 2 has a column of dates or of counters.
OUR_HEADERS = [
    [*ENDS, "p", "n", "kind", *time, *topic, *outcome, *types]
    for time in ([], ["time"], ["counter"])
    for topic in ([], ["topic"])
    for outcome in ([], [OUR_OUTCOME], [OUR_OUTCOME, *OUR_SCALE.values()])
    for types in ([], ["source_type", "target_type"])
]
#: The kind of a row that only names a node without edges.
LONE_NODE = "node"

# Words in a header that name a role

_RATED_THINGS = (
    "item film movie product book song track album artist game app hotel restaurant "
    "business place article post video anime recipe joke asin isbn"
)
_ROLE_OF: dict[str, str] = {
    **_meaning(
        "source",
        "source src from rater truster trustor reviewer observer voter sender "
        "follower user user1 node1 buyer customer client guest ratedby reviewedby "
        "trustedby givenby outv",
    ),
    **_meaning(
        "target",
        "target tgt dst dest destination to ratee rated trustee reviewee subject "
        "receiver recipient followee user2 node2 seller vendor merchant supplier "
        "shop host candidate friend inv",
    ),
    **_meaning("target", _RATED_THINGS),
    **_meaning("rating", "rating score weight trust value sign vote stars"),
    **_meaning("p", "p pos positive positives good"),
    **_meaning("n", "n neg negative negatives bad"),
    **_meaning("kind", "kind edgekind trustkind"),
    "sourcetype": "source_type",
    "targettype": "target_type",
    **_meaning(
        "time", "time timestamp ts date datetime created createdat unixtime year"
    ),
    **_meaning(
        "ignored",
        "id index unnamed0 indexlevel0 row key rev comment comments note notes",
    ),
    "": "ignored",  # the index that pandas writes
}

_TRADERS = "buyer customer client guest seller vendor merchant supplier shop host"
#: Words that name an end only where no plainer word does: `rater, ratee, seller` has a
#: seller on the side.
WEAK = {*_TRADERS.split(), "candidate", "friend", *_RATED_THINGS.split()}
WEAK -= {"item", "film", "movie", "product"}

_JUDGES = (
    "user worker annotator labeler labeller judge assessor coder respondent "
    "participant reader listener viewer"
)
_JUDGED_THINGS = (
    "task question document doc hit unit image photo tweet sentence statement poll "
    "proposal bill paper course example instance"
)
#: People, and the things that they judge. These settle only an end that no other word
#: names: `rater, ratee, task` has a task on the side.
_PARTIES = _meaning("source", _JUDGES) | _meaning("target", _JUDGED_THINGS)
#: Words for what is rated, but rates nothing itself.
THINGS = {*_RATED_THINGS.split(), *_JUDGED_THINGS.split()}

#: First or last words that name an end, as in `from_address` and `:START_ID`.
_END_PARTS = {
    **_meaning("source", "from source src by start"),
    **_meaning("target", "to target dst end"),
}
#: Headers that name their first columns by position.
_SERIES = ("i j v", "i j w", "i j x", "u v w", "i j", "u v")
#: The last letters of two headers such as `node_a` and `node_b`.
_ORDERED_ENDINGS = ("01", "12", "ab", "ij", "uv", "xy")

#: What is counted, where a log has no dates.
COUNTERS = {"round", "step", "counter", "block", "tick"}
#: What may be counted, or be given as a date.
PERIODS = {"period", "epoch", "day", "week", "month"}
#: The last words of headers such as `created_at`.
TIMES = {"time", "date", "timestamp", "at"}
#: Headers of numbers that are no times, however large they are.
AMOUNTS = {"amount", "bytes", "size", "price", "volume", "count", "total", "sum"}

#: Endings that add nothing to a role, as in `rater_id` and `trust_value`.
_SUFFIX = re.compile("(nodeid|userid|id|node|user|name|value|score|count|evidence)$")
#: What graph databases add to a name, as in `r.weight` and `weight:float`.
_DECORATION = re.compile(r"^(r|e|rel|edge|link)[\W_]|(?<=\w)(:\w+(\[])?|\(\w+\))$")

# Words in cells

#: Signs that mean nothing else.
PLAIN_SIGNS: dict[str, int] = {
    **_meaning(1, "+ pos positive trust"),
    **_meaning(-1, "- − – neg negative distrust"),
    "neutral": 0,
}
#: Those, and words that are signs in the right column.
SIGNS: dict[str, int] = {
    **PLAIN_SIGNS,
    **_meaning(1, "good like up upvote support friend ally agree for"),
    **_meaning(-1, "bad dislike down downvote oppose foe enemy disagree against"),
    **_meaning(1, "trusts activation"),
    **_meaning(-1, "distrusts inhibition"),
}
#: For each word, whether its row counts both ways.
BOTH_WAYS: dict[str, bool] = {
    **_meaning(True, "undirected mutual bidirectional both <-> ↔"),
    **_meaning(False, "directed oneway one-way -> →"),
    "": False,
}
TRUTH: dict[str, bool] = _meaning(True, "true yes 1") | _meaning(False, "false no 0")

# Words that decide only whether an unused column is worth a warning

#: Headers and cells that may turn a row round, though we cannot tell how.
TELLING_HEADER = re.compile(
    "^sign|polar|sentiment|negat|distrust|direct(ed|ion)|mutual|recipro|revers|symmetr"
)
_TURNING = "<- ← incoming inbound reverse reversed block blocked hostile fraud scam"
TELLING_CELLS = {*SIGNS, *BOTH_WAYS, *_TURNING.split()} - {"", "-", "–", "for", "both"}
#: Headers of columns that may tell good from bad, where the amounts have no sign.
VERDICT_HEADER = re.compile(
    "outcome|result|verdict|feedback|relation|interaction|effect|stance|opinion|valence"
)
#: The starts of cells that sound good or bad. They never give a rating its sign.
_GOOD_WORD = re.compile(
    "(won|paid|👍.?|✅|✓)$"
    "|follow|like|lov|trust|friend|upvot|endors|approv|recomm|succe|activat"
    "|support|vouch"
)
BAD_WORD = re.compile(
    "(no?|false|out|los[st]|deny|denied|foes|enemies|defaulted|👎.?|❌|✗)$"
    "|(mut|block|bann?|report|flagg?|downvot|ignor)(e?s?|ed)$"
    "|fail|hate|reject|inhibit|repress|oppos|negativ|spam|cheat|scam|fraud|hostile"
    "|(dis|un|not.|non.?)(lik|trust|agree|approv|honest|reliab|sat|succ|recomm|paid)"
)
#: Headers that say which rows no longer hold, or which still do.
VOID_HEADER = re.compile(
    "delet|remov|revok|cancel|withdr|expir|retract|unfollow|inactive|^(ended|validto)"
)
LIVE_HEADER = re.compile("(is)?(active|valid|current)")

# Whole lines, rows and columns

#: A line of NetworkX's edge lists: two names, and a dict.
EDGE_LINE = r"""([^\n{]*?)([ ,;|\t])(\{(?:['"].*)?\})[ \t]*(?:\n|$)"""
#: The label of a row or a column that adds up the others.
TOTAL = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|totale?|totaal)\W*", re.IGNORECASE
)
#: The same, or the label of their mean.
TOTAL_OR_MEAN = re.compile(rf"{TOTAL.pattern}|mean|average|avg|all", re.IGNORECASE)

# Headers of figures that sum up many ratings

#: How many there are: `count`, `n-votes`, `num_ratings` or `review_count`.
_COUNTED = "(vote|rating|review|answer|response|comment|agree|disagree|item)s?"
_COUNT_HEADER = re.compile(
    rf"count|votes|(n|nr|no|nb|num|number|count|total)(of)?({_COUNTED}|rated|answered)"
    rf"|{_COUNTED}(count|total|cast)"
)
#: How many gave one number of stars: `stars_1`, `5 star` or `rating_4_count`.
_LEVEL = r"(\d|10|one|two|three|four|five)"
_LEVEL_HEADER = re.compile(
    rf"(n|num|count)?((star|rating|score|vote)s?{_LEVEL}|{_LEVEL}stars?)(count|votes)?"
)
#: How many were for, and how many against.
_FOR_HEADER = re.compile("(thumbs)?ups?|upvotes|likes|wins|positives?|good")
_AGAINST_HEADER = re.compile("(thumbs)?downs?|downvotes|dislikes|losses|negatives?|bad")
_MEAN_HEADER = re.compile("(mean|average|avg)(rating|score|stars)?|rating(mean|avg)")


def word(cell: Any) -> str:
    """A header cell without case, punctuation and endings such as `_id`."""
    undecorated = _DECORATION.sub("", str(cell).casefold())
    whole = re.sub(r"[\W_]", "", undecorated)
    if whole in _ROLE_OF:
        return whole
    stem = _SUFFIX.sub("", whole)
    if stem and stem in _ROLE_OF:
        return stem
    return whole


def parts(cell: Any) -> list[str]:
    """The words in `fromAddress` or `created_at`."""
    found = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", str(cell))
    return [part.lower() for part in found]


def outer_parts(cell: Any) -> tuple[str, str]:
    """The first and the last word of a header cell; empty if it has none."""
    found = parts(cell)
    if not found:
        return "", ""
    return found[0], found[-1]


def role_of(cell: Any) -> str | None:
    """The role that a header cell names as a whole, as `rater_id` does."""
    return _ROLE_OF.get(word(cell))


def end_of(cell: Any) -> str | None:
    """The end that a header cell names by its first or last word."""
    first, last = outer_parts(cell)
    if role_of(cell) is not None or last in TIMES:
        return None
    if first in _END_PARTS:
        return _END_PARTS[first]
    return _END_PARTS.get(last)


def party_of(cell: Any) -> str | None:
    """The end that a word for people or for things stands for, as in `worker_id`."""
    if role_of(cell) is not None:
        return None
    stem = re.sub("(id|name|no|number)$", "", word(cell))
    return _PARTIES.get(stem.removesuffix("s"))


def any_role_of(cell: Any) -> str | None:
    """The role that a header cell names in any of the three ways above."""
    for lookup in (role_of, end_of, party_of):
        role = lookup(cell)
        if role is not None:
            return role
    return None


def is_vague_end(cell: Any) -> bool:
    """Whether a header cell is "user", who may be either end, or names a thing."""
    return word(cell) == "user" or word(cell) in THINGS


def is_void(cell: Any) -> bool:
    """Whether a header cell, such as `deleted_at`, marks rows that no longer hold."""
    return bool(VOID_HEADER.search(word(cell)))


def is_counter(cell: Any) -> bool:
    """Whether a header cell names a count, as `block_number` does, and no date."""
    first, last = outer_parts(cell)
    return first in COUNTERS and last not in {*TIMES, "ts", "datetime"}


def names_count(cell: Any) -> bool:
    """Whether a header cell, such as `n-votes`, names a number of ratings."""
    return bool(_COUNT_HEADER.fullmatch("".join(parts(cell))))


def names_totals(header: Sequence[Any]) -> bool:
    """Whether a header names totals: for each star, for and against, or with a mean."""
    titles = ["".join(parts(cell)) for cell in header]
    if len(list(filter(_LEVEL_HEADER.fullmatch, titles))) > 2:
        return True
    if titles[1:] == list("12345") and titles[0] in {"title", *THINGS}:
        return True
    for one, other in ((_FOR_HEADER, _AGAINST_HEADER), (_MEAN_HEADER, _COUNT_HEADER)):
        # With more columns than these two and a label, they may belong to a pair.
        has_both = any(map(one.fullmatch, titles)) and any(map(other.fullmatch, titles))
        if has_both and len(titles) <= 3:
            return True
    return False


def lookup_key(cell: Any) -> str:
    """A cell as a word to look up. The numbers 1 and 1.0 are the word "1"."""
    if is_empty(cell):
        return ""
    text = str(cell).strip().lower()
    if text.endswith(".0") and is_number(cell):
        return text.removesuffix(".0")
    return text


def is_praise(said: str) -> bool:
    """Whether a word, such as "follows", sounds like good news only."""
    if BAD_WORD.match(said):
        return False
    return SIGNS.get(said) == 1 or bool(_GOOD_WORD.match(said))


def is_verdict(cell: Any) -> bool:
    """Whether a cell, such as "likes" or "no", sounds like good or bad news."""
    said = lookup_key(cell)
    if said in SIGNS or said in TRUTH:
        return True
    return bool(_GOOD_WORD.match(said) or BAD_WORD.match(said))


def sign_of(cell: Any) -> float:
    """The sign that a cell gives: 1, -1, 0 for "neutral", or NaN if it gives none."""
    key = lookup_key(cell)
    if key in SIGNS:
        return SIGNS[key]
    value = number(cell)
    if value in (1, -1):
        return value
    return math.nan


def series_roles(row: Sequence[Any]) -> dict[str, int]:
    """The roles that a header such as `i, j, w` gives its first columns."""
    start = " ".join(map(lookup_key, row[:3])) + " "
    for series in _SERIES:
        if start.startswith(series + " "):
            roles = (*ENDS, "rating")[: len(series.split())]
            return {role: i for i, role in enumerate(roles)}
    return {}


def in_order(first: Any, second: Any) -> bool:
    """Whether two names differ only as `node_a` and `node_b` do."""
    first_word = word(first)
    second_word = word(second)
    endings = first_word[-1:] + second_word[-1:]
    return first_word[:-1] == second_word[:-1] and endings in _ORDERED_ENDINGS


def find(header: Sequence[Any], name: str) -> list[int]:
    """The columns that have this name, whatever its case and the spaces around it."""
    wanted = name.strip().casefold()
    return [
        i for i, title in enumerate(header) if str(title).strip().casefold() == wanted
    ]


def names_ends(row: Sequence[Any], names: Sequence[str] = ()) -> bool:
    """Whether a row has the column `names` that were asked for, or names both ends."""
    if names and all(find(row, name) for name in names):
        return True
    if any(map(is_number, row)):
        return False
    if set(map(any_role_of, row)) >= set(ENDS):
        return True
    return len(row) > 2 and bool(series_roles(row))


def is_header(row: Sequence[Any], names: Sequence[str] = ()) -> bool:
    """Whether a row names both ends, or names the evidence beside two other columns."""
    if names_ends(row, names):
        return True
    names_evidence = any(role_of(cell) in ("rating", "p") for cell in row)
    return len(row) > 2 and names_evidence and not any(map(is_number, row))
