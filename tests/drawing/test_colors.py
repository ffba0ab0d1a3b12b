"""The colours of opinions."""

from itertools import combinations

import numpy as np
import pytest
from pictures import DRAW, one

from nx_ebsl import Opinion, opinion_color

GREY = [[0.2126, 0.7152, 0.0722]] * 3
# Linear RGB as seen without red, without green and without blue cones.
VISIONS = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


@pytest.mark.parametrize(
    "vision",
    [
        np.eye(3),
        # Without red and without green cones: Viénot, Brettel and Mollon (1999).
        [[0.112, 0.888, 0], [0.112, 0.888, 0], [0.004, -0.004, 1]],
        [[0.293, 0.707, 0], [0.293, 0.707, 0], [-0.022, 0.022, 1]],
    ],
)
def test_belief_disbelief_conflict_ignorance_and_paper_all_differ(vision):
    opinions = (1, 0, 0), (0, 1, 0), (0.5, 0.5, 0), (0, 0, 1)
    colors = np.array([*(opinion_color(Opinion(*x)) for x in opinions), (1, 1, 1)])
    seen = np.clip(colors**2.2 @ np.transpose(vision), 0, 1) ** (1 / 2.2)
    assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 0.4


@pytest.mark.parametrize("vision", [GREY, *VISIONS])
def test_the_trusted_and_the_distrusted_garage_differ_to_every_eye(vision):
    oak, _, quick = one(DRAW["network"](), "propositions").get_facecolors()[:, :3]
    seen = np.clip(np.array([oak, quick]) ** 2.2 @ np.transpose(vision), 0, 1) ** (
        1 / 2.2
    )
    assert np.abs(seen[0] - seen[1]).max() > 0.22
