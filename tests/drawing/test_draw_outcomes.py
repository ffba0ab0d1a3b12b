"""Opinions with more than two outcomes, as bars."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib import pyplot as plt
from pictures import ODD, key
from pytest import approx

import nx_ebsl as ebsl

of = ebsl.MultinomialOpinion.from_evidence
SPLIT = of({1: 0.5, 5: 0.75}, range(1, 6))


def market(scale=(1, 5)):
    log = ebsl.EvidenceLog([("me", "ann", 6), ("me", "bo", 2), ("me", "troll", -6)])
    reviews = [("ann", "split", 5), ("bo", "split", 1), ("troll", "split", 1)]
    reviews += [("ann", "mild", 3), ("bo", "mild", 3)]
    log.extend(reviews, scale=scale, kind="functional", outcomes=True)
    return log


def widths(ax):
    return [[bar.get_width() for bar in bars] for bars in ax.containers]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_the_bars_are_belief_and_expectation_with_intervals():
    ax = ebsl.draw_outcomes(SPLIT)
    assert texts(ax) == list("54321") and ax.get_title() == ""
    expectation, belief = widths(ax)
    assert expectation == approx([0.3538, 0.1231, 0.1231, 0.1231, 0.2769], abs=5e-5)
    assert belief == approx([0.75 / 3.25, 0, 0, 0, 0.5 / 3.25])
    assert ax.collections[0].get_segments()[0][:, 0] == approx([0.02, 0.8431], abs=5e-5)


def test_a_network_shows_what_was_not_accepted():
    ax = ebsl.draw_outcomes(market(), "me", "split")
    not_accepted, _, belief = widths(ax)
    assert not_accepted == approx([0.25 / 3, 1.5 / 3])
    assert belief == approx([0.75 / 3.25, 0, 0, 0, 0.5 / 3.25])
    assert {"0.75 of 1", "0.5 of 2"} <= set(texts(ax))
    assert "as me sees it" in ax.get_title()
    assert ebsl.draw_outcomes(market(), "me", title="Mine").get_title() == "Mine"


def test_several_opinions_in_every_form():
    model = ebsl.TrustModel(market(scale=(5, 1)), c=4)
    row = ebsl.ebsl_outcomes(model, "me")
    for given in (
        (model, "me"),
        (model, "me", list(row)),
        (row,),
        (row.ranked()[::-1],),
    ):
        ax = ebsl.draw_outcomes(*given, labels={"mild": "Mild"})
        # With c = 4, the weights are 6/10 and 2/6, and u is 4 / (4 + their sum).
        assert "Mild: mean 3, uncertainty 0.81" in list(key(ax))[:2]
    assert texts(ebsl.draw_outcomes(row)) == list("12345")
    assert len(widths(ebsl.draw_outcomes(row.values()))) == 4


@pytest.mark.parametrize("parse_math", [False, True])
def test_outcomes_stay_text(parse_math):
    opinion = of(dict.fromkeys([*ODD, "$a$" * 40, "_x\n"], 1))
    ax = ebsl.draw_outcomes(opinion, parse_math=parse_math, labels={"a$b$": "a node"})
    ax.figure.canvas.draw()
    assert texts(ax)[1] == (r"a\$b\$" if parse_math else "a$b$")
    assert texts(ax)[-1] == r"_x\n"


@pytest.mark.parametrize(
    "given",
    [
        (market(), "me"),
        ({ODD[-1] * 2: of(dict.fromkeys(ODD, 3))},),
        (of(dict.fromkeys(range(101), 1)),),
    ],
)
def test_all_text_fits_a_small_panel(given):
    _, axes = plt.subplots(2, 2, figsize=(6.8, 5))
    ax = ebsl.draw_outcomes(*given, ax=axes[0, 0])
    ax.figure.canvas.draw()
    boxes = [x.get_window_extent() for x in [*ax.texts, ax.get_legend()]]
    for box in boxes:
        assert ax.bbox.x0 - 1 <= box.x0 and box.x1 <= ax.bbox.x1 + 1
    assert not any(x.overlaps(y) for x, y in combinations(boxes, 2))


def test_of_many_texts_the_likeliest_are_drawn():
    ax = ebsl.draw_outcomes(of({f"c{i}": i for i in range(60)}))
    assert texts(ax) == [f"c{i}" for i in np.arange(59, 34, -1)]
    assert "25 of 60" in ax.get_xlabel()


@pytest.mark.parametrize(
    ("given", "options", "error", "message"),
    [
        ([], {}, ValueError, "1 to 6"),
        ([SPLIT] * 7, {}, ValueError, "1 to 6"),
        ([SPLIT, of({1: 1, 6: 1})], {}, ValueError, "only another has 6"),
        (SPLIT, {"robust": True}, ValueError, "robust has no meaning"),
        (SPLIT, {"level": 95}, ValueError, "level"),
        (ebsl.Opinion(0, 0, 1), {}, TypeError, "draw_beta"),
        (market(), {}, TypeError, "needs a source"),
    ],
)
def test_bad_input_opens_no_figure(given, options, error, message):
    with pytest.raises(error, match=message):
        ebsl.draw_outcomes(given, **options)
    assert not plt.get_fignums()
