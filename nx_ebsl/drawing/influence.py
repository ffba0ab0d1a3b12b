"""Not built yet."""

__all__ = ["draw_influence"]


def draw_influence() -> None:
    """Not built yet."""
    raise NotImplementedError
