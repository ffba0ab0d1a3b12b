"""Whose verdict has moved: since some time, or through edits of the ratings."""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from typing import Any

from ..._common.types import Node
from ...algebra.opinion import Opinion
from ...evidence.community import COMMUNITY
from ...model import TrustModel
from ..edits import edit_flags_in
from ..flags import flag_of
from ..question import has_observer
from .base import ORDER_FLAGS
from .listing import ListingAnswer

_COLUMNS = ("node", "change")


class ChangesAnswer(ListingAnswer):
    """The nodes by how far their expectation has moved from that in another model."""

    ignores = ORDER_FLAGS
    has_notes_on_observer = True

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        if not (has_observer(args) or args.target is not None or args.track_record):
            flag = cls.flag_in(args)
            yield f"{flag} needs --source, --community, --target or --track-record"

    def earlier_model(self) -> TrustModel:
        """The model with which the question's is compared."""
        raise NotImplementedError

    def answer(self) -> None:
        question = self.question
        earlier = self.earlier_model()
        row = self.row(question.model, question.record)
        changes = row.changes_from(self._earlier_row(earlier))

        # With only a target, the nodes of the list are its observers.
        lists_targets = has_observer(self.args) or self.args.track_record
        if lists_targets and question.target is not None:
            changes[:] = [item for item in changes if item.node == question.target]
        listed = [item.node for item in changes if item.node in row]
        self.begin(question.draw_network, listed)
        self.write_top(changes, _COLUMNS)

    def _earlier_row(self, earlier: TrustModel) -> Mapping[Node, Opinion]:
        """The opinions back then; none if the observer or the target came later."""
        question = self.question
        if question.trust == "functional":
            judged = earlier.propositions
        else:
            judged = earlier.users
        has_target = question.target is None or question.target in judged
        has_source = question.source in (None, COMMUNITY, *earlier.users)
        if not (judged and has_target and has_source):
            return {}
        model, record = question.with_record(earlier)
        return self.row(model, record)


class SinceAnswer(ChangesAnswer):
    """--since: the changes since some time."""

    flag = "since"
    help = "list the nodes by how much their expectation has changed since TIME"

    @classmethod
    def add_flags(cls, group: Any) -> None:
        group.add_argument("--since", metavar="TIME", help=cls.help)

    def earlier_model(self) -> TrustModel:
        earlier = self.question.model.replace(until=self.args.since)
        self._check_order(earlier)
        return earlier

    def _check_order(self, earlier: TrustModel) -> None:
        """Refuse a --since after the time of the answers, if it turns changes round."""
        now = self.question.model.now
        if earlier.now is None or earlier.now <= now:
            return
        if self.args.until is not None:
            raise ValueError("--since is later than --until")
        # Without fading, nothing changes after the last rating, and the list says so.
        if self.args.half_life is not None:
            raise ValueError(
                f"--since is later than the last rating ({now}), which is where "
                "--half-life stops fading; give the present time with --until"
            )


class WhatIfAnswer(ChangesAnswer):
    """Edits of the ratings with no other question: the changes that they make."""

    @classmethod
    def flag_in(cls, args: Namespace) -> str:
        return flag_of(edit_flags_in(args)[0])

    def earlier_model(self) -> TrustModel:
        return self.question.unedited
