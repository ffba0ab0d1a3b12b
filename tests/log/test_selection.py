"""Which rows of a log count, and what those that are left out still decide."""

import io
import pickle

import pandas as pd
import pytest

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog, Opinion, TrustModel

U = Opinion(0, 0, 1)


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


def test_a_withdrawal_keeps_the_clock_and_the_roles():
    log = timed([("a", "b", 8, 0), ("a", "c", 5, 0), ("a", "c", 0, 30)])
    log.add("a", "shop", 3, kind="functional", time=1)
    log.add("a", "shop", 0, kind="functional", time=2)
    last = pickle.loads(pickle.dumps(log.latest()))
    assert len(last) == len(last.to_pandas()) == 1
    for G in (last.at(half_life=10), TrustModel(log, latest=True, half_life=10)):
        ebsl.write_evidence(G, file := io.StringIO())
        read = ebsl.read_log(io.StringIO(file.getvalue()))
        for same in (G, G.to_networkx(), read, ebsl.merge_nodes(G, {})):
            assert ebsl.ebsl_reputation(same, "a").to_dict("p") == {
                "a": 0,
                "b": 1,
                "c": 0,
            }
            assert dict(ebsl.ebsl_functional_trust(same, "a")) == {"shop": U}


@pytest.mark.parametrize(
    "call",
    [
        lambda log: log.at(half_life="9d"),
        lambda log: log.at("2024-06-01"),
        lambda log: TrustModel(log.latest(), half_life="9d"),
        lambda log: ebsl.ebsl_history(log, 0, 1, times=2),
        lambda log: ebsl.backtest(log, "sum"),
    ],
)
def test_a_faded_log_is_doubted(call):
    log = ebsl.random_market_log(20, ratings=300, seed=1).at(half_life="90d")
    with pytest.warns(UserWarning, match="faded already"):
        call(EvidenceLog(pickle.loads(pickle.dumps(log))))
