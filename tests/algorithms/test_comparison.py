"""The paper's six methods, side by side."""

import pytest
from networks import close

import nx_ebsl as ebsl

PAPER = {
    "flow_based": [0.4009, 0.3915, 0.5007],
    "flow_sl": [(0.06469, 0.58225), (0.00728, 0.65496), (2763.70289, 0)],
    "sl_canonical": [(0.03158, 0.28423), (0.00354, 0.31878), (1999.16016, 0)],
    "ebsl_belief": [(4.16527, 37.48744), (4.16527, 374.87442), (9998.0002, 0)],
    "ebsl_sqrt_belief": [(6.45443, 58.08990), (6.45443, 580.89903), (9999.0001, 0)],
    "ebsl_linear": [(0.00013, 0.00113), (0.00013, 0.01125), (781.25, 0)],
}


@pytest.mark.parametrize("case", range(3))
def test_all_cells_of_the_papers_comparison(case):
    G = ebsl.bridge_network(f"C{case + 1}")
    separately = [
        ebsl.flow_reputation(G, alpha=1)["P"],
        ebsl.flow_sl_functional_trust(G, 1, "P"),
        ebsl.sl_trust(G, 1, "P"),
        *(
            ebsl.ebsl_functional_trust(G, 1, "P", g=g)
            for g in ("belief", "sqrt_belief", "linear")
        ),
    ]
    result = ebsl.compare_methods(G, 1, "P")
    assert list(result.items()) == list(zip(PAPER, separately, strict=True))
    assert result["flow_based"] == pytest.approx(PAPER["flow_based"][case], abs=5e-5)
    for method in list(PAPER)[1:]:
        assert (result[method].p, result[method].n) == close(PAPER[method][case], 6e-6)


def test_a_method_that_cannot_answer_says_why():
    result = ebsl.compare_methods(ebsl.bridge_network(), 1, "P", theta=1)
    assert result["ebsl_linear"] is None
    assert "too small" in str(result).splitlines()[-1]
    frame = result.to_pandas()
    assert "too small" in frame.note["ebsl_linear"]
    x = ebsl.ebsl_functional_trust(ebsl.bridge_network(), 1, "P")
    assert frame.p["ebsl_belief"] == x.p  # the other methods still answer
