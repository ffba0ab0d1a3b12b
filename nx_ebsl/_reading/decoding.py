"""Which encoding a file has, and how its bytes become UTF-8."""

import codecs
from functools import cached_property

from .._common.message import Message
from .table import Table

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
#: What Python puts in the place of a byte that it cannot decode.
_REPLACEMENT = "\ufffd"


def encode(text: str) -> bytes:
    """Text as UTF-8. A lone surrogate, which Python's text may hold, is kept."""
    return text.encode("utf-8", "surrogatepass")


def decode(data: bytes) -> str:
    """UTF-8 as text, less the byte-order mark at its start."""
    return data.decode("utf-8", "surrogatepass").lstrip("\ufeff")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that the first bytes of a file show, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding

    # Without a mark, UTF-16 shows by the zero half of its digits and delimiters.
    even = head[0:4096:2]
    odd = head[1:4096:2]
    if _are_high_bytes(odd, low_bytes=even):
        return "utf-16-le"
    if _are_high_bytes(even, low_bytes=odd):
        return "utf-16-be"
    return None


def _are_high_bytes(high_bytes: bytes, low_bytes: bytes) -> bool:
    """Whether these may be the high halves of the characters of UTF-16."""
    many_zeros = high_bytes.count(0) > len(high_bytes) / 5
    few_other_zeros = low_bytes.count(0) < len(low_bytes) / 20
    return many_zeros and few_other_zeros


class Decoder:
    """Turns one file into UTF-8, a piece at a time.

    If the encoding is not `known`, it is UTF-8 or, failing that, Windows-1252. That
    is a guess, so the `table` gets a warning.
    """

    def __init__(self, table: Table, known: str | None) -> None:
        self.encoding = known or "utf-8"
        self._table = table
        self._is_known = bool(known)
        #: Whether valid UTF-8 other than ASCII has occurred.
        self._has_utf8 = False
        #: What to say of the first byte that is not UTF-8.
        self._first_fault: Message | None = None

    @property
    def is_utf8(self) -> bool:
        """Whether the encoding is UTF-8, under any of its names."""
        return codecs.lookup(self.encoding).name == "utf-8"

    @cached_property
    def _incremental(self) -> codecs.IncrementalDecoder:
        """It remembers a character that is cut in two by the end of a chunk."""
        return codecs.getincrementaldecoder(self.encoding)()

    def transcode(self, chunk: bytes, line: int) -> bytes:
        """The next chunk of another encoding, as UTF-8. An empty chunk is the last."""
        try:
            return encode(self._incremental.decode(chunk, final=not chunk))
        except UnicodeDecodeError as error:
            raise ValueError(self._describe(error, line)) from None

    def ensure_utf8(self, block: bytes, line: int) -> bytes:
        """Whole lines that should be UTF-8: as they are, or read as Windows-1252."""
        if not block.decode("utf-8", "ignore").isascii():
            self._has_utf8 = True
        if self._first_fault is None:
            try:
                block.decode("utf-8")
            except UnicodeDecodeError as error:
                self._first_fault = self._describe(error, line)
            else:
                return block

        fault = self._first_fault
        text = block.decode("cp1252", "replace")
        # Where UTF-8 is mixed in, any one code page would spell a name in two ways.
        if self._is_known or self._has_utf8 or _REPLACEMENT in text:
            raise ValueError(fault)
        if self.encoding != "cp1252":
            self.encoding = "cp1252"
            self._warn_of_guess(fault)
        return text.encode()

    def _warn_of_guess(self, fault: Message) -> None:
        """Say that the file is read as Windows-1252, and why."""
        warning = Message(
            f"{fault.message}, so it was read as Windows-1252",
            "confirm that with {}, or name another",
            {"encoding": "cp1252"},
            file=self._table.name,
            at=fault.at,
        )
        self._table.warnings.append(warning)

    def _describe(self, error: UnicodeDecodeError, first_line: int) -> Message:
        """Name the byte that cannot be decoded, and its line."""
        before = error.object[: error.start].decode(self.encoding, "replace")
        line = first_line + before.count("\n")
        byte = error.object[error.start]
        return Message(
            f"the byte {byte:#x} is not {self.encoding}",
            "name the encoding with {}",
            "encoding",
            file=self._table.name,
            at=f"line {line}",
        )
