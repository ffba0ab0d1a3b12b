"""What the user's own functions predict in a backtest."""

import math
import reprlib
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from .._common import check
from .._common.text import plural
from .._common.types import Bools, Floats, Ints, Node
from ..log._log import log_of
from ..model._snapshot import Snapshot
from ._candidates import FunctionCandidate
from ._fold_prediction import Predictions
from ._shown_log import ShownLogs
from ._splits import Fold, Split

#: Shares that add up to 1 may pass it by this much, as those of an iteration do.
_SLACK = 1e-3


class FunctionScores:
    """Asks the functions about one fold after another, and collects their scores."""

    def __init__(
        self,
        snapshot: Snapshot,
        split: Split,
        functional: bool,
        candidates: dict[str, FunctionCandidate],
    ) -> None:
        self._log = split.log
        self._candidates = candidates
        self._shown_logs = ShownLogs(snapshot, split, functional)
        self._penalty = snapshot.seeding.penalty
        #: For each fold so far: the rated nodes, and each function's scores.
        self._targets: list[Ints] = []
        self._scores: dict[str, list[Floats]] = {name: [] for name in candidates}

    def predict(self, fold: Fold) -> None:
        """Let each function score the fold's hidden ratings."""
        shown = self._shown_logs.of(fold)
        hidden = self._log.edges[fold.hidden]
        # The order of the rows could give their signs away, as in a sorted file.
        order = self._shown_logs.order_by_names(hidden)
        nodes = self._log.nodes
        pairs = [(nodes[source], nodes[target]) for source, target, *_ in hidden[order]]

        self._targets.append(hidden.target)
        for name, candidate in self._candidates.items():
            # Each gets a log and a list of its own, and may change them.
            returned = candidate.function(log_of(shown), list(pairs))
            scores = np.empty(len(pairs))
            scores[order] = _checked_scores(name, returned, pairs)
            self._scores[name].append(scores)

    def predictions(self, name: str, is_good: Bools) -> Predictions:
        """Return one function's predictions for all folds."""
        scores = np.concatenate(self._scores[name])
        is_blocked = self._shown_logs.is_blocked[np.concatenate(self._targets)]

        chances = None
        if self._are_chances(name, is_good):
            chances = scores.copy()
            if is_blocked.any():  # about what the other candidates give a blocked node
                chances[is_blocked] = 1 / self._penalty

        # Only the order counts, and it must survive the rounding of tiny scores.
        _, places = np.unique(scores, return_inverse=True)
        ranks = np.where(is_blocked, -1.0, places)
        unknown = np.full(len(scores), np.nan)
        return Predictions(ranks, chances, expectations=ranks, uncertainties=unknown)

    def _are_chances(self, name: str, is_good: Bools) -> bool:
        """Tell whether a function's scores are chances. `backtest` states the rule."""
        by_fold = self._scores[name]
        scores = np.concatenate(by_fold)
        outside = scores[(scores < 0) | (scores > 1)]
        declared = self._candidates[name].gives_chances
        if declared and len(outside) > 0:
            raise ValueError(
                f"candidate {name!r} has 'chances': True, but returned {outside[0]:g}, "
                "and a chance is from 0 to 1"
            )
        if declared is not None:
            return declared

        is_too_low = scores.mean() < is_good.mean() / 2
        may_be_shares = all(map(_may_be_shares, by_fold, self._targets))
        return not (len(outside) > 0 or is_too_low or may_be_shares)

    def notes(self, predictions: Mapping[str, Predictions]) -> list[str]:
        """Say how the functions' scores were taken, for the foot of the table."""
        notes = [
            "Functions get no allowance for leniency. 'within a rater' compares all "
            "on equal terms."
        ]
        for name, candidate in self._candidates.items():
            if candidate.gives_chances is not None:
                continue
            if predictions[name].chances is None:
                taken = "do not look like chances, so they get no log loss"
                other = "If they are chances, pass {'function': f, 'chances': True}"
            else:
                taken = "are taken as chances"
                other = "If they are not, pass {'function': f, 'chances': False}"
            notes.append(f"The scores of {name!r} {taken}. {other}.")
        return notes


def _may_be_shares(scores: Floats, targets: Ints) -> bool:
    """Tell whether the rated nodes may share a total of 1, as they do in PageRank."""
    highest_by_node = np.zeros(targets.max() + 1)
    np.maximum.at(highest_by_node, targets, np.minimum(scores, 2))
    return bool(highest_by_node.sum() <= 1 + _SLACK)


def _checked_scores(name: str, returned: Any, pairs: list[tuple[Node, Node]]) -> Floats:
    """Return what a function gave as floats, if it is one number for each pair."""
    need = f"candidate {name!r} must return one score for each pair, in their order"
    # These can be iterated over, but would give keys, letters or no order.
    is_no_list = isinstance(returned, Mapping | Set | str | bytes)
    dimensions = getattr(returned, "ndim", 1)
    if is_no_list or dimensions == 0 or not isinstance(returned, Iterable):
        shown = reprlib.repr(returned)
        raise ValueError(f"{need}, but returned {type(returned).__name__} {shown}")
    if dimensions > 1:
        raise ValueError(f"{need}, but returned an array of {dimensions} dimensions")

    values = list(returned)
    if len(values) != len(pairs):
        raise ValueError(
            f"{need}, but returned {plural(len(values), 'score')} for "
            f"{plural(len(pairs), 'pair')}"
        )
    scores = []
    for pair, value in zip(pairs, values, strict=True):
        score = check.as_number(value)
        if math.isnan(score):
            raise ValueError(
                f"candidate {name!r} returned {reprlib.repr(value)} for the pair "
                f"{pair!r}, but a score must be a number, and not NaN"
            )
        scores.append(score)
    return np.array(scores)
