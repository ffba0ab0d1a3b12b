"""Not built yet."""

__all__ = ["playground"]


def playground() -> None:
    """Not built yet."""
    raise NotImplementedError
