"""One verdict of classic Subjective Logic on the canonical form, written out."""

from dataclasses import dataclass, field

from .._common.types import Node
from ..algebra.discounting import DiscountBy
from ..algebra.opinion import Opinion
from ..evidence._edges import kind_name
from ..evidence.community import COMMUNITY
from ..model._snapshot import Snapshot
from ..results.worked import (
    WorkedStep,
    WorkedSteps,
    from_evidence,
    notes_on_ratings,
    rule_of_evidence,
    written,
)
from ._paths import Routes
from ._worked_reports import check_size
from .canonical import MAX_SEARCH, Pruning, prune_or_warn

_DISCOUNTING = {
    "belief": ["Discounting: x ⊗ y = (x.b × y.b, x.b × y.d, x.d + x.u + x.b × y.u)."],
    "expectation": [
        "Discounting: x ⊗ y = (w × y.b, w × y.d, x.d + (1 − a) × x.u + w × y.u),",
        "where w = x.b + a × x.u, and a is the base rate of x.",
    ],
}
_CONSENSUS = [
    "Consensus: x ⊕ y = (x.b × y.u + y.b × x.u, x.d × y.u + y.d × x.u, x.u × y.u) / k,",
    "where k = x.u + y.u − x.u × y.u.",
]


def worked_sl(
    snapshot: Snapshot, source: Node, target: Node, trust: str | None, by: DiscountBy
) -> WorkedSteps:
    """Write out the opinion of `source` about `target`."""
    routes = _WritingRoutes.between(snapshot, source, target, trust, by)
    assert isinstance(routes, _WritingRoutes)
    check_size(routes.edges, community=routes.network.index.get(COMMUNITY))
    pruning = prune_or_warn(snapshot, routes, MAX_SEARCH)

    sheet = routes.sheet
    opinion = pruning.opinion
    calculation = sheet.name_of(opinion) if sheet.edges else "no path leads there"
    verdict = WorkedStep(f"Verdict on {target}", "opinion", calculation, tuple(opinion))
    edges = [sheet.edges[position] for position in sorted(sheet.edges)]

    caption = (
        f"{kind_name(routes.functional).capitalize()} trust of {source} in {target}, "
        "by classic Subjective Logic"
    )
    notes = notes_on_ratings(snapshot.settings.words())
    steps = [*edges, *sheet.operations, verdict]
    return WorkedSteps(caption, _rules(routes, pruning), steps, opinion, notes)


def _rules(routes: Routes, pruning: Pruning) -> list[str]:
    """Return the canonical form, and the formulas that it needs."""
    rules = [f"The canonical form is {pruning.expression}."]
    if pruning.dropped:
        dropped = ", ".join(f"[{tail},{head}]" for tail, head in pruning.dropped)
        rules.append(f"It drops {dropped}, since no edge may appear twice in it.")
    return [*rules, rule_of_evidence(routes.c), *_DISCOUNTING[routes.by], *_CONSENSUS]


class _OperatorSheet:
    """The lines so far, and the name that each opinion has in them."""

    def __init__(self) -> None:
        #: The line of each edge, by its position among the routes' edges.
        self.edges: dict[int, WorkedStep] = {}
        self.operations: list[WorkedStep] = []
        self._operation_count = 0
        # Two edges may hold equal opinions, so a name belongs to the object itself.
        self._named: list[tuple[Opinion, str]] = []

    def name_of(self, opinion: Opinion) -> str:
        """Return the name under which an opinion was written."""
        # A consensus with no evidence gives the same object, which has the newer name.
        newest_first = reversed(self._named)
        return next(name for other, name in newest_first if other is opinion)

    def write_edge(
        self, position: int, name: str, calculation: str, opinion: Opinion
    ) -> None:
        """Write the opinion on an edge."""
        self._named.append((opinion, name))
        self.edges[position] = WorkedStep("Edges", name, calculation, tuple(opinion))

    def write_operation(
        self,
        operator: str,
        operands: list[Opinion],
        result: Opinion,
        lines: list[tuple[str, str, float]],
    ) -> None:
        """Write one ⊗ or ⊕. Each line has a figure, its calculation and its value."""
        self._operation_count += 1
        name = f"x{self._operation_count}"
        expression = f" {operator} ".join(map(self.name_of, operands))
        self._named.append((result, name))
        part = f"{name} = {expression}"
        self.operations += [WorkedStep(part, *line) for line in lines]
        self.operations.append(WorkedStep(part, name, "(b, d, u)", tuple(result)))


@dataclass(frozen=True)
class _WritingRoutes(Routes):
    """Routes that write down each step, while the canonical form is evaluated."""

    sheet: _OperatorSheet = field(default_factory=_OperatorSheet)

    def opinion(self, position: int) -> Opinion:
        """Return the opinion on an edge, and write it down."""
        opinion = super().opinion(position)
        ((tail, head, p, n),) = self.edges[[position]]
        name = f"[{self.network.name(tail)},{self.network.name(head)}]"
        calculation = "as given" if self.given else from_evidence(p, n, self.c)
        self.sheet.write_edge(position, name, calculation, opinion)
        return opinion

    def in_series(self, chain: list[Opinion]) -> Opinion:
        """Discount from the far end, and write down each ⊗."""
        report = chain[-1]
        for witness in reversed(chain[:-1]):
            result = super().in_series([witness, report])
            lines = _discounting_lines(witness, report, result, self.by)
            self.sheet.write_operation("⊗", [witness, report], result, lines)
            report = result
        return report

    def in_parallel(self, opinions: list[Opinion]) -> Opinion:
        """Return the consensus of some opinions, and write down each ⊕."""
        if not opinions:
            return super().in_parallel(opinions)
        certain = [opinion for opinion in opinions if opinion.u == 0]
        if len(certain) > 1:  # the formula would divide by 0
            result = super().in_parallel(opinions)
            lines = _mean_lines(certain, result)
            self.sheet.write_operation("⊕", opinions, result, lines)
            return result

        so_far = opinions[0]
        for count, other in enumerate(opinions[1:], start=2):
            result = super().in_parallel(opinions[:count])
            lines = _consensus_lines(so_far, other, result)
            self.sheet.write_operation("⊕", [so_far, other], result, lines)
            so_far = result
        return so_far


def _discounting_lines(
    x: Opinion, y: Opinion, result: Opinion, by: DiscountBy
) -> list[tuple[str, str, float]]:
    """Write how `x ⊗ y` gives the result."""
    xb, xd, xu = map(written, x)
    yb, yd, yu = map(written, y)
    lines = []
    weight = xb
    lost = f"{xd} + {xu}"
    if by == "expectation":
        a = written(x.a)
        weight = written(x.expectation())
        lost = f"{xd} + (1 − {a}) × {xu}"
        lines.append(("w", f"{xb} + {a} × {xu}", x.expectation()))
    lines.append(("b", f"{weight} × {yb}", result.b))
    lines.append(("d", f"{weight} × {yd}", result.d))
    lines.append(("u", f"{lost} + {weight} × {yu}", result.u))
    return lines


def _consensus_lines(
    x: Opinion, y: Opinion, result: Opinion
) -> list[tuple[str, str, float]]:
    """Write how `x ⊕ y` gives the result."""
    xb, xd, xu = map(written, x)
    yb, yd, yu = map(written, y)
    divisor = x.u + y.u - x.u * y.u
    k = written(divisor)
    return [
        ("k", f"{xu} + {yu} − {xu} × {yu}", divisor),
        ("b", f"({xb} × {yu} + {yb} × {xu}) / {k}", result.b),
        ("d", f"({xd} × {yu} + {yd} × {xu}) / {k}", result.d),
        ("u", f"{xu} × {yu} / {k}", result.u),
    ]


def _mean_lines(
    certain: list[Opinion], result: Opinion
) -> list[tuple[str, str, float]]:
    """Write a consensus in which several opinions have no uncertainty."""
    beliefs = " + ".join(written(opinion.b) for opinion in certain)
    disbeliefs = " + ".join(written(opinion.d) for opinion in certain)
    return [
        ("u", "we take the mean of those with no uncertainty", result.u),
        ("b", f"({beliefs}) / {len(certain)}", result.b),
        ("d", f"({disbeliefs}) / {len(certain)}", result.d),
    ]
