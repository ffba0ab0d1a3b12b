"""The options in a `Message`, as the command's flags."""

import shlex
from argparse import Namespace
from functools import partial
from typing import Any

from .._common.message import BLANK, Message, Option, Term
from .arguments import OWN_TO_RATINGS, SHARED_WITH_RATINGS


def worded(message: Any, args: Namespace) -> str:
    """The text of a message, an error or a warning, for the command line."""
    if isinstance(message, Exception) and len(message.args) == 1:
        message = message.args[0] if isinstance(message.args[0], Message) else message
    if not isinstance(message, Message):
        return str(message)
    second = None if not args.ratings else message.file == args.ratings
    return message.spelled(partial(as_flags, second=second))


def as_flags(option: Option, second: bool | None = None) -> str:
    """`second` tells whether it is about --ratings; None if there is only one file."""
    if isinstance(option, Term):
        return option.command
    flags = []
    values = {option: None} if isinstance(option, str) else option
    for name, value in values.items():
        own = "ratings-" if second and name in OWN_TO_RATINGS else ""
        flag = f"--{'no-' * (value is False)}{own}{name.replace('_', '-')}"
        if name == "scale" and isinstance(value, tuple):
            flag += " {} {}".format(*("LOW", "HIGH") if BLANK in value else value)
        elif not isinstance(value, bool | None):
            text = shlex.quote(
                _text(value, "COLUMN" if name == "columns" else "NUMBER")
            )
            flag += "=" + text if text.lstrip("'").startswith("-") else " " + text
        flags.append(flag)
    shared = second is not None and not SHARED_WITH_RATINGS.isdisjoint(values)
    return " ".join(flags) + " (which applies to both files)" * shared


def _text(value: Any, blank: str) -> str:
    if isinstance(value, dict):
        return ",".join(f"{key}={_text(x, blank)}" for key, x in value.items())
    if isinstance(value, tuple | list):
        return ",".join(_text(x, blank) for x in value)
    return blank if value is BLANK else getattr(value, "__name__", str(value))
