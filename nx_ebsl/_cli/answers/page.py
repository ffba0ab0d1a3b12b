"""--html with no other question."""

from .base import LIST_FLAGS, Answer


class PageAnswer(Answer):
    """Nothing but the page, which `Answer.give` saves for every question."""

    ignores = LIST_FLAGS | {"format"}
    has_text = False

    def answer(self) -> None:
        self.say_notes()
