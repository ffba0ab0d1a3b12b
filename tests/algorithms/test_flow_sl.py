"""The recursion with classic discounting."""

import pytest
import reference as ref
from hypothesis import given
from hypothesis import strategies as st
from networks import assert_row, chain, graph, trust_networks

import nx_ebsl as ebsl


@pytest.mark.filterwarnings("ignore:no edge is functional")
@given(trust_networks(), st.sampled_from([2, 7]))
def test_flow_sl_agrees_with_the_reference(G, c):
    model = ref.Model(G, "otimes", c)
    assert_row(ebsl.flow_sl_reputation(G, 0, c=c), model.reputation(0))
    assert_row(ebsl.flow_sl_functional_trust(G, 0, c=c), model.functional_trust(0))


def test_flow_sl_with_huge_evidence():
    """Two edges of (e, 0) in a row keep e² / (2e + 2), although beliefs round to 1."""
    assert ebsl.flow_sl_reputation(graph(chain(2, 1e18)), 0, 2).p == pytest.approx(5e17)
