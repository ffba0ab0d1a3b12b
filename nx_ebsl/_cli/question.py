"""What the flags ask about: a model, an observer, a target and a kind of trust."""

import inspect
from argparse import Namespace
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Any

from .._common.types import Node
from ..algorithms.ebsl import ebsl_functional_trust, ebsl_reputation
from ..algorithms.track_record import ebsl_track_record
from ..drawing.network import draw_trust_network
from ..evidence.community import COMMUNITY
from ..log import EvidenceLog
from ..model import TrustModel
from ..results.track_record import TrackRecord
from .edits import read_edits
from .lists import read_blocked, read_known, read_seeds, read_sources

#: The function for each kind of trust.
ASK = {"referral": ebsl_reputation, "functional": ebsl_functional_trust}
#: The settings that are flags. The reader takes --evidence and --kind for itself.
_SETTINGS = inspect.signature(TrustModel).parameters.keys() - {"G", "evidence", "kind"}
#: Past this many nodes, a picture shows only the table's first rows and their raters.
_PLOT_NODES = 30
_PLOT_ROWS = 8
TRACK_RECORD = "the raters' track record"


def has_observer(args: Namespace) -> bool:
    """Whether the flags name one observer."""
    return args.source is not None or args.community


def is_by_record(args: Namespace) -> bool:
    """Whether the track record is itself the answer, as it is with no observer."""
    return args.track_record and not has_observer(args)


def _by_name(nodes: Iterable[Node]) -> dict[str, Node]:
    """The nodes by their text. Of two with the same text, the first wins."""
    found: dict[str, Node] = {}
    for node in nodes:
        found.setdefault(str(node), node)
    return found


class Question:
    """The flags, as the values that the library's functions take.

    The `source` is None for every observer, and the `target` for every target. The
    `model` has the ratings after the `edits`, if there are any.
    """

    def __init__(self, log: EvidenceLog, args: Namespace, notes: list[str]) -> None:
        self.log = log
        self.args = args
        #: Printed only once there is an answer, so that an error is a single line.
        self.notes = list(notes)
        self.edits = read_edits(args, log, self.find, self.notes)
        self.source: Node | None = COMMUNITY
        if not args.community:
            self.source = self._end("--source", args.source)
        self.target = self._end("--target", args.target)
        #: The observers of --sources, or None.
        self.further_sources = self._further_sources()

        settings = self._settings()
        self._known = None
        if args.known:
            self._known = read_known(args, self._rated_things(), self.notes)
        #: The model with no edits, and with no track record.
        self.unedited = TrustModel(log, **settings)
        model = self.unedited
        if self.edits is not None:
            model = self.edits.applied_to(model)
        self.model, self.record = self.with_record(model)
        self.trust = self._trust()

    @cached_property
    def nodes(self) -> list[Node]:
        """All nodes that an answer may name."""
        if self.edits is None:
            return list(self.log.nodes)
        return [*self.log.nodes, *self.edits.new_nodes]

    def find(self, name: str) -> Node | None:
        """The node of the log that has this name, or None."""
        if name in self.log:
            return name
        return self._nodes_by_name.get(name)

    @cached_property
    def _nodes_by_name(self) -> dict[str, Node]:
        """The nodes of the log by their text."""
        return _by_name(self.log.nodes)

    def find_after_edits(self, name: str) -> Node | None:
        """The node that has this name in the log or in the added ratings, or None."""
        node = self.find(name)
        if node is None and self.edits is not None:
            return _by_name(self.edits.new_nodes).get(name)
        return node

    def _end(self, flag: str, name: str | None) -> Node | None:
        """The node of --source or --target. It must not be removed."""
        if name is None:
            return None
        node = self.find_after_edits(name)
        if node is None:
            return name  # the library refuses it, with advice
        self._refuse_removed(flag, node)
        return node

    def _refuse_removed(self, flag: str, node: Node) -> None:
        """Raise an error if a node that a flag asks about is no longer there."""
        if self.edits is not None and self.edits.is_gone(node):
            raise ValueError(f"{flag} names {node!r}, which --remove-nodes takes out")

    def _further_sources(self) -> list[Node] | None:
        """The observers that --sources names."""
        if self.args.sources is None:
            return None
        sources = read_sources(self.args.sources, self._find_observer, self.notes)
        for source in sources:
            self._refuse_removed("--sources", source)
        return sources

    def _find_observer(self, name: str) -> Node | None:
        """The node of this name. The word "community" is the community, if no node."""
        node = self.find_after_edits(name)
        if node is None and name == "community":
            return COMMUNITY
        return node

    def _rated_things(self) -> list[Node]:
        """The things that have ratings, before the edits or after them."""
        things = TrustModel(self.log).propositions
        if self.edits is not None and self.edits.added is not None:
            things += TrustModel(self.edits.added).propositions
        return things

    def _settings(self) -> dict[str, Any]:
        """The keywords of `TrustModel` that the user or the question has chosen."""
        args = self.args
        settings = {name: getattr(args, name, None) for name in _SETTINGS}
        if args.seeds:
            settings["seeds"] = read_seeds(args.seeds, self.find, self.notes)
        if args.blocked:
            settings["blocked"] = read_blocked(args.blocked, self.find, self.notes)
        if args.robust is None and (args.community or args.answer.implies_robust):
            settings["robust"] = True
        return {name: value for name, value in settings.items() if value is not None}

    def with_record(self, model: TrustModel) -> tuple[TrustModel, TrackRecord | None]:
        """The model whose seeds are the raters' track record, and that record.

        Without --track-record, the model stays as it is.
        """
        if not self.args.track_record:
            return model, None
        plain = model.replace(
            g="belief", relay_limit=None, robust=False, cutoff=None, seeds=None
        )
        known = self._known
        if known is not None and self.edits is not None:
            # The edits may add or remove a thing whose answer is known.
            things = set(model.propositions)
            known = {thing: known[thing] for thing in known if thing in things}
        record = ebsl_track_record(plain, known=known)
        return model.replace(seeds=record.raters), record

    def _trust(self) -> str:
        """The kind of trust that is asked about."""
        args = self.args
        usual = self.model.default_trust(self.target)  # which also checks the target
        if args.trust == "functional" and not self.model.propositions:
            raise ValueError("there are no functional edges; see --kind and --ratings")
        if args.trust is not None:
            return args.trust
        prefers_things = args.answer.prefers_things and bool(self.model.propositions)
        is_about_things = args.ratings or is_by_record(args) or prefers_things
        if self.target is None and is_about_things:
            return "functional"
        return usual

    def check_target(self) -> None:
        """Raise the library's error if the target lacks this kind of trust."""
        ASK[self.trust](self.model, self.source, self.target)

    def use_of_record(self) -> str:
        """A sentence on the part that the track record has in the answer."""
        if self.source is None:
            return f"By {TRACK_RECORD} alone"
        rule = "the robust rule" if self.model.robust else "EBSL"
        return f"By {rule}, with {TRACK_RECORD} as the seeds"

    def draw_network(self, listed: Iterable[Node]) -> Any:
        """Draw the network; of a large one, the target's raters or the top `listed`."""
        view: dict[str, Any] = {
            "source": self.source,
            "target": self.target,
            "trust": self.trust,
        }
        is_list = self.source is not None and self.target is None
        if is_list and len(self.nodes) > _PLOT_NODES:
            view["around"] = list(islice(listed, _PLOT_ROWS))
            view["show_verdicts"] = True
        return draw_trust_network(self.model, **view)
