"""Run the command, and turn every fault into one line."""

import os
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

import networkx as nx

from ..readwrite._files import replacing, writing
from .arguments import parse
from .flags import worded
from .loading import load
from .output import say
from .question import Question


def main(argv: list[str] | None = None) -> int:
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    args = parse(argv)
    if sys.stdout is None:
        if not (args.output or args.question == "page"):
            say("error: standard output is closed; name a file with --output")
            return 1
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    if hasattr(sys.stdout, "reconfigure"):
        # Data is UTF-8 everywhere; a table makes do with what the terminal has.
        encoding = None if args.format == "table" else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    say_once = cache(say)
    try:
        with warnings.catch_warnings(), _stopping_cleanly():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda text, *_, **__: say_once(
                f"warning: {worded(text, args)}"
            )
            _run(args)
            sys.stdout.flush()
    except BrokenPipeError:
        # Or Python would complain as it flushes standard output on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        say(f"error: {where}{error.strerror or error}")
        return 1
    except MemoryError:
        say("error: there is not enough memory for this work; try a part of the file")
        return 1
    except (ValueError, ImportError, nx.NetworkXException) as error:
        say(f"error: {worded(error, args)}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Turn a request to stop into an exception, so that drafts of files are removed."""
    before = {}
    with suppress(ValueError):  # only the main thread may handle signals
        for name in {"SIGTERM", "SIGHUP"} & set(dir(signal)):
            if signal.getsignal(number := getattr(signal, name)) == signal.SIG_DFL:
                before[number] = signal.signal(number, lambda x, _: sys.exit(128 + x))
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _run(args: Namespace) -> None:
    log, notes = load(args)
    question = Question(log, args, [*notes, *(f"warning: {x}" for x in args.unused)])
    with ExitStack() as stack:
        stream = (
            stack.enter_context(writing(args.output)) if args.output else sys.stdout
        )
        picture = stack.enter_context(replacing(args.plot)) if args.plot else None
        page = stack.enter_context(replacing(args.html)) if args.html else None
        # A reader who leaves, as `head` does, still gets the picture.
        with suppress(BrokenPipeError):
            question.answer(stream, picture, page)
