"""Our errors, which are NetworkX's own, and our warnings."""

import inspect
import warnings

from networkx import NetworkXError, NodeNotFound, PowerIterationFailedConvergence

from .types import Node

__all__ = [
    "ConvergenceError",
    "NarrowViewWarning",
    "NetworkXError",
    "NodeNotFound",
    "OneSidedWarning",
    "UnchosenRuleWarning",
    "edge_error",
    "warn",
]


class ConvergenceError(PowerIterationFailedConvergence):
    """The equations did not settle. The message says for whom, and what to try."""

    def __init__(self, message: str) -> None:
        Exception.__init__(self, message)  # NetworkX's constructor takes no message


class OneSidedWarning(UserWarning):
    """No rater is ever rated, so an observer gets no second-hand evidence."""


class NarrowViewWarning(UserWarning):
    """The community's view has no evidence for most of the nodes that are rated."""


class UnchosenRuleWarning(UserWarning):
    """The community's view is not robust, and only because nobody chose a rule."""


def edge_error(ends: tuple[Node, Node], problem: str) -> NetworkXError:
    """An error that names the edge at fault."""
    return NetworkXError(f"edge {ends!r}: {problem}")


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called into the package."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("nx_ebsl."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
