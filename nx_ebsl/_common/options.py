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
    "na_values": "missing",
}
#: Keywords that users try on a function, and that belong to its result.
_RANKING_WORDS = ("worst", "by", "top")
#: How alike a keyword and an option must be, for us to offer the one for the other.
#: A lower figure would offer any word that shares a few letters.
_LEAST_LIKENESS = 0.72


def option(default: Any, check: Callable[[str, Any], Any]) -> Any:
    """A field, with a function that checks a value and returns it."""
    return field(default=default, metadata={"check": check})


def check_fields(options: Any) -> None:
    """Put each `option` that is not at its default through its check."""
    for declared in fields(options):
        value = getattr(options, declared.name)
        check = declared.metadata.get("check")
        if check is not None and value is not declared.default:
            # The dataclass is frozen, so plain assignment is refused.
            object.__setattr__(options, declared.name, check(declared.name, value))


def fields_of(declared: Any, family: Any) -> list[Field[Any]]:
    """Those fields of a dataclass that a `TypedDict` names."""
    return [each for each in fields(declared) if each.name in family.__annotations__]


def refuse_keywords(function: str, given: Collection[str], names: list[str]) -> None:
    """Raise an error with advice, if some keyword is not among the `names`."""
    for keyword in given:
        if keyword not in names:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {keyword!r}; "
                f"{_advice_on(keyword, names)}"
            )


def _advice_on(keyword: str, names: list[str]) -> str:
    """What a user may have meant by a keyword that is not among the `names`."""
    if keyword in _RANKING_WORDS:
        return "to rank a result, call its .ranked(k, by=..., worst=True)"
    meant = _ELSEWHERE.get(keyword, keyword).lower()
    near = difflib.get_close_matches(meant, names, n=1, cutoff=_LEAST_LIKENESS)
    if near:
        return f"did you mean {near[0]}=?"
    return f"it takes {names}"


def takes(shared: list[Field[Any]]) -> Callable[[F], F]:
    """A decorator for a function whose `**keywords` are these fields.

    It lists them in the signature, with their defaults, and refuses other keywords.
    """

    def decorate(function: F) -> F:
        signature = _signature_with(function, shared)
        names = list(signature.parameters)

        @wraps(function)
        def checked(*args: Any, **keywords: Any) -> Any:
            refuse_keywords(function.__qualname__, keywords, names)
            return function(*args, **keywords)

        cast(Any, checked).__signature__ = signature
        return cast(F, checked)

    return decorate


def _signature_with(
    function: Callable[..., Any], shared: list[Field[Any]]
) -> inspect.Signature:
    """A function's signature, with the fields in the place of its last parameter."""
    signature = inspect.signature(function)
    parameters = list(signature.parameters.values())[:-1]
    for declared in shared:
        if declared.name not in signature.parameters:
            parameter = inspect.Parameter(
                declared.name, inspect.Parameter.KEYWORD_ONLY, default=declared.default
            )
            parameters.append(parameter)
    return signature.replace(parameters=parameters)
