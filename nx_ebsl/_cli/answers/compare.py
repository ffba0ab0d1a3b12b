"""--compare: one verdict by each of the paper's methods."""

from argparse import Namespace
from collections.abc import Iterator

from ...algorithms.compare import compare_methods
from ...drawing.triangle import draw_opinion_triangle
from .base import LIST_FLAGS, Answer


class CompareAnswer(Answer):
    """The methods side by side."""

    flag = "compare"
    help = "show the paper's six methods side by side"
    ignores = LIST_FLAGS

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        yield from cls.missing_ends(args)
        if args.g:
            yield "--compare shows every named rule, so it takes no --g"

    def answer(self) -> None:
        question = self.question
        comparison = compare_methods(
            question.model, question.source, question.target, trust=question.trust
        )
        self.begin(draw_opinion_triangle, comparison)
        self.write_whole(comparison)
