"""The ids of a picture's parts, which a saved SVG file must not repeat."""

import io
from collections import Counter
from xml.etree import ElementTree

import pytest
from matplotlib import pyplot as plt
from pictures import EVERY_PICTURE, market


def repeated_ids(figure):
    file = io.BytesIO()
    figure.savefig(file, format="svg")
    ids = [x.get("id") for x in ElementTree.fromstring(file.getvalue()).iter()]
    return [x for x, count in Counter(ids).items() if x and count > 1]


@pytest.mark.parametrize("name", EVERY_PICTURE)
def test_no_id_repeats_in_a_figure_of_two_panels(name):
    figure, panels = plt.subplots(1, 2, figsize=(12, 5))
    for ax in panels:
        EVERY_PICTURE[name](ax=ax)
    assert repeated_ids(figure) == []


def test_the_users_own_ids_stay():
    figure = plt.figure(figsize=(12, 5))
    left, right = (x.subplots() for x in figure.subfigures(1, 2))
    mine = right.text(0, 0, "mine", gid="name")
    for ax in (left, right, right):
        market(ax=ax)
    assert mine.get_gid() == "name" and repeated_ids(figure) == []
