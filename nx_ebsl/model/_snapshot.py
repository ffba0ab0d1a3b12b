"""These ratings under these settings, at one moment."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra.opinion import Opinion
from ..evidence._graphs import graph_of
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..results import OpinionMap
from . import _answers
from ._coverage import warn_of_narrow_view
from ._cutoff import CutoffEquations, CutoffSolution
from ._data import Data
from ._equations import Equations
from ._seeding import Seeding
from ._settings import USUAL_WEIGHTS, Settings
from ._solution import Solution

MAX_MEMORY = 4 * 2**30


@dataclass
class WorkedOut:
    """What has been worked out for one observer."""

    #: For each kind of trust, by whether it is functional.
    solutions: dict[bool, Solution] = field(default_factory=dict)
    #: For a subject and a kind: the verdict if that subject vouched for nobody.
    without_word_of: dict[tuple[int, bool], Opinion | None] = field(
        default_factory=dict
    )
    #: For the community: the warnings about seeds whom the others distrust.
    seed_warnings: list[str] | None = None


class Snapshot:
    """It never changes, so that all answers of a call rest on the same evidence.

    A caller may give a `network`, such as a past one, in place of the one that the
    settings choose. `Equations` describes `least_theta`.
    """

    def __init__(
        self,
        data: Data,
        settings: Settings,
        network: Network | None = None,
        least_theta: Callable[[bool], float] | None = None,
    ) -> None:
        self.data = data
        self.settings = settings
        self._is_network_given = network is not None
        self._least_theta = least_theta
        if network is None:
            data.warn_of_opinions(settings)
            network = self._chosen_network()
            self._least_theta = data.least_theta(settings)
        network.check_totals(settings.c)
        #: The totals of the ratings that count.
        self.network = network
        self.equations = self._equations()
        self._last_observer: tuple[int, WorkedOut] | None = None

    def _chosen_network(self) -> Network:
        return self.data.network(self.settings)

    def _equations(self) -> Equations:
        make = Equations if self.settings.cutoff is None else CutoffEquations
        return make(
            self.data.whole,
            self.network,
            self.settings,
            self._least_theta,
            self.data.removed,
        )

    def worked_out(self, observer: int) -> WorkedOut:
        """What is known of this observer. A call asks about one observer at a time."""
        last = self._last_observer
        if last is None or last[0] != observer:
            last = observer, WorkedOut()
            self._last_observer = last
        return last[1]

    @property
    def seeding(self) -> Seeding:
        """The seeds and the blocked nodes."""
        return self.equations.seeding

    @property
    def unblocked(self) -> Network:
        """The same edges, in which blocked nodes say nothing."""
        return self.equations.unblocked

    def replace(self, **changes: Any) -> Snapshot:
        """The same ratings, under other settings."""
        settings = self.settings.changed(**changes)
        if settings is self.settings:
            return self
        return self._under(settings)

    def _under(self, settings: Settings) -> Snapshot:
        """A snapshot like this one, under other settings."""
        data = self.data.read_as(settings)
        if self._is_network_given:
            return Snapshot(data, settings, self.network, self._least_theta)
        return Snapshot(data, settings)

    def on(self, network: Network) -> Snapshot:
        """The same settings, on another network."""
        return Snapshot(self.data, self.settings, network)

    def changed_to(self, network: Network) -> Snapshot:
        """The same, where the `network` is this one with some evidence changed.

        The default theta stays, unless the changed evidence needs a greater one.
        """
        return Snapshot(self.data, self.settings, network, self.equations.default_theta)

    def flow_sl(self) -> Snapshot:
        """Flow-SL in place of EBSL and its defences."""
        return self.replace(classic=True, **USUAL_WEIGHTS)

    def subject(self, target: Node, functional: bool) -> int:
        """The position of a target, which must have this kind of trust."""
        method = _answers.method_name(self.equations)
        return self.network.subject(target, functional, method)

    def solution(self, source: Node, functional: bool) -> Solution:
        """One observer's solution for one kind of trust. It is solved when used."""
        observer = self.network.observer(source)
        solutions = self.worked_out(observer).solutions
        if functional not in solutions:
            make = Solution if self.settings.cutoff is None else CutoffSolution
            other_kind = solutions.get(not functional)
            solutions[functional] = make(
                self.equations, observer, functional, other_kind
            )
        return solutions[functional]

    def answer(
        self,
        source: Node | None,
        target: Node | None,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
        max_memory: float = MAX_MEMORY,
        count_raters: bool = False,
    ) -> Any:
        """An opinion, a row, a column or the matrix, by which ends are given."""
        n_jobs = check_workers(n_jobs)
        check.limit("max_memory", max_memory)
        is_row = source is not None and target is None
        if check.flag("count_raters", count_raters) and not is_row:
            raise ValueError(
                "raters are counted for one observer's row: a source, and no target"
            )
        if is_row:
            return self.row(source, functional, count_raters)
        if source is not None:
            return self.opinion(source, target, functional)
        if target is not None:
            subject = self.subject(target, functional)
            return _answers.column_of(
                self.equations, subject, functional, n_jobs, progress
            )
        return _answers.matrix_of(
            self.equations, functional, n_jobs, progress, max_memory
        )

    def opinion(self, source: Node, target: Node, functional: bool) -> Opinion:
        """One observer's verdict on one target."""
        self.network.observer(source)  # so that a wrong source is named first
        subject = self.subject(target, functional)
        solution = self.solution(source, functional)
        opinion = solution.opinion_of(subject)
        if source is COMMUNITY and opinion.p + opinion.n == 0:
            warn_of_narrow_view(solution)
        return opinion

    def row(
        self, source: Node, functional: bool, count_raters: bool = False
    ) -> OpinionMap:
        """One observer's verdicts on all subjects."""
        solution = self.solution(source, functional)
        if source is COMMUNITY:
            warn_of_narrow_view(solution)
        counts = solution.rater_counts if count_raters else None
        verdicts = solution.verdicts
        return _answers.row_of(self.equations, source, functional, verdicts, counts)

    def rows(
        self,
        sources: Iterable[Node] | None,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> Iterator[tuple[Node, OpinionMap]]:
        """Each observer with its row. Arguments are checked now, rows solved later."""
        network = self.network
        if sources is None:
            observers = network.users
        elif isinstance(sources, str) or not isinstance(sources, Iterable):
            raise ValueError(f"sources must be a list of nodes, such as [{sources!r}]")
        else:
            positions = [network.observer(source) for source in sources]
            observers = np.array(positions, dtype=np.intp)
        n_jobs = check_workers(n_jobs)
        if network.size in observers:
            warn_of_narrow_view(self.solution(COMMUNITY, functional))
        subjects = network.subjects(functional)
        blocks = self.equations.solve_many(
            observers, subjects, functional, n_jobs, progress
        )
        return _answers.rows_of(self.equations, functional, blocks)

    def pairs(
        self,
        observers: Ints,
        subjects: Ints,
        functional: bool,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> OpinionArray:
        """Each observer's opinion of the subject beside it, all given by position."""
        n_jobs = check_workers(n_jobs)
        return _answers.pairs_of(
            self.equations, observers, subjects, functional, n_jobs, progress
        )

    def sums(self, functional: bool) -> OpinionArray:
        """For each node, the plain sum of the reports about it."""
        p, n = self.unblocked.edges(functional).received(self.network.size)
        self.seeding.block(p, n)
        return OpinionArray(p, n, self.settings.c)

    def plain_steps(self, source: Node, functional: bool) -> Iterator[OpinionMap]:
        """One observer's row after each step of the paper's iteration."""
        observer = self.network.observer(source)
        return (
            _answers.row_of(self.equations, source, functional, verdicts)
            for verdicts in self.equations.plain_steps(observer, functional)
        )

    @cached_property
    def graph(self) -> tuple[Any, Any, str | None]:
        """The chosen evidence as a graph, with its `evidence` and its `kind`."""
        settings = self.settings
        if settings.needs_rows or settings.count_once:
            G = graph_of(self.network.nodes, *self.network.both_kinds())
            return G, None, "kind"
        return self.data.graph, *self.data.reading


def check_workers(n_jobs: Any) -> int | None:
    """`n_jobs` as a whole number, or None."""
    if n_jobs is None:
        return None
    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        raise ValueError(f"n_jobs must be a whole number, not 0, got {n_jobs!r}")
    return int(n_jobs)
