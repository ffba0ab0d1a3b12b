"""Not built yet."""

__all__ = ["ebsl_solution_range"]


def ebsl_solution_range() -> None:
    """Not built yet."""
    raise NotImplementedError
