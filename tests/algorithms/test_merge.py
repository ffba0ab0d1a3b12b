"""Groups of nodes as one node each."""

import pytest
from networks import evidence_of, graph

import nx_ebsl as ebsl


def test_merge_nodes():
    G = graph(
        [
            (1, 2, 9, 9),
            (1, 3, 1, 2),
            (2, 4, 3, 4),
            (2, 3, 5, 0, "functional"),
            (4, "x", 1, 0),
        ]
    )
    H = ebsl.merge_nodes(G, [{1, 2}, {3, 4}])
    assert list(H) == [0, 1, "x"]
    assert evidence_of(H) == {
        (0, 1, "referral"): (4, 6),
        (0, 1, "functional"): (5, 0),
        (1, "x", "referral"): (1, 0),
    }
    for groups, message in [
        ([{1, 2}, {2, 3}], "in groups 0 and 1"),
        ([{2}, {3}], "a group has that name"),
        ({"a": [1, 2]}, "name of its group"),
    ]:
        with pytest.raises(ValueError, match=message):
            ebsl.merge_nodes(G, groups)
