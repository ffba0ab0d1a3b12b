"""Warn where the community's view rests on a small part of the ratings."""

import numpy as np

from .._common.errors import NarrowViewWarning, warn
from .._common.message import Message
from .._common.text import plural
from ._solution import Solution


def warn_of_narrow_view(solution: Solution) -> None:
    """Warn if the community's view leaves over half of the rated nodes unknown."""
    verdicts = solution.verdicts
    is_unknown = (verdicts.p[0] == 0) & (verdicts.n[0] == 0)
    if not is_unknown.any():
        return
    reports = solution.reports
    network = solution.network
    has_evidence = reports.p + reports.n > 0
    is_rated = np.zeros(network.size, dtype=bool)
    is_rated[reports.target[has_evidence]] = True
    is_rated = is_rated[network.subjects(solution.functional)]
    rated_count = int(is_rated.sum())
    unknown_count = int((is_rated & is_unknown).sum())
    if 2 * unknown_count <= rated_count:
        return

    noun = "rated thing" if solution.functional else "rated user"
    said = (
        f"the community's view has no evidence for {unknown_count:,} of "
        f"{plural(rated_count, noun)}"
    )
    raters = np.unique(reports.source[has_evidence])
    heard = np.unique(reports.source[has_evidence & (solution.report_weights > 0)])
    share = f"only {len(heard):,} of {plural(len(raters), 'rater')}"
    warn(_with_cause(solution, said, share), NarrowViewWarning)


def _with_cause(solution: Solution, said: str, share: str) -> Message:
    """Add why the community hears only that `share` of the raters, and what to do."""
    settings = solution.equations.settings
    seeding = solution.equations.seeding
    if seeding.none_left:
        said += ", since none of the trusted seeds is left"
        return Message(said, "name others with {}", "seeds")
    if solution.is_too_far[solution.reports.source].any():
        said += f", since it hears {share}: others are too far away"
        return Message(said, "choose a greater {}", "cutoff")
    if not solution.equations.has_seeds:
        said += (
            f", since it hears {share}: the others are blocked or start as distrusted"
        )
        return Message(said, "check {} and {}", "blocked", "seeds")

    has_poor_start = (seeding.p > 0) & (seeding.n >= seeding.p)
    if settings.robust and has_poor_start.any():
        said += (
            f", since the robust rule hears {share}: it does not hear a rater who "
            "starts with no more good evidence than bad, unless others praise them"
        )
        return Message(said, "to hear those too, use {}", {"robust": False})
    said += f", since it hears {share}: no praise leads from the seeds to the others"
    return Message(said, "name more trusted raters with {}", "seeds")
