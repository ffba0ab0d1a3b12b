"""--rings: groups that praise themselves."""

from argparse import Namespace
from collections.abc import Iterator

from ...algorithms.rings import ebsl_rings
from ...drawing.network import draw_ring
from .base import ORDER_FLAGS, Answer

_COLUMNS = ("ring", "score", "inner", "outer", "role", "node", "accepted", "first_seen")


class RingsAnswer(Answer):
    """The rings, best first, and a picture of the first."""

    flag = "rings"
    help = (
        "list rings: groups whose members praise each other far more than trusted "
        "outsiders do; with --target, only that node's ring"
    )
    ignores = ORDER_FLAGS | {"trust"}
    implies_robust = True

    @classmethod
    def mistakes(cls, args: Namespace) -> Iterator[str]:
        if args.source is not None or args.robust is False:
            yield (
                "--rings is a separate question, and always uses the community's "
                "robust view"
            )

    def answer(self) -> None:
        model = self.question.model
        target = self.question.target
        rings = ebsl_rings(model)
        if target is not None:
            rings[:] = [ring for ring in rings if target in ring.members]
        if rings:
            self.begin(draw_ring, model, rings[0])
        elif self.args.plot:
            raise ValueError("there is no ring to draw")
        else:
            self.say_notes()
        self.write_top(rings, _COLUMNS)
