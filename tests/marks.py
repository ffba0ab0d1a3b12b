"""Marks for tests that are about something else than the warnings which they meet."""

import pytest

#: The test asks for the community's view where it hears few, or with no rule chosen.
#: `model/test_community_warnings.py` tests those two warnings.
any_community_view = pytest.mark.filterwarnings(
    "ignore::nx_ebsl._common.errors.NarrowViewWarning",
    "ignore::nx_ebsl._common.errors.UnchosenRuleWarning",
)
