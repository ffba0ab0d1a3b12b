"""Trust in raters whom nobody rates."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._common.errors import ConvergenceError
from .._common.message import Message, Term
from .._common.types import Floats, Ints, Node
from .._solver.iteration import Limits, NotConverged
from .._solver.record import Votes
from .._solver.witnesses import places_among
from ..algebra._arrays import OpinionArray
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING
from ..model._snapshot import Snapshot
from ..results import OpinionMap
from ..results.track_record import TrackRecord

__all__ = ["ebsl_track_record"]


@takes_model(refuses=(*DISCOUNTING, "seeds"))
def ebsl_track_record(
    G: Ratings,
    *,
    known: Mapping[Node, bool] | None = None,
    c: float = 2,
    **settings: Any,
) -> TrackRecord:
    """An opinion of every rater and every thing, where nobody rates the raters.

    A rater earns referral evidence by telling good things from bad as the other raters
    do, and their ratings are discounted by it. It extends the paper's model.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        Only its functional edges are used. Each pair counts once at most.
    known : dict from thing to bool, optional
        Things whose answer you know. Raters are held to those, so that liars cannot
        win by their number. The verdicts on these things still come from the raters.

    Returns
    -------
    TrackRecord
        It has ``raters`` and ``things``, each an `OpinionMap`, and ``explain(node)``.

    Other Parameters
    ----------------
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    **settings
        Those of `TrustModel`, but for ``g``, ``theta``, ``relay_limit``, ``robust`` and
        ``seeds``.

    Raises
    ------
    ValueError
        If there are no functional edges, or an answer is neither true nor false.
    PowerIterationFailedConvergence
        If the raters' weights do not settle.

    See Also
    --------
    ebsl_community_reputation : One opinion of each node.

    Notes
    -----
    Each pair has the vote ``y = p / (p + n)``, and counts ``min(1, p + n)`` in every
    sum below, so a faded rating counts less. Every rater's weight ``w`` starts at 0.5.

    1. For each rating, take the verdict of the *other* raters on that thing:
       ``s = (p - n) / (p + n + c)``, from their ``w * y`` and ``w * (1 - y)``.
    2. Subtract the rater's own mean of ``s``, drawn towards the mean of all by four
       ratings. Without this, a crowd that always says yes would win. Call the positive
       part of the rest ``b``, and the negative part ``d``.
    3. Work out the rater's skill ``J``, and the evidence ``M`` for it::

           B, D = sum(b) + 1, sum(d) + 1
           J = max((sum(b * y) + 0.7) / B + (sum(d * (1 - y)) + 0.7) / D - 1, 0)
           M = 4 * B * D / (B + D)

    4. Their referral evidence is ``(M * J, M * (1 - J))``. Move ``w`` half way to its
       belief, and repeat.

    For a known thing ``s`` is 1 or -1, and the weights then start at 0. If the verdicts
    still end against the known answers, the outvoted side starts anew, and the result
    that agrees better with them is kept.

    Examples
    --------
    >>> votes = {"a": "111000", "b": "111000", "c": "110000", "yes": "111111"}
    >>> rows = [(r, i, 2 * int(x) - 1) for r in votes for i, x in enumerate(votes[r])]
    >>> record = ebsl.ebsl_track_record(ebsl.from_ratings(rows, kind="functional"))
    >>> record.raters.ranked(1, worst=True)[0][0]
    'yes'
    """
    model = snapshot_of(G, c=c, **settings)
    network, options = model.network, model.settings
    edges = network.functional.counted_once()
    edges = edges[edges.p + edges.n > 0]
    heard = edges[~model.seeding.is_blocked[edges.source]]
    if not len(heard):
        said = "there are no functional edges with evidence"
        way = Term('kind="functional"', "--kind functional")
        raise ValueError(Message(said, "read ratings of things with {}", way))
    raters, things = np.flatnonzero(np.bincount(edges.source)), network.subjects(True)
    answers = _answers(model, known)

    # Sorted by name, so that the order of the rows does not even change the rounding.
    speakers = _by_name(network, np.flatnonzero(np.bincount(heard.source)))
    subjects = _by_name(network, things)
    ranked = _among(network, heard, speakers, subjects).merged(network.size)
    votes = Votes(ranked, answers[subjects], options.c)
    max_iter = options.max_iter or 100_000
    try:
        record, steps = votes.settle(Limits(options.tol, max_iter))
    except NotConverged:
        message = f"the raters' track records did not converge in {max_iter} steps"
        way = Term("max_iter or tol", "--max-iter or --tol")
        raise ConvergenceError(Message(message, "try a larger {}", way)) from None

    def by_node(nodes: Ints, ranked: Ints, values: Any) -> Floats:
        found = np.zeros((2, network.size))
        found[:, ranked] = values
        return found[:, nodes]

    def row(nodes: Ints, ranked: Ints, evidence: Any) -> OpinionMap:
        p, n = by_node(nodes, ranked, evidence)
        model.seeding.block(p, n, nodes)
        index = dict(zip(network.names(nodes), range(len(nodes)), strict=True))
        result = OpinionMap(index, OpinionArray(p, n, options.c), np.array([steps]))
        result._notes = model.seeding.notes  # noqa: SLF001
        return result

    accepted = ranked.scaled(votes.weights(record)[ranked.source])
    return TrackRecord(
        row(raters, speakers, record.evidence()),
        row(things, subjects, accepted.received(len(things))),
        _among(network, edges, raters, things),
        by_node(raters, speakers, [record.right_on_good, record.right_on_bad]),
        {network.nodes[i]: bool(answers[i] > 0) for i in np.flatnonzero(answers)},
    )


def _among(network: Network, edges: Edges, sources: Ints, targets: Ints) -> Edges:
    """The same edges, with each end numbered by its place among those nodes."""
    source, target = (places_among(network.size, x) for x in (sources, targets))
    return Edges(source[edges.source], target[edges.target], edges.p, edges.n)


def _by_name(network: Network, nodes: Ints) -> Ints:
    names = list(map(repr, network.names(nodes)))
    return nodes[sorted(range(len(names)), key=names.__getitem__)]


def _answers(model: Snapshot, known: Any) -> Floats:
    """For each node: 1 or -1 if its answer is known, and else 0."""
    network, whole = model.network, model.data.whole
    answers = np.zeros(network.size)
    known = known.to_dict() if hasattr(known, "iloc") else known
    if not isinstance(known, Mapping | None):
        need = "a dict from thing to True or False"
        raise ValueError(f"known must be {need}, got {known!r}")
    for thing, answer in (known or {}).items():
        if not whole.is_proposition[whole.find(thing, "the known thing")]:
            raise ValueError(f"the known thing {thing!r} has no functional ratings")
        if not (np.isscalar(answer) and answer in (1, 0, -1)):
            raise ValueError(f"known[{thing!r}] must be True or False, got {answer!r}")
        if thing in network.index_of(functional=True):  # else it is rated only later
            answers[network.index[thing]] = 1 if answer == 1 else -1
    return answers
