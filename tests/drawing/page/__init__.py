"""The page of `explore`, in a real browser."""

import pytest

pytest.register_assert_rewrite(f"{__name__}.browsing")
