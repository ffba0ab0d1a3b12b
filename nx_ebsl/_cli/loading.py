"""The logs that the command's arguments name."""

import inspect
import re
from argparse import Namespace
from functools import partial
from importlib import resources
from typing import Any

from .._common.types import Node
from .._reading import plan_file
from .._reading.lists.rows import Find, find_as_saved
from .._reading.options import ReadingOptions
from ..generators import bridge_network
from ..log import EvidenceLog
from ..log._convert import of_plans
from ..log._log import log_of
from ..readwrite.ratings import read_log

#: The keywords of `read_log`, which are flags.
LOG_OPTIONS = [
    name
    for name, parameter in inspect.signature(read_log).parameters.items()
    if parameter.kind is parameter.KEYWORD_ONLY
]
#: The options that the second log has under flags of its own, as --ratings-scale.
OWN_TO_RATINGS = ("columns", "scale", "values", "missing", "skip_columns")
#: The options that say how to read both files.
SHARED_WITH_RATINGS = set(LOG_OPTIONS).difference(
    OWN_TO_RATINGS, ("kind", "evidence", "target_prefix", "nodetype", "outcomes")
)
_NODE_TYPES = {"int": int, "str": str}
#: An integer as Python writes it. "007" stays text, as it does in any file.
_INTEGER = re.compile("0|-?[1-9][0-9]*")


def load(args: Namespace) -> tuple[EvidenceLog, list[str]]:
    """The log, and a line on how each file was understood."""
    if args.file is None:
        return _load_example(args), []
    if args.ratings:
        return _load_two_files(args)
    log = read_log(args.file, **_reading_options(args))
    return log, log.notes


def _reading_options(args: Namespace) -> dict[str, Any]:
    """The keywords of `read_log` that the flags give."""
    options = {}
    for name in LOG_OPTIONS:
        value = getattr(args, name, None)
        if value is not None:
            options[name] = value
    if args.nodetype is not None:
        options["nodetype"] = _NODE_TYPES[args.nodetype]
    if not args.outcomes or _asks_outcomes_of_second_log(args):
        del options["outcomes"]
    return options


def _asks_outcomes_of_second_log(args: Namespace) -> bool:
    """Whether --outcomes is about --ratings, and so not about FILE."""
    return bool(args.outcomes and args.ratings) and args.trust != "referral"


def _load_example(args: Namespace) -> EvidenceLog:
    """The market that ships with the package; without --example, the paper's bridge."""
    for name in (*LOG_OPTIONS, "ratings"):
        if name != "evidence" and getattr(args, name, None):
            raise ValueError(f"--{name.replace('_', '-')} is only for a log of ratings")
    if args.example:
        with (resources.files("nx_ebsl") / "data" / "market.csv").open("rb") as file:
            log = read_log(file)
    else:
        log = EvidenceLog(bridge_network())
    if args.evidence is not None:
        log = EvidenceLog(log, evidence=args.evidence)
    return log


def _load_two_files(args: Namespace) -> tuple[EvidenceLog, list[str]]:
    """FILE and --ratings as one log, and a line on each.

    They are read together, so that a name such as 7 gets the same type in both.
    """
    first: dict[str, Any] = _reading_options(args) | {"target_prefix": None}
    second: dict[str, Any] = _reading_options(args)
    second |= {"kind": "functional", "evidence": None}
    for name in OWN_TO_RATINGS:
        second[name] = getattr(args, f"ratings_{name}")
    second["outcomes"] = True if _asks_outcomes_of_second_log(args) else None
    if args.directed is False:  # a thing does not rate its rater in return
        second["directed"] = None

    plans = [
        plan_file(args.file, ReadingOptions(**first)),
        plan_file(args.ratings, ReadingOptions(**second)),
    ]
    if plans[0].table.untyped != plans[1].table.untyped and args.nodetype is None:
        raise ValueError(
            "FILE and --ratings differ in format, and so may in the type of their "
            "names; give --nodetype"
        )
    log = log_of(of_plans(*plans))
    return log, [str(plan) for plan in plans]


def load_added(args: Namespace, log: EvidenceLog, find: Find) -> EvidenceLog:
    """The ratings of --add-edges, read as FILE is, and with the names of its `log`."""
    options = _reading_options(args)
    if args.ratings:  # the prefix is then only for that file
        options.pop("target_prefix", None)
    if args.file is None:  # an example, whose --evidence is no option of the reader
        options.pop("evidence", None)
    if args.nodetype is None:
        has_integers = any(isinstance(node, int) for node in log.nodes)
        options["nodetype"] = partial(_node_as_in_log, log, find, has_integers)
    return read_log(args.add_edges, **options)


def _node_as_in_log(
    log: EvidenceLog, find: Find, has_integers: bool, name: Any
) -> Node:
    """The node that a name in another file stands for.

    On its own, a file makes integers of its names only if all are integers. So 7 could
    be a number in the one file and text in the other.
    """
    if name in log:
        return name
    text = str(name)
    node = find_as_saved(find, text)
    if node is not None:
        return node
    if not isinstance(name, int | str):
        return name
    if has_integers and _INTEGER.fullmatch(text):
        return int(text)
    return text
