"""Answer the question that the flags ask: make a model, and call a public function."""

import inspect
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterable
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from .._common.types import Node
from ..algebra.opinion import Opinion
from ..algorithms import ebsl
from ..algorithms.backtest import backtest
from ..algorithms.compare import compare_methods
from ..algorithms.explain import Explanation, ebsl_explain
from ..algorithms.history import ebsl_history
from ..algorithms.rings import ebsl_rings
from ..algorithms.track_record import ebsl_track_record
from ..drawing.calibration import draw_calibration
from ..drawing.explanation import draw_explanation
from ..drawing.history import draw_history
from ..drawing.network import draw_ring, draw_trust_network
from ..drawing.page import explore
from ..drawing.triangle import draw_opinion_triangle
from ..evidence.community import COMMUNITY
from ..log import EvidenceLog
from ..model import TrustModel
from ..results import OpinionMap
from ..results.track_record import TrackRecord
from . import output
from .arguments import TABLE_ROWS
from .flags import worded
from .gephi import write_graph
from .lists import read_blocked, read_known, read_seeds

#: Observers times ratings above which the work takes long enough for a progress bar.
_LONG_WORK = 10_000_000
#: Past this many nodes, a picture shows the table's first rows and their raters.
_PLOT_NODES, _PLOT_ROWS = 30, 8
_ASK = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}
_ASK_ALL = {
    "referral": ebsl.all_pairs_ebsl_reputation,
    "functional": ebsl.all_pairs_ebsl_functional_trust,
}
#: The settings that are flags. The reader takes --evidence and --kind for itself.
_SETTINGS = inspect.signature(TrustModel).parameters.keys() - {"G", "evidence", "kind"}


class Question:
    def __init__(self, log: EvidenceLog, args: Namespace, notes: list[str]) -> None:
        self.log, self.args = log, args
        #: Printed only once there is an answer, so that an error is a single line.
        self.notes = list(notes)
        self.source = COMMUNITY if args.community else self._node(args.source)
        self.target = self._node(args.target)
        #: With no observer, the track record is itself the answer.
        self._is_by_record = bool(args.track_record) and self.source is None
        by_default = args.community or args.rings
        find = self._find
        given = vars(args) | {
            "seeds": args.seeds and read_seeds(args.seeds, find, self.notes),
            "blocked": args.blocked and read_blocked(args.blocked, find, self.notes),
            "robust": by_default if args.robust is None else args.robust,
        }
        self.known = read_known(args, log, self.notes) if args.known else None
        settings: Any = {x: given[x] for x in _SETTINGS if given[x] is not None}
        self.model, self.record = self._with_record(TrustModel(log, **settings))
        usual = self.model.default_trust(self.target)
        if self.target is None and (args.ratings or self._is_by_record):
            usual = "functional"
        self.trust = args.trust or usual
        if args.trust == "functional" and not self.model.propositions:
            raise ValueError("there are no functional edges; see --kind and --ratings")

    def _node(self, text: str | None) -> Node | None:
        node = None if text is None else self._find(text)
        return text if node is None else node

    def _find(self, text: str) -> Node | None:
        return text if text in self.log else self._by_text.get(text)

    @cached_property
    def _by_text(self) -> dict[str, Node]:
        return {str(node): node for node in list(self.log.nodes)[::-1]}

    def _with_record(self, model: TrustModel) -> tuple[TrustModel, Any]:
        """The model whose seeds are the raters' track record, and that record."""
        if not self.args.track_record:
            return model, None
        usual = model.replace(g="belief", relay_limit=None, robust=False, seeds=None)
        record = ebsl_track_record(usual, known=self.known)
        return model.replace(seeds=record.raters), record

    def answer(self, stream: IO[str], picture: Path | None, page: Path | None) -> None:
        self.stream, self.picture = stream, picture
        self._write = partial(output.write_verdicts, stream, self.args.format)
        args, model, source = self.args, self.model, self.source
        if page is not None and source is None and args.robust is None:
            model = model.replace(robust=True)  # as for --community
        about = source if args.question in ("opinions", "changes") else None
        self.notes += model.notes(about, trust=self.trust)
        if page is not None:
            observer = COMMUNITY if source is None else source
            explore(model, observer, target=self.target, trust=args.trust).save(page)
        with warnings.catch_warnings():  # the notes say it
            warnings.filterwarnings("ignore", "no rater in this network")
            getattr(self, args.question)()

    def page(self) -> None:
        self._begin(None)  # the page is the whole answer

    def rings(self) -> None:
        rings = ebsl_rings(self.model)
        if self.target is not None:
            rings[:] = [x for x in rings if self.target in x.members]
        if self.picture is not None and not rings:
            raise ValueError("there is no ring to draw")
        self._begin(draw_ring, self.model, next(iter(rings), None))
        self._show(rings, output.RING_COLUMNS)

    def compare(self) -> None:
        result = compare_methods(self.model, self.source, self.target, trust=self.trust)
        self._begin(draw_opinion_triangle, result)
        self._show(result)

    def history(self) -> None:
        result = ebsl_history(self.model, self.source, self.target, trust=self.trust)
        self._begin(draw_history, result)
        self._show(result)

    def backtest(self) -> None:
        args, model = self.args, self.model
        result = backtest(model, split=args.split, trust=args.trust, n_jobs=args.n_jobs)
        if args.format != "table":
            self.notes.append(result.to_dict()["caption"])
        self._begin(draw_calibration, result)
        self._show(result)

    def explain(self) -> None:
        source, target = self.source, self.target
        if source is None:
            result = self.record.explain(target, trust=self.trust)
        else:
            result = ebsl_explain(self.model, source, target, trust=self.trust)
            self.notes += [self._method()] * self.args.track_record
        if isinstance(result, Explanation):
            result.note = worded(result.note, self.args)
            self._begin(draw_explanation, result)
        else:
            self._begin(draw_opinion_triangle, {target: result.opinion})
        self._show(result, output.PART_COLUMNS)

    def changes(self) -> None:
        earlier = self.model.replace(until=self.args.since)
        if self.args.until and earlier.now and earlier.now > self.model.now:
            raise ValueError("--since is later than --until")
        now, before = self._row(self.model, self.record), {}
        judged = earlier.propositions if self.trust == "functional" else earlier.users
        # An observer or a target who had not appeared yet gives no earlier opinion.
        was_judged = judged if self.target is None else self.target in judged
        if was_judged and self.source in (None, COMMUNITY, *earlier.users):
            before = self._row(*self._with_record(earlier))
        changes = now.changes_from(before)
        if self.source is not None or self.args.track_record:
            changes[:] = [x for x in changes if self.target in (None, x.node)]
        self._draw(x.node for x in changes if x.node in now)
        self._show(changes, ["node", "change"])

    def _row(self, model: TrustModel, record: TrackRecord | None) -> Any:
        """The observer's row; or with only a target, every observer's opinion of it."""
        ask, source, target = _ASK[self.trust], self.source, self.target
        if record is not None and source is None:
            if target is not None:
                record.explain(target, trust=self.trust)  # which checks the target
            return record.things if self.trust == "functional" else record.raters
        if source is None:
            return ask(model, None, target, **self._work())
        if target is not None:
            ask(model, source, target)  # which checks the target
        return ask(model, source, count_raters=self.args.count_raters)

    def _work(self) -> dict[str, Any]:
        is_long = len(self.model.users) * len(self.log) > _LONG_WORK
        in_the_way = self.target is None and self.stream.isatty()
        progress = is_long and sys.stderr.isatty() and not in_the_way
        return {"n_jobs": self.args.n_jobs, "progress": progress}

    def _method(self) -> str:
        if self.source is None:
            return "By the raters' track record alone"
        rule = "the robust rule" if self.model.robust else "EBSL"
        return f"By {rule}, with the raters' track record as the seeds"

    def pairs(self) -> None:
        """Every observer's row, written as it is solved."""
        rows = _ASK_ALL[self.trust](self.model, **self._work())
        first = list(islice(rows, 1))  # a mistake shows before any output
        self._draw(())
        verdicts = (
            (source, target, x)
            for source, row in chain(first, rows)
            for target, x in self._ranked(row, source, self.args.top)
        )
        names, notes = list(self.log.nodes), first[0][1].notes if first else {}
        self._write(verdicts, names, names, notes)

    def opinions(self) -> None:
        """One row, one column or one opinion."""
        args, source, target = self.args, self.source, self.target
        by_record = self._is_by_record
        is_column = source is None and not by_record
        row, heading = self._row(self.model, self.record), ""
        if target is None or is_column:
            ranked = self._ranked(row, target if is_column else source, None)
        else:
            ranked = [(target, row[target])]
        if args.track_record:
            heading = self._method()
        if is_column and args.format == "table":
            heading, ranked = output.tally(target, ranked)
        if heading and args.format != "table":
            self.notes.append(heading)
        ranked = ranked[: self._top(len(ranked))]
        if by_record:
            self._begin(draw_opinion_triangle, row if target is None else dict(ranked))
        else:
            self._draw(node for node, _ in ranked)
        if args.format in ("gexf", "graphml"):
            self._write_graph(dict(ranked))
            return
        observer = COMMUNITY if by_record else source
        verdicts = [
            (k, target, x) if is_column else (observer, k, x) for k, x in ranked
        ]
        counts = {x: row.to_dict(x) for x in ("raters", "heard") if args.count_raters}
        if heading and args.format == "table":
            print(heading, file=self.stream)
        ends = [x[0] for x in verdicts], [x[1] for x in verdicts]
        noted = () if is_column else row.notes.keys() & ends[1]
        self._write(verdicts, *ends, {k: row.notes[k] for k in noted}, counts)

    def _write_graph(self, verdicts: dict[Node, Opinion]) -> None:
        if self.source is not None and not self.args.trust and self.model.propositions:
            # As in a picture, a proposition shows functional trust.
            rows = (ask(self.model, self.source) for ask in _ASK.values())
            ranked = (self._ranked(x, None, self.args.top) for x in rows)
            verdicts = dict(chain(*ranked))
        write_graph(self.stream, self.args.format, self.model.to_networkx(), verdicts)

    def _ranked(self, row: OpinionMap, own: Node, k: int | None) -> list[Any]:
        """In order, without anyone's opinion of their own word."""
        by, worst = self.args.rank_by, self.args.worst
        ranked = row.ranked(None if k is None else k + 1, by=by, worst=worst)
        return [x for x in ranked if self.trust == "functional" or x[0] != own][:k]

    def _top(self, rows: int) -> int | None:
        """How many rows of a list to show."""
        args = self.args
        if args.top is not None or args.format != "table" or rows <= TABLE_ROWS:
            return args.top
        best = "worst" if args.worst else "best"
        best = "first" if args.rank_by in ("uncertainty", "conflict") else best
        self.notes.append(f"the {best} {TABLE_ROWS} of {rows:,}; --top shows more")
        return TABLE_ROWS

    def _draw(self, listed: Iterable[Node]) -> None:
        """The network; of a large one, the target's raters or the top of the list."""
        view = {"source": self.source, "target": self.target, "trust": self.trust}
        is_list = self.source is not None and self.target is None
        if is_list and len(self.log.nodes) > _PLOT_NODES:
            view |= {"around": list(islice(listed, _PLOT_ROWS)), "show_verdicts": True}
        self._begin(draw_trust_network, self.model, **view)

    def _begin(self, draw: Any, *args: Any, **options: Any) -> None:
        """Call `draw` if a picture is wanted, and say the notes."""
        if self.picture is not None:
            from ..drawing._canvas import save

            save(self.picture, draw, *args, **options)
        for note in self.notes:
            output.say(worded(note, self.args))

    def _show(self, result: Any, columns: Iterable[str] = ()) -> None:
        """Write a result. One that has `columns` is a list, which --top cuts short."""
        top, form = self.args.top, self.args.format
        if form == "table":
            rows = TABLE_ROWS if top is None else top
            print(result.to_string(rows) if columns else result, file=self.stream)
            return
        if self.args.question == "explain":  # the top of those heard, and of the rest
            records = result.to_dict()["records"]
            heard = sum(x.get("weight", 1) > 0 for x in records)
            records = records[:heard][:top] + records[heard:][:top]
        else:
            records = (result[:top] if columns else result).to_dict()["records"]
        output.write_records(self.stream, form, records, columns)
