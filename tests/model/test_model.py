"""What a model promises beyond its answers."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from marks import any_community_view
from networks import graph, mutual

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog, Opinion, TrustModel

U = Opinion(0, 0, 1)


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


@any_community_view
def test_a_keyword_wins_and_else_the_models_rule_holds():
    G = graph([("me", "a", 1, 0), *mutual("a", "b", 1000)])
    plain, robust = (
        ebsl.ebsl_reputation(G, COMMUNITY, seeds=["me"], robust=x)
        for x in (False, True)
    )
    model = TrustModel(G, seeds=["me"])
    assert ebsl.ebsl_community_reputation(model) == plain != robust
    assert ebsl.ebsl_community_reputation(model, robust=True) == robust
    assert (
        ebsl.ebsl_reputation(model.replace(robust=True), COMMUNITY, robust=False)
        == plain
    )
    assert ebsl.ebsl_community_reputation(model, ["b"])["me"] == U
    assert ebsl.ebsl_rings(model) == ebsl.ebsl_rings(G, ["me"]) != []
    linear = model.replace(g="linear", theta=1e4)
    assert ebsl.ebsl_reputation(linear, COMMUNITY, g="belief") == plain


def test_it_cannot_be_changed_reads_a_graph_once_and_follows_a_log():
    G, log, seeds = graph([(1, 2, 6, 0)]), EvidenceLog([(1, 2, 6, 0)]), {2: 1}
    of_graph, of_log = TrustModel(G, seeds=seeds), TrustModel(log)
    with pytest.raises(AttributeError, match="replace"):
        of_graph.robust = True
    with pytest.raises(TypeError, match="did you mean robust="):
        of_graph.replace(robsut=True)
    G[1][2]["p"] = seeds[2] = 50
    log.add(1, 2, 1)
    assert ebsl.ebsl_reputation(of_graph.replace(latest=True), 1, 2).p == 6 + 1
    assert ebsl.ebsl_reputation(of_log, 1, 2).p == 6 + 1


def test_it_pickles_without_what_it_remembers():
    log = ebsl.random_market_log(seed=1)
    model = TrustModel(log, seeds={0: 1, 3: -2}, blocked=[5], half_life=("9d", None))
    size, row = len(pickle.dumps(model)), ebsl.ebsl_reputation(model, 1)
    again = pickle.loads(stored := pickle.dumps(model))
    assert len(stored) == size and repr(again) == repr(model)
    assert ebsl.ebsl_reputation(again, 1) == row and set(row.notes) == {3, 5}
    why = ebsl.ebsl_explain(model, 1, 2)
    assert repr(pickle.loads(pickle.dumps(why))) == repr(why)


def test_threads_ask_while_the_log_grows():
    log = timed([("me", "a", 2, 0), ("a", "b", 2, 0)])
    model = TrustModel(log, half_life=(None, 5))

    def work(i):
        rows = [("me", "a", 1, i), ("a", "b", 1, i), (f"new {i}", "b", 1, i)]
        log.extend(timed(rows))
        row, why = (
            ebsl.ebsl_reputation(model, "me"),
            ebsl.ebsl_explain(model, "me", "b"),
        )
        x, (part,) = row["a"].p, why
        assert (len(row), row["b"].p) == (x + 1, pytest.approx(x * x / (x + 2)))
        x = part.reported_p
        assert (len(why.unheard), why.opinion.p) == (
            x - 2,
            pytest.approx(x * x / (x + 2)),
        )

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(150)))
    assert ebsl.ebsl_reputation(model, "me", "a").p == 152
