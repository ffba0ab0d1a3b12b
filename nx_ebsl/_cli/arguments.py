"""The command's flags."""

import argparse
import re
from typing import Any, NoReturn

from .._common.types import RANKINGS
from .._common.version import __version__
from .._reading.options import FileOptions
from ..algebra._rules import NAMED_RULES
from ..evidence._edges import FUNCTIONAL, KINDS
from . import conflicts

TABLE_ROWS = 20
#: The keywords of `read_evidence`, which are flags.
LOG_OPTIONS = list(FileOptions.__annotations__)
#: Those that the second log has under flags of its own, and those that it shares.
OWN_TO_RATINGS = ("columns", "scale", "values")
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
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="a table of ratings, a matrix or a graph file; - is standard input",
    )
    add(
        "--example",
        action="store_true",
        help="use the small market that ships with the package",
    )
    add("--version", action="version", version=f"nx-ebsl {__version__}")

    add = parser.add_argument_group("the question").add_argument
    add(
        "--source",
        action=_Once,
        metavar="NODE",
        help="the observer (default: every user)",
    )
    add(
        "--community",
        action="store_true",
        help="the observer is a newcomer who trusts only the seeds; implies --robust",
    )
    add(
        "--target",
        action=_Once,
        metavar="NODE",
        help="the node to judge (default: all)",
    )
    add(
        "--trust",
        choices=KINDS,
        help="trust in users' word, or in things (default: functional with --ratings "
        "or for a proposition, else referral)",
    )
    add(
        "--functional",
        dest="trust",
        action="store_const",
        const=FUNCTIONAL,
        help="short for --trust functional",
    )
    add(
        "--explain",
        action="store_true",
        help="show whose evidence makes up the verdict",
    )
    add(
        "--compare",
        action="store_true",
        help="show the paper's six methods side by side",
    )

    add(
        "--rings",
        action="store_true",
        help="list groups that praise themselves; with --target, that node's",
    )
    add(
        "--track-record",
        action="store_true",
        help="weigh each rater by their record, and list the things; with --trust "
        "referral, the raters; with --source, use the record as the seeds",
    )
    add(
        "--known",
        action=_Once,
        metavar="FILE",
        help="for --track-record: things whose answer is known, as in item7,yes",
    )
    add("--history", action="store_true", help="show how the verdict changed over time")
    add(
        "--backtest",
        action="store_true",
        help="score the methods on hidden ratings of FILE",
    )
    add(
        "--split",
        choices=("time", "random"),
        help="for --backtest (default: by time, if there are times)",
    )
    add(
        "--since",
        metavar="TIME",
        help="list the nodes by how far their expectation has moved since then",
    )

    add = parser.add_argument_group("the ratings that count").add_argument
    add("--topic", action=_Once, help="those of this topic, and those that have none")
    add(
        "--until",
        metavar="TIME",
        help="use only the ratings up to this time, such as 2024-01-31",
    )
    add(
        "--latest",
        action="store_true",
        help="a new rating replaces the old one, and 0 withdraws it",
    )
    add(
        "--half-life",
        type=_half_life,
        metavar="SPAN",
        help="let ratings fade to half in this time, such as 90d; or 180d,2y for good "
        "and bad ones, of which one may be never",
    )

    add = parser.add_argument_group("the model").add_argument
    add("--g", "-g", choices=NAMED_RULES, help="the discounting rule (default: belief)")
    add(
        "--c",
        "-c",
        type=float,
        default=2,
        help="the evidence at which uncertainty is 0.5 (default: 2)",
    )
    add("--theta", type=float, help="the bound for --g linear (default: a safe one)")
    add(
        "--relay-limit",
        type=float,
        metavar="LIMIT",
        help="between 0 and 1: the most that a witness passes on",
    )
    add(
        "--robust",
        action=argparse.BooleanOptionalAction,
        help="withstand fake accounts, and still give confident verdicts",
    )
    add(
        "--seeds",
        nargs="+",
        action="extend",
        metavar="USERS",
        help="trusted a little by everybody, as in 1,7,35, or 1=2,7=0.5 with amounts, "
        "or a file of those; 3744=-10 is a known cheat",
    )
    add(
        "--blocked",
        nargs="+",
        action="extend",
        metavar="NODES",
        help="nodes whose word counts for nothing, and who rank last whatever others "
        "say; or a file of those",
    )
    add(
        "--count-once",
        action="store_true",
        help="let no pair's ratings count as more than one observation",
    )
    add("--tol", type=float, default=1e-10, help="the tolerance (default: 1e-10)")
    add("--max-iter", type=int, metavar="N", help="the most steps for an observer")
    add(
        "--n-jobs",
        type=int,
        default=-1,
        metavar="N",
        help="threads (default: one for each core)",
    )

    add = parser.add_argument_group("output").add_argument
    add(
        "--top",
        type=int,
        metavar="K",
        help=f"only the best K (default: all, but {TABLE_ROWS} in one node's table)",
    )
    add(
        "--rank-by",
        choices=RANKINGS,
        default="expectation",
        help="lower_bound favours the well attested, and upper_bound with --worst; "
        "uncertainty and conflict put the least known or most disputed first",
    )
    add(
        "--count-raters",
        action="store_true",
        help="show how many raters are behind each verdict, and how many were heard",
    )
    add("--worst", action="store_true", help="worst first")
    add(
        "--format",
        choices=("table", *conflicts.FORMATS.values()),
        help="default: by the name of --output, else table",
    )
    add("--output", action=_Once, metavar="PATH", help="write here, all or nothing")
    add(
        "--plot",
        action=_Once,
        metavar="PATH",
        help="also draw a picture: .png, .svg or .pdf",
    )

    add(
        "--html",
        action=_Once,
        metavar="PATH",
        help="write a page to explore, by default of the community's view",
    )

    add = parser.add_argument_group("reading FILE (detected unless given)").add_argument
    add(
        "--columns",
        type=_columns,
        metavar="LIST",
        help="names or numbers from 0, as in 1,2,3 or source=a,target=b,rating=c",
    )
    add(
        "--scale",
        type=float,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="ratings are stars",
    )
    add(
        "--values",
        type=_values,
        metavar="LIST",
        help="what the words of a column stand for, as in follow=1,mute=-3,mixed=1:1",
    )
    add("--kind", choices=KINDS, help="the kind of every edge")
    add("--target-prefix", metavar="TEXT", help="put before the names of rated things")
    add("--nodetype", choices=("int", "str"), help="the type of the names")
    add(
        "--delimiter", type=_delimiter, metavar="CHAR", help="a character, tab or space"
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether there is a header",
    )
    add(
        "--skip", type=int, default=0, metavar="N", help="lines to pass over at the top"
    )
    add("--comments", metavar="CHARS", help="the characters that start a comment line")
    add("--encoding", help="such as cp1251")
    add(
        "--evidence",
        type=_evidence,
        metavar="NAMES",
        help="for a graph file: one edge attribute, or two as in good,bad",
    )
    add(
        "--directed",
        action=argparse.BooleanOptionalAction,
        help="whether a row counts one way only",
    )
    add(
        "--matrix",
        action=argparse.BooleanOptionalAction,
        help="whether the table is a matrix",
    )
    add(
        "--skip-missing",
        action="store_true",
        help="leave out rows that lack their rating",
    )
    add(
        "--time-format",
        metavar="FORMAT",
        help="such as %%d/%%m/%%Y; or s, ms, spreadsheet or counter",
    )
    add("--sheet", help="the sheet of a workbook")

    add = parser.add_argument_group("a second log, of functional ratings").add_argument
    add("--ratings", action=_Once, metavar="FILE", help="the log")
    add(
        "--ratings-scale",
        type=float,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="its --scale",
    )
    add("--ratings-columns", type=_columns, metavar="LIST", help="its --columns")
    add("--ratings-values", type=_values, metavar="LIST", help="its --values")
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
