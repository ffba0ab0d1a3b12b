"""The outcomes that a log has from a graph's edges, beside its own."""

from dataclasses import replace

import numpy as np

from .._common.errors import edge_error
from ..evidence._outcomes import numbered
from ..evidence._ratings import Rows
from ._state import LogState


def with_attributes_as_outcomes(log: LogState) -> LogState:
    """The log, in which the edge attribute `outcome` is each row's own outcome.

    It is an error if some edge's attribute can be no outcome.
    """
    if all(chunk.attribute_outcomes is None for chunk in log.chunks):
        return log
    chunks = [_chunk_with_outcomes(chunk, log) for chunk in log.chunks]
    return LogState(log.nodes, chunks, log.origin, log.index)


def _chunk_with_outcomes(chunk: Rows, log: LogState) -> Rows:
    """The same for one chunk, which may be joined from a graph's edges and others."""
    outcomes = chunk.attribute_outcomes
    if outcomes is None:
        return chunk
    codes, found = numbered(outcomes)
    for code, outcome in enumerate(found):
        if isinstance(outcome, tuple):  # as `of_attributes` notes a faulty one
            row = (codes == code).argmax()
            ends = (
                log.nodes[chunk.edges.source[row]],
                log.nodes[chunk.edges.target[row]],
            )
            said = f"its outcome is of type {outcome[0]}, and no finite number or text"
            raise edge_error(ends, said)
    if chunk.outcomes is not None:
        outcomes = np.where(codes == 0, chunk.outcomes, outcomes)
    return replace(chunk, outcomes=outcomes, attribute_outcomes=None)
