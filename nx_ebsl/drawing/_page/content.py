"""Everything that the page can show, with each figure as the text that it shows."""

from typing import Any

import numpy as np

from ..._common.errors import ConvergenceError
from ..._common.types import Bools, Floats, Ints, Node
from ...algebra.colors import colors_of
from ...algorithms.rings import _find_rings
from ...evidence._network import Network
from ...model._snapshot import Snapshot
from ...results._tables import amount, share
from ...results.explanation import is_negligible
from ...results.rings import Ring, Rings
from .._choice import notable
from .._geometry import fan_out
from .._options import PictureOptions
from .._scene import Links, Scene, compose
from .._verdicts import View, judged_as_thing, marks_of

_EDGES_A_NODE, _RINGS = 6, 50
#: In place of the node before one on its chain; `chains.js` knows the first two.
_FROM_SEED, _OFF_PAGE, _NO_WAY = -1, -2, -3


class Reports:
    """The edges of both kinds, and which of them bear on their target's verdict."""

    def __init__(self, network: Network, trust: str | None) -> None:
        self.network, (self.edges, self.functional) = network, network.both_kinds()
        self.as_thing = judged_as_thing(network, trust)
        self.bears = self.functional == self.as_thing[self.edges.target]
        self.bears &= self.edges.p + self.edges.n > 0


def gather(
    model: Snapshot,
    trust: str | None,
    observers: list[int],
    target: int | None,
    pos: Any,
    max_nodes: int,
    picture: PictureOptions,
) -> tuple[Scene, dict[str, Any], dict[str, dict[str, Any]]]:
    """The first view as a scene, what all views share, and each view under its key."""
    network, settings = model.network, model.settings
    limit = None if settings.robust else settings.relay_limit
    rules = {
        "ebsl": model.replace(robust=False, relay_limit=limit),
        "robust": model.replace(robust=True),
    }
    opening, source = (
        "robust" if settings.robust else "ebsl",
        network.name(observers[0]),
    )
    reports, first = Reports(network, trust), View.of(model, source, trust)
    seeds = np.flatnonzero(model.seeding.p).tolist()
    try:
        rings = _find_rings(rules["robust"])
    except ConvergenceError:
        rings = Rings()
    in_rings = [network.index[x] for ring in rings[:_RINGS] for x in ring.members[:50]]
    chosen = [] if target is None else [target]
    shown, kept = _kept(
        reports,
        first,
        [*chosen, *observers, *seeds[:100], *in_rings[: max_nodes // 4]],
        max_nodes,
    )
    place = {network.nodes[x]: i for i, x in enumerate(shown.tolist())}
    links = Links(reports.edges, reports.functional, True)[kept]
    marks = marks_of(model, source)
    scene = compose(network, links, shown, pos, picture, marks, settings.c)
    scene.verdicts = first.verdicts[shown]
    scene.title = picture.whose_view(source, settings.rule_for(source))

    views = {"sum": _written(reports, View.of(model, None, trust), None, shown, kept)}
    views["sum"]["rule"] = "By the plain sum"
    for i, observer in enumerate(observers):
        for rule, each in rules.items():
            try:
                view = View.of(each, network.name(observer), trust)
                views[f"{rule} {i}"] = _written(reports, view, observer, shown, kept)
                views[f"{rule} {i}"]["rule"] = f"By {each.settings.rule()}"
            except ConvergenceError as error:  # which must not cost the other views
                views[f"{rule} {i}"] = {"error": str(error)}

    edges = scene.edges
    unit = (scene.xy - scene.xy.min(axis=0)) / np.where(
        np.ptp(scene.xy, axis=0) > 0, np.ptp(scene.xy, axis=0), 1
    )
    unit += 0.5 * (np.ptp(scene.xy, axis=0) == 0)
    degree = np.bincount(
        np.concatenate([edges.source, edges.target]), minlength=len(shown)
    )
    size = np.clip(330 / np.sqrt(len(shown)), 4, 30) * np.clip(
        (degree / max(degree.mean(), 1)) ** (0.33 * (len(shown) > 80)), 0.8, 4
    )
    data = {
        # The whole network's nodes and edges, of which the page may keep fewer.
        "total": [network.size, len(reports.edges)],
        "given": np.bincount(reports.edges.source, None, network.size)[shown].tolist(),
        "observers": [
            picture.name(network.name(x)) if x < network.size else "The community"
            for x in observers
        ],
        "observerIds": [
            str(network.name(x)) if x < network.size else None for x in observers
        ],
        "rules": {
            "ebsl": "The paper's EBSL"
            if limit is None
            else f"EBSL, relay limit {limit:g}",
            "robust": "The robust rule",
            "sum": "The plain sum",
        },
        "opening": opening,
        "chosen": -1 if target is None else place[network.nodes[target]],
        "about": _about(model, picture),
        "ringCount": len(rings),
        "rings": [_ring(x, place, network) for x in rings[:_RINGS]],
        # What a link calls each node.
        "ids": list(map(str, scene.nodes)),
        "names": list(map(picture.name, scene.nodes)),
        "x": unit[:, 0].round(5).tolist(),
        "y": unit[:, 1].round(5).tolist(),
        "size": size.round(1).tolist(),
        "thing": reports.as_thing[shown].astype(int).tolist(),
        "seeds": np.flatnonzero(scene.marked("seed")).tolist(),
        "blocked": np.flatnonzero(model.seeding.is_blocked[shown]).tolist(),
        "source": edges.source.tolist(),
        "target": edges.target.tolist(),
        "functional": links.functional.astype(int).tolist(),
        "bend": fan_out(unit, edges.source, edges.target, 0.03)[0].round(2).tolist(),
        "edgeColor": hex_colors(scene.edge_colors),
        "reportedP": _amounts(edges.p),
        "reportedN": _amounts(edges.n),
    }
    return scene, data, views


def _about(model: Snapshot, picture: PictureOptions) -> dict[str, Any]:
    """The settings, of which `header.js` names those that a view uses."""
    log, seeding, settings = model.data.source, model.seeding, model.settings
    groups = {
        "seeds": seeding.p > 0,
        "cheats": seeding.is_cheat,
        "blocked": seeding.is_blocked,
    }
    about = {
        "ratings": [
            *(log.origin.words if model.data.is_log else ()),
            *settings.words(),
        ],
        "namesSeeds": bool(settings.seeds and settings.seeds.trusts_any),
        "c": settings.given().get("c"),
        "theta": settings.theta,
    }
    for name, which in groups.items():
        nodes = model.network.names(np.flatnonzero(which))
        about[name] = list(map(picture.name, nodes[:20])), len(nodes)
    return about


def _ring(ring: Ring, place: dict[Node, int], network: Network) -> dict[str, Any]:
    """A ring, by the positions of its nodes on the page. The totals count all."""
    members, edges = [network.index[x] for x in ring.members], network.referral
    inside = np.isin(edges.source, members) & np.isin(edges.target, members)
    return {
        "members": [place[x] for x in ring.members if x in place],
        "vouchers": [(place[x], p) for x, p in ring.vouchers.items() if x in place],
        "total": [len(members), len(ring.vouchers), int(inside.sum())],
        "evidence": [ring.inner, ring.outer],
        "period": ring._period(),  # noqa: SLF001
    }


def _kept(
    reports: Reports, view: View, needed: list[int], most: int
) -> tuple[Ints, Bools]:
    """The nodes and the edges that matter most."""
    edges, size = reports.edges, reports.network.size
    degree = np.bincount(np.concatenate([edges.source, edges.target]), minlength=size)
    wanted = [x for x in needed if x < size] + notable(
        view.verdicts, degree, most
    ).tolist()
    shown = np.sort(list(dict.fromkeys(wanted))[:most])
    (among,) = np.nonzero(np.isin(edges.source, shown) & np.isin(edges.target, shown))
    reported = (edges.p + edges.n)[among]
    among = among[np.lexsort((-reported, -reported * view.weights[among]))]
    kept = np.zeros(len(edges), dtype=bool)
    kept[among[: max(_EDGES_A_NODE * most, 1000)]] = True
    return shown, kept


def _written(
    reports: Reports, view: View, observer: int | None, shown: Ints, kept: Bools
) -> dict[str, Any]:
    """A view, by the positions of the nodes and edges on the page."""
    network, x = reports.network, view.verdicts[shown]
    place = np.full(network.size + 1, -1)
    place[shown] = np.arange(len(shown))
    me = -1 if observer is None else int(place[observer])
    unjudged = me if me >= 0 and not reports.as_thing[shown[me]] else -1
    bears = reports.bears & ((place[reports.edges.target] != unjudged) | (unjudged < 0))
    edges, weights = reports.edges[kept], view.weights[kept]
    accepted = view.accepted[kept]
    order = np.lexsort(
        (-edges.p - edges.n, -accepted.p - accepted.n, place[edges.target])
    )
    order = order[bears[kept][order]]

    whole = (view.verdicts.p + view.verdicts.n)[reports.edges.target]
    unheard = view.weights == 0
    negligible = ~unheard & is_negligible(
        view.weights, view.accepted.p + view.accepted.n, whole
    )

    score = x.expectation()
    figures = dict(
        zip(
            ("b", "d", "u", "expectation", "low", "high"),
            (*x, score, *x.interval()),
            strict=True,
        )
    )
    found: dict[str, Any] = {
        name: list(map(share, y.tolist())) for name, y in figures.items()
    }
    found |= {
        "observer": me,
        "unjudged": unjudged,
        "p": _amounts(x.p),
        "n": _amounts(x.n),
        "color": hex_colors(colors_of(*x)),
        "best": np.argsort(-score, kind="stable").tolist(),
        "worst": np.argsort(score, kind="stable").tolist(),
        "notable": notable(
            x, np.bincount(place[edges.target], minlength=len(shown)), 14
        ).tolist(),
        # The edges into node i, largest first, are reports[starts[i]:starts[i + 1]].
        "reports": order.tolist(),
        "starts": np.searchsorted(
            place[edges.target[order]], np.arange(len(shown) + 1)
        ).tolist(),
        "weight": list(map(share, weights.tolist())),
        "acceptedP": _amounts(accepted.p),
        "acceptedN": _amounts(accepted.n),
        # These groups of reports have their totals, by target.
        "elsewhere": _totals(reports, view, bears & ~kept, place),
        "negligible": _totals(reports, view, bears & kept & negligible, place),
        "unheard": _totals(reports, view, bears & kept & unheard, place),
        # For each edge: 0 if it counts, 1 if it is negligible, 2 if it is not heard.
        "group": (negligible + 2 * unheard)[kept].tolist(),
        "why": {},
        "seeded": {},
    }
    if observer is not None:
        why, on_edge = view.why(), np.flatnonzero(kept).tolist()
        found["why"] = {i: x for i in order.tolist() if (x := why[on_edge[i]])}
        before = view.observers[0].before[shown]
        on_page = place[before.clip(0)]
        cases = [before == network.size, before < 0, on_page < 0]
        found["before"] = np.select(
            cases, [_FROM_SEED, _NO_WAY, _OFF_PAGE], on_page
        ).tolist()
    seeded = view.start[:, shown].T
    seeds = set(np.flatnonzero(seeded.any(axis=1)).tolist()) - {unjudged}
    found["seeded"] = {i: list(map(amount, seeded[i])) for i in sorted(seeds)}
    return found


def _totals(
    reports: Reports, view: View, which: Bools, place: Ints
) -> dict[int, list[str]]:
    """For each node: the count of these reports, their claims and what is accepted."""
    edges, accepted, size = reports.edges[which], view.accepted[which], len(place)
    count = np.bincount(edges.target, minlength=size)
    totals = [
        np.bincount(edges.target, x, size)
        for x in (edges.p, edges.n, accepted.p, accepted.n)
    ]
    return {
        int(place[i]): [f"{count[i]:,}", *(amount(x[i]) for x in totals)]
        for i in np.flatnonzero((count > 0) & (place >= 0)).tolist()
    }


def _amounts(values: Floats) -> list[str]:
    distinct, which = np.unique(values, return_inverse=True)
    texts = list(map(amount, distinct.tolist()))
    return [texts[i] for i in which.tolist()]


def hex_colors(colors: Floats) -> list[str]:
    return [
        f"#{x:06x}"
        for x in ((colors * 255).round().astype(int) @ (65536, 256, 1)).tolist()
    ]
