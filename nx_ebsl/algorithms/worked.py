"""Not built yet."""

__all__ = ["worked_steps"]


def worked_steps() -> None:
    """Not built yet."""
    raise NotImplementedError
