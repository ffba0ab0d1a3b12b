"""Not built yet."""

__all__ = ["draw_outcomes"]


def draw_outcomes() -> None:
    """Not built yet."""
    raise NotImplementedError
