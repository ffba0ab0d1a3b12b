"""draw_influence: the changes as bars to either side of the verdict."""

from itertools import combinations

import pytest
from edited_rows import WARNING
from matplotlib import pyplot as plt
from pictures import MARKET, ODD, artists, names, one

import nx_ebsl as ebsl

LOG = ebsl.EvidenceLog(WARNING)


def test_each_bar_runs_from_the_verdict_to_the_expectation_without_it():
    ax = ebsl.draw_influence(LOG, "me", "dev", k=4)
    assert names(ax) == ["me → ana", "ana → cat", "cat → dev", "me → dev"]
    bars = artists(ax, "bar")
    assert [bar.get_x() for bar in bars] == pytest.approx([0.1273] * 4, abs=5e-5)
    ends = [bar.get_x() + bar.get_width() for bar in bars]
    assert ends == pytest.approx([0.75, 0.75, 0.75, 0.0464], abs=5e-5)
    assert bars[0].get_facecolor() != bars[3].get_facecolor()
    assert [x.get_text() for x in artists(ax, "change")][2:] == ["+0.623", "−0.081"]
    assert one(ax, "half").get_xdata()[0] == 0.5
    assert all(0 <= tick <= 1 for tick in ax.get_xticks())


def test_it_takes_the_result_but_no_second_question():
    influence = ebsl.ebsl_influence(LOG, "me", "dev", by="node")
    ax = ebsl.draw_influence(influence, k=2, labels={"ana": "Ana"})
    assert names(ax) == ["Ana", "cat"]
    for again in ({"source": "me"}, {"by": "node"}, {"robust": True}):
        with pytest.raises(ValueError, match="has no meaning"):
            ebsl.draw_influence(influence, **again)
    with pytest.raises(TypeError, match="needs a source and a target"):
        ebsl.draw_influence(LOG, "me")
    with pytest.raises(ValueError, match="k must be"):
        ebsl.draw_influence(influence, k=0)


def test_a_models_settings_count():
    model = ebsl.TrustModel(LOG, cutoff=2, robust=True)
    ax = ebsl.draw_influence(model, "me", "dev", k=1)
    assert names(ax) == ["me → dev"] and "robust" in ax.get_title()


def test_titles():
    assert (
        "Trust in dev: expectation 0.127"
        in ebsl.draw_influence(LOG, "me", "dev").get_title()
    )
    assert ebsl.draw_influence(LOG, "me", "dev", title="Mine").get_title() == "Mine"
    assert ebsl.draw_influence(LOG, "me", "dev", title="").get_title() == ""
    _, ax = plt.subplots()
    ax.set_title("Set before")
    assert ebsl.draw_influence(LOG, "me", "dev", ax=ax).get_title() == "Set before"


def test_it_says_when_not_everything_was_tried():
    G = ebsl.random_trust_network(40, referrals=120, propositions=0, seed=1)
    assert "of 120" in ebsl.draw_influence(G, 0, 1, exhaustive=False).get_xlabel()


def test_pictures_with_no_bars():
    ax = ebsl.draw_influence(LOG, "me", "dev", blocked=["dev"])
    assert not artists(ax, "bar") and "blocked" in ax.get_title()
    ax = ebsl.draw_influence(ebsl.from_ratings([(0, 1, 3, 0)]), 0, 1, by="node")
    assert not artists(ax, "bar") and "nothing to remove" in ax.get_xlabel()


def long_names():
    ends = ["me", *ODD]
    G = ebsl.from_ratings([(u, v, 5, 1) for u, v in combinations(ends, 2)])
    return ebsl.ebsl_influence(G, "me", ODD[-1])


@pytest.mark.parametrize("layout", ["constrained", "tight", None])
@pytest.mark.parametrize(
    ("inches", "grid", "font_size"),
    [((3.4, 2.6), 1, None), ((6.4, 4.8), 2, None), ((12.8, 7.2), 1, 24)],
)
def test_no_text_is_clipped_or_meets_other_text_or_a_bar(
    layout, inches, grid, font_size
):
    figure, axes = plt.subplots(
        grid, grid, figsize=inches, layout=layout, squeeze=False
    )
    results = [long_names(), ebsl.ebsl_influence(MARKET, "ada", "Quick Fix")] * 2
    for ax, influence in zip(axes.flat, results, strict=False):
        ebsl.draw_influence(influence, ax=ax, font_size=font_size)

    figure.canvas.draw()
    texts = []
    bars = []
    for ax in axes.flat:
        texts += [ax.title, ax.xaxis.label, *ax.texts, *ax.get_xticklabels()]
        bars += [bar.get_window_extent() for bar in ax.containers[0]]
    boxes = [text.get_window_extent().padded(-0.5) for text in texts]
    for box in boxes:
        assert figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1)
        assert not box.count_overlaps(bars)
    for (a, first), (b, second) in combinations(zip(texts, boxes, strict=True), 2):
        assert not first.overlaps(second), (a, b)


def test_low_axes_get_the_first_bars_and_say_so():
    _, ax = plt.subplots(figsize=(5, 1.6), layout="constrained")
    ebsl.draw_influence(MARKET, "ada", "Quick Fix", ax=ax)
    shown = len(names(ax))
    assert 1 <= shown < 10 and f"first {shown} of 10" in ax.get_xlabel()
