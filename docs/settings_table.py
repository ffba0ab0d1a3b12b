"""The manual's table of which function takes which settings: python settings_table.py

It is made from the functions themselves, and a test holds `api.md` to it.
"""

import inspect
from collections import defaultdict

import nx_ebsl as ebsl

SETTINGS = list(inspect.signature(ebsl.TrustModel).parameters)[1:]


def table() -> str:
    """A row for each group of functions that refuse and leave out the same settings."""
    groups = defaultdict(list)
    for name in ebsl.__all__:
        function = getattr(ebsl, name)
        refused = getattr(function, "_refused_settings", None)
        if refused is None:  # it takes no model
            continue
        taken = inspect.signature(function).parameters
        unused = [x for x in SETTINGS if x not in taken and x not in refused]
        key = listed([x for x in SETTINGS if x in refused]), listed(unused)
        groups[key].append(name)

    lines = ["| Functions | Refuse | Do not use |", "|---|---|---|"]
    for key in sorted(groups, key=lambda key: len("".join(key))):
        lines.append(f"| {listed(groups[key])} | {key[0]} | {key[1]} |")
    return "\n".join(lines)


def listed(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


if __name__ == "__main__":
    print(table())
