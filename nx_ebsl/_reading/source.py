"""Stage 1. A file as bytes and as text: unpacked and decoded, a block at a time."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import IO, Any, TypeAlias

from .._common.message import Message
from .options import ReadingOptions
from .table import Table

File: TypeAlias = str | os.PathLike[str] | IO[Any]
#: A block of whole lines in UTF-8, with the number of its first.
Block: TypeAlias = tuple[int, bytes]

#: The longest line of a table, in characters.
MAX_LINE = 100_000
_CHUNK = 1 << 19
#: The memory that a packed file may cost however small it is, and for each of its
#: bytes if it is large. Real ratings cost 20 to 150 times their packed size.
_BUDGET, _BUDGET_A_BYTE = 1_500_000_000, 200
#: About the bytes that a row costs on its way to a log; and a cell that is an object.
ROW_COST, OBJECT_COST = 150, 70
_UNPACKERS: list[tuple[bytes, Any]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh.(1AY|\x17rE)", bz2.open),
    (rb"\xfd7zXZ", lzma.open),
]
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def check_cost(name: str, packed: int, cost: int) -> None:
    if cost > max(_BUDGET, _BUDGET_A_BYTE * packed):
        raise ValueError(
            f"{name} would need over {_BUDGET / 1e9:g} GB once unpacked, which could "
            "exhaust the memory; if you trust it, unpack it first, or save it as CSV"
        )


def check_size(name: str, what: str, declared: int, size: int) -> None:
    """Refuse a number of things that a file of this size has no use for."""
    if declared > size + 100_000:
        raise ValueError(
            f"{name} declares {declared:,} {what} in {size:,} bytes, which could "
            "exhaust the memory; correct that number"
        )


@contextmanager
def opened(file: File, options: ReadingOptions) -> Iterator["Source"]:
    with ExitStack() as stack:
        stream: Any = file
        name, size = getattr(file, "name", None), None
        if isinstance(file, str) and file == "-":
            stream, name = getattr(sys.stdin, "buffer", sys.stdin), "standard input"
        elif isinstance(file, str | os.PathLike):
            stream, name = stack.enter_context(open(file, "rb")), os.fspath(file)
            size = os.fstat(stream.fileno()).st_size or None
        elif not hasattr(file, "read"):
            raise TypeError(
                "expected a path, an open file or a DataFrame, got "
                f"{type(file).__name__}; for rows, use from_ratings"
            )
        bar, progress = None, options.progress
        if progress or (progress is None and sys.stderr and sys.stderr.isatty()):
            from tqdm import tqdm

            style = {"desc": "reading", "unit": "B", "unit_scale": True}
            bar = stack.enter_context(tqdm(total=size, delay=not progress, **style))

        def chunks() -> Iterator[Any]:
            while chunk := stream.read(_CHUNK):
                if bar is not None:
                    bar.update(len(chunk))
                yield chunk

        name = name if isinstance(name, str) and name else "the file"
        yield Source(Table(name, options), chunks())


class _Packed(io.RawIOBase):
    """Chunks as a file, for an unpacker to read."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest, self.taken = chunks, memoryview(b""), 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        self.taken += size
        return size


class Source:
    """It can be read once, as `content`, as `text` or in `blocks`."""

    def __init__(self, table: Table, chunks: Iterator[Any]) -> None:
        #: It has no cells yet: a format fills it.
        self.table, self.name, encoding = table, table.name, table.options.encoding
        self.packed: _Packed | None = None
        head = _head(chunks)
        if is_text := isinstance(head, str):
            chunks = (x.encode("utf-8", "surrogatepass") for x in chunks)
            head = head.encode("utf-8", "surrogatepass")
        elif unpack := next((y for x, y in _UNPACKERS if re.match(x, head)), None):
            self.packed = _Packed(chain([head], chunks))
            chunks = self._unpacked(unpack(self.packed))
            head = _head(chunks)
        self._chunks: Iterator[bytes] = chain([head], chunks)
        #: The first bytes, and those as text, by which to tell the format.
        self.head: bytes = head[:8192]
        self._known = "utf-8" if is_text else encoding or _marked_encoding(head)
        self.encoding = self._known or "utf-8"
        try:
            self.start = self.head.decode(self.encoding, "ignore").lstrip("\ufeff")
        except LookupError:
            raise table.error(f"{encoding!r} is not a known text encoding") from None
        self.is_text, self._has_utf8 = is_text, False
        self._bad: Message | None = None

    def _unpacked(self, file: Any) -> Iterator[bytes]:
        try:
            with file:
                while chunk := file.read(_CHUNK):
                    yield chunk
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            raise self.table.error(f"the compressed file is damaged: {error}") from None

    def keeps(self, cost: int) -> None:
        """Say how much memory the content will need, as far as it has been read."""
        if self.packed is not None:
            check_cost(self.name, self.packed.taken, cost)

    def content(self, marks: bytes = b"") -> bytes:
        """All of it. A parser will make an object for each of the `marks` in it."""
        chunks, cost = [], 0
        for chunk in self._chunks:
            chunks.append(chunk)
            if self.packed is not None:
                cost += 3 * len(chunk) + OBJECT_COST * sum(map(chunk.count, marks))
                self.keeps(cost)
        return b"".join(chunks)

    def text(self, marks: bytes = b" \t\n\r[") -> str:
        self._chunks = iter([self.content(marks)])
        data = b"".join(block for _, block in self.blocks(limited=False))
        return data.decode("utf-8", "surrogatepass").lstrip("\ufeff")

    def blocks(self, limited: bool = True) -> Iterator[Block]:
        self._line, rest = 1, b""
        is_utf8 = codecs.lookup(self.encoding).name == "utf-8"
        for chunk in self._chunks if is_utf8 else self._transcoded():
            rest += chunk
            # A last carriage return may be half of a line's end.
            end = max(rest.rfind(b"\n"), rest.rfind(b"\r", 0, -1)) + 1
            block, rest = rest[:end], rest[end:]
            if block:
                yield self._checked(block, limited)
            if limited and len(rest) > 4 * MAX_LINE:  # a character takes up to 4 bytes
                raise self._binary() if b"\0" in rest else self._too_long(self._line)
        if rest := rest.rstrip(b"\x1a\0"):  # the end-of-file mark of DOS, and padding
            yield self._checked(rest, limited)

    def _transcoded(self) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for chunk in chain(self._chunks, [b""]):
            try:
                yield decoder.decode(chunk, not chunk).encode("utf-8", "surrogatepass")
            except UnicodeDecodeError as error:
                raise ValueError(self._undecodable(error)) from None

    def _checked(self, block: bytes, limited: bool) -> Block:
        if b"\0" in block:
            raise self._binary()
        if not (block.isascii() or self.is_text):
            block = self._as_utf8(block)
        # A line that is too long spans a whole stretch of half its length.
        half = MAX_LINE // 2
        starts = range(0, len(block) - half, half) if limited else ()
        if any(block.find(b"\n", i, i + half) < 0 for i in starts):
            for i, line in enumerate(block.splitlines()):
                if len(line.decode("utf-8", "ignore")) > MAX_LINE:
                    raise self._too_long(self._line + i)
        first = self._line
        self._line += block.count(b"\n")
        if b"\r" in block:
            self._line += block.count(b"\r") - block.count(b"\r\n")
        return first, block

    def _as_utf8(self, block: bytes) -> bytes:
        """UTF-8, or failing that Windows-1252, which is a guess."""
        self._has_utf8 |= not block.decode("utf-8", "ignore").isascii()
        try:
            block.decode("utf-8")
        except UnicodeDecodeError as error:
            self._bad = self._bad or self._undecodable(error)
        if not self._bad:
            return block
        text = block.decode("cp1252", "replace")
        # Where UTF-8 is mixed in, any one code page would spell a name in two ways.
        if self._known or self._has_utf8 or "\ufffd" in text:
            raise ValueError(self._bad)
        guess = f"{self._bad.message}, so it was read as Windows-1252"
        advice = "confirm that with {}, or name another", {"encoding": "cp1252"}
        if self.encoding != "cp1252":
            doubt = Message(guess, *advice, file=self.name, at=self._bad.at)
            self.table.doubts.append(doubt)
        self.encoding = "cp1252"
        return text.encode()

    def _undecodable(self, error: UnicodeDecodeError) -> Message:
        before = error.object[: error.start].decode(self.encoding, "replace")
        line, byte = self._line + before.count("\n"), error.object[error.start]
        message = f"the byte {byte:#x} is not {self.encoding}"
        advice = "name the encoding with {}", "encoding"
        return Message(message, *advice, file=self.name, at=f"line {line}")

    def _binary(self) -> ValueError:
        return ValueError(f"{self.name} is a binary file; save the table as CSV")

    def _too_long(self, line: int) -> ValueError:
        limit = f"the limit of {MAX_LINE:,} characters"
        return ValueError(f"{self.name}, line {line}: longer than {limit}")


def _head(chunks: Iterator[Any]) -> Any:
    """Enough to tell a format by, also from a pipe that gives little at a time."""
    head = next(chunks, b"")
    while len(head) < 8192 and (more := next(chunks, None)):
        head += more
    return head


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of its digits and delimiters.
    even, odd = (data[i:4096:2] for i in (0, 1))
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 5 and others.count(0) < len(others) / 20:
            return encoding
    return None
