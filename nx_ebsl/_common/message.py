"""Messages that name options, which Python and the command spell differently."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias


class Term(NamedTuple):
    """Something that is no plain keyword, as each of the two says it."""

    python: str
    command: str


class _Blank:
    """The type of `BLANK`, which prints as three dots."""

    def __repr__(self) -> str:
        return "..."


#: A value that only the user can know.
BLANK = _Blank()
#: Keywords with their values, or the bare name of one.
Option: TypeAlias = Mapping[str, Any] | str | Term


def as_keywords(option: Option) -> str:
    """An option as a Python user would type it."""
    if isinstance(option, Term):
        return option.python
    if isinstance(option, str):
        return f"{option}="
    keywords = []
    for name, value in option.items():
        if isinstance(value, type):
            keywords.append(f"{name}={value.__name__}")
        else:
            keywords.append(f"{name}={value!r}")
    return " and ".join(keywords)


class Message(str):
    """A message, a place, and the options that would settle it.

    As a string it is the text for Python, so it goes into any error or warning. The
    `advice` has a ``{}`` for each option. Users' own text belongs in the `message`,
    which is never changed.
    """

    message: str
    advice: str
    options: tuple[Option, ...]
    #: The file that it is about, and the place in it, such as "line 7".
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
        self.message = message
        self.advice = advice
        self.options = options
        self.file = file
        self.at = at
        return self

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)  # so that no stored result depends on this class

    def spelled(self, spell: Callable[[Option], str]) -> str:
        """The text, with each option as the function `spell` writes it."""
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
    """The parts that are not empty, as in "file, at: message; advice"."""
    spelled_options = [spell(option) for option in options]
    full_advice = advice.format(*spelled_options)
    text = "; ".join(part for part in (message, full_advice) if part)
    place = ", ".join(part for part in (file, at) if part)
    if place:
        return f"{place}: {text}"
    return text
