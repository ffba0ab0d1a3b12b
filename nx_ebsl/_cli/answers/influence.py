"""--influence: the ratings or the users on which one verdict hangs."""

import argparse
from collections.abc import Iterator
from typing import Any

from ...algorithms.influence import ebsl_influence
from ...drawing.influence import draw_influence
from ...results.influence import Influence
from ..output import write_records, write_rows
from .base import ORDER_FLAGS, Answer

#: About so many removals are tried, unless all are.
_USUAL_SOLVES = 50


class InfluenceAnswer(Answer):
    """The removals that move the verdict most."""

    flag = "influence"
    help = (
        "list the ratings whose removal would change the verdict most (10, unless you "
        "give --top)"
    )
    own_flags = ("by", "exhaustive")
    ignores = ORDER_FLAGS
    allows_track_record = False

    @classmethod
    def add_flags(cls, group: Any) -> None:
        super().add_flags(group)
        group.add_argument(
            "--by",
            choices=("edge", "node"),
            help="for --influence: leave out one pair's ratings (default), or one user",
        )
        group.add_argument(
            "--exhaustive",
            action=argparse.BooleanOptionalAction,
            help="for --influence: try every removal, or only those most likely to "
            "matter (default: by the network's size)",
        )

    @classmethod
    def mistakes(cls, args: argparse.Namespace) -> Iterator[str]:
        yield from cls.missing_ends(args)
        if args.top == 0:
            yield "--influence needs a --top of 1 or more"

    def answer(self) -> None:
        question = self.question
        influence = ebsl_influence(
            question.model,
            question.source,
            question.target,
            trust=question.trust,
            **self._options(),
        )
        if self.args.format != "table":  # CSV and JSON have no place for a caption
            question.notes.append(_caption(influence))
        self.begin(draw_influence, influence, k=max(len(influence), 1))

        if self.args.format == "table":
            self.write_line(influence.to_string(len(influence)))
        elif self.args.format == "json":
            write_records(self.stream, "json", influence.to_dict()["records"], ())
        else:
            write_rows(self.stream, "csv", _header(influence), _rows(influence))

    def _options(self) -> dict[str, Any]:
        """The keywords of `ebsl_influence` that the flags give."""
        args = self.args
        solves = len(self.question.log) if args.exhaustive else _USUAL_SOLVES
        options = self.options_for_solves(solves)
        options["exhaustive"] = args.exhaustive
        if args.top is not None:
            options["k"] = args.top
        if args.by is not None:
            options["by"] = args.by
        return options


def _caption(influence: Influence) -> str:
    """The verdict as it is, and whether the list is complete."""
    caption = (
        f"with all ratings the expectation is {influence.opinion.expectation():.4f}; "
        f"tried {influence.tried:,} of {influence.total:,} removals"
    )
    if not influence.complete:
        caption += ", so one that matters may be missing"
    return caption


def _header(influence: Influence) -> list[str]:
    """The columns of the CSV. A pair takes two, as in a file of --remove-edges."""
    names = ["node"] if influence.by == "node" else ["rater", "rated"]
    return [*names, "change", *influence.opinion.to_dict()]


def _rows(influence: Influence) -> Iterator[list[Any]]:
    """The rows under the `_header`."""
    for removed, opinion, change in influence:
        names = [removed] if influence.by == "node" else removed
        yield [*names, change, *opinion.to_dict().values()]
