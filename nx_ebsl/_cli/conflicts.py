"""Flags that do not go together, and flags that cannot change the answer.

What holds for only one kind of question is in its file in `answers`.
"""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from . import answers, formats
from .answers.base import ORDER_FLAGS
from .flags import flag_of
from .loading import OWN_TO_RATINGS
from .question import has_observer, is_by_record

#: How a user gives these settings, where that is not by a flag of the same name.
_GIVEN_AS = {"trust": "--trust or --functional", "robust": "--no-robust"}
#: The flags that take several arguments, of which each may be a file.
_LISTS = ("seeds", "blocked", "sources", "remove_edges", "remove_nodes")


def mistakes(args: Namespace) -> Iterator[str]:
    """A message for each way in which the flags do not go together."""
    has_file = args.file is not None
    lacks_ratings = not has_file and not args.example
    if lacks_ratings and answers.chosen_by(args).needs_ratings:
        yield "give either FILE or --example"
    if has_file and args.example:
        yield "give either FILE or --example"
    yield from _question_mistakes(args)
    yield from _track_record_mistakes(args)
    yield from _mistakes_by_answer(args)
    yield from _second_log_mistakes(args)
    yield from _file_mistakes(args)
    yield from _format_mistakes(args)


def _question_mistakes(args: Namespace) -> Iterator[str]:
    """Check that the flags ask one whole question."""
    asked = answers.asked_by(args)
    if len(asked) > 1:
        flags = " and ".join(flag_of(answer.flag) for answer in asked)
        yield f"give only one of {flags}"
    if args.community and args.source is not None:
        yield "give either --source or --community"
    is_observers_list = has_observer(args) and args.target is None and not asked
    if args.count_raters and not is_observers_list:
        yield "--count-raters is for the list of --source or --community"
    if args.top is not None and args.top < 0:
        yield "--top must be 0 or more"
    if args.cutoff is not None and args.cutoff < 1:
        yield "--cutoff must be 1 or more"


def _track_record_mistakes(args: Namespace) -> Iterator[str]:
    """Check the flags that go with --track-record."""
    if args.known and not args.track_record:
        yield "--known needs --track-record"
    if args.track_record and args.seeds:
        yield "--track-record gives the seeds itself, so it takes no --seeds"
    answer = answers.chosen_by(args)
    if args.track_record and not answer.allows_track_record:
        yield (
            "--track-record gives the seeds only once, from all ratings, so it does "
            f"not go with {answer.flag_in(args)}"
        )
    has_own_rule = args.g or args.theta or args.relay_limit or args.robust
    # A page with no observer has the community's view.
    if not is_by_record(args) or answer is answers.PageAnswer:
        return
    if args.cutoff is not None:
        yield "--cutoff counts from an observer, so it needs --source or --community"
    if args.html:
        yield (
            "a page shows an observer's view, and --track-record alone has none; add "
            "--community or --source, or ask only for the page"
        )
    if has_own_rule or args.rings:
        yield "with no observer, --track-record takes no flags of the network's model"


def _mistakes_by_answer(args: Namespace) -> Iterator[str]:
    """Run the checks of the question that is asked, and refuse the others' flags."""
    yield from answers.chosen_by(args).mistakes(args)
    for answer in answers.ASKED_BY_FLAG:
        if answer.is_asked(args):
            continue
        for name in answer.own_flags:
            if getattr(args, name) is not None:
                yield f"{flag_of(name)} needs {flag_of(answer.flag)}"


def _second_log_mistakes(args: Namespace) -> Iterator[str]:
    """Check that no flag describes a second log that is not there."""
    for option in OWN_TO_RATINGS:
        name = f"ratings_{option}"
        if getattr(args, name) and not args.ratings:
            yield f"{flag_of(name)} needs --ratings"


def _file_mistakes(args: Namespace) -> Iterator[str]:
    """Check the names of the files to write."""
    if args.html and formats.ending_of(args.html) not in formats.PAGE_ENDINGS:
        yield "--html must end in .html"
    playground_ending = formats.ending_of(args.playground)
    if args.playground is not None and playground_ending not in formats.PAGE_ENDINGS:
        yield "--playground names the page to write, which must end in .html"
    if args.sources and not args.html:
        yield "--sources needs --html; for one observer, use --source"
    if args.plot and Path(args.plot).suffix.lower() not in formats.PICTURE_ENDINGS:
        yield "--plot must end in .png, .svg or .pdf"

    inputs = [args.file, args.ratings, args.known, args.add_edges]
    if inputs.count("-") > 1:
        yield "only one file can be -, which is standard input"
    for name in _LISTS:
        if getattr(args, name):
            inputs += getattr(args, name)
    outputs = [args.output, args.plot, args.html, args.playground]
    read = {os.path.realpath(path) for path in inputs if path}
    written = [os.path.realpath(path) for path in outputs if path]
    if read.intersection(written):
        yield "--output, --plot, --html or --playground would overwrite an input file"
    if len(set(written)) < len(written):
        yield "two of --output, --plot, --html and --playground are the same file"


def _format_mistakes(args: Namespace) -> Iterator[str]:
    """Check that the format fits both the name of --output and the question."""
    ending = formats.ending_of(args.output)
    promised = formats.FORMATS.get(ending)
    is_contradicted = promised is not None and args.format not in (None, promised)
    if is_contradicted or formats.FOREIGN_ENDING.fullmatch(ending):
        yield (
            f"--output would not be a {ending} file; name it .txt or "
            f"{', '.join(formats.FORMATS)}, to match the format"
        )

    form = _format(args)
    if form not in formats.GRAPH_FORMATS:
        return
    for answer in answers.asked_by(args):
        yield (
            f"{form} holds one verdict a node, so it cannot hold the answer to "
            f"{answer.flag_in(args)}; write CSV or JSON"
        )
    has_target = args.target is not None
    has_one_end = has_observer(args) != has_target
    if not has_one_end or is_by_record(args):
        yield (
            f"{form} holds one verdict a node, so give just one of --source, "
            "--community and --target"
        )


def _format(args: Namespace) -> str:
    """The format that --format gives, or else the name of --output."""
    if args.format is not None:
        return args.format
    return formats.format_of(args.output)


def unused_flag_warnings(args: Namespace, defaults: Namespace) -> list[str]:
    """A warning for each flag that was given, and cannot change the answer."""
    ignored = answers.chosen_by(args).ignored_flags(args)
    if _format(args) in formats.GRAPH_FORMATS:
        ignored.add("count_raters")
        if args.top is None:  # every node gets its verdict, so the order is lost
            ignored |= ORDER_FLAGS
    if args.html:  # the page uses these, whatever else is asked
        ignored -= {"trust", "robust"}

    warnings = []
    for name in sorted(ignored):
        if getattr(args, name) != getattr(defaults, name):
            flag = _GIVEN_AS.get(name, flag_of(name))
            warnings.append(f"{flag} has no effect on this question")
    return warnings
