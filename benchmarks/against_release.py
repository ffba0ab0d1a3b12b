"""Our time over that of an earlier commit: python benchmarks/against_release.py [PART]

Each side runs in a process of its own, and the two take turns. It needs a git clone.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from common import data_file, run
from speed import generated_log

RELEASE = "939c14e"
ROOT = Path(__file__).resolve().parents[1]
_WORKER = """
import gc, itertools, sys, time
import nx_ebsl as ebsl
for line in sys.stdin:
    gc.collect()
    start = time.process_time()
    exec(line)
    print(time.process_time() - start, flush=True)
"""


@contextmanager
def sides() -> Iterator:
    """A function that runs a line on both sides, and gives the seconds of each."""
    archive = subprocess.check_output(["git", "archive", RELEASE, "nx_ebsl"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        workers = [
            subprocess.Popen([sys.executable, "-E", "-c", _WORKER], cwd=x, **pipes)
            for x in (ROOT, folder)
        ]

        def both(line: str) -> list[float]:
            seconds = []
            for worker in workers:
                print(line, file=worker.stdin, flush=True)
                seconds.append(float(worker.stdout.readline()))
            return seconds

        yield both
        for worker in workers:
            worker.communicate()


def show(name: str, seconds: np.ndarray) -> None:
    print(
        f"{name}: {seconds[0]:.3f} s, {seconds[0] / seconds[1]:.2f} times", flush=True
    )


def robust() -> None:
    with sides() as both, tempfile.TemporaryDirectory() as folder:
        generated_log(million := Path(folder) / "million", 1_000_000)
        for path in (data_file("soc-sign-bitcoinotc.csv"), million):
            both(f"log = ebsl.read_log({str(path)!r})")
            both("t = log.to_pandas().query('p > 0')")
            both("best = t.target.value_counts().index[:10].tolist()")
            both("users = list(t.source.drop_duplicates().sample(200, random_state=0))")
            for seeds in ("best", "None"):
                options = f"robust=True, seeds={seeds}"
                ask = f"ebsl.ebsl_reputation(log, users[{{}}], {options})"
                times = [both(ask.format(i)) for i in range(12)][1:]
                show(
                    f"{path.name}, seeds={seeds}, one observer", np.mean(times, axis=0)
                )
                both(f"rows = ebsl.all_pairs_ebsl_reputation(log, users, {options})")
                times = [both("list(itertools.islice(rows, 4))") for _ in range(50)]
                show(f"{path.name}, seeds={seeds}, 200", np.sum(times, axis=0))


def one_call() -> None:
    """A single call on a graph, which has to read it."""
    with sides() as both:
        both(f"otc = ebsl.read_evidence({str(data_file('soc-sign-bitcoinotc.csv'))!r})")
        both("small = ebsl.bridge_network()")
        for line in (
            "ebsl.ebsl_reputation(otc, 1)",
            "ebsl.ebsl_explain(otc, 1, 3744)",
            "[ebsl.ebsl_reputation(small, 1) for _ in range(100)]",
        ):
            show(line, np.median([both(line) for _ in range(41)], axis=0))


def reading() -> None:
    """From a file to one observer's verdicts."""
    with sides() as both, tempfile.TemporaryDirectory() as folder:
        generated_log(numbers := Path(folder) / "numbers", 1_000_000)
        generated_log(names := Path(folder) / "names", 1_000_000, "u")
        otc = data_file("soc-sign-bitcoinotc.csv")
        for path, source in ((otc, 1), (numbers, 1), (names, "u1")):
            line = f"ebsl.ebsl_reputation(ebsl.read_log({str(path)!r}), {source!r})"
            show(path.name, np.median([both(line) for _ in range(9)], axis=0))


if __name__ == "__main__":
    run({x.__name__: x for x in (robust, one_call, reading)})
