"""--backtest: how well each method predicts ratings that it has not seen."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ...algorithms.backtest import backtest
from ...drawing.calibration import draw_calibration
from ..question import has_observer
from .base import LIST_FLAGS, Answer


class BacktestAnswer(Answer):
    """The scores of the methods."""

    flag = "backtest"
    help = "hide some ratings of FILE, and score how well each method predicts them"
    own_flags = ("split",)
    ignores = LIST_FLAGS
    allows_track_record = False

    @classmethod
    def add_flags(cls, group: Any) -> None:
        super().add_flags(group)
        group.add_argument(
            "--split",
            choices=("time", "random"),
            help="for --backtest: how to choose the hidden ratings (default: by time, "
            "if there are times)",
        )

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        if has_observer(args) or args.target is not None:
            yield (
                "--backtest scores every rater, so it takes no observer and no --target"
            )

    @classmethod
    def ignored_flags(cls, args: Namespace) -> set[str]:
        ignored = super().ignored_flags(args)
        if args.robust is False:  # the robust rule is always one of the methods
            ignored.add("robust")
        return ignored

    def answer(self) -> None:
        args = self.args
        scores = backtest(
            self.question.model, split=args.split, trust=args.trust, n_jobs=args.n_jobs
        )
        if args.format != "table":  # CSV and JSON have no place for a caption
            self.question.notes.append(scores.to_dict()["caption"])
        self.begin(draw_calibration, scores)
        self.write_whole(scores)
