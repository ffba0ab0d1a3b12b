"""What a model remembers, and how much."""

import pytest

import nx_ebsl as ebsl
from nx_ebsl import TrustModel
from nx_ebsl._solver import settling
from nx_ebsl.model import _cache


@pytest.fixture
def solves(monkeypatch):
    calls, settle = [], settling.settle
    monkeypatch.setattr(settling, "settle", lambda *x: calls.append(1) or settle(*x))
    return calls


@pytest.mark.parametrize("robust", [False, True])
def test_a_further_question_needs_no_new_solve(robust, solves):
    model = TrustModel(ebsl.market_network(), seeds=["ben"], robust=robust)
    ebsl.ebsl_reputation(model, "ada", "cleo")
    solves.clear()
    for target in model.users + model.propositions:
        ebsl.ebsl_explain(model, "ada", target).to_dict()
    ebsl.ebsl_functional_trust(model.replace(c=3).replace(c=2), "ada")
    ebsl.draw_trust_network(model, source="ada", target="gus")
    assert not solves


def test_the_memory_is_limited_and_all_pairs_pass_it_by(monkeypatch):
    monkeypatch.setattr(_cache, "LIMIT", 30_000)
    weighed = []
    G = ebsl.random_trust_network(20, seed=1)
    model = TrustModel(G, g=lambda x: weighed.append(x) or x.b)
    for source in range(20):
        ebsl.ebsl_reputation(model, source)
    ebsl.ebsl_reputation(model)
    weighed.clear()
    ebsl.ebsl_reputation(model, 18)
    assert not weighed
    ebsl.ebsl_reputation(model, 0)
    assert weighed
