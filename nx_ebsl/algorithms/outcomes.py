"""Not built yet."""

__all__ = ["ebsl_outcomes"]


def ebsl_outcomes() -> None:
    """Not built yet."""
    raise NotImplementedError
