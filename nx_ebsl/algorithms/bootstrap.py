"""Not built yet."""

__all__ = ["ebsl_bootstrap"]


def ebsl_bootstrap() -> None:
    """Not built yet."""
    raise NotImplementedError
