"""The nodes that --seeds, --blocked and --known name."""

import math
import os
import re
from argparse import Namespace
from typing import Any

from .._common.errors import warn
from .._common.types import Node
from .._reading import words
from .._reading.options import ReadingOptions
from ..evidence._cells import number
from ..log import EvidenceLog
from ..model import TrustModel
from .entries import Entry, Find, read_entries

_like_amount = re.compile(r"[-+]?[.,]?\d[\d.,:eE+-]*").fullmatch


def read_seeds(given: list[str], find: Find, notes: list[str]) -> Any:
    """A list, or a dict with amounts. How a file was understood joins the `notes`."""
    seeds: dict[Node, Any] = {}
    for text in given:
        if find(text) is None and os.path.exists(text) and not os.path.isdir(text):
            entries = _of_file(text, find, notes)
        else:
            parts = [text] if find(text) is not None else text.split(",")
            entries = [_of_flag(x, find) for x in parts if x.strip()]
        for node, amount in entries:
            if seeds.setdefault(node, amount) != amount:
                raise ValueError(f"--seeds gives {node} two different amounts")
    plain = [node for node, amount in seeds.items() if amount is None]
    if len(plain) == len(seeds):
        return plain
    if plain and any(
        type(x) is tuple or x >= 0 for x in seeds.values() if x is not None
    ):
        raise ValueError(
            "--seeds must give every seed one amount, as in 1=2,7=0.5, or none but "
            "the known cheats, as in 1,7,3744=-10"
        )
    return seeds | {node: 1 / len(plain) for node in plain}


def read_blocked(given: list[str], find: Find, notes: list[str]) -> list[Node]:
    if isinstance(nodes := read_seeds(given, find, notes), dict):
        raise ValueError("--blocked takes names, and no amounts")
    return nodes


def _of_flag(text: str, find: Find) -> tuple[Any, Any]:
    for name in (text, text.strip(), text.strip().strip('"')):
        if (node := find(name)) is not None:
            return node, None
    if not (parts := re.fullmatch(r"(.+)=\s*([-+.\d].*)", text)):
        return text.strip(), None
    return _of_flag(parts[1], find)[0], _amount(parts[2], f"the seed {text!r}")


def _amount(text: str, place: str) -> Any:
    """A number, a pair as in 1:3, or None."""
    found = []
    for part in text.split(":") if text else ():
        point, comma = number(part), number(part, ",")
        if math.isnan(point) == math.isnan(comma) and (
            math.isnan(point) or "," in part
        ):
            raise ValueError(f"{place} has no clear number as its amount, such as 1.5")
        found.append(comma if math.isnan(point) else point)
    return tuple(found) if found[1:] else next(iter(found), None)


def _of_file(path: str, find: Find, notes: list[str]) -> list[tuple[Any, Any]]:
    entries, account, is_labelled = read_entries(path, find, _like_amount)
    for x in (x for x in entries if x.node is None):
        raise ValueError(f"{x.place}: {x.name!r} names no node of the network")
    amounts = [x.value for x in entries if x.value]
    if amounts and not is_labelled and all(find(x) is not None for x in amounts):
        warn(
            f"{path}: {amounts[0]} was read as an amount, but is a node too; put each "
            "seed on a line of its own, or confirm that with the header seed,amount"
        )
    notes.append(f"{account}, {len(amounts):,} with an amount")
    return [(x.node, _amount(x.value, f"{x.place}: {x.name!r}")) for x in entries]


def read_known(args: Namespace, log: EvidenceLog, notes: list[str]) -> dict[Node, bool]:
    """The answers in the file of --known, for the things that somebody has rated."""
    things = {str(x): x for x in TrustModel(log).propositions}

    def find_thing(name: str) -> Node | None:
        return things.get(f"{args.target_prefix or ''}{name}", things.get(name))

    signs: dict[str, Any] = words.SIGNS | {x: 2 * y - 1 for x, y in words.TRUTH.items()}
    signs |= {"-1": -1}
    own = "ratings_" * bool(args.ratings)
    middle = sum(getattr(args, f"{own}scale") or ()) / 2
    values = ReadingOptions(values=getattr(args, f"{own}values")).values or {}
    for word, y in values.items():
        signs[word] = y[0] - y[1] if isinstance(y, tuple) else y - middle

    def sign(x: Entry) -> float:
        numbers = (f"{number(x.value, mark):g}" for mark in ".,")
        keys = words.lookup_key(x.value), *numbers
        return next((signs[key] for key in keys if key in signs), 0)

    entries, account, _ = read_entries(args.known, find_thing, bool)
    if entries and entries[0].node is None and not sign(entries[0]):
        del entries[0]  # a header in other words
    known: dict[Node, bool] = {}
    for x in entries:
        if not sign(x):
            raise ValueError(
                f"{x.place}: {x.name!r} must have an answer such as 1 or -1, yes or "
                f"no, or a word of --values; got {x.value!r}"
            )
        if x.node is not None and known.setdefault(x.node, sign(x) > 0) != (
            sign(x) > 0
        ):
            raise ValueError(f"{x.place}: {x.name} has two different answers")
    if not known:
        raise ValueError(
            f"{args.known}: there are no answers for things that were rated"
        )
    if unrated := [x.name for x in entries if x.node is None]:
        warn(
            f"{args.known}: left out {len(unrated):,} of {len(entries):,} answers, as "
            f"nobody rated those things; the first is {unrated[0]!r}"
        )
    good = sum(known.values())
    notes.append(f"{account}, {good:,} good and {len(known) - good:,} bad things")
    return known
