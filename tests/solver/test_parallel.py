import os
import threading
import time
import warnings

import joblib
import networkx as nx
import numpy as np
import pytest
from networks import assert_row, chain, graph
from reference import Model

import nx_ebsl as ebsl


@pytest.fixture(scope="module")
def G():
    return ebsl.random_trust_network(200, seed=1)


class Spy:
    """g = b, which counts its calls and can raise at one of them."""

    def __init__(self, raise_at=None):
        self.calls, self.raise_at = 0, raise_at

    def __call__(self, x):
        self.calls += 1
        if self.calls == self.raise_at:
            raise KeyboardInterrupt
        return x.b

    def calls_once_idle(self):
        while True:
            before = self.calls
            time.sleep(0.2)
            if self.calls == before:
                return before


@pytest.mark.parametrize(
    "solve", [ebsl.ebsl_reputation, ebsl.ebsl_functional_trust, ebsl.flow_sl_reputation]
)
def test_threads_change_nothing(G, solve):
    assert np.array_equal(solve(G).to_numpy(), solve(G, n_jobs=2).to_numpy())


def test_joblibs_configuration_is_heeded(G):
    threads = set()

    def g(x):
        threads.add(threading.get_ident())
        return x.b

    with joblib.parallel_config(n_jobs=2):
        rows = ebsl.all_pairs_ebsl_reputation(G, g=g)
    assert [source for source, _ in rows] == list(range(200))
    assert len(threads) > 1


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    "config",
    [{"backend": "loky"}, {"backend": "multiprocessing"}, {"prefer": "processes"}],
    ids=str,
)
def test_processes_work_also_inside_a_loop_over_rows(G, config):
    expected = ebsl.ebsl_reputation(G)
    with joblib.parallel_config(n_jobs=2, **config):
        for source, row in ebsl.all_pairs_ebsl_reputation(G):
            assert np.array_equal(row.p, expected[source].p)
            if source in (0, 150):
                assert np.array_equal(ebsl.ebsl_reputation(G).p, expected.p)


def test_a_preference_for_processes_is_heeded(G):
    here = os.getpid()
    with joblib.parallel_config(n_jobs=2, prefer="processes"):
        R = ebsl.ebsl_reputation(G, g=lambda x: x.b * (os.getpid() != here))
    assert np.allclose(R.p, ebsl.ebsl_reputation(G).p)


def test_a_dask_cluster_runs_a_users_own_g(G):
    distributed = pytest.importorskip("distributed")

    class Unpicklable(nx.DiGraph):
        def __reduce_ex__(self, protocol):
            raise AssertionError("workers must get arrays, not the graph")

    here = os.getpid()
    seen_here = []

    def g(x):
        if os.getpid() == here:
            seen_here.append(1)
        return x.b**2

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResourceWarning)
        with (
            distributed.LocalCluster(
                n_workers=2,
                threads_per_worker=1,
                processes=True,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
            ) as cluster,
            distributed.Client(cluster),
            joblib.parallel_config(backend="dask"),
        ):
            R = ebsl.ebsl_reputation(Unpicklable(G), g=g)
            robust = ebsl.ebsl_reputation(G, robust=True, seeds=[1, 2])
            log = ebsl.EvidenceLog(G)
            remote = joblib.Parallel()(
                joblib.delayed(ebsl.ebsl_reputation)(log, i) for i in (7, 8)
            )
            first, _ = next(ebsl.all_pairs_ebsl_reputation(G))
            with pytest.raises(nx.PowerIterationFailedConvergence, match="observer"):
                ebsl.ebsl_reputation(G, max_iter=2)
    assert robust[7] == ebsl.ebsl_reputation(G, 7, robust=True, seeds=[1, 2])
    assert remote[0] == ebsl.ebsl_reputation(log, 7)
    assert first == 0
    assert not seen_here
    assert_row(R[7], Model(G, lambda x: x[0] ** 2).reputation(7))


@pytest.mark.parametrize("n_jobs", [None, 2])
def test_a_slow_consumer_is_not_run_ahead_of_and_leaving_stops_the_work(n_jobs):
    G, spy = graph([(i, (i + 1) % 3, 5, 0) for i in range(3)]), Spy()
    rows = ebsl.all_pairs_ebsl_reputation(G, [0] * 32_000, g=spy, n_jobs=n_jobs)
    next(rows)
    waiting = spy.calls_once_idle()
    assert waiting < 100  # a block takes a few calls, and there are hundreds
    rows.close()
    assert spy.calls_once_idle() == waiting


def test_ctrl_c_stops_the_other_threads():
    spy = Spy(raise_at=50)
    with pytest.raises(KeyboardInterrupt):
        ebsl.ebsl_reputation(graph(chain(3000, 100)), g=spy, n_jobs=2)
    assert spy.calls_once_idle() < 2000  # one block would take 3000


def test_a_result_too_large_is_refused_before_any_solving():
    G, spy = nx.empty_graph(100_000), Spy()
    with pytest.raises(
        MemoryError, match=r"149.0 GiB.*4.0 GiB.*all_pairs_ebsl_reputation"
    ):
        ebsl.ebsl_reputation(G, g=spy)
    assert spy.calls == 0
    assert len(ebsl.ebsl_reputation(nx.empty_graph(3), max_memory=144)) == 3
    with pytest.raises(MemoryError, match="144 bytes"):
        ebsl.ebsl_reputation(nx.empty_graph(3), max_memory=143)


def test_progress(G, capsys):
    ebsl.ebsl_reputation(G)
    assert capsys.readouterr() == ("", "")
    ebsl.ebsl_reputation(G, progress=True)
    assert "200/200" in capsys.readouterr().err
