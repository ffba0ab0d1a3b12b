"""Packages that only some functions need."""

from importlib import import_module
from typing import Any


def require(module: str, extra: str, purpose: str) -> Any:
    """Import a module, or say which extra brings it and for what `purpose`."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}, which the extra {extra!r} brings: "
            f'pip install ".[{extra}]" in the clone, or pip install {package}'
        ) from error


def import_pandas() -> Any:
    """Import pandas, for a result's `to_pandas`."""
    return require("pandas", "pandas", "to_pandas()")
