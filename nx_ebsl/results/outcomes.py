"""Not built yet."""

__all__ = ["OutcomeMap"]


class OutcomeMap:
    """Not built yet."""
