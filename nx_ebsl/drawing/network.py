"""Pictures of trust networks. Each has a file of its own."""

from ._canonical_form import draw_canonical_form
from ._ring import draw_ring
from ._trust_network import draw_trust_network

__all__ = ["draw_canonical_form", "draw_ring", "draw_trust_network"]
