"""No observer and no target: all pairs."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ..._common.types import Node
from ...algorithms.ebsl import (
    all_pairs_ebsl_functional_trust,
    all_pairs_ebsl_reputation,
)
from ...results import OpinionMap
from ..output import Listing, Verdict, write_verdicts
from .listing import ListingAnswer

_ASK_ALL = {
    "referral": all_pairs_ebsl_reputation,
    "functional": all_pairs_ebsl_functional_trust,
}


class PairsAnswer(ListingAnswer):
    """Every observer's row, written as it is solved."""

    def answer(self) -> None:
        question = self.question
        rows = _ASK_ALL[question.trust](question.model, **self.work_options())
        # The first row is solved now, so that a mistake shows before any output.
        first_rows = list(islice(rows, 1))
        self.begin(question.draw_network, ())

        marked: set[Node] = set()
        for _, row in first_rows:  # every row has the same notes
            marked.update(row.notes)
        listing = Listing(
            self._verdicts(chain(first_rows, rows)),
            sources=question.nodes,
            targets=question.nodes,
            blocked=marked & self.blocked(),
            cheats=marked - self.blocked(),
        )
        write_verdicts(self.stream, self.args.format, listing)

    def _verdicts(self, rows: Iterable[tuple[Node, OpinionMap]]) -> Iterator[Verdict]:
        """The --top of each observer's row."""
        for source, row in rows:
            for target, opinion in self.ranked(row, source, self.args.top):
                yield source, target, opinion
