"""Import paths of earlier releases, which pickles and programs still name."""

import sys

from .algebra import _arrays, discounting, opinion

for _name, _module in {
    "_arrays": _arrays,
    "discounting": discounting,
    "opinion": opinion,
}.items():
    sys.modules[f"{__package__}.{_name}"] = _module
    setattr(sys.modules[__package__], _name, _module)
