import inspect
import pydoc

import pytest

import nx_ebsl as ebsl

FUNCTIONS = [x for x in map(vars(ebsl).get, ebsl.__all__) if hasattr(x, "__wrapped__")]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_help_lists_every_shared_option(function):
    text = pydoc.render_doc(function, renderer=pydoc.plaintext)
    own = inspect.signature(function.__wrapped__).parameters
    shared = inspect.signature(function).parameters.keys() - own.keys()
    assert shared and all(f"{x}=" in text and f" {x} : " in text for x in shared)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_an_unknown_keyword_suggests_the_right_one(function):
    slips = {
        "weight": "evidence",
        "evidense": "evidence",
        "usecols": "columns",
        "fontsize": "font_size",
    }
    slips = {
        k: v for k, v in slips.items() if v in inspect.signature(function).parameters
    }
    assert slips
    for word, right in slips.items():
        with pytest.raises(TypeError, match=f"{function.__name__}.*{word}.*{right}="):
            function(ebsl.loop_network(), **{word: "x"})


@pytest.mark.parametrize("word", ["g", "relay_limit", "classic"])
def test_an_option_of_another_function_is_refused(word):
    with pytest.raises(TypeError, match=repr(word)):
        ebsl.flow_sl_reputation(ebsl.loop_network(), **{word: 0.5})
