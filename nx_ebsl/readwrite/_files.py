"""Files as text: unpacked and decoded when read, all or nothing when written."""

import bz2
import codecs
import gzip
import io
import os
import secrets
import shutil
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

File: TypeAlias = str | os.PathLike[str] | IO[Any]

#: The longest line that is read, in characters.
MAX_LINE = 100_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_BINARY = {
    b"PK\x03\x04": "a workbook (.xlsx, .ods) or zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook (.xls)",
    b"%PDF-": "a PDF",
    b"PAR1\x15": "a Parquet file",
    b"\x89PNG": "a PNG image",
    b"\xfd7zXZ": "an xz archive",
    b"SQLite format 3\0": "an SQLite database",
}


def file_name(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "standard input" if file == "-" else os.fspath(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) and name else "the file"


def read_content(file: File, *, max_line: int | None = None) -> bytes | str:
    """All of `file`, unpacked. With `max_line`, an endless line stops the reading."""
    name = file_name(file)
    with ExitStack() as stack:
        stream: Any = file
        if file == "-":
            stream = getattr(sys.stdin, "buffer", sys.stdin)
        elif isinstance(file, str | os.PathLike):
            stream = stack.enter_context(open(file, "rb"))
        elif not hasattr(file, "read"):
            raise TypeError(
                f"expected a path or an open file, got {type(file).__name__}"
            )
        content = _read_all(stream, name, max_line)
    if isinstance(content, str) or (unpack := _unpacker(content)) is None:
        return content
    try:
        with unpack(io.BytesIO(content)) as unpacked:
            return _read_all(unpacked, name, max_line)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"{name}: the compressed file is damaged: {error}") from None


def _unpacker(content: bytes) -> Any:
    if content.startswith(b"\x1f\x8b"):
        return gzip.open
    is_bzip2 = content.startswith(b"BZh") and content[4:7] in (b"1AY", b"\x17rE")
    return bz2.open if is_bzip2 else None


def _read_all(stream: Any, name: str, max_line: int | None) -> Any:
    chunks: list[Any] = []
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        is_text = isinstance(chunk, str)
        if max_line is None or (not is_text and _unpacker(chunks[0])):
            continue
        if len(chunks) == 1 and not is_text:
            _refuse_known_binary(chunk, name)
        # A character takes up to four bytes. Shorter offenders are found once decoded.
        ends = ("\n", "\r") if is_text else (b"\n", b"\r")
        if len(chunk) > 4 * max_line and not any(end in chunk for end in ends):
            if not is_text and not chunk.strip(b"\0"):
                raise _binary_file(name)
            line = 1 + sum(earlier.count(ends[0]) for earlier in chunks)
            raise _too_long(name, line)
    return chunks[0][:0].join(chunks) if chunks else ""


def _refuse_known_binary(head: bytes, name: str) -> None:
    for magic, what in _BINARY.items():
        if head.startswith(magic):
            raise _binary_file(name, what)


def _binary_file(name: str, what: str = "a binary file") -> ValueError:
    return ValueError(f"{name} is {what}, not a text file; save the table as CSV")


def _too_long(name: str, line: int) -> ValueError:
    return ValueError(
        f"{name}, line {line}: longer than the limit of {MAX_LINE:,} characters"
    )


def read_lines(file: File, encoding: str | None) -> tuple[list[str], str, list[str]]:
    """The lines with their ends, the encoding, and doubts about that encoding."""
    name = file_name(file)
    content = read_content(file, max_line=MAX_LINE)
    doubts: list[str] = []
    if isinstance(content, str):
        text, encoding = content, "text"
    else:
        text, encoding, doubts = _decode(content, encoding, name)
    text = text.rstrip("\x1a\0")  # the end-of-file mark of DOS, and padding
    if "\0" in text:
        raise _binary_file(name)
    # Files that were joined keep their byte-order marks, at the start of a line.
    lines = [line.lstrip("\ufeff") for line in io.StringIO(text, newline="")]
    if max(map(len, lines), default=0) > MAX_LINE:
        raise _too_long(
            name, next(i for i, x in enumerate(lines, 1) if len(x) > MAX_LINE)
        )
    return lines, encoding, doubts


def _decode(data: bytes, given: str | None, name: str) -> tuple[str, str, list[str]]:
    known = given or _marked_encoding(data)
    encoding = known or "utf-8"
    try:
        return data.decode(encoding), encoding, []
    except LookupError:
        raise ValueError(f"encoding={given!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        problem = (
            f"{name}, line {line}: the byte {data[error.start]:#x} is not {encoding}"
        )
    if b"\0" in data and not given:
        raise _binary_file(name)
    # Where UTF-8 is mixed in, any one code page would spell a name in two ways.
    mixed = not data.decode("utf-8", "ignore").isascii()
    text = data.decode("cp1252", "replace")
    if known or mixed or "\ufffd" in text:
        raise ValueError(f"{problem}; name the file's encoding with encoding=")
    doubt = (
        f"{problem}, so it was read as Windows-1252; if names look wrong, set encoding="
    )
    return text, "cp1252", [doubt]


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


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A path to write to, whose file takes the place of `path` only on success."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        yield Path(path)
        return
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".{secrets.token_hex(6)}{final.suffix}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    try:
        if final.exists():
            shutil.copymode(final, draft)
        yield draft
        os.replace(draft, final)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[IO[str]]:
    """A UTF-8 stream that replaces `path` on success; compressed for .gz and .bz2."""
    opener: Any = {".gz": gzip.open, ".bz2": bz2.open}.get(
        Path(path).suffix.lower(), open
    )
    with (
        replacing(path) as draft,
        opener(draft, "wt", encoding="utf-8", newline="") as f,
    ):
        yield f
