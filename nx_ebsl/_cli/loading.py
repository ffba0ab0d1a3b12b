"""The log that the command's arguments name."""

from argparse import Namespace
from dataclasses import replace
from importlib import resources
from typing import Any

from .._reading import plan_file
from .._reading.options import ReadingOptions
from ..log._convert import of_plans
from ..log._log import EvidenceLog, log_of
from ..readwrite.ratings import read_log
from .arguments import LOG_OPTIONS, OWN_TO_RATINGS


def load(args: Namespace) -> tuple[EvidenceLog, list[str]]:
    """The log, and a line on how each file was understood."""
    given: Any = {
        name: x for name in LOG_OPTIONS if (x := getattr(args, name, None)) is not None
    }
    if args.example:
        for name in (*LOG_OPTIONS, "ratings"):
            if name != "evidence" and getattr(args, name, None):
                raise ValueError(
                    f"--{name.replace('_', '-')} is only for a log of ratings"
                )
        with (resources.files("nx_ebsl") / "data" / "market.csv").open("rb") as file:
            log = read_log(file)
        if args.evidence is not None:
            log = EvidenceLog(log, evidence=args.evidence)
        return log, []

    nodetype = {"int": int, "str": str}.get(args.nodetype)
    options = ReadingOptions(**given | {"nodetype": nodetype})
    if not args.ratings:
        plans = [plan_file(args.file, options)]
    else:
        own = {name: getattr(args, f"ratings_{name}") for name in OWN_TO_RATINGS}
        own |= {"kind": "functional", "evidence": None}
        own["directed"] = args.directed or None
        plans = [
            plan_file(args.file, replace(options, target_prefix=None)),
            plan_file(args.ratings, replace(options, **own)),
        ]
    if len({plan.table.untyped for plan in plans}) > 1 and not nodetype:
        raise ValueError(
            "FILE and --ratings differ in format, and so may in the type of their "
            "names; give --nodetype"
        )
    return log_of(of_plans(*plans)), list(map(str, plans))
