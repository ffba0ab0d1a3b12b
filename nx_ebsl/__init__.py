"""Evidence-Based Subjective Logic for NetworkX.

How far can I trust this node, and how sure is that? Start with `ebsl_reputation`,
`ebsl_functional_trust` and `draw_trust_network`.
"""

# As in NetworkX, a name is public if its module lists it in `__all__`. A test holds the
# result to the list in docs/reference.rst, so none becomes public by accident.
# ruff: noqa: F403

import inspect as _inspect
import typing as _typing

from . import _released  # noqa: F401
from ._common.version import __version__ as __version__
from .algebra.discounting import *
from .algebra.opinion import *
from .algorithms.backtest import *
from .algorithms.canonical import *
from .algorithms.community import *
from .algorithms.compare import *
from .algorithms.ebsl import *
from .algorithms.explain import *
from .algorithms.flow import *
from .algorithms.flow_sl import *
from .algorithms.history import *
from .algorithms.merge import *
from .algorithms.prediction import *
from .algorithms.rings import *
from .algorithms.subjective import *
from .algorithms.track_record import *
from .drawing.animation import *
from .drawing.beta import *
from .drawing.calibration import *
from .drawing.colors import *
from .drawing.convergence import *
from .drawing.explanation import *
from .drawing.history import *
from .drawing.layout import *
from .drawing.matrix import *
from .drawing.network import *
from .drawing.page import *
from .drawing.triangle import *
from .evidence.community import *
from .generators import *
from .log import *
from .model import *
from .readwrite.examples import *
from .readwrite.ratings import *
from .readwrite.writer import *
from .results import *
from .results.backtest import Backtest as Backtest
from .results.changes import *
from .results.history import History as History
from .results.rings import *
from .results.track_record import *

if not _typing.TYPE_CHECKING:  # type checkers follow the imports above instead
    __all__ = sorted(
        name
        for name, value in globals().items()
        if not (name.startswith("_") or _inspect.ismodule(value))
    )
