"""Not built yet."""

__all__ = ["ebsl_influence"]


def ebsl_influence() -> None:
    """Not built yet."""
    raise NotImplementedError
