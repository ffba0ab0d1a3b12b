"""--outcomes: the stars or the votes that each node got, as one observer sees them."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any, TypeAlias

from ..._common.types import Node
from ...algebra.multinomial import MultinomialOpinion
from ...algorithms.outcomes import ebsl_outcomes
from ...drawing.outcomes import draw_outcomes
from ...results._tables import Figure, amount, printable, share, some_names, text_table
from ...results.outcomes import OutcomeMap
from ..output import write_rows
from ..question import has_observer
from .base import LIST_FLAGS, Answer

#: Nodes in order, each with an opinion.
_Listed: TypeAlias = list[tuple[Node, MultinomialOpinion]]

_COLUMNS = ("source", "target", "outcome", "evidence", "b", "u", "expectation")
#: A table of nodes has a column for each outcome, if there are at most so many.
_MOST_COLUMNS = 11
#: A picture has room for this many nodes.
_MOST_DRAWN = 6


class OutcomesAnswer(Answer):
    """One node outcome by outcome, or a list of nodes."""

    flag = "outcomes"
    help = (
        "show the share of each outcome: of each number of stars (needs --scale), or "
        "of each class (needs outcome=COLUMN in --columns)"
    )
    own_flags = ("rank_outcome",)
    prefers_things = True
    has_notes_on_observer = True

    @classmethod
    def add_flags(cls, group: Any) -> None:
        super().add_flags(group)
        group.add_argument(
            "--rank-outcome",
            metavar="OUTCOME",
            help="for --outcomes: rank by the share of this outcome (default: by the "
            "mean)",
        )

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        if not has_observer(args):
            yield "--outcomes needs --source or --community"
        if args.rank_by == "conflict":
            yield "--rank-by conflict is only for good and bad, and not for --outcomes"

    @classmethod
    def ignored_flags(cls, args: Namespace) -> set[str]:
        if args.target is not None:  # a single opinion is no list
            return {*LIST_FLAGS, "rank_outcome"}
        if args.rank_by == "uncertainty":
            return {"rank_outcome"}
        return set()

    def answer(self) -> None:
        question = self.question
        found = ebsl_outcomes(
            question.model, question.source, question.target, trust=question.trust
        )
        if question.target is None:
            listed = self.cut_short(self._in_order(found), self._is_ranked(found))
            outcomes = found.outcomes
        else:
            listed = [(question.target, found)]
            outcomes = tuple(found.b)
        if self.args.track_record:
            question.notes.append(question.use_of_record())
        self._begin(listed)

        if self.args.format != "table":
            self._write_data(listed, outcomes)
        elif question.target is None:
            self._write_list(listed, outcomes)
        else:
            self._write_one(found)

    def _is_ranked(self, row: OutcomeMap) -> bool:
        """Whether there is a figure to order the nodes by. Texts have no mean."""
        if self.args.rank_outcome is not None or self.args.rank_by == "uncertainty":
            return True
        return _are_numbers(row.outcomes)

    def _in_order(self, row: OutcomeMap) -> _Listed:
        """The nodes as the flags rank them, or else in the order of the data."""
        args = self.args
        if self._is_ranked(row):
            outcome = _outcome_named(args.rank_outcome, row.outcomes)
            listed = row.ranked(outcome=outcome, by=args.rank_by, worst=args.worst)
        elif args.worst or args.rank_by != "expectation":
            raise ValueError(
                "the outcomes are texts, which have no mean for --worst or --rank-by; "
                "name one with --rank-outcome"
            )
        else:
            listed = list(row.items())
        if self.question.trust == "functional":
            return listed
        # Nobody has an opinion of their own word.
        return [item for item in listed if item[0] != self.question.source]

    def _begin(self, listed: _Listed) -> None:
        """Draw the first nodes, with what was reported but not accepted."""
        question = self.question
        drawn = [node for node, _ in listed[:_MOST_DRAWN]]
        if self.args.plot and not drawn:
            raise ValueError("the list is empty, so there is nothing to draw")
        if self.args.plot and len(listed) > _MOST_DRAWN:
            question.notes.append(f"the picture has the first {_MOST_DRAWN}")
        self.begin(
            draw_outcomes, question.model, question.source, drawn, trust=question.trust
        )

    def _write_data(self, listed: _Listed, outcomes: tuple[Any, ...]) -> None:
        """Write CSV or JSON. Outcomes are users' text, so they are never a header."""
        header = list(_COLUMNS)
        if _are_numbers(outcomes):
            header += ["mean", "std"]
        rows = _data_rows(self.question.source, listed, _are_numbers(outcomes))
        write_rows(self.stream, self.args.format, header, rows)

    def _write_one(self, opinion: MultinomialOpinion) -> None:
        """Write a table with a row for each outcome of the target."""
        source = self.question.source
        target = self.question.target
        if target in self.blocked():
            self.write_line(f"{printable(target)} is blocked, whatever others say")
            return
        caption = f"{target} as {source} sees it: uncertainty {share(opinion.u)}"
        if _are_numbers(tuple(opinion.b)):
            caption += f", mean {opinion.mean():.3f}, std {opinion.std():.3f}"

        rows = []
        evidence = opinion.evidence
        for outcome, expectation in opinion.expectation().items():
            low, high = opinion.interval(outcome)
            shares = [share(x) for x in (opinion.b[outcome], expectation, low, high)]
            rows.append([str(outcome), amount(evidence[outcome]), *shares])
        header = ["outcome", "evidence", "belief", "expectation", "95% from", "to"]
        self.write_line(printable(caption))
        self.write_line(text_table(header, rows))

    def _write_list(self, listed: _Listed, outcomes: tuple[Any, ...]) -> None:
        """Write a table with a row for each node."""
        header = ["target", "evidence", "uncertainty"]
        if _are_numbers(outcomes):
            header += ["mean", "std"]
        if len(outcomes) <= _MOST_COLUMNS:
            header += [str(outcome) for outcome in outcomes]
        else:
            header += ["likeliest", "its share"]

        blocked = self.blocked()
        rows = []
        for node, opinion in listed:
            cells = _table_cells(opinion)
            if node in blocked:
                cells = [Figure("blocked"), *[""] * (len(cells) - 1)]
            rows.append([str(node), *cells])
        caption = f"Expected share of each outcome, as {self.question.source} sees them"
        self.write_line(printable(caption))
        self.write_line(text_table(header, rows))


def _are_numbers(outcomes: tuple[Any, ...]) -> bool:
    """Whether the outcomes have a mean."""
    return not any(isinstance(outcome, str) for outcome in outcomes)


def _outcome_named(name: str | None, outcomes: tuple[Any, ...]) -> Any:
    """The outcome that --rank-outcome names, or None if that is not given."""
    if name is None or name in outcomes:
        return name
    for outcome in outcomes:
        if str(outcome) == name:
            return outcome
    raise ValueError(
        f"--rank-outcome {name!r} is none of the outcomes: {some_names(outcomes)}"
    )


def _data_rows(source: Node, listed: _Listed, has_mean: bool) -> Iterator[list[Any]]:
    """A row for each node and outcome, at full precision."""
    for target, opinion in listed:
        moments = []
        if has_mean:
            moments = [opinion.mean(), opinion.std()]
        evidence = opinion.evidence
        for outcome, expectation in opinion.expectation().items():
            figures = [evidence[outcome], opinion.b[outcome], opinion.u, expectation]
            yield [source, target, outcome, *figures, *moments]


def _table_cells(opinion: MultinomialOpinion) -> list[str]:
    """The figures of one node, for a table of nodes."""
    expectation = opinion.expectation()
    total = sum(opinion.evidence.values())
    cells: list[str] = [amount(total), share(opinion.u)]
    if _are_numbers(tuple(expectation)):
        cells += [Figure(f"{opinion.mean():.3f}"), Figure(f"{opinion.std():.3f}")]
    if len(expectation) <= _MOST_COLUMNS:
        return cells + [share(value) for value in expectation.values()]

    greatest = max(expectation.values())
    likeliest = [outcome for outcome in expectation if expectation[outcome] == greatest]
    # With no evidence all outcomes tie, and none is worth naming.
    names = some_names(likeliest) if total > 0 else ""
    return [*cells, names, share(greatest)]
