"""Our answers, time and memory beside the last release's: against_release.py [PART]

Each side runs in a process of its own, and the two take turns. It needs a git clone.
"""

import io
import pickle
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

RELEASE = "ede1863"
ROOT = Path(__file__).resolve().parents[1]
#: Runs each line that it is sent, and prints the seconds or the peak of bytes.
_WORKER = """
import gc, pickle, sys, time, tracemalloc, warnings
import nx_ebsl as ebsl
warnings.simplefilter("ignore")
for request in sys.stdin:
    measure, line = request.split(" ", 1)
    gc.collect()
    if measure == "bytes":
        tracemalloc.start()
    start = time.process_time()
    exec(line)
    cost = time.process_time() - start
    if measure == "bytes":
        cost = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    print(cost, flush=True)
"""
_BEST_RATED = (
    "praise = log.to_pandas().query('p > 0 and kind == \"referral\"');"
    "best = praise.target.value_counts().index[:10].tolist();"
    "users = praise.source.drop_duplicates().sample(200, random_state=0).tolist()"
)


class Sides:
    """Two Python processes: one with this code, and one with the release's."""

    def __init__(self, workers: list[subprocess.Popen], folder: Path) -> None:
        self.workers = workers
        self.folder = folder

    def run(self, line: str, measure: str = "seconds") -> list[float]:
        """Run a line on both sides, and give the cost on each."""
        costs = []
        for worker in self.workers:
            print(measure, line, file=worker.stdin, flush=True)
            costs.append(float(worker.stdout.readline()))
        return costs

    def values(self, expression: str) -> list:
        """The value of an expression on each side."""
        values = []
        path = self.folder / "value"
        for worker in self.workers:
            line = f"with open({str(path)!r}, 'wb') as f: pickle.dump({expression}, f)"
            print("seconds", line, file=worker.stdin, flush=True)
            worker.stdout.readline()
            values.append(pickle.loads(path.read_bytes()))
        return values

    def compare(self, name: str, lines: list[str]) -> None:
        """Print our time and peak memory as multiples of the release's."""
        self.run(lines[0])  # which imports all that is needed
        ours, theirs = np.transpose([self.run(line) for line in lines])
        our_bytes, their_bytes = self.run(lines[0], "bytes")
        print(
            f"{name:58}{np.median(ours):8.4f} s   time {np.median(ours / theirs):.2f}"
            f"   memory {our_bytes / their_bytes:.2f}",
            flush=True,
        )


@contextmanager
def both_sides() -> Iterator[Sides]:
    archive = subprocess.check_output(["git", "archive", RELEASE, "nx_ebsl"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        workers = [
            subprocess.Popen([sys.executable, "-E", "-c", _WORKER], cwd=place, **pipes)
            for place in (ROOT, folder)
        ]
        yield Sides(workers, Path(folder))
        for worker in workers:
            worker.communicate()


def reading_line(name: str, options: str = "") -> str:
    return f"ebsl.read_log({str(data_file(name))!r}, {options})"


def answers() -> None:
    """The largest difference in any b, d or u, on every public network."""
    films = "scale=(0.5, 4), kind='functional', target_prefix='film '"
    loads = {
        "Bitcoin OTC": f"log = {reading_line('soc-sign-bitcoinotc.csv')}",
        "wiki-RfA": f"log = {reading_line('wiki-rfa.csv')}",
        "FilmTrust": f"log = {reading_line('filmtrust-trust.txt')};"
        f"log.extend({reading_line('filmtrust-ratings.txt', films)})",
    }
    with both_sides() as sides:
        for name, load in loads.items():
            sides.run(f"{load}; {_BEST_RATED}")
            ask = "ebsl_functional_trust" if name == "FilmTrust" else "ebsl_reputation"
            for options in ("", "robust=True", "robust=True, seeds=best"):
                sources = "[*users[:12], ebsl.COMMUNITY]"
                rows = f"ebsl.all_pairs_{ask}(log, {sources}, {options})"
                show_difference(sides, f"{name} {options}", f"[x for _, x in {rows}]")
        for name in ("rte", "product", "sentiment"):
            votes = reading_line(f"crowd-{name}-votes.csv", "kind='functional'")
            sides.run(f"log = {votes}; record = ebsl.ebsl_track_record(log)")
            ask = "ebsl.ebsl_functional_trust(log, ebsl.COMMUNITY, robust=x)"
            rows = f"[record.things, *({ask} for x in (False, True))]"
            show_difference(sides, f"crowd-{name}", rows)


def show_difference(sides: Sides, name: str, rows: str) -> None:
    ours, theirs = sides.values(f"[row.to_numpy() for row in {rows}]")
    print(f"{name:58}{np.abs(np.subtract(ours, theirs)).max():.1e}", flush=True)


def solving() -> None:
    """One observer, all pairs and a robust verdict."""
    with both_sides() as sides:
        generated_log(million := sides.folder / "a million", 1_000_000)
        for path in (data_file("soc-sign-bitcoinotc.csv"), million):
            sides.run(f"log = ebsl.read_log({str(path)!r}); {_BEST_RATED}")
            rounds = 5 if path == million else 25
            for options in ("", "robust=True", "robust=True, seeds=best"):
                ask = f"ebsl.ebsl_reputation(log, users[{{}}], {options})"
                lines = [ask.format(i) for i in range(rounds)]
                sides.compare(f"{path.name}, one observer {options}", lines)

        sides.run(f"G = {reading_line('soc-sign-bitcoinotc.csv')}.to_networkx()")
        sides.compare("all pairs of Bitcoin OTC", ["ebsl.ebsl_reputation(G)"])
        sides.compare("one call on its graph", ["ebsl.ebsl_reputation(G, 1)"] * 25)
        sides.compare("an explanation", ["ebsl.ebsl_explain(G, 1, 3744)"] * 25)
        sides.run("small = ebsl.bridge_network()")
        line = "for _ in range(100): ebsl.ebsl_reputation(small, 1)"
        sides.compare("100 calls on the paper's network", [line] * 25)


def reading() -> None:
    """From a file to one observer's verdicts."""
    with both_sides() as sides:
        generated_log(numbers := sides.folder / "a million", 1_000_000)
        generated_log(names := sides.folder / "a million with names", 1_000_000, "u")
        otc = data_file("soc-sign-bitcoinotc.csv")
        for path, source in ((otc, 1), (numbers, 1), (names, "u1")):
            line = f"ebsl.ebsl_reputation(ebsl.read_log({str(path)!r}), {source!r})"
            sides.compare(path.name, [line] * 11)


if __name__ == "__main__":
    run({part.__name__: part for part in (answers, solving, reading)})
