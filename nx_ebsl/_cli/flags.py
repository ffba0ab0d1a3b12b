"""The options in a `Message`, as the command's flags."""

import shlex
from argparse import Namespace
from functools import partial
from typing import Any

from .._common.message import BLANK, Message, Option, Term
from .loading import OWN_TO_RATINGS, SHARED_WITH_RATINGS


def flag_of(name: str) -> str:
    """The flag for a keyword: ``--half-life`` for ``half_life``."""
    return "--" + name.replace("_", "-")


def worded(message: Any, args: Namespace) -> str:
    """The text of a message, an error or a warning, for the command line."""
    if isinstance(message, Exception) and len(message.args) == 1:
        (cause,) = message.args
        if isinstance(cause, Message):
            message = cause
    if not isinstance(message, Message):
        return str(message)
    spell = partial(
        as_flags,
        has_second_log=bool(args.ratings),
        is_about_second_log=message.file == args.ratings,
        is_about_added=bool(args.add_edges) and message.file == args.add_edges,
    )
    return message.spelled(spell)


def as_flags(
    option: Option,
    *,
    has_second_log: bool = False,
    is_about_second_log: bool = False,
    is_about_added: bool = False,
) -> str:
    """An option as a user would type it.

    The second log is the file of --ratings, and the added one that of --add-edges.
    """
    if isinstance(option, Term):
        return option.command
    if isinstance(option, str):
        option = {option: None}

    flags = []
    for name, value in option.items():
        flag_name = name
        if is_about_second_log and name in OWN_TO_RATINGS:
            flag_name = f"ratings_{name}"
        if value is False:
            flag_name = f"no_{flag_name}"
        flags.append(flag_of(flag_name) + _after_flag(name, value))
    text = " ".join(flags)

    if is_about_added:
        text += " (which applies to FILE too)"
    elif has_second_log and SHARED_WITH_RATINGS.intersection(option):
        text += " (which applies to both files)"
    return text


def _after_flag(name: str, value: Any) -> str:
    """What follows the flag of the option `name`, with the space or = before it."""
    if value is None or isinstance(value, bool):
        return ""
    if name == "scale" and isinstance(value, tuple):
        if BLANK in value:
            return " LOW HIGH"
        low, high = value
        return f" {low} {high}"
    placeholder = "COLUMN" if name == "columns" else "NUMBER"
    text = _as_text(value, placeholder)
    if text.startswith("-"):  # after a space, it would be taken for another flag
        return "=" + shlex.quote(text)
    return " " + shlex.quote(text)


def _as_text(value: Any, placeholder: str) -> str:
    """A value as `flag_values` reads it, with a placeholder for each blank."""
    if value is BLANK:
        return placeholder
    if isinstance(value, dict):
        pairs = [f"{key}={_as_text(item, placeholder)}" for key, item in value.items()]
        return ",".join(pairs)
    if isinstance(value, tuple | list):
        return ",".join(_as_text(item, placeholder) for item in value)
    if isinstance(value, type):
        return value.__name__
    return str(value)
