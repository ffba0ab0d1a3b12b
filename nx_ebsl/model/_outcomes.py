"""One observer's evidence for each outcome, with the weights of their solution."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message, Term
from .._common.text import plural
from .._common.types import Floats, Node
from .._reading.spelling import spelling
from ..algebra._outcomes import Outcome, as_outcomes, check_count, in_order, listed
from ..evidence import _cells as cells
from ..evidence._edges import FUNCTIONAL, KINDS, kind_name
from ..evidence._outcomes import whole_stars
from ..evidence.community import COMMUNITY
from ..results.outcomes import Cells, OutcomeMap
from ._advice import warn_of_empty_answer
from ._coverage import warn_of_narrow_view
from ._snapshot import Snapshot
from ._solution import Solution
from ._tally import Tally, tally_of

#: The argument of `ebsl_outcomes`, which is not the reader's option of that name.
_LIST_THEM = Term("outcomes=[...]", "ebsl_outcomes(outcomes=[...]) in Python")
_HOW_TO_GET_THEM = (
    "read stars with {} and {}, or give a column of classes the role 'outcome' in {}; "
    "add() takes outcome=, and a graph's edges the attribute 'outcome'"
)


class OutcomeView:
    """What one observer makes of the outcomes of some `targets`, or of all subjects.

    `outcomes` and `trust` are as in `ebsl_outcomes`. To make a view checks them, and
    gives the warnings.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        source: Node,
        targets: Sequence[Node] | None,
        outcomes: Iterable[Any] | None,
        trust: str | None,
    ) -> None:
        snapshot.network.observer(source)  # so that a wrong source is named first
        functional = _asks_functional(snapshot, targets, trust)
        self._snapshot = snapshot
        self._source = source
        self._functional = functional
        self._tally = tally_of(snapshot, functional)

        # The subjects that are asked about, and which cells are theirs.
        self._index = snapshot.network.index_of(functional)
        self._starts = self._tally.starts
        self._cells: Any = slice(None)
        if targets is not None:
            self._keep_only(targets)

        _check_left_out(snapshot, self._tally, functional, outcomes is not None)
        if outcomes is None:
            self._outcomes = _default_outcomes(self._tally)
        else:
            self._outcomes = as_outcomes(outcomes)
            check_count(len(self._outcomes))
        self._columns = self._places_of_cells()

        self._solution = snapshot.solution(source, functional)
        self._amounts = _accepted(self._tally, self._solution)[self._cells]
        warn_of_empty_answer(snapshot, source, None, functional)
        if source is COMMUNITY and (targets is None or not self._amounts.any()):
            warn_of_narrow_view(self._solution)

    def _keep_only(self, targets: Sequence[Node]) -> None:
        """Narrow the view to some of the subjects."""
        runs = {}
        for target in targets:
            self._snapshot.subject(target, self._functional)  # which checks its role
            place = self._index[target]
            runs[target] = np.arange(self._starts[place], self._starts[place + 1])
        self._index = {target: place for place, target in enumerate(runs)}
        self._starts = np.cumsum([0, *map(len, runs.values())])
        self._cells = np.concatenate(list(runs.values()))

    def _places_of_cells(self) -> np.ndarray:
        """For each cell, the place of its outcome among those that are possible."""
        found = self._tally.outcomes
        columns = self._tally.columns[self._cells]
        if found == self._outcomes:
            return columns
        place_of = {outcome: place for place, outcome in enumerate(self._outcomes)}
        if not place_of.keys() >= set(found):
            used = [found[column] for column in np.unique(columns)]
            unlisted = [outcome for outcome in used if outcome not in place_of]
            if unlisted:
                raise ValueError(
                    f"outcomes must list all that are possible, but lacks "
                    f"{listed(unlisted)}, which some ratings have"
                )
        places = [place_of.get(outcome, 0) for outcome in found]
        return np.array(places, dtype=np.int32).take(columns)

    def accepted(self) -> OutcomeMap:
        """The observer's opinions."""
        return self._as_map(self._amounts)

    def reported(self) -> OutcomeMap:
        """The opinions of one who believes every report in full."""
        return self._as_map(self._tally.reported()[self._cells])

    def _as_map(self, amounts: Floats) -> OutcomeMap:
        """The evidence in each cell, under the names of the nodes and the outcomes."""
        equations = self._snapshot.equations
        scale = self._tally.scale
        who = "the community" if self._source is COMMUNITY else self._source
        return OutcomeMap(
            f"Outcomes as {who} sees them, with the expected share of each",
            self._index,
            self._outcomes,
            Cells(self._starts, self._columns, amounts),
            self._snapshot.settings.c,
            least_is_best=scale is not None and scale[1] < scale[0],
            own=None if self._functional else self._index.get(self._source),
            blocked=equations.seeding.blocked if equations.has_seeding else (),
        )


def _asks_functional(
    snapshot: Snapshot, targets: Sequence[Node] | None, trust: str | None
) -> bool:
    """Which kind of trust is meant. Unless told: that in things, if there are any."""
    if targets is not None:
        return snapshot.network.asks_functional(targets[0], trust)
    if trust is None:
        return bool(snapshot.data.whole.is_proposition.any())
    return check.one_of("trust", trust, KINDS) == FUNCTIONAL


def _accepted(tally: Tally, solution: Solution) -> Floats:
    """The evidence in each cell that the observer accepts."""
    equations = solution.equations
    if equations.settings.robust:
        amounts = tally.by_report @ solution.report_weights
    else:
        # All reports of a witness have one weight, and that is faster to apply.
        amounts = tally.by_witness @ solution.weights[:-1]
        if equations.has_seeding:
            amounts[equations.seeding.is_blocked[tally.subjects]] = 0
    if not solution.functional:  # nobody has an opinion of their own word
        amounts[tally.subjects == solution.observer] = 0
    return amounts


def _check_left_out(
    snapshot: Snapshot, tally: Tally, functional: bool, has_list: bool
) -> None:
    """Warn of ratings with no outcome. It is an error if there are no others."""
    count, total, first = tally.left_out
    kind = kind_name(functional)
    # With no ratings at all, as before the first one, a list or a scale is enough.
    is_just_empty = count == 0 and (has_list or _has_whole_stars(tally))
    if not tally.outcomes and not is_just_empty:
        said = f"no {kind} rating has an outcome"
        if snapshot.settings.needs_rows:
            said += ", among those that the settings choose"
        if tally_of(snapshot, not functional).outcomes:
            other = kind_name(not functional)
            said += f", though some {other} ones do, which trust={other!r} asks about"
        options = ("scale", {"outcomes": True}, "columns")
        raise ValueError(Message(said, _HOW_TO_GET_THEM, *options))
    if first is not None:
        source, target = first
        warn(
            f"left out {count:,} of {plural(total, f'{kind} rating')} for having no "
            f"outcome; the first is from {source!r} to {target!r}"
        )


def _has_whole_stars(tally: Tally) -> bool:
    """Whether the scale itself says which outcomes are possible."""
    return tally.scale is not None and bool(whole_stars(tally.scale))


def _default_outcomes(tally: Tally) -> tuple[Outcome, ...]:
    """Those that the ratings have, and every whole star of a scale of whole stars."""
    outcomes = tally.outcomes
    if tally.scale is not None:
        stars = whole_stars(tally.scale)
        check_count(stars.stop - stars.start)
        outcomes = in_order({*stars, *outcomes})
        check_count(len(outcomes))
        _warn_of_stars_off_scale(outcomes, min(tally.scale), max(tally.scale))
    _warn_of_twins(outcomes)
    if len(outcomes) == 1:
        said = (
            f"all ratings have the outcome {listed(outcomes)}, so it is taken for the "
            "only one, and gets the probability 1"
        )
        warn(Message(said, "list all that are possible with {}", _LIST_THEM))
    return outcomes


def _warn_of_stars_off_scale(
    outcomes: tuple[Outcome, ...], least: float, greatest: float
) -> None:
    """Warn of numbers that were added to stars, and do not lie on their scale."""
    numbers = [outcome for outcome in outcomes if not isinstance(outcome, str)]
    outside = [number for number in numbers if not least <= number <= greatest]
    if outside:
        said = (
            f"some outcomes lie outside the scale from {least:g} to {greatest:g}: "
            f"{listed(outside)}"
        )
        warn(Message(said, "correct them, or confirm that with {}", _LIST_THEM))


def _warn_of_twins(outcomes: tuple[Outcome, ...]) -> None:
    """Warn of the first two outcomes that differ only in case, spaces or type."""
    first_spelled: dict[Any, Outcome] = {}
    for outcome in outcomes:
        twin = first_spelled.setdefault(_spelling(outcome), outcome)
        if twin != outcome:
            said = f"the outcomes {twin!a} and {outcome!a} look alike, but are two"
            advice = "if they are one, spell them alike; or confirm that with {}"
            warn(Message(said, advice, _LIST_THEM))
            return


def _spelling(outcome: Outcome) -> Any:
    """What is left of an outcome without its case, spaces, Unicode form and type."""
    if not isinstance(outcome, str):
        return outcome
    number = cells.number(outcome)
    if outcome.strip() == f"{number:g}":  # as 4.5, but not as a code such as 007
        return number
    return spelling(" ".join(outcome.casefold().split()))
