"""Where the command writes: standard output, standard error and the user's files."""

import errno
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Protocol

from ..readwrite._files import replacing, writing
from ..results._tables import printable

#: The signs in our tables and messages, for a stream whose encoding lacks them.
_IN_ASCII = {"→": "->", "←": "<-", "…": "...", "×": "x", "−": "-", "–": "-"}


class Stream(Protocol):
    """What an answer needs of a text file."""

    def write(self, text: str, /) -> int:
        """Write some text."""

    def isatty(self) -> bool:
        """Whether it is a terminal."""


def _stand_ins(stream: IO[str]) -> dict[int, str]:
    """A table for `str.translate`, of the signs that a stream cannot encode."""
    encoding = getattr(stream, "encoding", None)
    if encoding is None:
        return {}
    stand_ins = {}
    for sign, text in _IN_ASCII.items():
        if not sign.encode(encoding, "ignore"):
            stand_ins[ord(sign)] = text
    return stand_ins


def say(message: str) -> None:
    """Print one line on standard error."""
    line = printable(message).translate(_stand_ins(sys.stderr))
    with suppress(OSError):  # a closed standard error must not prevent the answer
        print(f"nx-ebsl: {line}", file=sys.stderr)


class StandardOutput:
    """Standard output, which behaves the same on every system.

    It raises BrokenPipeError once its reader has left. Windows has EINVAL for that.
    """

    def __init__(self, form: str) -> None:
        self._stream = sys.stdout
        if hasattr(self._stream, "reconfigure"):
            # Data is UTF-8 everywhere; a table makes do with what the terminal has.
            encoding = None if form == "table" else "utf-8"
            self._stream.reconfigure(encoding=encoding, errors="backslashreplace")
        self._stand_ins = _stand_ins(self._stream) if form == "table" else {}

    def write(self, text: str, /) -> int:
        """Write some text, with ASCII for the signs that the encoding lacks."""
        if self._stand_ins and not text.isascii():
            text = text.translate(self._stand_ins)
        try:
            return self._stream.write(text)
        except OSError as error:
            _raise_if_pipe_is_closed(error)
            raise

    def flush(self) -> None:
        """Write what is still in the buffer."""
        try:
            self._stream.flush()
        except OSError as error:
            _raise_if_pipe_is_closed(error)
            raise

    def isatty(self) -> bool:
        """Whether it is a terminal."""
        return self._stream.isatty()

    def discard(self) -> None:
        """Drop all further output, or Python would complain as it flushes at exit."""
        with suppress(OSError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


def _raise_if_pipe_is_closed(error: OSError) -> None:
    """Turn Windows' error for a closed pipe into that of other systems."""
    if error.errno == errno.EINVAL:
        raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error


@dataclass(frozen=True)
class Destinations:
    """Where an answer goes. The paths are drafts, or None if no such file is wanted."""

    stream: Stream
    picture: Path | None
    page: Path | None
    playground: Path | None


@contextmanager
def destinations_of(args: Namespace, stdout: Stream) -> Iterator[Destinations]:
    """Open the files that the flags name as output. They are kept only on success."""
    with ExitStack() as stack:
        stream = stdout
        picture = None
        page = None
        playground = None
        if args.output:
            stream = stack.enter_context(writing(args.output))
        if args.plot:
            picture = stack.enter_context(replacing(args.plot))
        if args.html:
            page = stack.enter_context(replacing(args.html))
        if args.playground:
            playground = stack.enter_context(replacing(args.playground))
        yield Destinations(stream, picture, page, playground)
