"""What an error suggests to a caller who is nearly right."""

import networkx as nx
import pytest
from pictures import MARKET

import nx_ebsl as ebsl


def test_a_node_of_the_other_kind():
    for row in (
        ebsl.ebsl_reputation(MARKET, "ada"),
        ebsl.ebsl_reputation(MARKET)["ada"],
    ):
        with pytest.raises(
            KeyError, match="only a proposition; use ebsl_functional_trust"
        ):
            row["Quick Fix"]
        assert row.get("Quick Fix") is None
    with pytest.raises(KeyError, match="use ebsl_reputation"):
        ebsl.ebsl_functional_trust(MARKET, "ada")["ben"]


def test_suggestions():
    with pytest.raises(nx.NodeNotFound, match=r"did you mean 'ada'\?$"):
        ebsl.ebsl_reputation(MARKET, "Ada")
    with pytest.raises(
        TypeError, match=r"call its \.ranked\(k, by=\.\.\., worst=True\)$"
    ):
        ebsl.ebsl_community_reputation(MARKET, worst=True)
