"""Files that are written all or nothing."""

import io
import os
import re
import secrets
import shutil
from bz2 import BZ2File
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from gzip import GzipFile
from pathlib import Path
from typing import IO, Any

#: Where a spreadsheet may start a formula. It can split a cell at a semicolon, a tab or
#: a line break, and it passes over spaces and quotes.
FORMULA = re.compile(
    r"""^(?=[\t\r])|(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20])"""
    r"|(?<= )(?=[=\uff1d])"
)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A path to write to, whose file takes the place of `path` only on success."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        yield Path(path)
        return
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".{secrets.token_hex(6)}{final.suffix}")
    with _naming(path):
        draft.touch(exist_ok=False)
    try:
        if final.exists():
            with _naming(path):
                shutil.copymode(final, draft)
        with _naming(path, instead_of=draft):
            yield draft
        with _naming(path):  # on Windows, this fails if a program has the file open
            os.replace(draft, final)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _naming(
    path: str | os.PathLike[str], instead_of: Path | None = None
) -> Iterator[None]:
    """Let an error of the system name the user's file, who knows nothing of a draft.

    With `instead_of`, only errors about that file are changed.
    """
    try:
        yield
    except OSError as error:
        is_about_another = instead_of and str(error.filename) != str(instead_of)
        if is_about_another or error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[IO[str]]:
    """A UTF-8 stream that replaces `path` on success; compressed for .gz and .bz2."""
    suffix = Path(path).suffix.lower()
    with replacing(path) as draft, ExitStack() as stack:
        file: Any = stack.enter_context(open(draft, "wb"))
        if suffix == ".gz":  # gzip stores a name, and that must not be the draft's
            file = stack.enter_context(GzipFile(Path(path).stem, "wb", fileobj=file))
        elif suffix == ".bz2":
            file = stack.enter_context(BZ2File(file, "wb"))
        yield stack.enter_context(io.TextIOWrapper(file, "utf-8", newline=""))
