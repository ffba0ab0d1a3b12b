"""Stage 1. A file as bytes and as text: unpacked and decoded, a block at a time."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import IO, Any, NamedTuple, TypeAlias

from .decoding import Decoder, decode, encode, marked_encoding
from .limits import OBJECT_COST, UnreadableFileError, check_cost
from .options import ReadingOptions
from .table import Table

File: TypeAlias = str | os.PathLike[str] | IO[Any]

#: The longest line of a table, in characters.
MAX_LINE = 100_000
#: A character takes up to 4 bytes in UTF-8.
_MAX_LINE_BYTES = 4 * MAX_LINE
#: How many bytes are read at a time.
_CHUNK_SIZE = 2**19
#: How many bytes are enough to tell a format by.
_HEAD_SIZE = 8192
#: What may follow the last line: the end-of-file mark of DOS, and zeros.
_PADDING = b"\x1a\0"
#: How each kind of packed file starts, and the function that opens it.
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh.(1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}


class Block(NamedTuple):
    """Some whole lines in UTF-8, with the number of the first."""

    first_line: int
    data: bytes


@contextmanager
def opened(file: File, options: ReadingOptions) -> Iterator["Source"]:
    """Open a path, an open file, or "-" for standard input, as a `Source`."""
    with ExitStack() as stack:
        stream: Any
        name: Any
        size = None
        if isinstance(file, str) and file == "-":
            stream = getattr(sys.stdin, "buffer", sys.stdin)
            name = "standard input"
        elif isinstance(file, str | os.PathLike):
            stream = stack.enter_context(open(file, "rb"))
            name = os.fspath(file)
            size = os.fstat(stream.fileno()).st_size
        elif hasattr(file, "read"):
            stream = file
            name = getattr(file, "name", None)
        else:
            raise TypeError(
                "expected a path, an open file or a DataFrame, got "
                f"{type(file).__name__}; for rows, use from_ratings"
            )
        if not isinstance(name, str) or not name:
            name = "the file"

        bar = None
        if _shows_progress(options.progress):
            bar = stack.enter_context(_progress_bar(size, options.progress))
        yield Source(Table(name, options), _chunks_of(stream, bar))


def _shows_progress(progress: bool | None) -> bool:
    """Whether to show a bar: as the user says, or else on a terminal."""
    if progress is not None:
        return progress
    return sys.stderr is not None and sys.stderr.isatty()


def _progress_bar(size: int | None, progress: bool | None) -> Any:
    """A bar for `size` bytes. Unless the user asked for it, it waits for a second."""
    from tqdm import tqdm

    if size == 0:  # a pipe does not know its size
        size = None
    delay = 0 if progress else 1
    return tqdm(total=size, delay=delay, desc="reading", unit="B", unit_scale=True)


def _chunks_of(stream: IO[Any], bar: Any = None) -> Iterator[Any]:
    """All of a stream, a chunk at a time. The progress `bar` counts the chunks."""
    while True:
        chunk = stream.read(_CHUNK_SIZE)
        if not chunk:
            return
        if bar is not None:
            bar.update(len(chunk))
        yield chunk


def _head_of(chunks: Iterator[Any]) -> Any:
    """Take enough to tell a format by, also from a pipe that gives little at a time."""
    head = next(chunks, b"")
    while len(head) < _HEAD_SIZE:
        more = next(chunks, None)
        if not more:
            break
        head += more
    return head


def _unpacker_for(head: bytes) -> Callable[[Any], Any] | None:
    """The function that opens a packed file with this start. None if it is plain."""
    for start, unpacker in _UNPACKERS.items():
        if re.match(start, head):
            return unpacker
    return None


class _PackedFile(io.RawIOBase):
    """Chunks as a file, for an unpacker to read. It counts the bytes that are read."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.bytes_read = 0
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        """A raw file is not readable unless it says so."""
        return True

    def readinto(self, buffer: Any) -> int:
        """Put the next bytes into the buffer, and return how many they are."""
        if not self._rest:
            self._rest = memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size] = self._rest[:size]
        self._rest = self._rest[size:]
        self.bytes_read += size
        return size


class Source:
    """An open file. It can be read once: as `content`, as `text` or in `blocks`."""

    def __init__(self, table: Table, chunks: Iterator[Any]) -> None:
        #: It has no cells yet: a format fills it.
        self.table = table
        self.name = table.name
        self._packed: _PackedFile | None = None

        head = _head_of(chunks)
        self._is_text = isinstance(head, str)
        known_encoding: str | None
        if self._is_text:
            head = encode(head)
            chunks = map(encode, chunks)
            known_encoding = "utf-8"
        else:
            unpacker = _unpacker_for(head)
            if unpacker is not None:
                self._packed = _PackedFile(chain([head], chunks))
                chunks = self._unpacked(unpacker(self._packed))
                head = _head_of(chunks)
            known_encoding = table.options.encoding or marked_encoding(head)
        self._chunks: Iterator[bytes] = chain([head], chunks)
        self._decoder = Decoder(table, known_encoding)

        #: The first bytes, by which to tell the format.
        self.head: bytes = head[:_HEAD_SIZE]
        try:
            #: The same, as text.
            self.start = self.head.decode(self.encoding, "ignore").lstrip("\ufeff")
        except LookupError:
            message = f"{self.encoding!r} is not a known text encoding"
            raise table.error(message) from None

    @property
    def encoding(self) -> str:
        """The encoding, as far as the file has been read."""
        return self._decoder.encoding

    @property
    def is_packed(self) -> bool:
        """Whether the file is packed with gzip, bzip2 or xz."""
        return self._packed is not None

    def declare_encoding(self, encoding: str) -> None:
        """Use the encoding that the file names, unless another is known already."""
        if self.encoding == "utf-8" and not self._is_text:
            self._decoder.encoding = encoding

    def check_cost(self, cost: int) -> None:
        """Refuse a packed file, if what was read so far will `cost` too much memory."""
        if self._packed is not None:
            check_cost(self.name, self._packed.bytes_read, cost)

    def content(self, marks: bytes = b"") -> bytes:
        """All the bytes. A parser will make an object for each of the `marks`."""
        chunks = []
        cost = 0
        for chunk in self._chunks:
            chunks.append(chunk)
            if self.is_packed:
                objects = sum(chunk.count(mark) for mark in marks)
                # The content will be held as chunks, as one piece, and as text.
                cost += 3 * len(chunk) + OBJECT_COST * objects
                self.check_cost(cost)
        return b"".join(chunks)

    def text(self, marks: bytes = b" \t\n\r[") -> str:
        """All the text, whose lines may have any length. See `content` for `marks`."""
        self._chunks = iter([self.content(marks)])
        blocks = self.blocks(limit_lines=False)
        return decode(b"".join(block.data for block in blocks))

    def blocks(self, limit_lines: bool = True) -> Iterator[Block]:
        """The text in blocks of whole lines. A line is limited to `MAX_LINE`."""
        is_utf8 = self._decoder.is_utf8
        line = 1
        rest = b""
        for chunk in chain(self._chunks, [b""]):
            if not is_utf8:
                chunk = self._decoder.transcode(chunk, line)
            data, rest = _split_after_last_line(rest + chunk)
            if data:
                block = self._checked_block(line, data, limit_lines)
                line += _count_lines(block.data)
                yield block
            if limit_lines and len(rest) > _MAX_LINE_BYTES:
                self._refuse_binary(rest)
                raise self._long_line_error(line)

        rest = rest.rstrip(_PADDING)
        if rest:
            yield self._checked_block(line, rest, limit_lines)

    def _unpacked(self, file: IO[bytes]) -> Iterator[bytes]:
        """The chunks of a file that an unpacker has opened."""
        try:
            with file:
                yield from _chunks_of(file)
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            raise self.table.error(f"the compressed file is damaged: {error}") from None

    def _checked_block(self, line: int, data: bytes, limit_lines: bool) -> Block:
        """Whole lines as a block, once we know that they are text in UTF-8."""
        self._refuse_binary(data)
        if not data.isascii() and not self._is_text:
            data = self._decoder.ensure_utf8(data, line)
        if limit_lines and _may_have_long_line(data):
            for number, text in enumerate(data.splitlines(), line):
                if len(text.decode("utf-8", "ignore")) > MAX_LINE:
                    raise self._long_line_error(number)
        return Block(line, data)

    def _refuse_binary(self, data: bytes) -> None:
        """Raise an error at a zero byte, which no text has."""
        if b"\0" in data:
            raise UnreadableFileError(
                f"{self.name} is a binary file; save the table as CSV"
            )

    def _long_line_error(self, line: int) -> ValueError:
        """The error for a line that is longer than `MAX_LINE`."""
        return UnreadableFileError(
            f"{self.name}, line {line}: longer than the limit of {MAX_LINE:,} "
            "characters"
        )


def _split_after_last_line(data: bytes) -> tuple[bytes, bytes]:
    """The whole lines, and the unfinished line after them."""
    # A carriage return at the very end may be the first half of a line's end.
    end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
    return data[:end], data[end:]


def _count_lines(data: bytes) -> int:
    """How many lines end in the data, in any of the three ways."""
    count = data.count(b"\n")
    if b"\r" in data:
        count += data.count(b"\r") - data.count(b"\r\n")
    return count


def _may_have_long_line(data: bytes) -> bool:
    """A quick test: a line that is too long spans a whole stretch of half the limit."""
    stretch = MAX_LINE // 2
    starts = range(0, len(data) - stretch, stretch)
    return any(data.find(b"\n", start, start + stretch) < 0 for start in starts)
