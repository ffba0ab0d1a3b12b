"""Answer the question that the flags ask."""

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import astuple, fields
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

import networkx as nx
import numpy as np

from .._common.types import Node
from ..algorithms._options import Options
from ..algorithms._recursion import Recursion
from ..algorithms.compare import compare_methods
from ..algorithms.explain import Contribution, ebsl_explain
from ..drawing.explanation import draw_explanation
from ..drawing.network import draw_trust_network
from ..drawing.triangle import draw_opinion_triangle
from ..evidence._edges import FUNCTIONAL
from ..readwrite._files import replacing, writing
from ..results import OpinionMap
from ..results._tables import printable, text_table
from . import output
from .arguments import TABLE_ROWS, in_flags, parse
from .loading import load

_WRITERS = {"csv": output.write_csv, "json": output.write_json}
#: Observers times edges above which the work takes long enough for a progress bar.
_LONG_WORK = 10_000_000
#: The most nodes in the picture of one observer's network.
_PLOT_NODES = 30


def main(argv: list[str] | None = None) -> int:
    args = parse(argv)
    if hasattr(sys.stdout, "reconfigure"):
        # Data is UTF-8 everywhere; a table makes do with what the terminal has.
        encoding = None if args.format == "table" else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda text, *_, **__: _say(
                f"warning: {in_flags(str(text))}"
            )
            _run(args)
            sys.stdout.flush()
    except BrokenPipeError:
        # Or Python would complain as it flushes standard output on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        _say(f"error: {where}{error.strerror or error}")
        return 1
    except (ValueError, MemoryError, nx.NetworkXException) as error:
        _say(f"error: {in_flags(str(error))}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _say(message: str) -> None:
    print(f"nx-ebsl: {printable(message)}", file=sys.stderr)


def _run(args: Namespace) -> None:
    G, notes = load(args)
    question = _Question(G, args)
    with ExitStack() as stack:
        stream = (
            stack.enter_context(writing(args.output)) if args.output else sys.stdout
        )
        picture = stack.enter_context(replacing(args.plot)) if args.plot else None
        # Said once the answer is under way, so that a mistake stays the only line.
        question.notes[:0] = notes
        if args.compare:
            question.compare(stream, picture)
        elif args.explain:
            question.explain(stream, picture)
        else:
            question.opinions(stream, picture)


class _Question:
    def __init__(self, G: nx.Graph, args: Namespace) -> None:
        self.G, self.args = G, args
        evidence = (
            args.evidence.split(",") if "," in (args.evidence or "") else args.evidence
        )
        self.model = {
            name: getattr(args, name)
            for name in ("c", "theta", "relay_limit", "tol", "max_iter")
        } | {"evidence": evidence}
        if not args.compare:
            self.model["g"] = args.g or "belief"
        self.network = network = Options(c=args.c, evidence=evidence).network(G)
        self.source, self.target = self._node(args.source), self._node(args.target)
        self.notes = [
            f"{len(network.users):,} users, {network.is_proposition.sum():,} "
            f"propositions, {len(network.referral):,} referral and "
            f"{len(network.functional):,} functional edges"
        ]
        if self.target is not None:
            self.functional = network.asks_functional(self.target, args.trust)
        elif args.trust is None:
            only_ratings = len(network.functional) and not len(network.referral)
            self.functional = bool(args.ratings or only_ratings)
        else:
            self.functional = args.trust == FUNCTIONAL
            if self.functional and not len(network.functional):
                raise ValueError(
                    "there are no functional edges; see --kind and --ratings"
                )

    def _node(self, text: str | None) -> Node | None:
        if text is None or text in self.G:
            return text
        return next((node for node in self.G if str(node) == text), text)

    def _begin(
        self, picture: Path | None, draw: Any, *args: Any, **options: Any
    ) -> None:
        """Call `draw` if a picture is wanted, and say the notes."""
        if picture is not None:
            from ..drawing._canvas import save

            save(picture, draw, *args, **options)
        for note in self.notes:
            _say(note)

    def compare(self, stream: IO[str], picture: Path | None) -> None:
        result = compare_methods(
            self.G, self.source, self.target, trust=self.args.trust, **self.model
        )
        self._begin(picture, draw_opinion_triangle, result)
        if self.args.format == "table":
            print(result, file=stream)
        else:
            records = result._records()
            _WRITERS[self.args.format](
                stream, list(records[0]), (list(x.values()) for x in records)
            )

    def explain(self, stream: IO[str], picture: Path | None) -> None:
        ends = self.G, self.source, self.target
        options = {"trust": self.args.trust, **self.model}
        result, top = ebsl_explain(*ends, **options), self.args.top
        self._begin(picture, draw_explanation, *ends, **options)
        if self.args.format == "table":
            caption, header, rows = result._table(TABLE_ROWS if top is None else top)
            print(printable(caption), text_table(header, rows), sep="\n", file=stream)
        else:
            columns = [field.name for field in fields(Contribution)]
            _WRITERS[self.args.format](stream, columns, map(astuple, result[:top]))

    def opinions(self, stream: IO[str], picture: Path | None) -> None:
        args, network = self.args, self.network
        source, target = self.source, self.target
        streams = source is None and target is None
        progress = (
            source is None
            and len(network.users) * len(network.referral) > _LONG_WORK
            and sys.stderr.isatty()
            and not (streams and stream.isatty())
        )
        options = Options(**self.model, n_jobs=args.n_jobs, progress=progress)
        recursion = Recursion(network, options, self.functional)

        records: Any
        if streams:
            rows = recursion.rows(None)
            first = list(islice(rows, 1))  # a mistake shows before any output
            rows = chain(first, rows)
            records = (x for node, row in rows for x in self._records(row, node, None))
        elif source is None or target is None:
            records = list(
                self._records(recursion.answer(source, target), source, target)
            )
            if (
                args.format == "table"
                and args.top is None
                and len(records) > TABLE_ROWS
            ):
                self.notes.append(
                    f"the best {TABLE_ROWS} of {len(records):,}; --top shows more"
                )
                records = records[:TABLE_ROWS]
        else:
            x = recursion.answer(source, target)
            records = [(source, target, *x, x.p, x.n, x.expectation())]

        if source is None or target is None:
            k = None if source is None else _PLOT_NODES
            self._begin(
                picture, draw_trust_network, self.G, source=source, k=k, **self.model
            )
        else:
            self._begin(
                picture,
                draw_explanation,
                self.G,
                source,
                target,
                trust=args.trust,
                **self.model,
            )
        if args.format != "table":
            _WRITERS[args.format](stream, output.PAIR_COLUMNS, records)
        elif streams:
            output.write_pairs_table(stream, records, network.nodes, network.nodes)
        else:
            output.write_pairs_table(
                stream, records, *([x[i] for x in records] for i in (0, 1))
            )

    def _records(
        self, row: OpinionMap, source: Node | None, target: Node | None
    ) -> Iterator[Sequence[Any]]:
        """A row or a column, best first, without anyone's opinion of their own word."""
        nodes, order = list(row), row._best_first(0.5, self.args.rank_by)
        if not self.functional:
            order = order[order != row._index[target if source is None else source]]
        order = order[: self.args.top]
        figures = np.column_stack(list(row._opinions[order].columns().values()))
        for i, values in zip(order.tolist(), figures.tolist(), strict=True):
            yield (
                (nodes[i], target, *values)
                if source is None
                else (source, nodes[i], *values)
            )
