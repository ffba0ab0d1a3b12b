"""Run the command, and turn every fault into one line."""

import os
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import networkx as nx

from .arguments import parse
from .flags import worded
from .loading import load
from .question import Question
from .streams import StandardOutput, destinations_of, say

_SUCCESS = 0
_FAILURE = 1
#: As in a shell, the status after a signal is this plus the signal's number.
_SIGNAL_BASE = 128


def main(argv: list[str] | None = None) -> int:
    """Run the command with these arguments, and return its exit status."""
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115 - open until the exit
    args = parse(argv)
    if sys.stdout is None:
        if args.answer.has_text and not args.output:
            say("error: standard output is closed; name a file with --output")
            return _FAILURE
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115 - open until the exit

    stdout = StandardOutput(args.format)
    try:
        with _saying_warnings(args), _stopping_cleanly():
            _run(args, stdout)
            stdout.flush()
    except BrokenPipeError:
        stdout.discard()
    except OSError as error:
        say(f"error: {_described(error)}")
        return _FAILURE
    except MemoryError:
        say("error: there is not enough memory for this work; try a part of the file")
        return _FAILURE
    except (ValueError, ImportError, nx.NetworkXException) as error:
        say(f"error: {worded(error, args)}")
        return _FAILURE
    except KeyboardInterrupt:
        return _SIGNAL_BASE + signal.SIGINT
    return _SUCCESS


def _run(args: Namespace, stdout: StandardOutput) -> None:
    """Read the files, and answer the question."""
    log, notes = load(args)
    notes += [f"warning: {text}" for text in args.unused]
    question = Question(log, args, notes)
    # A reader who leaves, as `head` does, still gets the picture and the page.
    with destinations_of(args, stdout) as destinations, suppress(BrokenPipeError):
        args.answer(question, destinations).give()


def _described(error: OSError) -> str:
    """The system's words for an error, after the name of its file."""
    cause = error.strerror if error.strerror else str(error)
    if error.filename:
        return f"{error.filename}: {cause}"
    return cause


class _WarningPrinter:
    """Stands in for `warnings.showwarning`, and says each warning once."""

    def __init__(self, args: Namespace) -> None:
        self._args = args
        self._said: set[str] = set()

    def __call__(self, message: Warning | str, *place: Any, **more: Any) -> None:
        text = worded(message, self._args)
        if text not in self._said:
            self._said.add(text)
            say(f"warning: {text}")


@contextmanager
def _saying_warnings(args: Namespace) -> Iterator[None]:
    """Print the library's warnings as the command's own, with flags for keywords."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = _WarningPrinter(args)
        yield


def _exit_on_signal(number: int, frame: Any) -> NoReturn:
    """Handle a signal by raising SystemExit."""
    sys.exit(_SIGNAL_BASE + number)


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Turn a request to stop into an exception, so that drafts of files are removed."""
    handled = []
    with suppress(ValueError):  # only the main thread may handle signals
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)  # Windows has no SIGHUP
            if number is not None and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, _exit_on_signal)
                handled.append(number)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
