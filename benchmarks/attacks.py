"""Ways to cheat, as rows of (rater, ratee, rating). Fake accounts follow the users."""

import numpy as np


def totals(known: np.ndarray, users: int) -> np.ndarray:
    return np.bincount(known[:, 1].astype(int), known[:, 2], users)


def best_rated(known: np.ndarray, users: int) -> np.ndarray:
    """The users by their sum of ratings, greatest first."""
    return np.argsort(-totals(known, users), kind="stable")


def rows(rater: object, ratee: object, rating: object) -> np.ndarray:
    return np.column_stack(np.broadcast_arrays(rater, ratee, rating)).astype(float)


def ring(users: int, fakes: int, claim: float) -> np.ndarray:
    """Each fake account praises the next 49."""
    rater = np.repeat(np.arange(fakes), 49)
    ratee = (rater + np.tile(np.arange(1, 50), fakes)) % fakes
    return rows(users + rater, users + ratee, claim)


def earned(
    rng: np.random.Generator, known: np.ndarray, users: int, fakes: int
) -> np.ndarray:
    """Ten ratings of +1, from among the 500 best rated users."""
    dupes = rng.choice(best_rated(known, users)[:500], 10, replace=False)
    return rows(dupes, users + rng.integers(fakes, size=10), 1)


def lies(
    rng: np.random.Generator, known: np.ndarray, users: int, fakes: int, claim: float
) -> np.ndarray:
    """Five ratings of every rated user, against the sign of their sum."""
    rated = np.repeat(np.unique(known[:, 1]).astype(int), 5)
    sign = np.where(totals(known, users)[rated] > 0, -1, 1)
    return rows(users + rng.integers(fakes, size=len(rated)), rated, sign * claim)


def on_everybody(
    rng: np.random.Generator,
    known: np.ndarray,
    users: int,
    fakes: int,
    claim: float = 10,
) -> np.ndarray:
    parts = ring(users, fakes, claim), earned(rng, known, users, fakes)
    return np.concatenate([*parts, lies(rng, known, users, fakes, claim)])
