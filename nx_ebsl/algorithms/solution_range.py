"""Could the equations have another solution?"""

from collections.abc import Iterable

import numpy as np

from .._common import check
from .._common.message import Message
from .._common.options import Unpack
from .._common.types import Node, RuleName, Seeds
from .._solver.problem import Problem, Verdicts
from .._solver.solution_range import verdict_range, weight_range
from ..algebra._arrays import OpinionArray
from ..evidence._edges import FUNCTIONAL, KINDS
from ..model._advice import warn_of_empty_answer
from ..model._answers import row_of
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import VARIANTS, RatingSettings
from ..model._snapshot import Snapshot
from ..results import OpinionMap
from ..results.solution_range import SolutionRange

__all__ = ["ebsl_solution_range"]

#: By default we stop after so many visits to an edge, since a weak ring can keep the
#: bounds of a large network creeping for hours...
_MOST_VISITS = 2_000_000_000
#: ...but however large it is, we allow this many steps.
_FEWEST_STEPS = 1000


class _RangeSettings(RatingSettings, total=False):
    """The settings that the range covers, beside its literal keywords."""

    theta: float | None
    blocked: Iterable[Node] | None
    cutoff: int | None
    tol: float
    max_iter: int | None


@takes_model(refuses=VARIANTS)
def ebsl_solution_range(
    G: Ratings,
    source: Node,
    *,
    trust: str | None = None,
    g: RuleName = "belief",
    c: float = 2,
    seeds: Seeds = None,
    **settings: Unpack[_RangeSettings],
) -> SolutionRange:
    """The lowest and the highest opinions that a solution of the equations can give.

    With distrust, the equations can have several solutions, and `ebsl_reputation`
    returns one of them. This function returns a lower and an upper bound for each node.
    In every solution, the node's expectation lies between them. Where the bounds are
    equal, all solutions agree.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.

    Returns
    -------
    pair of OpinionMap
        The lowest and the highest, which are also its attributes ``lowest`` and
        ``highest``. They bound the expectation, and not ``u``. The pair prints as a
        table, and has ``to_dict()`` and ``to_pandas()``. Its ``open_nodes`` are those
        whose expectations differ by over 1e-6, the widest first. Its ``complete`` is
        False if ``max_iter`` was reached.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Judge only the things, or only the users. By default each node is judged as in
        `ebsl_explain`: as a thing if it is a proposition, and else as a user.
    g, c, seeds : optional
        `g` is the name of the discounting rule, and `c` is the amount of evidence at
        which uncertainty is one half. `seeds` are the users whom everybody trusts. See
        `TrustModel`.
    **settings
        Any other setting of `TrustModel`, but not ``robust`` or ``relay_limit``.
        Reaching ``max_iter`` is not an error here. It only leaves the range wider.

    Raises
    ------
    ValueError
        If `g` is a function, or a model has ``robust`` or ``relay_limit``.
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

    See Also
    --------
    ebsl_reputation : The solution that the paper's iteration reaches.
    ebsl_bootstrap : Whether other ratings like these would give another verdict.

    Notes
    -----
    Each witness has a low and a high weight, which start at 0 and 1. Each step computes
    the low weight from the least positive and the most negative evidence that the other
    witnesses' weights allow. It computes the high weight from the opposite case. After
    every step, every solution lies between the two. A gap that remains between them
    does not prove that there are two solutions.

    A ring of users who praise each other can always sustain its own weights. So we
    count only solutions in which a user has no weight unless a path of positive
    evidence leads to them from the observer or a seed. Under ``g="expectation"``
    strangers have a weight, and all solutions count.

    The default ``max_iter`` is the solver's, but at most two billion divided by the
    number of referral edges, and at least 1,000.

    Examples
    --------
    Each of two camps praises itself and blames the other. Either could win:

    >>> rows = [("me", "ann", 5), ("me", "bo", 4)]
    >>> for u, v in [("ann", "al"), ("bo", "bea")]:
    ...     rows += [(u, v, 100), (v, u, 100)]
    >>> for u, v in [("ann", "bo"), ("ann", "bea"), ("al", "bo")]:
    ...     rows += [(u, v, -1000), (v, u, -1000)]
    >>> lowest, highest = ebsl.ebsl_solution_range(ebsl.from_ratings(rows), "me")
    >>> round(lowest["ann"].b, 3), round(highest["ann"].b, 3)
    (0.003, 0.959)

    The paper's network has only one solution:

    >>> ebsl.ebsl_solution_range(ebsl.bridge_network(), 1, trust="functional")
    The expectations of 1 in all solutions, by the paper's rule
    node  lowest  highest   width
    P     0.1183   0.1183  0.0000
    The range is closed: all solutions give these expectations.
    """
    if callable(g):
        said = (
            "ebsl_solution_range cannot use the setting g, if that is a function, "
            "since it must know that g rises with p and does not rise with n"
        )
        raise ValueError(Message(said, "name a rule, as in {}", {"g": "belief"}))
    check.one_of("trust", trust, (*KINDS, None))
    snapshot = snapshot_of(G, g=g, c=c, seeds=seeds, **settings)
    equations = snapshot.equations
    network = snapshot.network
    observer = network.observer(source)
    theta = equations.theta(observer)

    # The kinds of trust to give, by whether they are functional.
    kinds = [trust == FUNCTIONAL]
    if trust is None and network.is_proposition.any():
        kinds.append(True)
    warn_of_empty_answer(snapshot, source, None, functional=kinds[-1])
    problems = [equations.problem(observer, functional) for functional in kinds]

    max_steps = snapshot.settings.max_iter
    if max_steps is None:
        max_steps = _affordable_steps(problems[0], len(network.referral))
    weights = weight_range(problems[0], observer, theta, max_steps)
    by_kind = [
        equations.block(
            verdict_range(problem, observer, theta, weights), problem.subjects
        )
        for problem in problems
    ]

    rows = []
    for end in range(2):
        verdicts = [both_ends.only(end) for both_ends in by_kind]
        if len(kinds) == 1:
            rows.append(row_of(equations, source, kinds[0], verdicts[0]))
        else:
            rows.append(_row_of_both_kinds(snapshot, source, *verdicts))
    lowest, highest = rows
    rule = snapshot.settings.rule()
    caption = f"The expectations of {source} in all solutions, by {rule}"
    return SolutionRange(lowest, highest, caption, complete=weights.is_settled)


def _row_of_both_kinds(
    snapshot: Snapshot, source: Node, of_users: Verdicts, of_things: Verdicts
) -> OpinionMap:
    """Return one row for all nodes. A user who is also a thing is judged as that."""
    network = snapshot.network
    p = np.zeros(network.size)
    n = np.zeros(network.size)
    for functional, verdicts in ((False, of_users), (True, of_things)):
        p[network.subjects(functional)] = verdicts.p[0]
        n[network.subjects(functional)] = verdicts.n[0]

    nodes = np.flatnonzero(network.is_user | network.is_proposition)
    index = {name: place for place, name in enumerate(network.names(nodes))}
    own = None
    if source not in network.index_of(functional=True):
        own = index.get(source)
    return OpinionMap(
        index,
        OpinionArray(p[nodes], n[nodes], snapshot.settings.c),
        of_users.steps,
        own=own,
        notes=snapshot.seeding.notes,
        blocked=snapshot.seeding.blocked,
    )


def _affordable_steps(problem: Problem, edge_count: int) -> int:
    """Return the most steps to take, if the user gives no limit."""
    steps = max(_MOST_VISITS // max(edge_count, 1), _FEWEST_STEPS)
    return min(steps, problem.max_iter)
