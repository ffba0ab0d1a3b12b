"""A model keeps its own ratings and settings, whatever happens to the originals."""

import pickle
import threading
from datetime import datetime, timedelta, timezone, tzinfo
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import nx_ebsl as ebsl
from nx_ebsl import TrustModel


@pytest.mark.parametrize(
    ("value", "evidence", "change"),
    [
        ([4, 0], None, lambda x: x.__setitem__(0, 99)),
        (np.array([4.0, 0.0]), None, lambda x: x.fill(99)),
        ({"good": [4]}, lambda u, v, d: (d["evidence"]["good"][0], 0), dict.clear),
        (
            SimpleNamespace(good=4),
            lambda u, v, d: (d["evidence"].good, 0),
            lambda x: setattr(x, "good", 99),
        ),
    ],
)
def test_a_change_inside_an_edge_attribute_does_not_show(value, evidence, change):
    G = nx.DiGraph()
    G.add_edge("a", "b", evidence=value)
    model = TrustModel(G, evidence=evidence)
    change(value)
    models = [model, model.replace(latest=True), model.what_if()]
    if evidence is None:
        models.append(pickle.loads(pickle.dumps(model)))
    for each in models:
        assert ebsl.ebsl_reputation(each, "a", "b").p == 4


def test_an_attribute_that_cannot_be_copied_is_no_obstacle():
    G = nx.DiGraph()
    G.add_edge("a", "b", p=4, lock=threading.Lock())
    assert ebsl.ebsl_reputation(TrustModel(G), "a", "b").p == 4


@pytest.mark.parametrize(
    "again",
    [
        lambda m: m.replace(seeds=m.seeds),
        lambda m: m.replace(seeds=dict(m.seeds)),
        lambda m: m.replace(seeds=pickle.loads(pickle.dumps(m)).seeds),
    ],
)
def test_a_models_own_seeds_give_the_same_answers(again):
    measured = ebsl.ebsl_reputation(ebsl.from_ratings([("me", "bo", 0, 2)]), "me")
    G = ebsl.from_ratings([("me", "bo", 4, 0), ("bo", "cy", 8, 0)])
    # bo is no cheat, so 4 good, 2 bad and c = 2 give him the weight one half.
    row = ebsl.ebsl_reputation(again(TrustModel(G, seeds=measured)), "me")
    assert row["cy"].p == 4 and not row.notes
    assert (
        ebsl.ebsl_reputation(again(TrustModel(G, seeds={"bo": -2})), "me")["cy"].p == 0
    )


@pytest.mark.parametrize(
    "timed", [{"half_life": "30d"}, {"latest": True}, {"until": "2024-06-01"}]
)
def test_only_questions_that_need_times_fail_without_them(timed):
    log = ebsl.EvidenceLog([("a", "b", -4, "2024-01-01")])
    model = TrustModel(log, **timed)
    log.add("a", "c", 6)
    off = {name: False if name == "latest" else None for name in timed}
    for each in (model, model.replace(c=3), pickle.loads(pickle.dumps(model))):
        assert repr(each).startswith("<TrustModel of 3 users")
        assert ebsl.ebsl_reputation(each.replace(**off), "a", "c").p == 6
        assert ebsl.ebsl_reputation(each, "a", "c", **off).p == 6
        with pytest.raises(ValueError, match="1 of 2 ratings have no time"):
            ebsl.ebsl_reputation(each, "a", "c")
    if "until" not in timed:
        assert model.users == ["a", "b", "c"]
    with pytest.raises(ValueError, match="no time"):
        model.replace(half_life="1d")
    with pytest.raises(nx.NodeNotFound):
        model.replace(seeds=["nobody"])


class Berlin(tzinfo):
    """Its offset in the hour that came twice on 2024-10-27."""

    def utcoffset(self, moment):
        return timedelta(hours=1 if moment.fold else 2)

    def dst(self, moment):
        return None


def test_the_two_times_of_a_repeated_hour_get_two_answers():
    log = ebsl.EvidenceLog()
    log.add("a", "b", 1, time=datetime(2024, 10, 27, 0, 0, tzinfo=timezone.utc))
    log.add("a", "b", 2, time=datetime(2024, 10, 27, 1, 0, tzinfo=timezone.utc))
    model = TrustModel(log)
    first = datetime(2024, 10, 27, 2, 30, tzinfo=Berlin())
    found = [
        ebsl.ebsl_reputation(model, "a", "b", until=first.replace(fold=fold)).p
        for fold in (0, 1)
    ]
    assert found == [1, 3]


def test_notes_are_about_the_ratings_that_count():
    log = ebsl.EvidenceLog()
    for year, topic in (("2004", "cars"), ("2006", "food")):
        log.add("a", "b", 1, time=f"{year}-01-01", topic=topic)
        log.add("b", "c", 1, time=f"{year}-01-01", topic=topic)
    assert "2 pairs repeat" in TrustModel(log).notes()[1]
    assert len(TrustModel(log, until="2005-01-01").notes()) == 1
    assert len(TrustModel(log, topic="cars").notes()) == 1


@pytest.mark.parametrize(
    "summed",
    [
        lambda log: TrustModel(log).to_networkx(),
        lambda log: ebsl.merge_nodes(log, {"cy": "others"}),
    ],
)
def test_a_graph_of_sums_says_so_when_the_latest_is_asked_for(summed):
    log = ebsl.EvidenceLog([("ann", "bo", 8), ("ann", "bo", -2), ("bo", "cy", 1)])
    with pytest.warns(UserWarning, match="has summed the repeated ratings"):
        ebsl.ebsl_reputation(summed(log), "ann", latest=True)
