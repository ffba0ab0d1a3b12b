"""Options that are declared once, as the fields of a dataclass, and shared."""

import difflib
import inspect
import re
import sys
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast, get_args

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    Unpack = list  # at run time, it only has to hold its argument

F = TypeVar("F", bound=Callable[..., Any])
_ENTRY = re.compile(r"^((\w+) : .*(?:\n .*)*)", re.MULTILINE)
#: What NetworkX and pandas call our options.
_ELSEWHERE = {
    "weight": "evidence",
    "personalization": "seeds",
    "workers": "n_jobs",
    "sep": "delimiter",
    "usecols": "columns",
}


def check_fields(options: Any) -> None:
    """Put each field that is `Annotated[type, check]` through its check."""
    for option in fields(options):
        value = getattr(options, option.name)
        for checked in getattr(option.type, "__metadata__", ()):
            if not (value is None and option.default is None):
                object.__setattr__(options, option.name, checked(option.name, value))


def spelled_out(declared: Any) -> Callable[[F], F]:
    """A decorator for functions that take `**options: Unpack[Family]`.

    It shows `help()` the options with their defaults and their entries in the
    docstring of the dataclass `declared`, and refuses other keywords.
    """
    docs = (inspect.cleandoc(x.__doc__ or "") for x in reversed(declared.__mro__))
    entries = _ENTRY.findall("\n".join(docs))

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        hint = rest.annotation
        hint = eval(hint, function.__globals__) if isinstance(hint, str) else hint
        family = get_args(hint)[0].__annotations__
        own += (
            inspect.Parameter(x.name, rest.KEYWORD_ONLY, default=x.default)
            for x in fields(declared)
            if x.name in family
        )
        names = [x.name for x in own]

        @wraps(function)
        def checked(*args: Any, **keywords: Any) -> Any:
            for word in keywords.keys() - names:
                near = difflib.get_close_matches(_ELSEWHERE.get(word, word), names, 1)
                advice = f"did you mean {near[0]}=?" if near else f"it takes {names}"
                raise TypeError(
                    f"{function.__qualname__}() got an unexpected keyword argument "
                    f"{word!r}; {advice}"
                )
            return function(*args, **keywords)

        section = "\n".join(text for text, name in entries if name in family)
        head, *tail = re.split("(?=\nExamples\n)", inspect.getdoc(function) or "")
        checked.__doc__ = (
            f"{head}\nOther Parameters\n{'-' * 16}\n{section}\n{''.join(tail)}"
        )
        cast(Any, checked).__signature__ = signature.replace(parameters=own)
        return cast(F, checked)

    return decorate
