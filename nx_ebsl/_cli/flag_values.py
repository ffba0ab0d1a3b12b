"""The text after a flag, as the value that the library takes."""

import argparse
import re
from typing import Any

#: A word may hold commas, since only a number stands before one that parts two items.
_WORD_AND_NUMBERS = re.compile(r"(?P<word>.*?)=(?P<numbers>[-+\d.eE :]+)(?:,|$)")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


class Once(argparse.Action):
    """Refuses a second value, for a flag that users may repeat to get both."""

    def __call__(self, parser: Any, args: Any, value: Any, flag: Any = None) -> None:
        earlier = getattr(args, self.dest)
        if earlier is not None and earlier != value:
            parser.error(f"{flag} is given twice, but takes one value")
        setattr(args, self.dest, value)


def _column(text: str) -> str | int | None:
    """A column's number, or its name, or None if the text is empty."""
    name = text.strip()
    if not name:
        return None
    if name.isdecimal():
        return int(name)
    return name


def column_list(text: str) -> list[str | int | None]:
    """Read columns with commas between them, as in ``1,2,stars``."""
    return [_column(item) for item in text.split(",")]


def columns(text: str) -> Any:
    """Read a list of columns, or their roles as in ``source=a,target=b``."""
    items = text.split(",")
    if not all("=" in item for item in items):
        return column_list(text)
    roles: dict[str, str | int | None] = {}
    for item in items:
        role, _, column = item.partition("=")
        role = role.strip()
        if role in roles:
            raise argparse.ArgumentTypeError(
                f"the role {role!r} is given twice, but takes one column"
            )
        roles[role] = _column(column)
    return roles


def values(text: str) -> dict[str, Any]:
    """Read what words stand for, as in ``follow=1,mute=-3,mixed=1:1``."""
    meanings: dict[str, Any] = {}
    rest = text
    while rest:
        item = _WORD_AND_NUMBERS.match(rest)
        if item is None:
            raise argparse.ArgumentTypeError(f"{rest!r} is not WORD=NUMBER or WORD=P:N")
        word = item["word"]
        numbers = tuple(float(part) for part in item["numbers"].split(":"))
        if "=" in word or word in meanings:
            raise argparse.ArgumentTypeError(f"{word!r} must have one number")
        if len(numbers) == 1:
            meanings[word] = numbers[0]
        else:
            meanings[word] = numbers
        rest = rest[item.end() :]
    return meanings


def codes(text: str) -> list[str]:
    """Read the codes for "not rated". The reader matches a number by its value."""
    return [code.strip() for code in text.split(",")]


def evidence(text: str) -> Any:
    """Read one edge attribute, or two, or the 1 that counts each edge once."""
    if text == "1":
        return 1
    names = [name.strip() for name in text.split(",")]
    if len(names) == 1:
        return names[0]
    return names


def half_life(text: str) -> Any:
    """Read one span, or a pair for good and bad ratings, as in ``180d,never``."""
    spans = text.split(",")
    if len(spans) != 2:
        return text
    return tuple(None if span.strip() == "never" else span for span in spans)


def delimiter(text: str) -> str:
    """Read a character, or the name of one that is hard to type."""
    return _DELIMITER_NAMES.get(text, text)
