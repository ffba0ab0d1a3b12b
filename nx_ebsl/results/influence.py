"""Not built yet."""

__all__ = ["Influence"]


class Influence:
    """Not built yet."""
