"""--explain: whose evidence makes up one verdict."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ...algorithms.explain import Explanation, ebsl_explain
from ...drawing.explanation import draw_explanation
from ...drawing.triangle import draw_opinion_triangle
from ..flags import worded
from ..question import is_by_record
from .base import ORDER_FLAGS, Answer

_COLUMNS = ("witness", "reported_p", "reported_n", "weight", "p", "n", "path")


class ExplainAnswer(Answer):
    """A verdict witness by witness, or a rater's track record rating by rating."""

    flag = "explain"
    help = "show whose evidence makes up the verdict"
    ignores = ORDER_FLAGS

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        explains_record = is_by_record(args) and args.target is not None
        if not explains_record:
            yield from cls.missing_ends(args)

    def answer(self) -> None:
        result = self._explained()
        if isinstance(result, Explanation):
            result.note = worded(result.note, self.args)
            self.begin(draw_explanation, result)
        else:  # a rater's record
            self.begin(draw_opinion_triangle, {self.question.target: result.opinion})
        self.write_top(result, _COLUMNS)

    def _explained(self) -> Any:
        """An `Explanation`, or the `RaterRecord` of a rater."""
        question = self.question
        if question.record is not None:
            if question.source is None:
                return question.record.explain(question.target, trust=question.trust)
            question.notes.append(question.use_of_record())
        return ebsl_explain(
            question.model, question.source, question.target, trust=question.trust
        )

    def top_records(self, result: Any) -> list[dict[str, Any]]:
        """The first --top of those who were heard, and the first --top of the rest."""
        heard = []
        unheard = []
        for record in result.to_dict()["records"]:
            if record.get("weight") == 0:  # a rater's ratings have no weights
                unheard.append(record)
            else:
                heard.append(record)
        return heard[: self.args.top] + unheard[: self.args.top]
