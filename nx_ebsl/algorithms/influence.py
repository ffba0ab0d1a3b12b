"""On which ratings, or on which users, a verdict hangs."""

from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message, Term
from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..algebra.opinion import Opinion
from ..model._advice import warn_of_empty_answer
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._changing import RepeatedQuestion, results_of
from ..model._settings import OtherSettings
from ..model._snapshot import check_workers
from ..results.influence import Influence, Removal
from ._removals import Pairs, Removals, Users

__all__ = ["ebsl_influence"]

#: By default everything is tried if there are at most so many removals to try, and the
#: network has at most so many edges.
_FEW_REMOVALS = 300
_FEW_EDGES = 10_000
#: Two changes tie if they differ by no more than the solver's error. That is this share
#: of what the evidence does to the verdict, and then the rounding of a float.
_RELATIVE_ERROR = 1e-9
_ROUNDING = 1e-15


@takes_model()
def ebsl_influence(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    k: int = 10,
    by: str = "edge",
    exhaustive: bool | None = None,
    trust: str | None = None,
    n_jobs: int | None = None,
    progress: bool = False,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Influence:
    """Find the ratings, or the users, whose removal would change a verdict most.

    The verdict is the opinion of `source` about `target`. Each rating or user is
    removed separately, and the equations are solved again. So the list can include
    ratings that are not about `target`, such as one that gives weight to a rater of
    `target`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    k : int, default 10
        The maximum length of the list.
    by : {"edge", "node"}, default "edge"
        "edge" removes all ratings from one node to another. An undirected edge counts
        as two such pairs. "node" removes a user other than `source` and `target`.
    exhaustive : bool, optional
        True tries every pair that holds evidence, or every user, and solves once for
        each. False tries a few dozen candidates, or more for a large `k`. By default
        all are tried if there are at most 300, and the network has at most 10,000
        edges.

    Returns
    -------
    Influence
        A list of ``(removed, opinion, change)``, with the greatest change in
        expectation first, whether up or down. Ties are in the order of the data. Each
        opinion is what `TrustModel.what_if` gives. ``complete`` and ``tried`` say
        whether a removal that matters may be missing.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    n_jobs : int, optional
        How many removals to solve at once, as in joblib. -1 uses all cores.
    progress : bool, default False
        Show a progress bar.
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If the opinions do not converge for the original ratings. If they fail to
        converge after a removal, that removal is left out with a warning.

    See Also
    --------
    draw_influence : The changes as bars.
    ebsl_explain : Whose evidence makes up a verdict.
    ebsl_bootstrap : How verdicts vary when the ratings are drawn again.

    Notes
    -----
    The changes do not add up. If two ratings can replace each other, removing either
    one changes the verdict little. Removing both may change it a lot.

    Most candidates are chosen by the derivative of the verdict. But a ring of users who
    praise each other sustains itself, so the derivative with respect to the one rating
    that leads into the ring is almost 0. The edges of the strongest paths to the
    witnesses with the most weight are therefore tried too.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6), ("ann", "bo", -8), ("me", "bo", 2)])
    >>> ebsl.ebsl_influence(G, "me", "bo")
    Trust of me in bo: expectation 0.3000, by the paper's rule
    without    change  expectation      p      n
    me → ann  +0.4500       0.7500  2.000  0.000
    ann → bo  +0.4500       0.7500  2.000  0.000
    me → bo   -0.1750       0.1250  0.000  6.000
    Complete: tried 3 of 3 pairs.
    """
    k = check.count("k", k, least=1)
    check.one_of("by", by, ("edge", "node"))
    if exhaustive is not None:
        check.flag("exhaustive", exhaustive)
    n_jobs = check_workers(n_jobs)
    check.flag("progress", progress)

    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    network = snapshot.network
    observer = network.observer(source)  # so that a wrong source is named first
    functional = network.asks_functional(target, trust)
    subject = snapshot.subject(target, functional)
    verdict = snapshot.opinion(source, target, functional)
    warn_of_empty_answer(snapshot, source, target, functional)

    removals = Pairs(network) if by == "edge" else Users(network, observer, subject)
    if exhaustive is None:
        edge_count = len(network.referral) + len(network.functional)
        exhaustive = len(removals.all) <= _FEW_REMOVALS and edge_count <= _FEW_EDGES
    if exhaustive or len(removals.all) <= k:
        tried = removals.all
    else:
        tried = removals.likeliest(snapshot.solution(source, functional), subject, k)
    tried_in_order = removals.in_order_of(snapshot.data, tried).tolist()

    question = RepeatedQuestion(snapshot, source, [functional])
    task = partial(_verdict_without, question, removals, subject, functional)
    found = []
    unsettled = []
    opinions = results_of(task, tried_in_order, n_jobs, progress, "removals")
    with closing(opinions):
        for removal, opinion in zip(tried_in_order, opinions, strict=True):
            if opinion is None:
                unsettled.append(removals.name(removal))
            else:
                change = opinion.expectation() - verdict.expectation()
                found.append(Removal(removals.name(removal), opinion, change))
    _warn_of_unsettled(unsettled, len(tried))

    return Influence(
        _greatest_first(found, verdict)[:k],
        source=network.name(observer),
        target=network.name(subject),
        opinion=verdict,
        by=by,
        tried=len(tried),
        total=len(removals.all),
        unsettled=unsettled,
        rule=snapshot.settings.rule(),
        is_blocked=bool(snapshot.seeding.is_blocked[subject]),
    )


def _verdict_without(
    question: RepeatedQuestion,
    removals: Removals,
    subject: int,
    functional: bool,
    removal: int,
) -> Opinion | None:
    """The verdict after one removal, or None if the equations do not settle."""
    network = removals.without(removal)
    answers = question.answers_on(network)
    if answers is None:
        return None
    (verdicts,) = answers
    place = np.searchsorted(network.subjects(functional), subject)
    return Opinion.from_evidence(verdicts.p[place], verdicts.n[place], verdicts.c)


def _warn_of_unsettled(unsettled: list[Any], tried: int) -> None:
    """Warn if the list lacks some removals, since they gave no verdict."""
    if unsettled:
        said = (
            f"the equations did not settle after {len(unsettled):,} of {tried:,} "
            f"removals, which are left out of the list; the first is {unsettled[0]!r}"
        )
        limits = Term("max_iter or tol", "--max-iter or --tol")
        warn(Message(said, "try a larger {}", limits))


def _greatest_first(removals: list[Removal], verdict: Opinion) -> list[Removal]:
    """Sort by the size of the change. Those that tie stay in the order they have."""
    sizes = np.array([abs(removal.change) for removal in removals])
    scale = sizes.max(initial=1 - verdict.u)
    error = _RELATIVE_ERROR * scale + _ROUNDING

    # Each gets the size of the greatest with which it ties.
    greatest = np.inf
    for place in np.argsort(-sizes).tolist():
        if sizes[place] < greatest - error:
            greatest = sizes[place]
        sizes[place] = greatest
    return [removals[place] for place in np.argsort(-sizes, kind="stable").tolist()]
