"""The nodes that flags such as --seeds, --blocked and --known name.

A function that takes the `notes` adds to them how its files were understood.
"""

import os
import re
from argparse import Namespace
from collections.abc import Callable, Iterable
from functools import partial

from .._common.errors import warn
from .._common.types import Node
from .._reading.lists import (
    Amount,
    Find,
    amount_of,
    read_answer_file,
    read_blocked_file,
    read_seed_file,
)
from .._reading.lists.entries import read_list
from .._reading.lists.seeds import is_like_amount
from .._reading.lists.vocabulary import Purpose

_NAME_AND_AMOUNT = re.compile(r"(?P<name>.+)=\s*(?P<amount>[-+.\d].*)")
_OBSERVERS = Purpose("user,note", is_like_amount, own_titles=("observer", "source"))


def read_seeds(
    given: list[str], find: Find, notes: list[str]
) -> list[Node] | dict[Node, Amount]:
    """The seeds: a list, or a dict if any has an amount."""
    amounts: dict[Node, Amount] = {}
    for text in given:
        if is_file(text, find):
            seeds, summary = read_seed_file(text, find)
            notes.append(summary)
        else:
            seeds = _items(text, find)
        for node, amount in seeds:
            _add_seed(amounts, node, amount)
    return _with_shares(amounts)


def _add_seed(amounts: dict[Node, Amount], node: Node, amount: Amount) -> None:
    """Enter a seed, which may have been named before."""
    if node not in amounts:
        amounts[node] = amount
    elif amounts[node] != amount:
        raise ValueError(f"--seeds gives {node} two different amounts")
    elif amount is not None:
        warn(f"--seeds gives {node} the same amount twice, and it counts only once")


def _with_shares(amounts: dict[Node, Amount]) -> list[Node] | dict[Node, Amount]:
    """The seeds as the model takes them. Those without an amount share one unit."""
    plain = [node for node, amount in amounts.items() if amount is None]
    if len(plain) == len(amounts):
        return plain
    if not plain:
        return amounts
    for amount in amounts.values():
        is_cheat = isinstance(amount, float) and amount < 0
        if amount is not None and not is_cheat:
            raise ValueError(
                "--seeds must give every seed one amount, as in 1=2,7=0.5, or none "
                "but the known cheats, as in 1,7,3744=-10"
            )
    return amounts | dict.fromkeys(plain, 1 / len(plain))


def read_blocked(given: list[str], find: Find, notes: list[str]) -> list[Node]:
    """The blocked nodes, each once."""
    return read_nodes("--blocked", given, read_blocked_file, find, notes)


def read_sources(given: list[str], find: Find, notes: list[str]) -> list[Node]:
    """The observers of --sources, each once."""
    read_file = partial(read_name_file, "--sources", _OBSERVERS)
    return read_nodes("--sources", given, read_file, find, notes)


def read_name_file(
    flag: str, purpose: Purpose, path: str, find: Find
) -> tuple[list[Node], str]:
    """The nodes in a file that has no amounts, and a summary of the read."""
    listed = read_list(path, find, purpose)
    nodes = []
    for entry in listed.entries:
        nodes.append(entry.known_node())
        if entry.value:
            raise ValueError(
                f"{entry.place}: {flag} takes only names, but {entry.name!r} has "
                f"{entry.value!r}; take that column out, or name it with a header such "
                f"as {purpose.plain_header}"
            )
    return nodes, listed.summary()


def read_nodes(
    flag: str,
    given: list[str],
    read_file: Callable[[str, Find], tuple[list[Node], str]],
    find: Find,
    notes: list[str],
) -> list[Node]:
    """The nodes after a flag that takes no amounts, each once."""
    nodes: list[Node] = []
    for text in given:
        if is_file(text, find):
            nodes_in_file, summary = read_file(text, find)
            notes.append(summary)
            nodes += nodes_in_file
            continue
        for node, amount in _items(text, find):
            if amount is not None:
                raise ValueError(f"{flag} takes names, and no amounts")
            nodes.append(node)
    return list(dict.fromkeys(nodes))


def is_file(text: str, find: Find) -> bool:
    """Whether an argument names a file, which may be a pipe. A node's name wins."""
    return find(text) is None and os.path.exists(text) and not os.path.isdir(text)


def find_as_typed(text: str, find: Find) -> Node | None:
    """The node of a name, which may have spaces or quotes around it."""
    for name in (text, text.strip(), text.strip().strip('"')):
        node = find(name)
        if node is not None:
            return node
    return None


def _items(text: str, find: Find) -> list[tuple[Node, Amount]]:
    """The nodes in an argument such as ``1,7,3744=-10``, each with its amount."""
    if find(text) is not None:  # a name may hold a comma
        return [_item(text, find)]
    return [_item(part, find) for part in text.split(",") if part.strip()]


def _item(text: str, find: Find) -> tuple[Node, Amount]:
    """One node and its amount. An unknown name stays text, for the model to refuse."""
    node = find_as_typed(text, find)
    if node is not None:
        return node, None
    parts = _NAME_AND_AMOUNT.fullmatch(text)
    if parts is None:
        return text.strip(), None
    node, inner_amount = _item(parts["name"], find)
    if inner_amount is not None:
        raise ValueError(f"the seed {text!r} has two amounts")
    return node, amount_of(parts["amount"], f"the seed {text!r}")


def read_known(
    args: Namespace, rated: Iterable[Node], notes: list[str]
) -> dict[Node, bool]:
    """The answers in the file of --known, for the things that are `rated`."""
    things = {str(thing): thing for thing in rated}
    find = partial(_find_thing, things, args.target_prefix)
    # The answers are spelled as the things' ratings are, and --ratings holds those.
    start = "ratings_" if args.ratings else ""
    reading = {
        name: getattr(args, start + name) for name in ("scale", "values", "missing")
    }
    known, summary = read_answer_file(args.known, find, **reading)
    notes.append(summary)
    return known


def _find_thing(things: dict[str, Node], prefix: str | None, name: str) -> Node | None:
    """The thing that has this name, with or without the --target-prefix."""
    if prefix is not None and prefix + name in things:
        return things[prefix + name]
    return things.get(name)
