"""Would other ratings like these give other verdicts?"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._common import check
from .._common.errors import ConvergenceError, warn
from .._common.message import Message, Term
from .._common.options import Unpack
from .._common.text import plural
from .._common.types import Bools, Discount, Floats, Ints, Node, Seeds
from ..algebra._arrays import OpinionArray
from ..evidence.community import COMMUNITY
from ..model._advice import warn_of_empty_answer
from ..model._answers import in_bytes
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._changing import RepeatedQuestion, results_of, verdicts_of
from ..model._coverage import warn_of_narrow_view
from ..model._settings import OtherSettings
from ..model._snapshot import MAX_MEMORY, Snapshot, check_workers
from ..results.bootstrap import Bootstrap
from ._resampling import Urn

__all__ = ["ebsl_bootstrap"]

#: An expectation and two ranks are stored for each node and each resample.
_BYTES_PER_VERDICT = 16
#: An expectation that is this near to 0.5 may be off by rounding alone.
_ROUNDING = 1e-12
#: The nodes are summed up so many at a time, which needs little further memory.
_NODES_AT_ONCE = 1024


@takes_model()
def ebsl_bootstrap(
    G: Ratings,
    source: Node,
    *,
    n_resamples: int = 200,
    confidence_level: float = 0.95,
    seed: int | np.random.RandomState | np.random.Generator | None = None,
    trust: str | None = None,
    n_jobs: int | None = None,
    progress: bool = False,
    max_memory: float = MAX_MEMORY,
    g: Discount = "belief",
    c: float = 2,
    robust: bool = False,
    seeds: Seeds = None,
    **settings: Unpack[OtherSettings],
) -> Bootstrap:
    """Resample the ratings with replacement, and see how each verdict varies.

    A verdict is the observer's final opinion of a node. Its uncertainty depends on the
    amount of evidence, and one rating of 10 is ten units of evidence. So a verdict can
    look certain although it is based on very few ratings. This function finds such
    verdicts.

    Parameters
    ----------
    G : EvidenceLog, TrustModel or NetworkX graph
        The ratings. A row of a log is one rating, whatever its amounts. An edge of a
        graph also counts as one rating. That gives a warning, because the result is
        misleading if an edge is the sum of many ratings.
    source : node
        The observer, or `COMMUNITY`.
    n_resamples : int, default 200
        The number of resamples to draw and solve.
    confidence_level : float, default 0.95
        The share of the resamples that each interval should contain.
    seed : int, RandomState or Generator, optional
        For the random draws. The same seed gives the same result for any `n_jobs`.

    Returns
    -------
    Bootstrap
        For each node: the interval of its expectation (``low``, ``high``), the interval
        of its rank (``rank_low``, ``rank_high``), and how often its expectation was on
        the other side of 0.5 (``turned``).

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Judge only the things, or only the users. By default each node is judged as in
        `ebsl_explain`: as a thing if it is a proposition, and else as a user.
    n_jobs : int, optional
        How many resamples to solve at once, as in joblib. -1 uses all cores.
    progress : bool, default False
        Show a progress bar.
    max_memory : float, default 4 GiB
        The memory limit for the resamples, in bytes. Each resample takes 16 bytes for
        each node.
    g, c, robust, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `robust` turns on the defence against fake accounts.
        `seeds` are the users whom everybody trusts. See `TrustModel`.
    **settings
        Any other setting of `TrustModel`, such as ``blocked``, ``topic`` or ``until``.

    Raises
    ------
    MemoryError
        If the resamples would take more than `max_memory`. Nothing is solved then.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If the opinions do not converge for the original ratings, or if no resample
        converges. If only some resamples fail, they are left out with a warning.

    See Also
    --------
    ebsl_influence : The ratings on which one verdict depends most.
    scipy.stats.bootstrap : The same for any statistic. We use its percentile method.

    Notes
    -----
    First the settings select and fade the ratings. The resamples are drawn from the
    result. So a rating that is drawn twice counts twice, even under ``count_once`` or
    ``latest``. In every resample, users stay users, things stay things, and ages are
    measured from the same time. The default ``theta`` also stays the same, unless a
    resample needs a greater one. Self-loops are not drawn.

    The two directions of an undirected rating are drawn together, and the result's
    table says so. That holds for an undirected graph or graph file, and for a log that
    was read with ``directed=False``. A file of `write_evidence` has only directed
    ratings.

    A resample lacks about 37% of the ratings. So an observer who has given only one
    rating is often disconnected from the network. All of that observer's intervals then
    include 0.5.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("me", "ann", 10), ("me", "ann", -1), ("me", "bo", 2)])
    >>> ann = ebsl.ebsl_bootstrap(log, "me", seed=0)["ann"]
    >>> round(ann.expectation, 2), ann.low < 0.5 < ann.high
    (0.85, True)
    """
    n_resamples = check.count("n_resamples", n_resamples, least=1)
    confidence_level = check.proper_fraction("confidence_level", confidence_level)
    n_jobs = check_workers(n_jobs)
    check.flag("progress", progress)
    check.limit("max_memory", max_memory)
    entropy = _entropy_of(seed)

    snapshot = snapshot_of(G, g=g, c=c, robust=robust, seeds=seeds, **settings)
    judged = _Judged.of(snapshot, source, trust)
    _check_memory(n_resamples, len(judged.nodes), max_memory)
    as_it_is = judged.figures(_answers(snapshot, source, judged.kinds))

    urn = Urn(snapshot)
    task = partial(
        _resampled, RepeatedQuestion(snapshot, source, judged.kinds), urn, judged
    )
    draws = np.random.SeedSequence(entropy).spawn(n_resamples)
    with closing(results_of(task, draws, n_jobs, progress, "resamples")) as results:
        resamples = _collected(results, n_resamples, len(judged.nodes))
    unsettled = n_resamples - len(resamples.expectation)
    _report_unsettled(unsettled, n_resamples)

    network = snapshot.network
    names = network.names(judged.nodes)
    return Bootstrap(
        {node: place for place, node in enumerate(names)},
        _summed_up(resamples, as_it_is.expectation, confidence_level),
        source=network.name(judged.observer),
        n_resamples=n_resamples,
        unsettled=unsettled,
        confidence_level=confidence_level,
        rule=snapshot.settings.rule(),
        things=network.names(judged.nodes[judged.is_thing]),
        blocked=snapshot.seeding.blocked,
        notes=urn.notes,
    )


def _entropy_of(seed: Any) -> Any:
    """What NumPy needs to give each resample a stream of random numbers of its own."""
    if seed is None:
        return None
    if isinstance(seed, np.random.RandomState | np.random.Generator):
        return int.from_bytes(seed.bytes(16), "little")
    return check.count("seed, if not a RandomState or a Generator,", seed)


def _check_memory(n_resamples: int, node_count: int, limit: float) -> None:
    """Refuse resamples that would take more than `limit` bytes."""
    size = _BYTES_PER_VERDICT * n_resamples * node_count
    if size > limit:
        raise MemoryError(
            f"{plural(n_resamples, 'resample')} of {plural(node_count, 'verdict')} "
            f"would take {in_bytes(size)}, and max_memory is {in_bytes(limit)}. Raise "
            "that (in bytes), or lower n_resamples"
        )


def _answers(snapshot: Snapshot, source: Node, kinds: list[bool]) -> list[OpinionArray]:
    """Solve on the ratings as they are, with the warnings that a plain call gives."""
    answers = [verdicts_of(snapshot, source, functional) for functional in kinds]
    warn_of_empty_answer(snapshot, source, None, kinds[-1])
    if source is COMMUNITY:
        warn_of_narrow_view(snapshot.solution(source, kinds[-1]))
    return answers


class _Figures(NamedTuple):
    """The figures of each judged node. For many resamples, each has a row."""

    expectation: Floats
    #: The first and the last of the ranks that the node shares with those who tie.
    best_rank: Ints
    worst_rank: Ints


@dataclass(frozen=True)
class _Judged:
    """The nodes that get a verdict, and of which kind."""

    observer: int
    nodes: Ints
    #: For each of those: whether its verdict is functional trust.
    is_thing: Bools
    #: The kinds of trust to solve for, by whether they are functional.
    kinds: list[bool]
    #: For each kind: the nodes that have such a verdict.
    subjects: list[Ints]
    #: For each node of the network.
    is_blocked: Bools

    @classmethod
    def of(cls, snapshot: Snapshot, source: Node, trust: str | None) -> "_Judged":
        """Those whom the option `trust` asks for."""
        network = snapshot.network
        observer = network.observer(source)
        if trust is None:
            nodes = np.flatnonzero(network.is_user | network.is_proposition)
            is_thing = network.is_proposition[nodes]
            kinds = [False, True] if is_thing.any() else [False]
        else:
            functional = network.asks_functional(None, trust)
            nodes = network.subjects(functional)
            is_thing = np.full(len(nodes), functional)
            kinds = [functional]
        subjects = [network.subjects(kind) for kind in kinds]
        is_blocked = snapshot.seeding.is_blocked
        return cls(observer, nodes, is_thing, kinds, subjects, is_blocked)

    def figures(self, answers: list[OpinionArray]) -> _Figures:
        """Their expectations and ranks, from the verdicts of each of the `kinds`."""
        size = len(self.is_blocked)
        expectation = np.empty(size)
        best_rank = np.empty(size, dtype=np.int32)
        worst_rank = np.empty(size, dtype=np.int32)
        # Things come last, and so overwrite the figures of a node with both roles.
        for functional, subjects, verdicts in zip(
            self.kinds, self.subjects, answers, strict=True
        ):
            found = verdicts.expectation()
            expectation[subjects] = found

            # As in `OpinionMap.ranked`, the observer and the blocked nodes come last.
            scores = found.copy()
            if not functional:
                scores[subjects == self.observer] = -1
            scores[self.is_blocked[subjects]] = -2
            best_rank[subjects], worst_rank[subjects] = _ranks(scores)
        nodes = self.nodes
        return _Figures(expectation[nodes], best_rank[nodes], worst_rank[nodes])


def _ranks(scores: Floats) -> tuple[Ints, Ints]:
    """The best and the worst rank that each score could have. The highest has 1."""
    _, group, sizes = np.unique(-scores, return_inverse=True, return_counts=True)
    last_ranks = np.cumsum(sizes)
    first_ranks = last_ranks - sizes + 1
    return first_ranks[group], last_ranks[group]


def _resampled(
    question: RepeatedQuestion, urn: Urn, judged: _Judged, draw: np.random.SeedSequence
) -> _Figures | None:
    """The figures of one resample, or None if it does not settle."""
    answers = question.answers_on(urn.resample(draw))
    if answers is None:
        return None
    return judged.figures(answers)


def _collected(
    results: Iterator[_Figures | None], n_resamples: int, node_count: int
) -> _Figures:
    """The figures of all resamples that have settled, with a row for each."""
    shape = n_resamples, node_count
    expectation = np.empty(shape)
    best_rank = np.empty(shape, dtype=np.int32)
    worst_rank = np.empty(shape, dtype=np.int32)
    count = 0
    for figures in results:
        if figures is not None:
            expectation[count], best_rank[count], worst_rank[count] = figures
            count += 1
    return _Figures(expectation[:count], best_rank[:count], worst_rank[:count])


def _report_unsettled(unsettled: int, n_resamples: int) -> None:
    """Warn if some resamples did not settle. If none did, there is no answer."""
    if not unsettled:
        return
    said = f"{unsettled:,} of {plural(n_resamples, 'resample')} did not settle"
    limits = Term("max_iter or tol", "--max-iter or --tol")
    if unsettled == n_resamples:
        raise ConvergenceError(Message(said, "try a larger {}", limits))
    said += ", and the figures are from the others"
    warn(Message(said, "try a larger {}", limits))


def _summed_up(
    resamples: _Figures, expectation: Floats, confidence_level: float
) -> dict[str, np.ndarray]:
    """The columns of the result. `expectation` is that of the verdicts as they are."""
    low = np.empty(len(expectation))
    high = np.empty(len(expectation))
    rank_low = np.empty(len(expectation), dtype=np.int64)
    rank_high = np.empty(len(expectation), dtype=np.int64)
    turned = np.empty(len(expectation))

    tail = (1 - confidence_level) / 2
    # A rank is a whole number, so its interval is rounded outwards: so many resamples
    # lie beyond each end.
    beyond = int(tail * (len(resamples.expectation) - 1) + _ROUNDING)
    for first in range(0, len(expectation), _NODES_AT_ONCE):
        some = slice(first, first + _NODES_AT_ONCE)
        found = _sorted_by_node(resamples.expectation[:, some])
        low[some], high[some] = np.quantile(found, [tail, 1 - tail], axis=1)
        rank_low[some] = _sorted_by_node(resamples.best_rank[:, some])[:, beyond]
        rank_high[some] = _sorted_by_node(resamples.worst_rank[:, some])[:, -1 - beyond]
        is_turned = _side(found) * _side(expectation[some, None]) < 0
        turned[some] = is_turned.mean(axis=1)
    return {
        "low": low,
        "high": high,
        "rank_low": rank_low,
        "rank_high": rank_high,
        "turned": turned,
        "expectation": expectation,
    }


def _sorted_by_node(figures: np.ndarray) -> np.ndarray:
    """From a row for each resample, to a sorted row for each node."""
    by_node = figures.T.copy()
    by_node.sort(axis=1)
    return by_node


def _side(expectation: Floats) -> Floats:
    """1 for an expectation above 0.5, -1 for one below, and else 0."""
    lead = expectation - 0.5
    return np.where(abs(lead) > _ROUNDING, np.sign(lead), 0)
