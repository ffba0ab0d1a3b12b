"""The reasons for a verdict, in words."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._common.errors import ConvergenceError
from .._common.types import Ints, Node
from ..algebra.opinion import Opinion
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..results.explanation import FINAL, Contribution, Explanation, explanation_of
from ._advice import why_alone
from ._chains import Chains
from ._snapshot import Snapshot
from ._solution import Solution

#: A path with more edges than this is built only when it is asked for. Else the paths
#: along one long chain would take time and memory by the square of its length.
_SHORT_PATH = 20


def explain(
    snapshot: Snapshot, source: Node, target: Node, trust: str | None
) -> Explanation:
    """Break a verdict down by witness."""
    network = snapshot.network
    settings = snapshot.settings
    observer = network.observer(source)  # so that a wrong source is named first
    functional = network.asks_functional(target, trust)
    subject = snapshot.subject(target, functional)
    solution = snapshot.solution(source, functional)

    is_blocked = bool(snapshot.seeding.is_blocked[subject])
    # Nobody has an opinion of their own word.
    is_own_word = subject == observer and not functional
    reports = []
    if is_blocked or not is_own_word:
        reports = _contributions(solution, subject)

    is_any_unheard = any(not report.weight for report, _ in reports)
    return explanation_of(
        network.name(observer),
        network.name(subject),
        solution.opinion_of(subject),
        reports,
        rule=settings.rule(),
        note=_note(snapshot, solution, subject, is_any_unheard),
        lists_reasons=settings.robust,
        is_blocked=is_blocked,
        solve_without_target=partial(_without_word_of, snapshot, solution, subject),
    )


def _note(
    snapshot: Snapshot, solution: Solution, subject: int, is_any_unheard: bool
) -> str:
    """The one further thing that is most worth knowing about a verdict, if any."""
    source = snapshot.network.name(solution.observer)
    target = snapshot.network.name(subject)
    if target in snapshot.seeding.notes:
        return snapshot.seeding.notes[target].about(target)
    if is_any_unheard:
        why = why_alone(snapshot, source, solution.functional)
        if why:
            return why
    return snapshot.settings.caution(source)


def _contributions(solution: Solution, subject: int) -> list[tuple[Contribution, str]]:
    """Each report on the subject, with why it was cut; then what seeds give."""
    network = solution.network
    reports = solution.reports
    rows = np.flatnonzero(reports.target == subject)
    rows = rows[reports.p[rows] + reports.n[rows] > 0]

    found = []
    for report, weight, accepted, reason in zip(
        reports[rows],
        solution.report_weights[rows].tolist(),
        solution.accepted[rows],
        reasons(solution, rows),
        strict=True,
    ):
        witness, _, reported_p, reported_n = report
        _, _, p, n = accepted
        path: list[Node] | Callable[[], list[Node]] = []
        if weight:
            path = partial(_path_to, network, solution.chains, witness)
            if not solution.chains.is_longer(witness, _SHORT_PATH):
                path = path()
        name = network.name(witness)
        contribution = Contribution(name, reported_p, reported_n, weight, p, n, path)  # type: ignore[arg-type]
        found.append((contribution, reason))

    start_p, start_n = solution.start
    p = float(start_p[subject])
    n = float(start_n[subject])
    if p or n:
        found.append((Contribution(COMMUNITY, p, n, 1.0, p, n, [COMMUNITY]), ""))
    return found


def _path_to(network: Network, chains: Chains, witness: int) -> list[Node]:
    """The names along the strongest chain to a witness."""
    return [network.name(node) for node in chains.to(witness)]


def reasons(solution: Solution, rows: Ints) -> list[str]:
    """Why each of these reports was cut or not heard; empty if it was neither."""
    is_blocked = solution.equations.seeding.is_blocked
    is_robust = solution.equations.settings.robust
    weights = solution.weights
    are_heard = (solution.report_weights[rows] > 0).tolist()
    found = []
    for row, report, is_heard in zip(
        rows.tolist(), solution.reports[rows], are_heard, strict=True
    ):
        witness, subject, p, _ = report
        if is_blocked[subject]:
            found.append(FINAL)
        elif not weights[witness]:
            found.append(_why_unheard(solution, witness))
        elif is_robust:
            found.append(_why_cut(solution, row, p > 0, is_heard))
        else:
            found.append("")
    return found


def _why_unheard(solution: Solution, witness: int) -> str:
    """Why a witness has no weight."""
    seeding = solution.equations.seeding
    if seeding.is_blocked[witness]:
        return "they are blocked"
    if seeding.is_cheat[witness]:
        return "they are a known cheat"
    if solution.is_too_far[witness]:
        cutoff = solution.equations.settings.cutoff
        return f"they are too far away for the cutoff of {cutoff}"

    arrivals = solution.arrivals
    praise = arrivals.praise[witness]
    if praise:
        if solution.equations.settings.robust and seeding.n[witness] >= praise:
            return "they start with no more good evidence than bad, and get no praise"
        return "the rule gives them no weight"
    if seeding.n[witness]:
        return "they start with only bad evidence"
    critic = arrivals.critic[witness]
    if critic >= 0:
        return f"only bad reports arrive, most from {solution.network.name(critic)}"
    if arrivals.reported[witness]:
        return "rated only by users who are not heard"
    return "nobody rates them"


def _why_cut(solution: Solution, row: int, is_praise: bool, is_heard: bool) -> str:
    """Which steps of the robust rule cut a report; empty if none did.

    The words could be shown to the witness. The manual says which step each stands for.
    """
    found = []
    echo = solution.robust.echo[row]
    if is_praise and echo == 1:
        found.append("they are trusted only through the one they praise")
    elif is_praise and echo:
        share = min(max(echo, 0.01), 0.99)  # so that it never reads as 0% or 100%
        found.append(f"{share:.0%} of the trust in them comes from the one they praise")

    is_capped = solution.robust.cuts.by[row] >= 0
    if is_capped and (is_heard or not found):
        found.append(_why_capped(solution, row))

    bound = solution.robust.bound
    if bound.level[row]:
        found.append("limited, since their group has little praise from outside")
    elif bound.share[row] < 1:
        found.append("limited to the praise that they got")

    if not found and not is_heard:
        return "they are too many referrals away"
    return "; ".join(found)


def _why_capped(solution: Solution, row: int) -> str:
    """By whose cap a report was cut, and how large that is."""
    cuts = solution.robust.cuts
    account = int(cuts.by[row])
    limit = cuts.limit[account]
    whose = "the community's" if solution.observer == solution.network.size else "your"
    reason = (
        f"limited to {limit:.3g}, which is {whose} positive evidence about "
        f"{solution.network.name(account)}"
    )
    if limit < 0.99 * cuts.held[account]:
        reason += ", without mutual praise"
    return reason


def _without_word_of(
    snapshot: Snapshot, solution: Solution, subject: int
) -> Opinion | None:
    """The verdict on a subject who vouches for nobody; None if that does not settle."""
    if subject == solution.observer or not solution.flow[subject]:
        return solution.opinion_of(subject)
    known = snapshot.worked_out(solution.observer).without_word_of
    key = subject, solution.functional
    if key not in known:
        changed = snapshot.changed_to(snapshot.network.without_word_of(subject))
        source = snapshot.network.name(solution.observer)
        try:
            known[key] = changed.solution(source, solution.functional).opinion_of(
                subject
            )
        except ConvergenceError:
            known[key] = None
    return known[key]
