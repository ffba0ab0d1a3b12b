"""The log that the command's arguments name."""

from argparse import Namespace
from dataclasses import replace
from importlib import resources
from typing import Any

from ..evidence._edges import FUNCTIONAL
from ..evidence._table.ratings import read_tables
from ..evidence._table.table import Hints
from ..evidence.log import EvidenceLog
from ..readwrite.ratings import _table_of, read_log
from .arguments import LOG_OPTIONS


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

    hints = Hints(**given | {"nodetype": {"int": int, "str": str}.get(args.nodetype)})
    files = [(args.file, replace(hints, target_prefix=None) if args.ratings else hints)]
    if args.ratings:
        own = {"columns": args.ratings_columns, "scale": args.ratings_scale}
        files.append(
            (
                args.ratings,
                replace(hints, kind=FUNCTIONAL, directed=None, evidence=None, **own),
            )
        )
    tables = [(_table_of(file, hints), hints) for file, hints in files]
    if len({table.delimiter is None for table, _ in tables}) > 1 and not args.nodetype:
        raise ValueError(
            "FILE and --ratings differ in format, and so may in the type of their "
            "names; give --nodetype"
        )
    log = EvidenceLog._of(read_tables(tables))
    return log, [f"{table.name}: {', '.join(table.notes)}" for table, _ in tables]
