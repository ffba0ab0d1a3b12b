"""What to say when the attributes of edges may not be read as the user meant."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from .._common.check import as_number
from .._common.errors import edge_error
from .._common.message import Message, Option, Term
from .._common.types import EvidenceSpec, Floats, Node
from ..algebra.opinion import Opinion

#: The `Opinion` objects on a graph's edges, by source, target and "is it functional?".
EdgeOpinions = dict[tuple[Node, Node, bool], list[Opinion]]

OPINION_NAMES = [("b", "d", "u"), ("belief", "disbelief", "uncertainty")]
_RATINGS = ("rating", "score", "trust", "weight", "value")
_PAIRS = (("p", "n"), ("good", "bad"), ("pos", "neg"), ("positive", "negative"))


def doubt_opinions(opinions: EdgeOpinions, c: float) -> list[Message]:
    """What is lost if only the evidence of these opinions is used, with this `c`."""
    doubts: dict[str, Message] = {}
    for ends, x in ((key[:2], x) for key, group in opinions.items() for x in group):
        if not x.u:
            said = f"{x} is dogmatic, so its evidence is infinite; give it some "
            raise edge_error(ends, said + "uncertainty, or pass the graph to sl_trust")
        for name, used in {"a": 0.5, "c": c}.items():
            if getattr(x, name) != used and name not in doubts:
                what = "base rate" if name == "a" else "c"
                said = f"edge {ends!r}: only the evidence of {x} is used, so its {what}"
                advice = "sl_trust keeps it" if name == "a" else f"pass c={x.c:g}"
                doubts[name] = Message(f"{said} becomes {used:g}", advice)
    return list(doubts.values())


def doubt_attributes(
    data: list[Any], evidence: EvidenceSpec, kind: str | None, p: Floats, n: Floats
) -> Iterator[Message]:
    """Point out a name that no edge has, and an attribute that is ignored."""
    given = [("kind", kind)] if kind not in ("kind", None) else []
    if isinstance(evidence, tuple | list) and tuple(evidence) != ("p", "n"):
        given += [("evidence", name) for name in evidence]
    for option, name in given if data else ():
        if not any(name in each for each in data):
            message = f"no edge has {name!r}, and the first has {list(data[0])}"
            yield Message(message, "correct {}", option)
    if isinstance(evidence, str) and evidence != "sign" and data and "sign" in data[0]:
        negative = (x for x in data if _is_negative_sign(x.get("sign")))
        if any(as_number(x.get(evidence)) > 0 for x in negative):
            way = _signed(evidence, data[0])
            yield Message("the attribute 'sign' is ignored", "to heed it, pass {}", way)
    if evidence is None:
        yield from _doubt_hidden(data, p, n)


def _doubt_hidden(data: list[Any], p: Floats, n: Floats) -> Iterator[Message]:
    """Edges that also have a rating may use `p` for a p-value, and `n` for a count."""
    names = set().union(*data)
    rivals = [x for x in (*_RATINGS, "sign") if x in names]
    if not rivals or not names & {"p", "n"}:
        return
    statistics = ((p < 1) & (n >= 2) & (n % 1 == 0)).all() and p.any()
    for edge, balance in zip(data, (p - n).tolist(), strict=True):
        read = [x for x in "pn" if x in edge]
        for name in rivals if read else ():
            x = as_number(edge.get(name))
            if name == "sign":
                x = -1 if _is_negative_sign(edge.get(name)) else math.nan
            odd = statistics or x < 0 < balance or not names >= {"p", "n"}
            if odd and math.isfinite(x) and x not in (balance, 1):
                said = f"the attribute {name!r} is ignored, since {read[0]!r} was read"
                _, way = _how({k: edge[k] for k in edge if k not in read})
                advice = "to read it, pass {}, or confirm that with {}"
                yield Message(
                    f"{said} as evidence", advice, way, {"evidence": ("p", "n")}
                )
                return


def _is_negative_sign(sign: Any) -> bool:
    return sign in ("-", "negative") if isinstance(sign, str) else as_number(sign) < 0


def _signed(name: str, data: Mapping[str, Any]) -> Term:
    is_text = isinstance(data["sign"], str)
    sign = "(-1 if d['sign'] in ('-', 'negative') else 1)" if is_text else "d['sign']"
    return Term(
        f"evidence=lambda u, v, d: {sign} * abs(d[{name!r}])",
        f"--columns source=0,target=1,rating={name},sign=sign and no --evidence",
    )


def no_evidence(names: list[str], data: Mapping[str, Any]) -> Message:
    """What to say of an edge that has none of these attributes."""
    message = f"no evidence in {' or '.join(map(repr, names))}. Its attributes are "
    purpose, way = _how(data)
    return Message(f"{message}{list(data)}", f"to {purpose}, pass {{}}", way)


def _how(data: Mapping[str, Any]) -> tuple[str, Option]:
    numeric = [x for x in data if math.isfinite(as_number(data[x]))]
    for b, d, u in filter(set(numeric).issuperset, OPINION_NAMES):
        pair = ", ".join(f"2 * d[{x!r}] / d[{u!r}]" for x in (b, d))
        in_python = f"evidence=lambda u, v, d: ({pair})"
        return "keep the opinion", Term(in_python, f"{in_python} to read_log in Python")
    for names in _PAIRS:
        if any(name in numeric for name in names):
            return "read those", {"evidence": names}
    idle = ("sign", "time", "timestamp", "id", "key", "year")
    known = [x for x in _RATINGS if x in numeric]
    if amount := next(iter(known + [x for x in numeric if x not in idle]), None):
        if "sign" in data:
            return "read those", _signed(amount, data)
        return "read a signed rating", {"evidence": amount}
    if "sign" in numeric:
        return "read a signed rating", {"evidence": "sign"}
    return "count each edge as one good observation", {"evidence": 1}
