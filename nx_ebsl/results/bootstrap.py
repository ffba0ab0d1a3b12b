"""Not built yet."""

__all__ = ["Bootstrap"]


class Bootstrap:
    """Not built yet."""
