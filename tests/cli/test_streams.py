"""Where the command writes, also as Windows behaves there."""

import errno
import io
import os
import sys
from pathlib import Path

import pytest
from running import command_runner

run = pytest.fixture(command_runner, name="run")


class ClosedPipe(io.StringIO):
    """Standard output whose reader has left. It fails in `write`, or in `flush`."""

    def __init__(self, number, failing):
        super().__init__()
        self.number = number
        setattr(self, failing, self.fail)

    def fail(self, *args):
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
@pytest.mark.parametrize("failing", ["write", "flush"])
@pytest.mark.parametrize(
    "flags", ["", "--source a --target c --explain", "--source a --format gexf"]
)
def test_a_closed_pipe_is_quiet_and_keeps_the_page(
    run, monkeypatch, number, failing, flags
):
    monkeypatch.setattr(sys, "stdout", ClosedPipe(number, failing))
    more = ["--plot", "x.svg"] if not flags else []
    status, _, err = run(f"log.csv {flags} --html x.html", *more)
    assert status == 0
    assert "error" not in err
    assert Path("x.html").stat().st_size > 0
    assert Path("x.svg").exists() == bool(more)


def test_other_faults_of_standard_output_are_errors(run, monkeypatch):
    monkeypatch.setattr(sys, "stdout", ClosedPipe(errno.ENOSPC, "write"))
    status, _, err = run("log.csv")
    assert status == 1
    assert os.strerror(errno.ENOSPC) in err


def test_an_invalid_name_of_a_file_is_no_closed_pipe(run, monkeypatch):
    def touch(path, **options):
        raise OSError(errno.EINVAL, "Invalid argument", str(path))

    monkeypatch.setattr(Path, "touch", touch)
    status, _, err = run("log.csv --output why?.csv")
    assert status == 1
    assert "why?.csv: Invalid argument" in err


@pytest.mark.parametrize(
    ("encoding", "form", "path"),
    [
        ("cp1252", "table", "a -> =b"),
        ("ascii", "table", "a -> =b"),
        ("utf-8", "table", "a → =b"),
        ("cp1252", "csv", "a → '=b"),  # data is always UTF-8
    ],
)
def test_an_arrow_in_any_encoding(run, monkeypatch, encoding, form, path):
    stdout = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stdout)
    assert run(f"log.csv --source a --target c --explain --format {form}")[0] == 0
    assert path in stdout.buffer.getvalue().decode("utf-8")


def test_a_shortened_path_in_a_code_page_that_has_no_ellipsis(run, monkeypatch):
    Path("chain.csv").write_text("".join(f"{i},{i + 1},99\n" for i in range(12)))
    stdout = io.TextIOWrapper(io.BytesIO(), "cp437")
    monkeypatch.setattr(sys, "stdout", stdout)
    assert run("chain.csv --source 0 --target 12 --explain")[0] == 0
    assert b"0 -> 1 -> 2 -> ... -> 9 -> 10 -> 11" in stdout.buffer.getvalue()


@pytest.mark.parametrize(
    ("flag", "name"),
    [
        ("--output", "x.csv"),
        ("--output", "x.csv.gz"),
        ("--html", "x.html"),
        ("--plot", "x.svg"),
    ],
)
def test_a_locked_file_is_named_as_the_user_named_it(run, monkeypatch, flag, name):
    def replace(draft, final):
        raise PermissionError(errno.EACCES, "Access is denied", draft, None, final)

    Path(name).write_text("earlier")
    monkeypatch.setattr(os, "replace", replace)
    status, _, err = run(f"log.csv --source a {flag} {name}")
    assert status == 1
    assert err.splitlines()[-1].startswith(f"nx-ebsl: error: {name}: Access is denied")
    assert Path(name).read_text() == "earlier"
    assert not list(Path().glob(".*"))
