"""A history as a line."""

from datetime import date

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY


def test_the_seller_who_turns_bad():
    log = ebsl.random_market_log(seed=1)
    assert log.to_pandas().equals(ebsl.random_market_log(seed=1).to_pandas())
    ax = ebsl.draw_history(
        log,
        COMMUNITY,
        [3, 1],
        times=["2024-03-01", "2024-12-31"],
        half_life="90d",
        robust=True,
        seeds=[0, 1, 2],
    )
    (before, after), steady = (
        x.get_ydata() for x in ax.lines if x.get_gid() == "expectation"
    )
    assert before > 0.8 > 0.3 > after and min(steady) > 0.8
    assert (
        len(ax.collections) == 2
        and ax.get_xlim()[0] == (date(2024, 3, 1) - date(1970, 1, 1)).days
    )
