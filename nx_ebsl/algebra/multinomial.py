"""Not built yet."""

__all__ = ["MultinomialOpinion"]


class MultinomialOpinion:
    """Not built yet."""
