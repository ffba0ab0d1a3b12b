"""One verdict of EBSL, written out."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .._common.types import Node
from ..algebra._arrays import OpinionArray
from ..algebra._rules import make_rule
from ..algebra.opinion import Opinion
from ..evidence._edges import Edges, kind_name
from ..evidence.community import COMMUNITY
from ..model._snapshot import Snapshot
from ..results._tables import some_names
from ..results.worked import (
    WorkedStep,
    WorkedSteps,
    from_evidence,
    notes_on_ratings,
    rule_of_evidence,
    written,
)
from ._worked_reports import RelevantReports, relevant_reports

#: With loops we show this many rounds, or more if no loop has had an effect by then.
_FEWEST_ROUNDS = 3
#: Figures that differ by less than this share look the same in print.
_UNSEEN = 1e-5
#: What the weight is under each named rule, in words.
_WEIGHTS = {
    "belief": "b",
    "sqrt_belief": "√b",
    "expectation": "b + u / 2",
    "linear": "p / theta",
}
_ON_LOOPS = (
    "Some weights depend on themselves through a loop, so we work in rounds. All "
    "witnesses start with the weight 0, and each round uses the weights of the one "
    "before. It lists only those whose figures change.",
    "The solver goes on to the limit, and damps the rounds if they oscillate. One more "
    "pass from that limit gives the same weights again, and then the verdict.",
)


class _Summand(NamedTuple):
    """One part of the evidence about a node."""

    p: float
    n: float
    #: Where it comes from, such as "from ann".
    origin: str
    #: Its calculation, if it has no line of its own.
    product: str = ""


def worked_ebsl(
    snapshot: Snapshot, source: Node, target: Node, trust: str | None
) -> WorkedSteps:
    """Write out the opinion of `source` about `target`."""
    network = snapshot.network
    observer = network.observer(source)
    functional = network.asks_functional(target, trust)
    subject = snapshot.subject(target, functional)
    caption = (
        f"{kind_name(functional).capitalize()} trust of {source} in {target}, by EBSL"
    )

    reason = ""
    if snapshot.seeding.is_blocked[subject]:
        reason = "blocked, whatever others say"
    elif subject == observer and not functional:
        reason = "nobody has an opinion of their own word"
    if reason:
        opinion = snapshot.solution(source, functional).opinion_of(subject)
        step = WorkedStep(f"Verdict on {target}", "opinion", reason, tuple(opinion))
        return WorkedSteps(caption, [], [step], opinion, [])

    reports = relevant_reports(snapshot, observer, subject, functional)
    solution = snapshot.solution(source, functional)
    opinion = solution.opinion_of(subject)
    # The fixed point has no weight for one who only rates things.
    weights = np.where(solution.flow > 0, solution.flow, solution.weights)

    sheet = _Sheet(snapshot, observer, subject, functional, reports)
    sheet.write_observer()
    if reports.on_loops:
        sheet.write_rounds()
        sheet.write_limit(weights.tolist())
    for witness in reports.witnesses:
        sheet.write_witness(witness, float(weights[witness]))
    sheet.write_verdict(opinion)
    return WorkedSteps(caption, sheet.rules(), sheet.steps, opinion, sheet.notes())


class _Sheet:
    """A sheet of paper, on which the parts of a calculation are written in turn."""

    def __init__(
        self,
        snapshot: Snapshot,
        observer: int,
        subject: int,
        functional: bool,
        reports: RelevantReports,
    ) -> None:
        self._name = snapshot.network.name
        self._settings = snapshot.settings
        self._theta = snapshot.equations.theta(observer)
        self._start = snapshot.equations.start(observer)
        self._observer = observer
        self._subject = subject
        self._functional = functional
        self._reports = reports

        self.steps: list[WorkedStep] = []
        #: The evidence so far about each node's word, and about the target as a thing.
        self._about_word: dict[int, list[_Summand]] = defaultdict(list)
        self._about_thing: list[_Summand] = []
        #: The witnesses whose own part has been written.
        self._done: set[int] = set()
        #: Whether a figure of the solver's visibly differs from the one by hand.
        self._is_rough = False

    def rules(self) -> list[str]:
        """Return the formulas that the calculation uses."""
        g = self._settings.g
        weight = "your function g"
        if not callable(g):
            weight = _WEIGHTS.get(g, f"g of their opinion, with g = {g}")
        if self._theta is not None:
            weight += f", with theta = {written(self._theta)}"
        rules = [
            rule_of_evidence(self._settings.c),
            f"A witness's weight is {weight}. They pass on their own evidence times "
            "that weight.",
        ]
        is_community = self._name(self._observer) is COMMUNITY
        seeds = self._settings.seeds
        if is_community and (seeds is None or not seeds.trusts_any):
            rules.append(
                "No trusted seed is named, so all users share 1 of good evidence."
            )
        if self._reports.on_loops:
            rules += _ON_LOOPS
        return rules

    def notes(self) -> list[str]:
        """Return what a reader who checks the figures must know."""
        notes = notes_on_ratings(self._settings.words())
        if len(self._reports.left_out) > 0:
            names = some_names(map(self._name, self._reports.left_out))
            notes.append(
                "These have the weight 0, so their reports on witnesses are left out: "
                f"{names}."
            )
        if self._is_rough:
            notes.append(
                f"The solver has stopped early, at tol={self._settings.tol:g}. So its "
                "figures follow only roughly from each other."
            )
        return notes

    # The parts

    def write_observer(self) -> None:
        """Write what the observer holds before any report, and their own evidence."""
        observer = self._observer
        part = f"Observer {self._name(observer)}"
        seeds = list(self._reports.witnesses)
        if not self._functional and self._subject not in seeds:
            seeds.append(self._subject)
        for node in seeds:
            if self._start is None or node in self._reports.silenced:
                continue
            amounts = float(self._start.p[node]), float(self._start.n[node])
            if any(amounts):
                figure = f"{self._name(node)}: evidence"
                self._write(part, figure, "as a seed", amounts)
                self._about_word[node].append(_Summand(*amounts, "as a seed"))

        if self._name(observer) is COMMUNITY:
            return
        weight = 1.0
        reason = "one's own evidence counts in full"
        if observer in self._reports.silenced:
            weight = 0.0
            reason = self._reports.silenced[observer]
        self._write(part, "weight", reason, weight)
        self._pass_on(part, observer, weight)

    def write_rounds(self) -> None:
        """Write the first rounds of the paper's iteration."""
        reports = self._reports
        witnesses = [node for node in reports.witnesses if node not in reports.silenced]
        weights = dict.fromkeys(witnesses, 0.0)
        evidence = dict.fromkeys(witnesses, (0.0, 0.0))
        changed_before: set[int] = set()
        has_loop_acted = False
        number = 0
        while number < _FEWEST_ROUNDS or not has_loop_acted:
            number += 1
            summands = {node: self._in_round(node, weights) for node in witnesses}
            changed = set()
            for node in witnesses:
                total = _total(summands[node])
                weight = self._weight_of(*total)
                if (total, weight) != (evidence[node], weights[node]):
                    changed.add(node)
                    evidence[node] = total
                    weights[node] = weight
                    label = f"{self._name(node)}: "
                    self._weigh(f"Round {number}", summands[node], weight, label)
            if not changed:
                return
            if changed & changed_before & reports.on_loops:
                has_loop_acted = True
            changed_before |= changed

    def _in_round(self, node: int, weights: dict[int, float]) -> list[_Summand]:
        """Return the evidence about a witness, under the last round's weights."""
        summands = list(self._about_word[node])  # from the seeds and the observer
        for source, target, p, n in self._reports.referrals:
            weight = weights.get(source, 0)
            if target == node and weight > 0:
                origin = f"from {self._name(source)}"
                product = _product(weight, p, n)
                summands.append(_Summand(weight * p, weight * n, origin, product))
        return summands

    def write_limit(self, weights: list[float]) -> None:
        """Write the reports that are needed before their witness's turn has come."""
        order = self._reports.witnesses
        referrals = self._reports.referrals
        for place, witness in enumerate(order):
            is_early = np.isin(referrals.target, order[:place])
            early = referrals[is_early & (referrals.source == witness)]
            if len(early) == 0:
                continue
            name = self._name(witness)
            weight = weights[witness]
            self._write("The limit", f"{name}: weight", "after all rounds", weight)
            for _, target, p, n in early:
                figure = f"{name}: passes to {self._name(target)}"
                summand = self._pass("The limit", figure, witness, weight, p, n)
                self._about_word[target].append(summand)

    def write_witness(self, witness: int, weight: float) -> None:
        """Write a witness's evidence, opinion and weight, and what they pass on."""
        part = f"Witness {self._name(witness)}"
        if self._reports.on_loops:
            part += ", in the limit"
        if witness in self._reports.silenced:
            self._write(part, "weight", self._reports.silenced[witness], weight)
        else:
            summands = self._about_word[witness]
            self._weigh(part, summands, weight)
            self._compare(weight, self._weight_of(*_total(summands)))
        self._done.add(witness)
        self._pass_on(part, witness, weight)

    def write_verdict(self, opinion: Opinion) -> None:
        """Write the sum of all that arrives about the target, and its opinion."""
        part = f"Verdict on {self._name(self._subject)}"
        summands = self._about_thing
        if not self._functional:
            summands = self._about_word[self._subject]
        p, n = _total(summands)
        self._compare(opinion.p, p)
        self._compare(opinion.n, n)
        self._write(part, "evidence", _sum_text(summands), (opinion.p, opinion.n))
        calculation = from_evidence(opinion.p, opinion.n, opinion.c)
        self._write(part, "opinion", calculation, tuple(opinion))

    # Their lines

    def _write(
        self, part: str, figure: str, calculation: str, value: float | tuple[float, ...]
    ) -> None:
        """Add one line."""
        self.steps.append(WorkedStep(part, figure, calculation, value))

    def _weigh(
        self, part: str, summands: list[_Summand], weight: float, label: str = ""
    ) -> None:
        """Write the way from the evidence about a witness to their weight."""
        p, n = _total(summands)
        c = self._settings.c
        opinion = Opinion.from_evidence(p, n, c)
        self._write(part, f"{label}evidence", _sum_text(summands), (p, n))
        self._write(part, f"{label}opinion", from_evidence(p, n, c), tuple(opinion))
        self._write(part, f"{label}weight", self._weight_text(opinion), weight)

    def _pass_on(self, part: str, witness: int, weight: float) -> None:
        """Write all that a witness passes on, unless the limit has done so."""
        for _, target, p, n in self._reports_on_words(witness):
            if target not in self._done:
                figure = f"passes to {self._name(target)}"
                summand = self._pass(part, figure, witness, weight, p, n)
                self._about_word[target].append(summand)
        if not self._functional:
            return
        figure = f"passes to {self._name(self._subject)}"
        if self._subject in self._reports.witnesses:
            figure += " as a thing"
        final = self._reports.final
        for _, _, p, n in final[final.source == witness]:
            self._about_thing.append(self._pass(part, figure, witness, weight, p, n))

    def _reports_on_words(self, witness: int) -> Edges:
        """Return a witness's referrals that bear on the verdict, each once."""
        edges = self._reports.referrals
        if not self._functional:
            edges = edges[edges.target != self._subject] + self._reports.final
        return edges[edges.source == witness]

    def _pass(
        self, part: str, figure: str, witness: int, weight: float, p: float, n: float
    ) -> _Summand:
        """Write one report times its witness's weight, and return that."""
        accepted = weight * p, weight * n
        self._write(part, figure, _product(weight, p, n), accepted)
        return _Summand(*accepted, f"from {self._name(witness)}")

    def _weight_of(self, p: float, n: float) -> float:
        """Return the weight that this evidence gives a witness."""
        opinions = OpinionArray(np.array([p]), np.array([n]), self._settings.c)
        return float(make_rule(self._settings.g, self._theta).weights(opinions)[0])

    def _weight_text(self, opinion: Opinion) -> str:
        """Write `g` of an opinion, with the numbers put in."""
        g = self._settings.g
        if g == "belief":
            return "b"
        if g == "sqrt_belief":
            return f"√{written(opinion.b)}"
        if g == "expectation":
            return f"{written(opinion.b)} + {written(opinion.u)} / 2"
        if self._theta is not None:
            return f"{written(opinion.p)} / {written(self._theta)}"
        return f"g{written(opinion)}"

    def _compare(self, of_solver: float, by_hand: float) -> None:
        """Take note if the solver's figure is not what the lines before it give."""
        # The solver keeps a weight that is all but 0 from being rounded to 0.
        if not math.isclose(of_solver, by_hand, rel_tol=_UNSEEN, abs_tol=1e-100):
            self._is_rough = True


def _product(weight: float, p: float, n: float) -> str:
    """Write a weight times some evidence."""
    return f"{written(weight)} × {written((p, n))}"


def _total(summands: list[_Summand]) -> tuple[float, float]:
    """Add up some evidence."""
    return math.fsum(x.p for x in summands), math.fsum(x.n for x in summands)


def _sum_text(summands: list[_Summand]) -> str:
    """Write a sum of evidence."""
    if not summands:
        return "none arrives"
    if len(summands) == 1 and not summands[0].product:
        return summands[0].origin  # since the amount is the line's value
    terms = []
    for p, n, origin, product in summands:
        if product:
            terms.append(f"{product} {origin}")
        else:
            terms.append(f"{written((p, n))} {origin}")
    return " + ".join(terms)
