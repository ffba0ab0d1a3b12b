"""The lists of nodes that --seeds and --known name."""

import os
import re
from collections.abc import Callable, Iterator
from typing import Any

from .._common.types import Node
from .._reading.options import ReadingOptions
from .._reading.source import opened

_HEADER = re.compile(r"(?i)\W*(seed|name|user|node|id|account|trader)s?\b.*")
_COMMENT = re.compile(r"#+(\s|$)")
_ANSWERS = dict.fromkeys(["1", "+1", "true", "yes", "good"], True)
_ANSWERS |= dict.fromkeys(["-1", "0", "false", "no", "bad"], False)
_AMOUNT = re.compile(r"(.+?)\s*[=,;\t ]\s*([-+.\d][-+.\deE:]*)")


def read_seeds(words: list[str], find: Callable[[str], Node | None]) -> Any:
    """A list, or a dict with amounts. `find` gives the node of a name, or None."""
    seeds: dict[Node, Any] = {}
    for word in words:
        if find(word) is None and os.path.exists(word) and not os.path.isdir(word):
            entries = list(_of_file(word, find))
        else:
            parts = [word] if find(word) is not None else word.split(",")
            entries = [_entry(x, find, "=" in x) for x in parts if x.strip()]
        for node, amount in entries:
            if seeds.setdefault(node, amount) != amount:
                raise ValueError(f"--seeds gives {node} two different amounts")
    plain = [node for node, amount in seeds.items() if amount is None]
    if len(plain) == len(seeds):
        return plain
    if plain and not all(
        x is None or (type(x) is float and x < 0) for x in seeds.values()
    ):
        raise ValueError(
            "--seeds must give every seed one amount, as in 1=2,7=0.5, or none but "
            "the known cheats, as in 1,7,3744=-10"
        )
    return seeds | {node: 1 / len(plain) for node in plain}


def read_blocked(words: list[str], find: Callable[[str], Node | None]) -> list[Node]:
    if isinstance(nodes := read_seeds(words, find), dict):
        raise ValueError("--blocked takes names, and no amounts")
    return nodes


def read_known(path: str, find: Callable[[str], Node | None]) -> dict[Node, bool]:
    """Each line has a thing and its answer. The first may be a header."""
    known: dict[Node, bool] = {}
    for i, line in enumerate(_lines(path, find)):
        parts = re.fullmatch(r'(.+?)\s*[=,;\t ]\s*"?([-+\w.]+)"?', line)
        answer = _ANSWERS.get(parts[2].lower().removesuffix(".0")) if parts else None
        thing = parts and find(str(_entry(parts[1], find, False)[0]))
        if thing is None and answer is None and not i:
            continue
        if thing is None or answer is None:
            raise ValueError(
                f"{path}: {line!r} must be a thing of the network and its answer, "
                "such as 1 or -1, yes or no"
            )
        if known.setdefault(thing, answer) != answer:
            raise ValueError(f"{path}: {thing} has two different answers")
    if not known:
        raise ValueError(f"{path}: there are no answers")
    return known


def _lines(path: str, find: Callable[[str], Any]) -> list[str]:
    with opened(path, ReadingOptions(progress=False)) as source:
        lines = [x.strip(" \t,;") for x in source.text().splitlines()]
    return [x for x in lines if x and (find(x) is not None or not _COMMENT.match(x))]


def _of_file(path: str, find: Callable[[str], Any]) -> Iterator[tuple[Node, Any]]:
    for i, line in enumerate(_lines(path, find)):
        node, amount = _entry(line, find, True)
        if find(str(node)) is not None:
            yield node, amount
        elif i or not _HEADER.fullmatch(line):
            raise ValueError(f"{path}: {line!r} names no node of the network")


def _entry(text: str, find: Callable[[str], Any], may_have_amount: bool) -> Any:
    """A node, and its amount or None."""
    for name in (text, text.strip(), text.strip().strip('"')):
        if (node := find(name)) is not None:
            return node, None
    if not (may_have_amount and (parts := _AMOUNT.fullmatch(text.strip()))):
        return text.strip(), None
    try:
        amount = tuple(map(float, parts[2].split(":")))
    except ValueError:
        raise ValueError(f"the seed {text!r} has no number as its amount") from None
    return _entry(parts[1], find, False)[0], amount if amount[1:] else amount[0]
