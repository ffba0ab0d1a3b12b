"""The command's flags. Those of one kind of question are in its file in `answers`."""

import argparse
from typing import NoReturn

from .._common.types import RANKINGS
from .._common.version import __version__
from ..algebra._rules import NAMED_RULES
from . import answers, conflicts, flag_values
from .flag_values import Once
from .formats import FORMATS, format_of
from .output import TABLE_ROWS

_KINDS = ("referral", "functional")

_EXAMPLES = """\
examples:
  nx-ebsl --example --source ada                  which users can ada trust?
  nx-ebsl --example --source ada --functional     which things?
  nx-ebsl ratings.csv --community --seeds 1,7 --worst     who are the cheats?
  nx-ebsl ratings.csv --rings --seeds staff.txt           who boosts whom?
  nx-ebsl ratings.csv --source 1 --target 35 --explain --plot why.png
  nx-ebsl ratings.csv --source 1 --target 35 --history --half-life 90d
  nx-ebsl ratings.csv --community --seeds 1,7 --since 2024-01-31   what changed?
  nx-ebsl ratings.csv --source 1 --remove-nodes 1810      what would change?
  nx-ebsl ratings.csv --source 1 --target 35 --influence  which ratings matter?
  nx-ebsl ratings.csv --source 1 --bootstrap              are verdicts stable?
  nx-ebsl stars.csv --scale 1 5 --kind functional --community --outcomes
  nx-ebsl ratings.csv --backtest                  does it work on my data?
  nx-ebsl ratings.csv --robust --seeds 1,7 --output pairs.csv.gz
  nx-ebsl trust.txt --ratings films.txt --ratings-scale 0.5 4 \\
          --target-prefix "film " --source 2
"""


class _Parser(argparse.ArgumentParser):
    """A parser whose errors take one line."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see --help)\n")


def parse(argv: list[str] | None) -> argparse.Namespace:
    """Read the flags, and exit if they do not go together.

    Beside the flags, the result has `answer`, the class that answers the question, and
    `unused`, a warning for each flag that cannot change that answer.
    """
    parser = _parser()
    args = parser.parse_args(argv)
    for message in conflicts.mistakes(args):
        parser.error(message)
    args.answer = answers.chosen_by(args)
    args.unused = conflicts.unused_flag_warnings(args, defaults=parser.parse_args([]))
    if args.format is None:
        args.format = format_of(args.output)
    return args


def _parser() -> _Parser:
    """The parser, with every flag."""
    parser = _Parser(
        prog="nx-ebsl",
        usage="nx-ebsl FILE [--source NODE] [--target NODE] [options]",
        description="How far can one node trust another, and how sure is that?",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or each new flag would break someone's abbreviation
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        help="a table of ratings, a matrix or a graph file; - is standard input",
    )
    parser.add_argument(
        "--example",
        action="store_true",
        help="use the small market that ships with the package",
    )
    parser.add_argument("--version", action="version", version=f"nx-ebsl {__version__}")
    _add_question_flags(parser)
    _add_edit_flags(parser)
    _add_selection_flags(parser)
    _add_model_flags(parser)
    _add_output_flags(parser)
    _add_reading_flags(parser)
    _add_second_log_flags(parser)
    return parser


def _add_question_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say who asks what about whom."""
    group = parser.add_argument_group("the question")
    group.add_argument(
        "--source",
        metavar="NODE",
        action=Once,
        help="the observer, whose view is computed (default: every user)",
    )
    group.add_argument(
        "--community",
        action="store_true",
        help="use the community as the observer: a newcomer who trusts only the "
        "--seeds; implies --robust",
    )
    group.add_argument(
        "--target", metavar="NODE", action=Once, help="the node to judge (default: all)"
    )
    group.add_argument(
        "--trust",
        choices=_KINDS,
        help="referral is trust in what users report, and functional is trust in "
        "things (default: functional with --ratings or if the target is a thing, else "
        "referral)",
    )
    group.add_argument(
        "--functional",
        dest="trust",
        action="store_const",
        const="functional",
        help="short for --trust functional",
    )
    group.add_argument(
        "--track-record",
        action="store_true",
        help="weight each rater by how well they agree with other raters, and list "
        "the things; with --trust referral, list the raters; with --source, use the "
        "raters' records as the seeds",
    )
    group.add_argument(
        "--known",
        metavar="FILE",
        action=Once,
        help="for --track-record: things whose answer is known, as in item7,yes",
    )
    for answer in answers.ASKED_BY_FLAG:
        answer.add_flags(group)


def _add_edit_flags(parser: argparse.ArgumentParser) -> None:
    """Add the keywords of `TrustModel.what_if`, each under its own name."""
    group = parser.add_argument_group(
        "what if the ratings were different",
        "Alone, these flags list what would change. With another question, such as\n"
        "--explain, the answer uses the changed ratings.",
    )
    group.add_argument(
        "--add-edges",
        metavar="FILE",
        action=Once,
        help="further ratings, which are read with the same flags as the first FILE",
    )
    group.add_argument(
        "--remove-edges",
        metavar="PAIRS",
        nargs="+",
        action="extend",
        help="remove the ratings from one node to another, as in ann,bo ann,cy; or a "
        "file of such pairs",
    )
    group.add_argument(
        "--remove-nodes",
        metavar="NODES",
        nargs="+",
        action="extend",
        help="remove these nodes, with all ratings by them and about them; give "
        "names, or a file of names",
    )


def _add_selection_flags(parser: argparse.ArgumentParser) -> None:
    """Add the settings that choose and fade the ratings."""
    group = parser.add_argument_group("the ratings that count")
    group.add_argument(
        "--topic",
        action=Once,
        help="use only the ratings of this topic, and those that have no topic",
    )
    group.add_argument(
        "--until",
        metavar="TIME",
        help="use only the ratings up to this time, such as 2024-01-31",
    )
    group.add_argument(
        "--latest",
        action="store_true",
        help="a new rating replaces the old one, and 0 withdraws it",
    )
    group.add_argument(
        "--half-life",
        metavar="SPAN",
        type=flag_values.half_life,
        help="the time in which a rating fades to half of its evidence, such as 90d; "
        "or two times, for good and for bad evidence, as in 180d,2y or 180d,never",
    )


def _add_model_flags(parser: argparse.ArgumentParser) -> None:
    """Add the other settings of `TrustModel`, each under its own name."""
    group = parser.add_argument_group("the model")
    group.add_argument(
        "--g",
        "-g",
        choices=NAMED_RULES,
        help="the discounting rule, which turns trust in a rater into the weight "
        "of their ratings (default: belief)",
    )
    group.add_argument(
        "--c",
        "-c",
        type=float,
        default=2,
        help="the evidence at which uncertainty is 0.5 (default: 2)",
    )
    group.add_argument(
        "--theta",
        type=float,
        help="for --g linear: an upper bound on positive evidence (default: one "
        "that is always large enough)",
    )
    group.add_argument(
        "--relay-limit",
        metavar="LIMIT",
        type=float,
        help="between 0 and 1: a user passes on at most this share of the positive "
        "evidence about them",
    )
    group.add_argument(
        "--cutoff",
        metavar="K",
        type=int,
        help="use only the ratings of users within K - 1 positive edges of the "
        "observer; with 2, those whom the observer rated positively",
    )
    group.add_argument(
        "--robust",
        action=argparse.BooleanOptionalAction,
        help="use the robust rule, which resists fake accounts and still gives "
        "confident verdicts",
    )
    group.add_argument(
        "--seeds",
        metavar="USERS",
        nargs="+",
        action="extend",
        help="users whom everybody trusts a little: names as in 1,7,35, names with "
        "amounts as in 1=2,7=0.5, or a file of either; a negative amount, as in "
        "3744=-10, marks a known cheat",
    )
    group.add_argument(
        "--blocked",
        metavar="NODES",
        nargs="+",
        action="extend",
        help="nodes whose ratings get no weight, and who rank last whatever others "
        "say; give names, or a file of names",
    )
    group.add_argument(
        "--count-once",
        action="store_true",
        help="count all ratings from one node to another as at most one observation",
    )
    group.add_argument(
        "--tol",
        type=float,
        default=1e-10,
        help="the convergence tolerance (default: 1e-10)",
    )
    group.add_argument(
        "--max-iter",
        metavar="N",
        type=int,
        help="the maximum number of iteration steps for an observer",
    )
    group.add_argument(
        "--n-jobs",
        metavar="N",
        type=int,
        default=-1,
        help="threads (default: one for each core)",
    )


def _add_output_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say what to write, and where."""
    group = parser.add_argument_group("output")
    group.add_argument(
        "--top",
        metavar="K",
        type=int,
        help=f"only the best K (default: all, but {TABLE_ROWS} in one node's table)",
    )
    group.add_argument(
        "--rank-by",
        choices=RANKINGS,
        default="expectation",
        help="lower_bound favours nodes with much evidence, and so does upper_bound "
        "with --worst; uncertainty puts the least known first, and conflict the most "
        "disputed",
    )
    group.add_argument(
        "--count-raters",
        action="store_true",
        help="show how many raters each node has, and how many of them were heard "
        "(have a weight above 0)",
    )
    group.add_argument("--worst", action="store_true", help="worst first")
    group.add_argument(
        "--format",
        choices=("table", *FORMATS.values()),
        help="default: by the name of --output, else table",
    )
    group.add_argument(
        "--output",
        metavar="PATH",
        action=Once,
        help="write to this file; it is written completely or not at all",
    )
    group.add_argument(
        "--plot",
        metavar="PATH",
        action=Once,
        help="also draw a picture: .png, .svg or .pdf",
    )
    group.add_argument(
        "--html",
        metavar="PATH",
        action=Once,
        help="write an interactive HTML page, which by default shows the community's "
        "view",
    )
    group.add_argument(
        "--sources",
        metavar="USERS",
        nargs="+",
        action="extend",
        help="for --html: further observers for its menu, as in 1,7,community; or a "
        "file of those (default: everybody, for up to 30 users)",
    )


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the options of `read_log`, each under its own name."""
    group = parser.add_argument_group("reading FILE (detected unless given)")
    group.add_argument(
        "--columns",
        metavar="LIST",
        type=flag_values.columns,
        action=Once,
        help="the columns to read, by name or by number from 0, as in 1,2,3 or "
        "source=a,target=b,rating=c",
    )
    group.add_argument(
        "--scale",
        metavar=("LOW", "HIGH"),
        nargs=2,
        type=float,
        help="ratings are stars from the worst to the best: 1 5, or 5 1 if 1 is best",
    )
    group.add_argument(
        "--values",
        metavar="LIST",
        type=flag_values.values,
        action=Once,
        help="what the words of a column stand for, as in follow=1,mute=-3,mixed=1:1",
    )
    group.add_argument(
        "--missing",
        metavar="CODES",
        type=flag_values.codes,
        action=Once,
        help="what stands for 'not rated', as in 0 or 9,n/a",
    )
    group.add_argument("--kind", choices=_KINDS, help="the kind of every edge")
    group.add_argument(
        "--target-prefix", metavar="TEXT", help="put before the names of rated things"
    )
    group.add_argument(
        "--nodetype", choices=("int", "str"), help="the type of the names"
    )
    group.add_argument(
        "--delimiter",
        metavar="CHAR",
        type=flag_values.delimiter,
        help="a character, tab or space",
    )
    group.add_argument(
        "--decimal", metavar="MARK", choices=(".", ","), help="a point or a comma"
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether there is a header",
    )
    group.add_argument(
        "--skip",
        metavar="N",
        type=int,
        default=0,
        help="the number of lines to skip at the top",
    )
    group.add_argument(
        "--comments", metavar="CHARS", help="the characters that start a comment line"
    )
    group.add_argument("--encoding", help="such as cp1251")
    group.add_argument(
        "--evidence",
        metavar="NAMES",
        type=flag_values.evidence,
        help="for a graph file: one edge attribute, or two as in good,bad",
    )
    group.add_argument(
        "--directed",
        action=argparse.BooleanOptionalAction,
        help="whether a row counts in one direction only",
    )
    group.add_argument(
        "--matrix",
        action=argparse.BooleanOptionalAction,
        help="whether the table is a matrix",
    )
    group.add_argument(
        "--skip-missing",
        action="store_true",
        help="leave out rows that lack their rating",
    )
    group.add_argument(
        "--skip-columns",
        metavar="LIST",
        type=flag_values.column_list,
        action=Once,
        help="columns to leave out",
    )
    group.add_argument(
        "--time-format",
        metavar="FORMAT",
        help="such as %%d/%%m/%%Y; or s, ms, spreadsheet or counter",
    )
    group.add_argument("--sheet", help="the sheet of a workbook")


def _add_second_log_flags(parser: argparse.ArgumentParser) -> None:
    """Add --ratings, and the reading options that it does not share with FILE."""
    group = parser.add_argument_group("a second log, of functional ratings")
    group.add_argument("--ratings", metavar="FILE", action=Once, help="the log")
    group.add_argument(
        "--ratings-scale",
        metavar=("LOW", "HIGH"),
        nargs=2,
        type=float,
        help="its --scale",
    )
    group.add_argument(
        "--ratings-columns",
        metavar="LIST",
        type=flag_values.columns,
        action=Once,
        help="its --columns",
    )
    group.add_argument(
        "--ratings-values",
        metavar="LIST",
        type=flag_values.values,
        action=Once,
        help="its --values",
    )
    group.add_argument(
        "--ratings-missing",
        metavar="CODES",
        type=flag_values.codes,
        action=Once,
        help="its --missing",
    )
    group.add_argument(
        "--ratings-skip-columns",
        metavar="LIST",
        type=flag_values.column_list,
        action=Once,
        help="its --skip-columns",
    )
