"""--source, --community, --target or --track-record, with no further question."""

from argparse import Namespace

from ...drawing.triangle import draw_opinion_triangle
from ...evidence.community import COMMUNITY
from ...results import OpinionMap
from ...results._tables import printable
from ..formats import GRAPH_FORMATS
from ..gephi import write_graph
from ..output import Listing, write_verdicts
from ..question import ASK, has_observer, is_by_record
from .base import LIST_FLAGS
from .listing import ListingAnswer, Ranked

#: From this uncertainty on, a table shows 1.0000.
_NO_EVIDENCE = 0.99995
#: An observer takes a side if they hold this many times as much evidence for it.
_CLEAR_RATIO = 2


class OpinionsAnswer(ListingAnswer):
    """One observer's row, one target's column, or one opinion."""

    has_notes_on_observer = True

    @classmethod
    def ignored_flags(cls, args: Namespace) -> set[str]:
        has_one_view = has_observer(args) or args.track_record
        if has_one_view and args.target is not None:  # a single opinion is no list
            return set(LIST_FLAGS)
        return set()

    def answer(self) -> None:
        row = self.row(self.question.model, self.question.record)
        if has_observer(self.args) or self.args.track_record:
            self._answer_for_observer(row)
        else:
            self._answer_for_target(row)

    def _answer_for_observer(self, row: OpinionMap) -> None:
        """Give the opinions of the observer, or those of the track record."""
        question = self.question
        heading = None
        if self.args.track_record:
            heading = question.use_of_record()
            if self.args.format != "table":  # CSV and JSON have no place for it
                question.notes.append(heading)

        if question.target is None:
            ranked = self.cut_short(self.ranked(row, question.source))
        else:
            ranked = self.cut_short([(question.target, row[question.target])])
        targets = [target for target, _ in ranked]

        if not is_by_record(self.args):
            self.begin(question.draw_network, targets)
        elif question.target is None:
            self.begin(draw_opinion_triangle, row)
        else:
            self.begin(draw_opinion_triangle, dict(ranked))

        if self.args.format in GRAPH_FORMATS:
            self._write_graph(self._with_both_kinds(ranked))
        else:
            self._write(heading, self._listing_of_row(row, ranked))

    def _listing_of_row(self, row: OpinionMap, ranked: Ranked) -> Listing:
        """The `ranked` part of one observer's row, with its marks and its counts."""
        source = self.question.source
        if source is None:  # the track record is everybody's view
            source = COMMUNITY
        targets = [target for target, _ in ranked]
        marked = row.notes.keys() & targets
        counts = {}
        if self.args.count_raters:
            counts = {name: row.to_dict(name) for name in ("raters", "heard")}
        return Listing(
            [(source, target, opinion) for target, opinion in ranked],
            sources=[source] if ranked else [],
            targets=targets,
            blocked=marked & self.blocked(),
            cheats=marked - self.blocked(),
            counts=counts,
        )

    def _answer_for_target(self, column: OpinionMap) -> None:
        """Give every observer's opinion of the target."""
        target = self.question.target
        blocked = self.blocked() & {target}
        ranked = self.ranked(column, target)
        heading = None
        if self.args.format == "table":
            informed, uninformed = _split_by_evidence(ranked)
            ranked = informed + uninformed
            if blocked:  # a tally would count distrust that no observer holds
                heading = f"{printable(target)} is blocked, whatever others say"
            else:
                tally = _tally(informed, uninformed)
                heading = f"Observers of {printable(target)}: {tally}"
        ranked = self.cut_short(ranked)
        sources = [source for source, _ in ranked]
        self.begin(self.question.draw_network, sources)

        if self.args.format in GRAPH_FORMATS:
            self._write_graph(ranked)
        else:
            verdicts = [(source, target, opinion) for source, opinion in ranked]
            self._write(heading, Listing(verdicts, sources, [target], blocked))

    def _write(self, heading: str | None, listing: Listing) -> None:
        """Write the verdicts. Only a table gets the heading."""
        if heading is not None and self.args.format == "table":
            self.write_line(heading)
        write_verdicts(self.stream, self.args.format, listing)

    def _with_both_kinds(self, ranked: Ranked) -> Ranked:
        """The verdicts for a graph, where a proposition shows functional trust."""
        model = self.question.model
        if self.args.trust is not None or not model.propositions:
            return ranked
        both: Ranked = []
        for ask in ASK.values():
            both += self.ranked(ask(model, self.question.source), None, self.args.top)
        return both

    def _write_graph(self, ranked: Ranked) -> None:
        """Write the network, with these verdicts on its nodes."""
        G = self.question.model.to_networkx()
        write_graph(self.stream, self.args.format, G, dict(ranked))


def _split_by_evidence(ranked: Ranked) -> tuple[Ranked, Ranked]:
    """The observers who have evidence, and those who have next to none."""
    informed = []
    uninformed = []
    for observer, opinion in ranked:
        if opinion.u < _NO_EVIDENCE:
            informed.append((observer, opinion))
        else:
            uninformed.append((observer, opinion))
    return informed, uninformed


def _tally(informed: Ranked, uninformed: Ranked) -> str:
    """How many observers take each side, in words."""
    trusting = 0
    distrusting = 0
    divided = 0
    for _, opinion in informed:
        if opinion.p >= _CLEAR_RATIO * opinion.n:
            trusting += 1
        elif opinion.n >= _CLEAR_RATIO * opinion.p:
            distrusting += 1
        else:
            divided += 1
    return (
        f"{trusting:,} trust, {distrusting:,} distrust, {divided:,} are divided, "
        f"{len(uninformed):,} have no evidence"
    )
