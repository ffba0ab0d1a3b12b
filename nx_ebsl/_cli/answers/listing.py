"""What the answers that list verdicts share: asking for a row, and ranking it."""

import sys
from typing import Any, TypeAlias

from ..._common.types import Node
from ...algebra.opinion import Opinion
from ...model import TrustModel
from ...results import OpinionMap
from ...results.track_record import TrackRecord
from ..question import ASK
from .base import Answer

#: Observers times ratings above which the work takes long enough for a progress bar.
_LONG_WORK = 10_000_000

#: Nodes in order, each with an opinion.
Ranked: TypeAlias = list[tuple[Node, Opinion]]


class ListingAnswer(Answer):
    """An answer that is made of rows of opinions."""

    def row(self, model: TrustModel, record: TrackRecord | None) -> Any:
        """The observer's row; or with only a target, every observer's opinion of it."""
        source = self.question.source
        target = self.question.target
        trust = self.question.trust
        ask = ASK[trust]
        if source is not None:
            if target is not None:
                ask(model, source, target)  # which checks the target
            return ask(model, source, count_raters=self.args.count_raters)
        if record is None:
            return ask(model, None, target, **self.work_options())
        if target is not None:
            record.explain(target, trust=trust)  # which checks the target
        if trust == "functional":
            return record.things
        return record.raters

    def work_options(self) -> dict[str, Any]:
        """The keywords for a function that solves for every observer."""
        question = self.question
        is_long = len(question.model.users) * len(question.log) > _LONG_WORK
        # All pairs are printed as they are solved, and a bar would get between them.
        is_in_the_way = question.target is None and self.stream.isatty()
        shows_progress = is_long and sys.stderr.isatty() and not is_in_the_way
        return {"n_jobs": self.args.n_jobs, "progress": shows_progress}

    def ranked(self, row: OpinionMap, own: Node, top: int | None = None) -> Ranked:
        """The `top` of a row, without the opinion that `own` has of their own word."""
        with_own = None if top is None else top + 1
        ranked = row.ranked(with_own, by=self.args.rank_by, worst=self.args.worst)
        if self.question.trust != "functional":
            ranked = [(node, opinion) for node, opinion in ranked if node != own]
        return ranked[:top]
