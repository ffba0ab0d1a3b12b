"""Options that are declared once, as the fields of a dataclass, and shared."""

import difflib
import inspect
import sys
from collections.abc import Callable, Collection
from dataclasses import Field, field, fields
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    Unpack = list  # at run time, it only has to hold its argument

F = TypeVar("F", bound=Callable[..., Any])
#: What NetworkX and pandas call our options.
_ELSEWHERE = {
    "weight": "evidence",
    "personalization": "seeds",
    "workers": "n_jobs",
    "sep": "delimiter",
    "usecols": "columns",
}


def option(default: Any, check: Callable[[str, Any], Any]) -> Any:
    """A field, with a function that checks a value and returns it."""
    return field(default=default, metadata={"check": check})


def check_fields(options: Any) -> None:
    """Put each `option` that is not at its default through its check."""
    for x in fields(options):
        value, check = getattr(options, x.name), x.metadata.get("check")
        if check and value is not x.default:
            object.__setattr__(options, x.name, check(x.name, value))


def fields_of(declared: Any, family: Any) -> list[Field[Any]]:
    """Those fields of a dataclass that a `TypedDict` names."""
    return [x for x in fields(declared) if x.name in family.__annotations__]


def refuse_keywords(function: str, given: Collection[str], names: list[str]) -> None:
    """Raise an error with advice, if some keyword is not among the `names`."""
    for word in (x for x in given if x not in names):
        # A lower cutoff would offer any word that shares a few letters.
        meant = _ELSEWHERE.get(word, word).lower()
        near = difflib.get_close_matches(meant, names, 1, 0.72)
        advice = f"did you mean {near[0]}=?" if near else f"it takes {names}"
        if word in ("worst", "by", "top"):
            advice = "to rank a result, call its .ranked(k, by=..., worst=True)"
        raise TypeError(
            f"{function}() got an unexpected keyword argument {word!r}; {advice}"
        )


def takes(shared: list[Field[Any]]) -> Callable[[F], F]:
    """A decorator for a function whose `**keywords` are these fields.

    It lists them in the signature, with their defaults, and refuses other keywords.
    """

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        own += (
            inspect.Parameter(x.name, rest.KEYWORD_ONLY, default=x.default)
            for x in shared
            if x.name not in signature.parameters
        )
        names = [x.name for x in own]

        @wraps(function)
        def checked(*args: Any, **keywords: Any) -> Any:
            refuse_keywords(function.__qualname__, keywords, names)
            return function(*args, **keywords)

        cast(Any, checked).__signature__ = signature.replace(parameters=own)
        return cast(F, checked)

    return decorate
