"""Trust in raters whom nobody rates."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._common.errors import ConvergenceError
from .._common.message import Message, Term
from .._common.types import Floats, Ints, Node
from .._solver.record import Record, Votes
from .._solver.stopping import Limits, NotConverged
from ..algebra._arrays import OpinionArray
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence._witnesses import places_among
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING
from ..model._snapshot import Snapshot
from ..results import OpinionMap
from ..results.track_record import TrackRecord

__all__ = ["ebsl_track_record"]

#: The most steps, unless the user gives another number.
_MAX_ITER = 100_000


@takes_model(refuses=(*DISCOUNTING, "seeds"))
def ebsl_track_record(
    G: Ratings,
    *,
    known: Mapping[Node, bool] | None = None,
    c: float = 2,
    **settings: Any,
) -> TrackRecord:
    """An opinion of every rater and every thing, where nobody rates the raters.

    A rater earns trust (referral evidence) by agreeing with the other raters about
    which things are good and which are bad. Each rater's ratings are then discounted by
    that trust. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        Only its functional edges are used. Each pair counts once at most.
    known : dict from thing to bool, optional
        Things whose answer you know. Raters are checked against these answers, so that
        liars cannot win by being the majority. The verdicts on these things still come
        from the raters.

    Returns
    -------
    TrackRecord
        It has ``raters`` and ``things``, each an `OpinionMap`, and ``explain(node)``.

    Other Parameters
    ----------------
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    **settings
        Any setting of `TrustModel` except ``g``, ``theta``, ``relay_limit``,
        ``robust``, ``cutoff`` and ``seeds``.

    Raises
    ------
    ValueError
        If there are no functional edges, or an answer is neither true nor false.
    PowerIterationFailedConvergence
        If the raters' weights do not converge.

    See Also
    --------
    ebsl_community_reputation : One opinion of each node.

    Notes
    -----
    Each pair has the vote ``y = p / (p + n)``, and counts ``min(1, p + n)`` in every
    sum below, so a faded rating counts less. Every rater's weight ``w`` starts at 0.5.

    1. For each rating, take the verdict of the *other* raters on that thing:
       ``s = (p - n) / (p + n + c)``, from their ``w * y`` and ``w * (1 - y)``.
    2. Subtract the rater's own mean of ``s``. That mean is shrunk towards the overall
       mean, which counts as four more ratings. Without this, a crowd that always says
       yes would win. Call the positive part of the difference ``b``, and the negative
       part ``d``.
    3. Work out the rater's skill ``J``, and the evidence ``M`` for it::

           B, D = sum(b) + 1, sum(d) + 1
           J = max((sum(b * y) + 0.7) / B + (sum(d * (1 - y)) + 0.7) / D - 1, 0)
           M = 4 * B * D / (B + D)

    4. Their referral evidence is ``(M * J, M * (1 - J))``. Move ``w`` half way to its
       belief, and repeat.

    For a known thing ``s`` is 1 or -1, and the weights then start at 0. If the final
    verdicts still contradict more known answers than they match, the iteration is run
    again, starting with weight for the outvoted raters. The result that agrees better
    with the known answers is kept.

    Examples
    --------
    >>> votes = {"a": "111000", "b": "111000", "c": "110000", "yes": "111111"}
    >>> rows = [(r, i, 2 * int(x) - 1) for r in votes for i, x in enumerate(votes[r])]
    >>> record = ebsl.ebsl_track_record(ebsl.from_ratings(rows, kind="functional"))
    >>> record.raters.ranked(1, worst=True)[0][0]
    'yes'
    """
    snapshot = snapshot_of(G, c=c, **settings)
    network = snapshot.network
    ratings = network.functional.counted_once()
    ratings = ratings[ratings.p + ratings.n > 0]
    counting = ratings[~snapshot.seeding.is_blocked[ratings.source]]
    if len(counting) == 0:
        said = "there are no functional edges with evidence"
        way = Term('kind="functional"', "--kind functional")
        raise ValueError(Message(said, "read ratings of things with {}", way))
    raters = _sources(ratings)
    things = network.subjects(functional=True)
    answers = _answers(snapshot, known)

    # The solver gets them sorted by name, so that the order of the rows does not even
    # change the rounding.
    sorted_raters = _by_name(network, _sources(counting))
    sorted_things = _by_name(network, things)
    sorted_ratings = _among(network, counting, sorted_raters, sorted_things)
    sorted_ratings = sorted_ratings.merged(network.size)
    votes = Votes(sorted_ratings, answers[sorted_things], snapshot.settings.c)
    record, steps = _settle(votes, snapshot)

    accepted = sorted_ratings.scaled(votes.weights(record)[sorted_ratings.source])
    of_things = _reordered(
        network, accepted.received(len(things)), sorted_things, things
    )
    of_raters = _reordered(network, record.evidence(), sorted_raters, raters)
    rights = record.right_on_good, record.right_on_bad
    return TrackRecord(
        _row(snapshot, raters, of_raters, steps),
        _row(snapshot, things, of_things, steps),
        _among(network, ratings, raters, things),
        _reordered(network, rights, sorted_raters, raters),
        {network.nodes[i]: bool(answers[i] > 0) for i in np.flatnonzero(answers)},
    )


def _settle(votes: Votes, snapshot: Snapshot) -> tuple[Record, int]:
    """The raters' record, and the steps that it took."""
    settings = snapshot.settings
    max_iter = _MAX_ITER if settings.max_iter is None else settings.max_iter
    try:
        return votes.settle(Limits(settings.tol, max_iter))
    except NotConverged:
        said = f"the raters' track records did not converge in {max_iter} steps"
        way = Term("max_iter or tol", "--max-iter or --tol")
        raise ConvergenceError(Message(said, "try a larger {}", way)) from None


def _sources(edges: Edges) -> Ints:
    """The nodes at which some edge starts."""
    return np.flatnonzero(np.bincount(edges.source))


def _among(network: Network, edges: Edges, sources: Ints, targets: Ints) -> Edges:
    """The same edges, with each end numbered by its place among those nodes."""
    source = places_among(network.size, sources)[edges.source]
    target = places_among(network.size, targets)[edges.target]
    return Edges(source, target, edges.p, edges.n)


def _by_name(network: Network, nodes: Ints) -> Ints:
    """The nodes in the order of their names."""
    names = [repr(name) for name in network.names(nodes)]
    return nodes[sorted(range(len(names)), key=names.__getitem__)]


def _reordered(network: Network, values: Any, given: Ints, wanted: Ints) -> Floats:
    """From two rows of values for the nodes `given` to those for the nodes `wanted`.

    A node that is not given gets zeros.
    """
    by_node = np.zeros((2, network.size))
    by_node[:, given] = values
    return by_node[:, wanted]


def _row(snapshot: Snapshot, nodes: Ints, evidence: Floats, steps: int) -> OpinionMap:
    """The evidence about some nodes, as opinions under their names."""
    p, n = evidence
    seeding = snapshot.seeding
    seeding.block(p, n, nodes)
    index = {name: place for place, name in enumerate(snapshot.network.names(nodes))}
    return OpinionMap(
        index,
        OpinionArray(p, n, snapshot.settings.c),
        np.array([steps]),
        notes=seeding.notes,
        blocked=seeding.blocked,
    )


def _answers(snapshot: Snapshot, known: Any) -> Floats:
    """For each node: 1 or -1 if its answer is known, and else 0."""
    network = snapshot.network
    whole = snapshot.data.whole
    answers = np.zeros(network.size)
    if known is None:
        return answers
    if hasattr(known, "iloc"):  # a pandas Series
        known = known.to_dict()
    if not isinstance(known, Mapping):
        need = "a dict from thing to True or False"
        raise ValueError(f"known must be {need}, got {known!r}")
    for thing, answer in known.items():
        if not whole.is_proposition[whole.find(thing, "the known thing")]:
            raise ValueError(f"the known thing {thing!r} has no functional ratings")
        if not (np.isscalar(answer) and answer in (1, 0, -1)):
            raise ValueError(f"known[{thing!r}] must be True or False, got {answer!r}")
        if thing in network.index_of(functional=True):  # else it is rated only later
            answers[network.index[thing]] = 1 if answer == 1 else -1
    return answers
