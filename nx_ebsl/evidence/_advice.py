"""What to say when the attributes of edges are not the ones that were asked for."""

import math
from collections.abc import Mapping
from typing import Any

from .._common.check import as_number
from .._common.errors import warn
from .._common.types import EvidenceSpec


def doubt_names(data: list[Any], evidence: EvidenceSpec, kind: str) -> None:
    """A name that the user gave and no edge has is most likely misspelt."""
    given = [("kind", kind)] if kind != "kind" else []
    if isinstance(evidence, tuple | list):
        given += [("evidence", name) for name in evidence]
    for option, name in given if data else ():
        if not any(name in each for each in data):
            warn(
                f"{option}= names {name!r}, which no edge has; the first has "
                f"{list(data[0])}"
            )
    beside_sign = evidence != "sign" and data and "sign" in data[0]
    if (
        isinstance(evidence, str)
        and beside_sign
        and any(
            _is_negative_sign(x.get("sign")) and as_number(x.get(evidence)) > 0
            for x in data
        )
    ):
        advice = _signed(evidence, isinstance(data[0]["sign"], str))
        warn(f"the attribute 'sign' is ignored; to heed it, pass {advice}")


def _is_negative_sign(sign: Any) -> bool:
    return sign in ("-", "negative") if isinstance(sign, str) else as_number(sign) < 0


def _signed(name: str, text: bool = False) -> str:
    sign = "(-1 if d['sign'] in ('-', 'negative') else 1)" if text else "d['sign']"
    return f"evidence=lambda u, v, d: {sign} * abs(d[{name!r}])"


def how_to_read(data: Mapping[str, Any]) -> str:
    """The `evidence=` that would read an edge with these attributes."""
    numeric = [x for x in data if math.isfinite(as_number(data[x]))]
    for pair in (("p", "n"), ("good", "bad"), ("pos", "neg"), ("positive", "negative")):
        if any(name in numeric for name in pair):
            return f"to read those, pass evidence={pair}"
    known = [x for x in ("rating", "score", "trust", "weight", "value") if x in numeric]
    others = [
        x
        for x in numeric
        if x not in ("sign", "time", "timestamp", "id", "key", "year")
    ]
    if amount := next(iter(known + others), None):
        if "sign" in data:
            return (
                f"to read those, pass {_signed(amount, isinstance(data['sign'], str))}"
            )
        return f"to read a signed rating, pass evidence={amount!r}"
    if "sign" in numeric:
        return "to read a signed rating, pass evidence='sign'"
    return "to count each edge as one good observation, pass evidence=1"
