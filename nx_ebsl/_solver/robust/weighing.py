"""Give each report its weight under the gain, and find the echo in it."""

from dataclasses import dataclass, replace

import numpy as np

from ..._common.types import Bools, Floats
from ...evidence._edges import Edges
from .gain import Standing
from .kind import TrustKind
from .rounds import NO_ROUND
from .sponsors import Sponsors


@dataclass(frozen=True)
class WeightedReports:
    """The reports of one kind, each multiplied by its weight."""

    #: The echo is still in their praise.
    edges: Edges
    #: For each report: the share of its witness's standing that its subject sponsored.
    echo: Floats
    #: For each node: whether it has any weight as a witness of this kind.
    is_heard: Bools

    def without_echo(self) -> Edges:
        """The reports, with only that share of their praise which is no echo."""
        return replace(self.edges, p=self.edges.p * (1 - self.echo))


def weigh_reports(
    kind: TrustKind,
    observer: int,
    standing: Standing,
    sponsors: Sponsors,
    *,
    gain: float,
    gains_by_subject: Floats,
) -> WeightedReports:
    """Weigh the reports under the general `gain`, or their subject's if it is lower."""
    witnesses = kind.witnesses
    edges = witnesses.edges
    echo = sponsors.echo(edges)

    weights = np.zeros(witnesses.size)
    weights[witnesses.nodes] = standing.weights(gain)
    is_observer = np.arange(witnesses.size) == observer
    weights[(sponsors.rounds == NO_ROUND) & ~is_observer] = 0

    praise_weights = weights.take(edges.source)
    if not kind.is_functional:  # nobody has an opinion of their own word
        praise_weights[edges.target == observer] = 0
    blame_weights = praise_weights.copy()

    has_lower_gain = (gains_by_subject < gain).take(edges.target)
    lowered = np.flatnonzero(has_lower_gain & (praise_weights > 0))
    general = praise_weights[lowered]
    lower = standing.weights_of(
        witnesses.row[edges.source[lowered]], gains_by_subject[edges.target[lowered]]
    )
    praise_weights[lowered] = lower
    # Blame from a node's own followers is no trick of that node. So as far as blame
    # comes by way of its subject, it keeps the general gain.
    blame_weights[lowered] = lower + echo[lowered] * (general - lower)

    weighted = replace(edges, p=praise_weights * edges.p, n=blame_weights * edges.n)
    return WeightedReports(weighted, echo, is_heard=weights > 0)
