"""Run numpydoc's validation on every public function, class, method and property."""

import inspect
import re
import sys

from numpydoc.validate import validate

import nx_ebsl

# Our summaries start on the line of the quotes, and a plain one needs no second part.
STYLE = {"GL01", "ES01"}
# Users make only these classes. The others are results, which list their attributes
# and not the parameters of their constructors (PR01).
MADE_BY_USERS = {"Opinion", "MultinomialOpinion", "EvidenceLog", "TrustModel"}
# These describe the keywords that others share with them.
DESCRIBE_SHARED = {"read_log"}
DRAWING_KEYWORDS = set(inspect.signature(nx_ebsl.draw_trust_network).parameters)


def public_names():
    """Each name, with the checks that do not apply to it."""
    for name in nx_ebsl.__all__:
        value = getattr(nx_ebsl, name)
        if inspect.isfunction(value):
            yield name, STYLE
        elif inspect.isclass(value):
            yield name, STYLE if name in MADE_BY_USERS else STYLE | {"PR01"}
            for key, member in inspect.getmembers(value):
                function = getattr(member, "fget", member)
                ours = str(getattr(function, "__module__", "")).startswith("nx_ebsl")
                if ours and callable(function) and not key.startswith("_"):
                    yield f"{name}.{key}", STYLE


def is_fault(name, code, message):
    """`draw_trust_network` describes some of the keywords that its `**options` take."""
    if (name, code) != ("draw_trust_network", "PR02"):
        return True
    return not set(re.findall("'(.+?)'", message)) <= DRAWING_KEYWORDS


if __name__ == "__main__":
    # Shared keywords are described once, so compare with the signatures in the source.
    owners = nx_ebsl, nx_ebsl.EvidenceLog, nx_ebsl.TrustModel
    for x in (member for owner in owners for member in vars(owner).values()):
        if inspect.isfunction(x) and x.__name__ not in DESCRIBE_SHARED:
            vars(x).pop("__signature__", None)
    faults = [
        f"{name}: {code} {message}"
        for name, skipped in public_names()
        for code, message in validate(f"nx_ebsl.{name}")["errors"]
        if code not in skipped and is_fault(name, code, message)
    ]
    sys.exit("\n".join(faults) or 0)
