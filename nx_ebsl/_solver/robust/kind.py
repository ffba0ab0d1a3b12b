"""One kind of trust, as the robust rule needs it."""

from dataclasses import dataclass

from ...evidence._witnesses import Witnesses
from ..equations import System


@dataclass(frozen=True, eq=False)  # so that it can be the key of a dict
class TrustKind:
    """Either the referrals or the ratings of things, with those who give them."""

    witnesses: Witnesses
    #: The step from the flow to the relay-limited weights of these witnesses.
    system: System
    is_functional: bool
