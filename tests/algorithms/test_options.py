import inspect
import pydoc
import re

import pytest

import nx_ebsl as ebsl

FUNCTIONS = [x for x in map(vars(ebsl).get, ebsl.__all__) if hasattr(x, "__wrapped__")]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_help_lists_every_option_and_leads_to_its_description(function):
    text = pydoc.render_doc(function, renderer=pydoc.plaintext)
    homes = ebsl.TrustModel, ebsl.read_log, ebsl.draw_trust_network
    text += "".join(x.__doc__ for x in homes if f"`{x.__name__}`" in text)
    described = ", ".join(re.findall(r"(?m)^ *([\w, ]+) : ", text)).split(", ")
    assert set(inspect.signature(function).parameters) <= set(described)
    assert "{options}" not in inspect.getsource(function)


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
