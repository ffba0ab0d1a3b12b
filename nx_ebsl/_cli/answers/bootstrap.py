"""--bootstrap: how the verdicts vary when the ratings are drawn again."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..._common.text import plural
from ..._common.types import Node
from ...algorithms.bootstrap import ebsl_bootstrap
from ...results._tables import printable, share
from ...results.bootstrap import Bootstrap
from ..output import TABLE_ROWS, write_records
from ..question import has_observer
from .base import ORDER_FLAGS, Answer

#: The same command always draws the same resamples.
_SEED = 0
_RESAMPLES = 200
_COLUMNS = (
    "node",
    "low",
    "high",
    "rank_low",
    "rank_high",
    "turned",
    "expectation",
    "trust",
)


class BootstrapAnswer(Answer):
    """One observer's verdicts with their spread, the least steady first."""

    flag = "bootstrap"
    help = (
        "resample the ratings many times, and show which verdicts cross an "
        "expectation of 0.5"
    )
    own_flags = ("n_resamples",)
    ignores = ORDER_FLAGS
    allows_track_record = False
    has_notes_on_observer = True

    @classmethod
    def add_flags(cls, group: Any) -> None:
        super().add_flags(group)
        group.add_argument(
            "--n-resamples",
            metavar="N",
            type=int,
            help=f"for --bootstrap: the number of resamples (default: {_RESAMPLES})",
        )

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        if not has_observer(args):
            yield "--bootstrap needs --source or --community"
        if args.n_resamples is not None and args.n_resamples < 1:
            yield "--n-resamples must be 1 or more"

    @classmethod
    def ignored_flags(cls, args: Namespace) -> set[str]:
        ignored = super().ignored_flags(args)
        if args.target is not None:  # a single verdict is no list
            ignored.add("top")
        return ignored

    def answer(self) -> None:
        question = self.question
        bootstrap = self._bootstrap()
        if question.target is None:
            nodes = _least_steady_first(bootstrap)[: self.args.top]
        else:
            nodes = [question.target]
        if self.args.format != "table":  # CSV and JSON have no place for a caption
            question.notes.append(_caption(bootstrap))
        self.begin(question.draw_network, nodes)

        if self.args.format != "table":
            records = _records(bootstrap, nodes)
            write_records(self.stream, self.args.format, records, _COLUMNS)
        elif question.target is None:
            top = TABLE_ROWS if self.args.top is None else self.args.top
            self.write_line(bootstrap.to_string(top))
        else:
            self.write_line(printable(_caption(bootstrap)))
            self.write_line(printable(self._in_words(bootstrap)))

    def _bootstrap(self) -> Bootstrap:
        """Draw the resamples, and solve each."""
        question = self.question
        if question.target is not None:  # a wrong one should not take all that time
            question.check_target()
        count = self.args.n_resamples
        if count is None:
            count = _RESAMPLES
        try:
            return ebsl_bootstrap(
                question.model,
                question.source,
                n_resamples=count,
                seed=_SEED,
                trust=question.trust,
                **self.options_for_solves(count),
            )
        except MemoryError:
            raise ValueError(
                f"there is not enough memory for {plural(count, 'resample')}; ask for "
                "fewer with --n-resamples"
            ) from None

    def _in_words(self, bootstrap: Bootstrap) -> str:
        """The spread of the verdict on the target, in one line."""
        target = self.question.target
        if target in self.blocked():
            return f"{target} is blocked, whatever others say"
        spread = bootstrap[target]
        return (
            f"{target}: expectation {share(spread.expectation)}, from "
            f"{share(spread.low)} to {share(spread.high)}; rank {spread.rank_low:,} to "
            f"{spread.rank_high:,}; on the other side of 0.5 in {spread.turned:.1%}"
        )


def _caption(bootstrap: Bootstrap) -> str:
    """Whose view it is, and what the intervals rest on."""
    settled = bootstrap.n_resamples - bootstrap.unsettled
    return (
        f"The view of {bootstrap.source} by {bootstrap.rule}: "
        f"{bootstrap.confidence_level:.0%} intervals from {plural(settled, 'resample')}"
    )


def _least_steady_first(bootstrap: Bootstrap) -> list[Node]:
    """The nodes in the table's order: by how often they turn, and then by width."""
    keys = {
        node: (-spread.turned, spread.low - spread.high)
        for node, spread in bootstrap.items()
    }
    return sorted(keys, key=keys.__getitem__)


def _records(bootstrap: Bootstrap, nodes: list[Node]) -> list[dict[str, Any]]:
    """The records of these nodes, in that order."""
    record_of = dict(zip(bootstrap, bootstrap.to_dict()["records"], strict=True))
    return [record_of[node] for node in nodes]
