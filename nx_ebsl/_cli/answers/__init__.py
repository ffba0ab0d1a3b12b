"""The kinds of question, each in one file with its flags, its checks and its answer.

To add one, write a subclass of `base.Answer`, and list it in `ASKED_BY_FLAG`.
`history.py` is the shortest example.
"""

from argparse import Namespace

from ..edits import edit_flags_in
from ..question import has_observer
from .backtest import BacktestAnswer
from .base import Answer
from .bootstrap import BootstrapAnswer
from .changes import SinceAnswer, WhatIfAnswer
from .compare import CompareAnswer
from .explain import ExplainAnswer
from .history import HistoryAnswer
from .influence import InfluenceAnswer
from .opinions import OpinionsAnswer
from .outcomes import OutcomesAnswer
from .page import PageAnswer
from .pairs import PairsAnswer
from .playground import PlaygroundAnswer
from .rings import RingsAnswer

#: The answers that a flag of their own asks for, in the order of --help.
ASKED_BY_FLAG: tuple[type[Answer], ...] = (
    ExplainAnswer,
    CompareAnswer,
    HistoryAnswer,
    InfluenceAnswer,
    BootstrapAnswer,
    OutcomesAnswer,
    BacktestAnswer,
    RingsAnswer,
    SinceAnswer,
    PlaygroundAnswer,
)


def asked_by(args: Namespace) -> list[type[Answer]]:
    """The answers whose flags are given. More than one is a mistake.

    Edits ask what they change, unless another question is asked of the edited ratings.
    """
    asked = [answer for answer in ASKED_BY_FLAG if answer.is_asked(args)]
    if not asked and edit_flags_in(args) and not _wants_only_page(args):
        return [WhatIfAnswer]
    return asked


def chosen_by(args: Namespace) -> type[Answer]:
    """The answer that the flags ask for."""
    asked = asked_by(args)
    if asked:
        return asked[0]
    if _wants_only_page(args):
        return PageAnswer
    if has_observer(args) or args.target is not None or args.track_record:
        return OpinionsAnswer
    return PairsAnswer


def _wants_only_page(args: Namespace) -> bool:
    """Whether --html is given with no observer, no target and no other output."""
    has_end = has_observer(args) or args.target is not None
    return bool(args.html) and not (has_end or args.output or args.plot)
