"""The command's flags."""

import argparse
import re
from functools import partial
from typing import Any, NoReturn

from .._common.types import RANKINGS
from .._common.version import __version__
from .._reading.options import FileOptions
from ..algebra._rules import NAMED_RULES
from . import conflicts

TABLE_ROWS = 20
_KINDS = ("referral", "functional")
#: The keywords of `read_evidence`, which are flags.
LOG_OPTIONS = list(FileOptions.__annotations__)
#: Those that the second log has under flags of its own, and those that it shares.
OWN_TO_RATINGS = ("columns", "scale", "values", "skip_columns")
SHARED_WITH_RATINGS = set(LOG_OPTIONS).difference(
    OWN_TO_RATINGS, ("kind", "evidence", "target_prefix", "nodetype")
)

_EXAMPLES = """\
examples:
  nx-ebsl --example --source ada                  whose word can ada trust?
  nx-ebsl --example --source ada --functional     which things?
  nx-ebsl ratings.csv --community --seeds 1,7 --worst     who are the cheats?
  nx-ebsl ratings.csv --rings --seeds staff.txt           who boosts whom?
  nx-ebsl ratings.csv --source 1 --target 35 --explain --plot why.png
  nx-ebsl ratings.csv --source 1 --target 35 --history --half-life 90d
  nx-ebsl ratings.csv --community --seeds 1,7 --since 2024-01-31   who moved?
  nx-ebsl ratings.csv --backtest                  does it work on my data?
  nx-ebsl ratings.csv --robust --seeds 1,7 --output pairs.csv.gz
  nx-ebsl trust.txt --ratings films.txt --ratings-scale 0.5 4 \\
          --target-prefix "film " --source 2
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see --help)\n")


def _columns(text: str) -> Any:
    def column(word: str) -> str | int | None:
        return int(word) if word.strip().isdecimal() else word.strip() or None

    words = text.split(",")
    if all("=" in word for word in words):
        pairs = (word.split("=", 1) for word in words)
        return {role.strip(): column(word) for role, word in pairs}
    return list(map(column, words))


def _values(text: str) -> dict[str, Any]:
    # A word may hold commas, since only a number stands before one that parts two.
    found = {}
    while text:
        if not (x := re.match(r"(.*?)=([-+\d.eE :]+)(?:,|$)", text)):
            raise argparse.ArgumentTypeError(f"{text!r} is not WORD=NUMBER or WORD=P:N")
        numbers, text = tuple(map(float, x[2].split(":"))), text[x.end() :]
        if "=" in x[1] or x[1] in found:
            raise argparse.ArgumentTypeError(f"{x[1]!r} must have one number")
        found[x[1]] = numbers if numbers[1:] else numbers[0]
    return found


def _evidence(text: str) -> Any:
    names = [name.strip() for name in text.split(",")]
    return names if len(names) > 1 else 1 if text == "1" else names[0]


def _half_life(text: str) -> Any:
    spans = [None if x.strip() == "never" else x for x in text.split(",")]
    return tuple(spans) if len(spans) == 2 else text


class _Once(argparse.Action):
    """For a flag that users may repeat in the hope of getting both."""

    def __call__(self, parser: Any, args: Any, value: Any, flag: Any = None) -> None:
        if getattr(args, self.dest) not in (None, value):
            parser.error(f"{flag} is given twice, but takes one value")
        setattr(args, self.dest, value)


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _parser() -> _Parser:
    parser = _Parser(
        prog="nx-ebsl",
        usage="nx-ebsl FILE [--source NODE] [--target NODE] [options]",
        description="How far can one node trust another, and how sure is that?",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or each new flag would break someone's abbreviation
    )
    group: Any = parser

    def add(usage: str, text: str, **more: Any) -> None:
        """`usage` is the flag and the names of its values, as in "--top K"."""
        flag, *names = usage.split()
        if names:
            more["metavar"] = tuple(names) if names[1:] else names[0]
        if names[1:]:
            more["nargs"] = len(names)
        short = [flag[1:]] * (len(flag) == 3)
        group.add_argument(flag, *short, help=text, **more)

    switch, once = partial(add, action="store_true"), partial(add, action=_Once)
    either = partial(add, action=argparse.BooleanOptionalAction)
    files = "a table of ratings, a matrix or a graph file; - is standard input"
    add("file FILE", files, nargs="?")
    switch("--example", "use the small market that ships with the package")
    parser.add_argument("--version", action="version", version=f"nx-ebsl {__version__}")

    group = parser.add_argument_group("the question")
    once("--source NODE", "the observer (default: every user)")
    switch(
        "--community",
        "the observer is a newcomer who trusts only the seeds; implies --robust",
    )
    once("--target NODE", "the node to judge (default: all)")
    add(
        "--trust",
        "trust in users' word, or in things (default: functional with --ratings "
        "or for a proposition, else referral)",
        choices=_KINDS,
    )
    add(
        "--functional",
        "short for --trust functional",
        dest="trust",
        action="store_const",
        const="functional",
    )
    switch("--explain", "show whose evidence makes up the verdict")
    switch("--compare", "show the paper's six methods side by side")

    switch("--rings", "list groups that praise themselves; with --target, that node's")
    switch(
        "--track-record",
        "weigh each rater by their record, and list the things; with --trust "
        "referral, the raters; with --source, use the record as the seeds",
    )
    once(
        "--known FILE",
        "for --track-record: things whose answer is known, as in item7,yes",
    )
    switch("--history", "show how the verdict changed over time")
    switch("--backtest", "score the methods on hidden ratings of FILE")
    add(
        "--split",
        "for --backtest (default: by time, if there are times)",
        choices=("time", "random"),
    )
    add(
        "--since TIME",
        "list the nodes by how far their expectation has moved since then",
    )

    group = parser.add_argument_group("the ratings that count")
    once("--topic", "those of this topic, and those that have none")
    add("--until TIME", "use only the ratings up to this time, such as 2024-01-31")
    switch("--latest", "a new rating replaces the old one, and 0 withdraws it")
    add(
        "--half-life SPAN",
        "let ratings fade to half in this time, such as 90d; or 180d,2y for good "
        "and bad ones, of which one may be never",
        type=_half_life,
    )

    group = parser.add_argument_group("the model")
    add("--g", "the discounting rule (default: belief)", choices=NAMED_RULES)
    add(
        "--c",
        "the evidence at which uncertainty is 0.5 (default: 2)",
        type=float,
        default=2,
    )
    add("--theta", "the bound for --g linear (default: a safe one)", type=float)
    add(
        "--relay-limit LIMIT",
        "between 0 and 1: the most that a witness passes on",
        type=float,
    )
    either("--robust", "withstand fake accounts, and still give confident verdicts")
    add(
        "--seeds USERS",
        "trusted a little by everybody, as in 1,7,35, or 1=2,7=0.5 with amounts, "
        "or a file of those; 3744=-10 is a known cheat",
        nargs="+",
        action="extend",
    )
    add(
        "--blocked NODES",
        "nodes whose word counts for nothing, and who rank last whatever others "
        "say; or a file of those",
        nargs="+",
        action="extend",
    )
    switch("--count-once", "let no pair's ratings count as more than one observation")
    add("--tol", "the tolerance (default: 1e-10)", type=float, default=1e-10)
    add("--max-iter N", "the most steps for an observer", type=int)
    add("--n-jobs N", "threads (default: one for each core)", type=int, default=-1)

    group = parser.add_argument_group("output")
    add(
        "--top K",
        f"only the best K (default: all, but {TABLE_ROWS} in one node's table)",
        type=int,
    )
    add(
        "--rank-by",
        "lower_bound favours the well attested, and upper_bound with --worst; "
        "uncertainty and conflict put the least known or most disputed first",
        choices=RANKINGS,
        default="expectation",
    )
    switch(
        "--count-raters",
        "show how many raters are behind each verdict, and how many were heard",
    )
    switch("--worst", "worst first")
    add(
        "--format",
        "default: by the name of --output, else table",
        choices=("table", *conflicts.FORMATS.values()),
    )
    once("--output PATH", "write here, all or nothing")
    once("--plot PATH", "also draw a picture: .png, .svg or .pdf")

    once("--html PATH", "write a page to explore, by default of the community's view")

    group = parser.add_argument_group("reading FILE (detected unless given)")
    add(
        "--columns LIST",
        "names or numbers from 0, as in 1,2,3 or source=a,target=b,rating=c",
        type=_columns,
    )
    add("--scale LOW HIGH", "ratings are stars", type=float)
    add(
        "--values LIST",
        "what the words of a column stand for, as in follow=1,mute=-3,mixed=1:1",
        type=_values,
    )
    add("--kind", "the kind of every edge", choices=_KINDS)
    add("--target-prefix TEXT", "put before the names of rated things")
    add("--nodetype", "the type of the names", choices=("int", "str"))
    add("--delimiter CHAR", "a character, tab or space", type=_delimiter)
    add("--decimal MARK", "a point or a comma", choices=(".", ","))
    either("--header", "whether there is a header")
    add("--skip N", "lines to pass over at the top", type=int, default=0)
    add("--comments CHARS", "the characters that start a comment line")
    add("--encoding", "such as cp1251")
    add(
        "--evidence NAMES",
        "for a graph file: one edge attribute, or two as in good,bad",
        type=_evidence,
    )
    either("--directed", "whether a row counts one way only")
    either("--matrix", "whether the table is a matrix")
    switch("--skip-missing", "leave out rows that lack their rating")
    add("--skip-columns LIST", "columns to leave out", type=_columns)
    add("--time-format FORMAT", "such as %%d/%%m/%%Y; or s, ms, spreadsheet or counter")
    add("--sheet", "the sheet of a workbook")

    group = parser.add_argument_group("a second log, of functional ratings")
    once("--ratings FILE", "the log")
    add("--ratings-scale LOW HIGH", "its --scale", type=float)
    add("--ratings-columns LIST", "its --columns", type=_columns)
    add("--ratings-values LIST", "its --values", type=_values)
    add("--ratings-skip-columns LIST", "its --skip-columns", type=_columns)
    return parser


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = _parser()
    args = parser.parse_args(argv)
    for message in conflicts.mistakes(args):
        parser.error(message)
    args.question = conflicts.question_of(args)
    args.unused = conflicts.unused(args, parser.parse_args([]))
    named = conflicts.FORMATS.get(conflicts.suffix(args.output or ""))
    args.format = args.format or named or "table"
    return args
