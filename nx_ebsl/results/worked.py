"""Not built yet."""

__all__ = ["WorkedSteps"]


class WorkedSteps:
    """Not built yet."""
