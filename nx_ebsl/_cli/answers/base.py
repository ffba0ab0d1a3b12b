"""What every kind of question has: flags, checks, and a way to give its answer."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, TypeVar

from ..._common.errors import OneSidedWarning
from ..._common.types import Node
from ...drawing.page import explore
from ...evidence.community import COMMUNITY
from ...model import TrustModel
from ..flags import flag_of, worded
from ..output import TABLE_ROWS, write_records
from ..question import TRACK_RECORD, Question, has_observer
from ..streams import Destinations, say

#: The flags that put a list in order, and those that also cut it short.
ORDER_FLAGS = frozenset({"worst", "rank_by"})
LIST_FLAGS = ORDER_FLAGS | {"top"}
#: Single solves times ratings, above which the work is long enough for a progress bar.
_MANY_SOLVES = 1_000_000

T = TypeVar("T")


class Answer:
    """One kind of question. The class describes it, and an instance answers it.

    Flags go by their names in `args`, as ``rank_by`` does for --rank-by.
    """

    #: The flag that asks this question, and what --help says of it.
    flag: ClassVar[str] = ""
    help: ClassVar[str] = ""
    #: Further flags from `add_flags`. Each is None by default, and needs `flag`.
    own_flags: ClassVar[tuple[str, ...]] = ()
    #: The flags that cannot change the answer. A user who gives one is warned.
    ignores: ClassVar[frozenset[str]] = frozenset()
    #: Whether the robust rule is the default.
    implies_robust: ClassVar[bool] = False
    #: Whether it is about things by default, wherever there are any.
    prefers_things: ClassVar[bool] = False
    #: Whether the track record may give the seeds.
    allows_track_record: ClassVar[bool] = True
    #: Whether the notes also say what limits the observer's view.
    has_notes_on_observer: ClassVar[bool] = False
    #: Whether the question needs FILE or --example. If not, it has the paper's network.
    needs_ratings: ClassVar[bool] = True
    #: Whether anything goes to standard output or to --output.
    has_text: ClassVar[bool] = True

    @classmethod
    def add_flags(cls, group: Any) -> None:
        """Add the question's flags to a group of the parser; by default one switch."""
        group.add_argument(flag_of(cls.flag), action="store_true", help=cls.help)

    @classmethod
    def is_asked(cls, args: Namespace) -> bool:
        """Whether the flags ask this question."""
        value = getattr(args, cls.flag)
        return value is not None and value is not False

    @classmethod
    def flag_in(cls, args: Namespace) -> str:
        """The flag that has asked this question, as a message names it."""
        return flag_of(cls.flag)

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        """A message for each way in which the other flags do not fit this question."""
        yield from ()

    @classmethod
    def missing_ends(cls, args: Namespace) -> Iterator[str]:
        """For a question about one verdict: the mistake of not saying which."""
        if not has_observer(args) or args.target is None:
            yield f"{flag_of(cls.flag)} needs --source or --community, and --target"

    @classmethod
    def ignored_flags(cls, args: Namespace) -> set[str]:
        """The flags that cannot change the answer, given all the others."""
        return set(cls.ignores)

    def __init__(self, question: Question, destinations: Destinations) -> None:
        self.question = question
        self.args = question.args
        self.stream = destinations.stream
        self.destinations = destinations

    def answer(self) -> None:
        """Call the library, then `begin`, and then write the result."""
        raise NotImplementedError

    def give(self) -> None:
        """Give the whole answer: the page, the picture, the notes and the text."""
        question = self.question
        model = question.model
        is_communitys_page = self.args.html and question.source is None
        if is_communitys_page and self.args.robust is None:
            model = model.replace(robust=True)  # as for --community
        observer = question.source if self.has_notes_on_observer else None
        question.notes += model.notes(observer, trust=question.trust)
        self._save_page(model)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OneSidedWarning)  # the notes say it
            self.answer()

    def _save_page(self, model: TrustModel) -> None:
        """Write the page, if --html asks for one."""
        if self.destinations.page is None:
            return
        source = self.question.source
        if source is None:
            source = COMMUNITY
        page = explore(
            model,
            source,
            target=self.question.target,
            sources=self.question.further_sources,
            seeds_from=TRACK_RECORD if self.args.track_record else None,
            trust=self.args.trust,
            robust=model.robust,  # the page has both rules, so none is left unchosen
        )
        page.save(self.destinations.page)

    def options_for_solves(self, count: int) -> dict[str, Any]:
        """The keywords for a function that solves about `count` changed networks."""
        is_long = count * len(self.question.log) > _MANY_SOLVES
        return {"n_jobs": self.args.n_jobs, "progress": is_long and sys.stderr.isatty()}

    def blocked(self) -> set[Node]:
        """The nodes of --blocked."""
        nodes = self.question.model.blocked
        if nodes is None:
            return set()
        return set(nodes)

    def cut_short(self, listed: list[T], is_ranked: bool = True) -> list[T]:
        """The --top of a list. A table is short by default, and a note says so."""
        args = self.args
        is_long_table = args.format == "table" and len(listed) > TABLE_ROWS
        if args.top is not None or not is_long_table:
            return listed[: args.top]
        if not is_ranked or args.rank_by in ("uncertainty", "conflict"):
            which = "first"
        elif args.worst:
            which = "worst"
        else:
            which = "best"
        self.question.notes.append(
            f"the {which} {TABLE_ROWS} of {len(listed):,}; --top shows more"
        )
        return listed[:TABLE_ROWS]

    def begin(self, draw: Callable[..., Any], *drawn: Any, **options: Any) -> None:
        """Save what `draw` makes of the rest, if --plot asks for it; say the notes.

        Both come before the text, whose reader may leave before its end.
        """
        if self.destinations.picture is not None:
            from ...drawing._canvas import save  # Matplotlib is slow to import

            save(self.destinations.picture, draw, *drawn, **options)
        self.say_notes()

    def say_notes(self) -> None:
        """Print what to know about the files and the answer, on standard error."""
        for note in self.question.notes:
            say(worded(note, self.args))

    def write_line(self, text: str) -> None:
        """Write some text, and end the line."""
        self.stream.write(text + "\n")

    def write_whole(self, result: Any) -> None:
        """Write one of the library's results, with all of its rows."""
        if self.args.format == "table":
            self.write_line(str(result))
        else:
            records = result.to_dict()["records"]
            write_records(self.stream, self.args.format, records, ())

    def write_top(self, result: Any, columns: Sequence[str]) -> None:
        """Write a result that --top cuts short. An empty one has these `columns`."""
        top = self.args.top
        if self.args.format == "table":
            self.write_line(result.to_string(TABLE_ROWS if top is None else top))
        else:
            records = self.top_records(result)
            write_records(self.stream, self.args.format, records, columns)

    def top_records(self, result: Any) -> list[dict[str, Any]]:
        """The records of the first --top items of a result."""
        return result[: self.args.top].to_dict()["records"]
