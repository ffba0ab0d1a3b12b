"""Which question the flags ask, and which of them do not go together."""

import os
import re
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

FORMATS = {".csv": "csv", ".json": "json", ".gexf": "gexf", ".graphml": "graphml"}
#: Formats that a name may promise, and that we do not write.
_NOT_WRITTEN = re.compile(
    r"\.(xlsx?|ods|parquet|feather|tsv|jsonl|ndjson|xml|ya?ml|html?|gml|net|mtx|dot|gv"
    r"|gdf|png|jpe?g|svg|pdf|docx|zip|xz|zst|pkl|pickle|np[yz]|db|sqlite)"
)
_QUESTIONS = ("explain", "compare", "history", "backtest", "rings", "since")
_ORDER = {"worst", "rank_by"}
#: For each question, the flags that cannot change its answer.
_UNUSED = {
    "explain": _ORDER,
    "compare": {*_ORDER, "top"},
    "history": {*_ORDER, "top"},
    "backtest": {*_ORDER, "top"},
    "rings": {*_ORDER, "trust"},
    "changes": _ORDER,
    "page": {*_ORDER, "top", "format"},
}


def question_of(args: Namespace) -> str:
    """The name of the method of `Question` that answers it."""
    if asked := _asked(args):
        return "changes" if asked[0] == "since" else asked[0]
    if args.community or args.source is not None or args.target is not None:
        return "opinions"
    if args.html and not (args.output or args.plot):
        return "page"
    return "opinions" if args.track_record else "pairs"


def _asked(args: Namespace) -> list[str]:
    return [x for x in _QUESTIONS if getattr(args, x) not in (None, False)]


def mistakes(args: Namespace) -> Iterator[str]:
    asked, has_target = _asked(args), args.target is not None
    has_source = args.source is not None or args.community
    by_record = args.track_record and not has_source
    written = [os.path.realpath(x) for x in (args.output, args.plot, args.html) if x]
    lists = *(args.seeds or ()), *(args.blocked or ())
    read = args.file, args.ratings, args.known, *lists
    named = FORMATS.get(ending := suffix(args.output or ""))
    own_rule = args.g or args.theta or args.relay_limit or args.robust
    second = any(x for name, x in vars(args).items() if name.startswith("ratings_"))

    if (args.file is None) != args.example:
        yield "give either FILE or --example"
    if asked[1:]:
        yield f"give only one of {' and '.join(f'--{x}' for x in asked)}"
    if args.backtest and (has_source or has_target):
        yield "--backtest scores every rater, so it takes no observer and no --target"
    if args.rings and (args.source is not None or args.robust is False):
        yield "--rings is a question of its own, on the community's robust view"
    if args.count_raters and (asked or has_target or not has_source):
        yield "--count-raters is for the list of --source or --community"
    if args.known and not args.track_record:
        yield "--known needs --track-record"
    if args.track_record and (args.seeds or args.history or args.backtest):
        yield "--track-record gives the seeds itself, and only as of the last rating"
    if by_record and (own_rule or args.rings or args.html):
        yield "with no observer, --track-record takes no flags of the network's model"
    if args.html and suffix(args.html) not in (".html", ".htm"):
        yield "--html must end in .html"
    if args.split and not args.backtest:
        yield "--split needs --backtest"
    if args.community and args.source is not None:
        yield "give either --source or --community"
    has_ends = has_target and (has_source or (by_record and args.explain))
    if (args.explain or args.compare or args.history) and not has_ends:
        yield f"--{asked[0]} needs --source or --community, and --target"
    if args.since is not None and not (has_source or has_target or by_record):
        yield "--since needs --source, --community, --target or --track-record"
    if args.compare and args.g:
        yield "--compare shows every named rule, so --g has no place"
    if (args.top or 0) < 0:
        yield "--top must be 0 or more"
    if second and not args.ratings:
        yield "--ratings-scale, --ratings-columns and --ratings-values need --ratings"
    if args.plot and Path(args.plot).suffix.lower() not in (".png", ".svg", ".pdf"):
        yield "--plot must end in .png, .svg or .pdf"
    if any(os.path.realpath(x) in written for x in read if x):
        yield "--output, --plot or --html would overwrite an input file"
    if len(set(written)) < len(written):
        yield "two of --output, --plot and --html are the same file"
    if _NOT_WRITTEN.fullmatch(ending) or (named and args.format not in (None, named)):
        yield (
            f"--output would not be a {ending} file; name it .txt or "
            f"{', '.join(FORMATS)}, to match the format"
        )
    form = args.format or named
    if form in ("gexf", "graphml") and (asked or by_record or has_source == has_target):
        yield (
            f"{form} holds one verdict a node, so give just one of --source, "
            "--community and --target"
        )


def unused(args: Namespace, defaults: Namespace) -> list[str]:
    """A warning for each flag that was given, and cannot change the answer."""
    names = set(_UNUSED.get(args.question, ()))
    has_source = args.source is not None or args.community or args.track_record
    if args.question == "opinions" and has_source and args.target is not None:
        names |= {*_ORDER, "top"}
    if (args.format or FORMATS.get(suffix(args.output or ""))) in ("gexf", "graphml"):
        names |= {"count_raters"} | (_ORDER if args.top is None else set())
    if args.html:
        names -= {"trust"}
    elif args.backtest and args.robust is False:
        names |= {"robust"}
    flags = {"trust": "trust or --functional", "robust": "no-robust"}
    return [
        f"--{flags.get(name, name.replace('_', '-'))} has no effect on this question"
        for name in sorted(names)
        if getattr(args, name) != getattr(defaults, name)
    ]


def suffix(path: str) -> str:
    """The ending that tells a file's format, before any for compression."""
    return Path(re.sub(r"\.(gz|bz2)$", "", path.lower())).suffix
