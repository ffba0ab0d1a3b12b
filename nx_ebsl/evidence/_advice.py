"""What to say when the attributes of edges may not be read as the user meant."""

import math
from collections.abc import Mapping
from typing import Any

from .._common.check import as_number
from .._common.errors import edge_error
from .._common.message import Message, Option, Term
from .._common.types import EvidenceSpec, Floats, Node
from ..algebra.opinion import Opinion

#: The `Opinion` objects on a graph's edges, by source, target and "is it functional?".
EdgeOpinions = dict[tuple[Node, Node, bool], list[Opinion]]

#: Names that people give to the parts of an opinion, to a rating, and to `p` and `n`.
OPINION_NAMES = [("b", "d", "u"), ("belief", "disbelief", "uncertainty")]
_RATING_NAMES = ("rating", "score", "trust", "weight", "value")
_PAIR_NAMES = (("p", "n"), ("good", "bad"), ("pos", "neg"), ("positive", "negative"))
#: Attributes that hold a number, but no amount of evidence.
_NO_AMOUNTS = ("sign", "time", "timestamp", "id", "key", "year")
_DEFAULT_BASE_RATE = 0.5


def opinion_warnings(opinions: EdgeOpinions, c: float) -> list[Message]:
    """What is lost if only the evidence of these opinions is used, with this `c`.

    There is at most one warning for base rates, and one for `c`. A dogmatic opinion is
    an error.
    """
    warnings: dict[str, Message] = {}
    for (source, target, _), group in opinions.items():
        ends = (source, target)
        for opinion in group:
            if opinion.u == 0:
                raise edge_error(
                    ends,
                    f"{opinion} is dogmatic, so its evidence is infinite; give it some "
                    "uncertainty, or pass the graph to sl_trust",
                )
            if opinion.a != _DEFAULT_BASE_RATE and "a" not in warnings:
                said = _replaced(ends, opinion, "base rate", _DEFAULT_BASE_RATE)
                warnings["a"] = Message(said, "sl_trust keeps it")
            if opinion.c != c and "c" not in warnings:
                said = _replaced(ends, opinion, "c", c)
                warnings["c"] = Message(said, f"pass c={opinion.c:g}")
    return list(warnings.values())


def _replaced(ends: tuple[Node, Node], opinion: Opinion, part: str, by: float) -> str:
    """Say that one part of an edge's opinion gives way to another value."""
    return (
        f"edge {ends!r}: only the evidence of {opinion} is used, so its {part} "
        f"becomes {by:g}"
    )


def attribute_warnings(
    data: list[Any], evidence: EvidenceSpec, kind: str | None, p: Floats, n: Floats
) -> list[Message]:
    """Point out a name that no edge has, and an attribute that is ignored.

    `data` has the attributes of each edge, and `p` and `n` are what was read from them.
    """
    if not data:
        return []
    warnings = _absent_name_warnings(data, evidence, kind)
    if isinstance(evidence, str):
        warnings += _ignored_sign_warnings(data, evidence)
    if evidence is None:
        warnings += _ignored_rating_warnings(data, p, n)
    return warnings


def _absent_name_warnings(
    data: list[Any], evidence: EvidenceSpec, kind: str | None
) -> list[Message]:
    """A warning for each attribute that the user names, and that no edge has."""
    named = []
    if kind not in ("kind", None):
        named.append(("kind", kind))
    if isinstance(evidence, tuple | list) and tuple(evidence) != ("p", "n"):
        named += [("evidence", name) for name in evidence]

    warnings = []
    for option, name in named:
        if not any(name in attributes for attributes in data):
            said = f"no edge has {name!r}, and the first has {list(data[0])}"
            warnings.append(Message(said, "correct {}", option))
    return warnings


def _ignored_sign_warnings(data: list[Any], name: str) -> list[Message]:
    """A warning if the rating `name` is positive on an edge whose sign is negative."""
    if name == "sign" or "sign" not in data[0]:
        return []
    for attributes in data:
        is_negative = _is_negative_sign(attributes.get("sign"))
        if is_negative and as_number(attributes.get(name)) > 0:
            said = "the attribute 'sign' is ignored"
            return [Message(said, "to heed it, pass {}", _with_sign(name, data[0]))]
    return []


def _ignored_rating_warnings(data: list[Any], p: Floats, n: Floats) -> list[Message]:
    """A warning if `p` and `n` were read, but another attribute may be the rating.

    Edges that also have a rating may use `p` for a p-value, and `n` for a count.
    """
    names = set().union(*data)
    rivals = [name for name in (*_RATING_NAMES, "sign") if name in names]
    if not rivals or not names & {"p", "n"}:
        return []
    look_like_statistics = ((p < 1) & (n >= 2) & (n % 1 == 0)).all() and p.any()
    has_only_one = not names >= {"p", "n"}

    for attributes, balance in zip(data, (p - n).tolist(), strict=True):
        if "p" not in attributes and "n" not in attributes:
            continue
        for name in rivals:
            rating = _rival_rating(attributes, name)
            # A rating of 1 is the weight that many programs give to every edge.
            says_more = math.isfinite(rating) and rating not in (balance, 1)
            contradicts = rating < 0 < balance
            if says_more and (look_like_statistics or contradicts or has_only_one):
                return [_ignored_rating(name, attributes)]
    return []


def _rival_rating(attributes: Mapping[str, Any], name: str) -> float:
    """The rating that an attribute holds, or NaN. A positive sign holds none."""
    if name != "sign":
        return as_number(attributes.get(name))
    return -1 if _is_negative_sign(attributes.get(name)) else math.nan


def _ignored_rating(name: str, attributes: Mapping[str, Any]) -> Message:
    """Say that the attribute `name` lost to `p` or `n`, and how to read it."""
    winner = "p" if "p" in attributes else "n"
    others = {key: value for key, value in attributes.items() if key not in ("p", "n")}
    _, option = _way_to_read(others)
    return Message(
        f"the attribute {name!r} is ignored, since {winner!r} was read as evidence",
        "to read it, pass {}, or confirm that with {}",
        option,
        {"evidence": ("p", "n")},
    )


def _is_negative_sign(sign: Any) -> bool:
    """Whether the value of an attribute `sign` is a minus, in words or as a number."""
    if isinstance(sign, str):
        return sign in ("-", "negative")
    return as_number(sign) < 0


def _with_sign(name: str, attributes: Mapping[str, Any]) -> Term:
    """The option that reads the size from `name`, and the sign from `sign`."""
    if isinstance(attributes["sign"], str):
        sign = "(-1 if d['sign'] in ('-', 'negative') else 1)"
    else:
        sign = "d['sign']"
    return Term(
        f"evidence=lambda u, v, d: {sign} * abs(d[{name!r}])",
        f"--columns source=0,target=1,rating={name},sign=sign and no --evidence",
    )


def no_evidence(names: list[str], attributes: Mapping[str, Any]) -> Message:
    """What to say of an edge that has none of these attributes."""
    wanted = " or ".join(map(repr, names))
    said = f"no evidence in {wanted}. Its attributes are {list(attributes)}"
    purpose, option = _way_to_read(attributes)
    return Message(said, f"to {purpose}, pass {{}}", option)


def _way_to_read(attributes: Mapping[str, Any]) -> tuple[str, Option]:
    """The likeliest way to get evidence from an edge: what it does, and its option."""
    numeric = [
        name for name in attributes if math.isfinite(as_number(attributes[name]))
    ]
    for b, d, u in OPINION_NAMES:
        if {b, d, u}.issubset(numeric):
            p = f"2 * d[{b!r}] / d[{u!r}]"
            n = f"2 * d[{d!r}] / d[{u!r}]"
            in_python = f"evidence=lambda u, v, d: ({p}, {n})"
            option = Term(in_python, f"{in_python} to read_log in Python")
            return "keep the opinion", option

    for good, bad in _PAIR_NAMES:
        if good in numeric or bad in numeric:
            return "read those", {"evidence": (good, bad)}

    # The usual names of a rating come before any other number.
    amounts = [name for name in _RATING_NAMES if name in numeric]
    amounts += [name for name in numeric if name not in _NO_AMOUNTS]
    if amounts and amounts[0]:
        if "sign" in attributes:
            return "read those", _with_sign(amounts[0], attributes)
        return "read a signed rating", {"evidence": amounts[0]}
    if "sign" in numeric:
        return "read a signed rating", {"evidence": "sign"}
    return "count each edge as one good observation", {"evidence": 1}
