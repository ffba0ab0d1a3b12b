"""How an explanation prints, and when it builds its paths."""

import dataclasses
import pickle

from networks import chain, graph

import nx_ebsl as ebsl


def test_the_total_is_of_all_rows():
    why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
    (total,) = (x.split() for x in repr(why).splitlines() if x.startswith("total"))
    assert total[1:3] == ["101.000", "19.000"]


def test_text_says_blocked_and_the_numbers_stay():
    log = ebsl.EvidenceLog([("me", "ann", 6), ("ann", "sam", -700)])
    votes = ebsl.EvidenceLog([("ann", "sam", -700)], kind="functional")
    settings = {"blocked": ["sam"]}
    row = ebsl.ebsl_reputation(log, "me", **settings)
    why = ebsl.ebsl_explain(log, "me", "sam", **settings)
    texts = [
        repr(why),
        why._repr_html_(),
        repr(pickle.loads(pickle.dumps(why))),
        row._repr_html_(),
        ebsl.ebsl_reputation(log, **settings)["me"]._repr_html_(),
        ebsl.ebsl_reputation(log, target="sam", **settings)._repr_html_(),
        repr(row.changes_from(ebsl.ebsl_reputation(log, "me"))),
    ]
    for text in texts:
        assert "blocked" in text and "100000" not in text and "100700" not in text
    assert row["sam"].n == why.to_dict()["records"][0]["n"] == 100_000
    by_record = repr(ebsl.ebsl_track_record(votes, **settings).explain("sam"))
    assert "blocked" in by_record and "100000" not in by_record


def test_a_long_path_is_built_when_it_is_read():
    G = graph(chain(60, 100) + [(i, "shop", 1, 0, "functional") for i in range(61)])
    why = ebsl.ebsl_explain(G, 0, "shop")
    by_witness = {x.witness: x for x in why}
    assert "path" not in vars(by_witness[60])
    for witness, report in by_witness.items():
        assert report.path == list(range(witness + 1))
    last = by_witness[60]
    assert pickle.loads(pickle.dumps(last)) == last == dataclasses.replace(last)
    assert last.to_dict()["path"] == dataclasses.asdict(last)["path"] == last.path
    assert sorted(map(len, why.to_pandas().path)) == list(range(1, 62))
