"""--playground: a page on which a class edits a small network."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ...drawing.playground import playground
from ..flag_values import Once
from ..flags import flag_of
from .base import LIST_FLAGS, Answer

#: The flags that go beyond the paper's model, which is all that the page computes.
_BEYOND_THE_PAPER = (
    "community",
    "track_record",
    "robust",
    "seeds",
    "blocked",
    "relay_limit",
    "cutoff",
    "theta",
)
#: The flags that can change which ratings count.
_CHOICE_OF_RATINGS = ("topic", "until", "latest", "half_life", "count_once", "evidence")


class PlaygroundAnswer(Answer):
    """Nothing but that page."""

    flag = "playground"
    help = (
        "write a page on which to edit a small network; with no ratings, it opens on "
        "the paper's example network"
    )
    ignores = LIST_FLAGS | {"format", "tol", "max_iter"}
    has_text = False
    needs_ratings = False

    @classmethod
    def add_flags(cls, group: Any) -> None:
        group.add_argument("--playground", metavar="PATH", action=Once, help=cls.help)

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        for name in _given(args, _BEYOND_THE_PAPER):
            yield f"--playground has only the paper's model, and so no {flag_of(name)}"
        for name in _given(args, ("output", "plot")):
            yield f"--playground writes only its page, and so takes no {flag_of(name)}"

    def answer(self) -> None:
        question = self.question
        model = question.model
        # Given no network, the page opens on the paper's, with its layout and a note.
        ratings = None if self._is_papers_network() else model
        page = playground(
            ratings,
            question.source,
            question.target,
            g=model.g,
            c=model.c,
            trust=self.args.trust,
        )
        assert self.destinations.playground is not None
        page.save(self.destinations.playground)
        self.say_notes()

    def _is_papers_network(self) -> bool:
        """Whether no ratings are given, and no flag changes those of the paper."""
        args = self.args
        has_ratings = args.file is not None or args.example
        is_edited = self.question.edits is not None
        return not (has_ratings or is_edited or _given(args, _CHOICE_OF_RATINGS))


def _given(args: Namespace, names: tuple[str, ...]) -> list[str]:
    """Those of the flags that have a value, or are switched on."""
    given = []
    for name in names:
        value = getattr(args, name)
        if value is not None and value is not False:
            given.append(name)
    return given
