"""The kinds of question, each in one file with its flags, its checks and its answer.

To add one, write a subclass of `base.Answer`, and list it in `ASKED_BY_FLAG`.
`history.py` is the shortest example.
"""

from argparse import Namespace

from .backtest import BacktestAnswer
from .base import Answer
from .changes import ChangesAnswer
from .compare import CompareAnswer
from .explain import ExplainAnswer
from .history import HistoryAnswer
from .opinions import OpinionsAnswer
from .page import PageAnswer
from .pairs import PairsAnswer
from .rings import RingsAnswer

#: The answers that a flag of their own asks for, in the order of --help.
ASKED_BY_FLAG: tuple[type[Answer], ...] = (
    ExplainAnswer,
    CompareAnswer,
    HistoryAnswer,
    BacktestAnswer,
    RingsAnswer,
    ChangesAnswer,
)


def asked_by(args: Namespace) -> list[type[Answer]]:
    """The answers whose flags are given. More than one is a mistake."""
    return [answer for answer in ASKED_BY_FLAG if answer.is_asked(args)]


def chosen_by(args: Namespace) -> type[Answer]:
    """The answer that the flags ask for."""
    asked = asked_by(args)
    if asked:
        return asked[0]
    if args.community or args.source is not None or args.target is not None:
        return OpinionsAnswer
    if args.html and not (args.output or args.plot):
        return PageAnswer
    if args.track_record:
        return OpinionsAnswer
    return PairsAnswer
