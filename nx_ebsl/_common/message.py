"""Messages that name options, which Python and the command spell differently."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias


class Term(NamedTuple):
    """Something that is no plain keyword, as each of the two says it."""

    python: str
    command: str


class _Blank:
    def __repr__(self) -> str:
        return "..."


#: A value that only the user can know.
BLANK = _Blank()
#: Keywords with their values, or the bare name of one.
Option: TypeAlias = Mapping[str, Any] | str | Term


def as_keywords(option: Option) -> str:
    if isinstance(option, Term):
        return option.python
    if isinstance(option, str):
        return f"{option}="
    return " and ".join(
        f"{name}={x.__name__ if isinstance(x, type) else repr(x)}"
        for name, x in option.items()
    )


class Message(str):
    """A message, a place, and the options that would settle it.

    As a string it is the text for Python, so it goes into any error or warning. The
    `advice` has a ``{}`` for each option. Users' own text belongs in the `message`,
    which is never changed.
    """

    message: str
    advice: str
    options: tuple[Option, ...]
    file: str
    at: str

    def __new__(
        cls,
        message: str,
        advice: str = "",
        *options: Option,
        file: str = "",
        at: str = "",
    ) -> "Message":
        self = super().__new__(cls, _text(file, at, message, advice, options))
        self.message, self.advice, self.options = message, advice, options
        self.file, self.at = file, at
        return self

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)  # so that no stored result depends on this class

    def spelled(self, spell: Callable[[Option], str]) -> str:
        return _text(self.file, self.at, self.message, self.advice, self.options, spell)

    def about(self, node: object) -> "Message":
        """A description, as a sentence about a node."""
        return Message(f"{node} is {self.message}", self.advice, *self.options)

    def within(self, place: str) -> "Message":
        """The same, said of a place."""
        return Message(self.message, self.advice, *self.options, file=place, at=self.at)


def _text(
    file: str,
    at: str,
    message: str,
    advice: str,
    options: tuple[Option, ...],
    spell: Callable[[Option], str] = as_keywords,
) -> str:
    place = ", ".join(filter(None, [file, at]))
    said = "; ".join(filter(None, [message, advice.format(*map(spell, options))]))
    return f"{place}: {said}" if place else said
