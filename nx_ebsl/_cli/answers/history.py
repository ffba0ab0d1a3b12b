"""--history: one verdict over time."""

from argparse import Namespace
from collections.abc import Iterator

from ...algorithms.history import ebsl_history
from ...drawing.history import draw_history
from .base import LIST_FLAGS, Answer


class HistoryAnswer(Answer):
    """The verdict at even steps from the first rating to the last."""

    flag = "history"
    help = "show how the verdict changed over time"
    ignores = LIST_FLAGS
    allows_track_record = False

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        yield from cls.missing_ends(args)

    def answer(self) -> None:
        question = self.question
        history = ebsl_history(
            question.model, question.source, question.target, trust=question.trust
        )
        self.begin(draw_history, history)
        self.write_whole(history)
