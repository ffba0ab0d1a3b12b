"""--add-edges, --remove-edges and --remove-nodes: the ratings as they might be."""

from argparse import Namespace
from dataclasses import dataclass

from .._common.errors import warn
from .._common.text import plural
from .._common.types import Node
from .._reading.lists import Find
from ..log import EvidenceLog
from ..model import TrustModel
from ..results._tables import some_names
from .loading import load_added
from .removals import Pair, read_removed_nodes, read_removed_pairs

#: The flags that edit the ratings. Each has the name of a keyword of `what_if`.
EDIT_FLAGS = ("add_edges", "remove_edges", "remove_nodes")


def edit_flags_in(args: Namespace) -> list[str]:
    """Those of the `EDIT_FLAGS` that are given."""
    return [name for name in EDIT_FLAGS if getattr(args, name) is not None]


@dataclass(frozen=True)
class Edits:
    """What the flags add to the ratings, and what they take out."""

    added: EvidenceLog | None
    removed_pairs: list[Pair]
    removed_nodes: list[Node]
    #: The nodes that only the added ratings have.
    new_nodes: list[Node]

    def applied_to(self, model: TrustModel) -> TrustModel:
        """The model with the changed ratings."""
        return model.what_if(
            add_edges=self.added,
            remove_edges=self.removed_pairs,
            remove_nodes=self.removed_nodes,
        )

    def is_gone(self, node: Node) -> bool:
        """Whether a node is removed, and no added rating brings it back."""
        is_added = self.added is not None and node in self.added
        return node in self.removed_nodes and not is_added

    def summary(self) -> str:
        """One line on what is changed. It names new nodes, which may be misspelled."""
        parts = []
        if self.removed_nodes:
            parts.append(f"{plural(len(self.removed_nodes), 'node')} removed")
        if self.removed_pairs:
            pairs = plural(len(self.removed_pairs), "pair")
            parts.append(f"the ratings of {pairs} removed")
        if self.added is not None:
            parts.append(f"{plural(len(self.added), 'rating')} added")
        if not parts:
            return "what if: the lists are empty, so nothing is changed"
        summary = f"what if: {', '.join(parts)}"
        if self.new_nodes:
            summary += f"; new to the network: {some_names(self.new_nodes)}"
        return summary


def read_edits(
    args: Namespace, log: EvidenceLog, find: Find, notes: list[str]
) -> Edits | None:
    """The edits to the `log`, or None. It adds to the `notes` how they were read."""
    if not edit_flags_in(args):
        return None
    removed_nodes = []
    if args.remove_nodes is not None:
        removed_nodes = read_removed_nodes(args.remove_nodes, find, notes)
    removed_pairs = []
    if args.remove_edges is not None:
        removed_pairs = read_removed_pairs(args.remove_edges, find, notes)
    added = None
    new_nodes = []
    if args.add_edges is not None:
        added = load_added(args, log, find)
        notes += added.notes
        new_nodes = [node for node in added.nodes if node not in log]
        _warn_of_missing_prefix(args, log, added)

    edits = Edits(added, removed_pairs, removed_nodes, new_nodes)
    notes.append(edits.summary())
    return edits


def _warn_of_missing_prefix(
    args: Namespace, log: EvidenceLog, added: EvidenceLog
) -> None:
    """Warn of a thing that is named as in --ratings, which alone gets the prefix."""
    if not (args.ratings and args.target_prefix):
        return
    rated_as_things = set(TrustModel(added).propositions)
    for node in added.nodes:
        thing = f"{args.target_prefix}{node}"
        may_be_thing = node in rated_as_things or node not in log
        if may_be_thing and thing in log:
            warn(
                f"{args.add_edges} is read as FILE is, with no --target-prefix, so "
                f"{node!r} there is not {thing!r}; to rate that thing, write its whole "
                "name, and add a column kind that says functional"
            )
            return
