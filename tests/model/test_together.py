"""Every question under every setting, on every kind of log, and by every route."""

import base64
import gzip
import io
import json
import re
import tempfile
import warnings
from functools import cache
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel
from nx_ebsl._cli.main import main

COLUMNS = ["source", "target", "rating", "kind", "time", "topic"]
USERS = ["me", "ann", "bo", "cy", "di", "sam"]


def mixed_rows():
    rows = [
        (u, v, (-3 if (i + 2 * j + turn) % 5 == 0 else 2 + (i + j) % 4), "referral")
        for turn in range(2)
        for i, u in enumerate(USERS)
        for j, v in enumerate(USERS[:5])
        if u != v and (i + j + turn) % 3
    ]
    rows += [
        (u, x, (-1) ** (j + (i == 3) + turn * (i == 1)) * (1 + i) / 4, "functional")
        for turn in range(2)
        for i, u in enumerate(USERS)
        for j, x in enumerate(["shop", "cafe", "inn"])
    ]
    rows += [(u, "sam", 1, "referral") for u in ("ann", "bo", "ann")]
    rows += [(*x, 40, "referral") for x in (("sam", "fake"), ("fake", "sam")) * 2]
    topics = [None, "cars", "food"]
    return [(*x, 1 + i * 37 % 100, topics[i % 3]) for i, x in enumerate(rows)]


ROWS = mixed_rows()
#: Each kind of log has its rows, and the settings that make it what it is.
LOGS = {
    "mixed": (ROWS, {}),
    "referrals": ([x for x in ROWS if x[3] == "referral"], {}),
    "functional": ([x for x in ROWS if x[3] == "functional"], {}),
    "empty": ([], {}),
    "emptied": (ROWS, {"until": 0}),
}
#: Each setting, and its flags.
SETTINGS = {
    "none": ({}, ""),
    "g": ({"g": "sqrt_belief"}, "--g sqrt_belief"),
    "c": ({"c": 5}, "--c 5"),
    "theta": ({"g": "linear", "theta": 500}, "--g linear --theta 500"),
    "relay_limit": ({"relay_limit": 0.3}, "--relay-limit 0.3"),
    "cutoff": ({"cutoff": 1}, "--cutoff 1"),
    "robust": ({"robust": True}, "--robust"),
    "seeds": ({"seeds": {"cy": 3, "di": -2}}, "--seeds cy=3,di=-2"),
    "blocked": ({"blocked": ["ann"]}, "--blocked ann"),
    "topic": ({"topic": "cars"}, "--topic cars"),
    "until": ({"until": 85}, "--until 85"),
    "latest": ({"latest": True}, "--latest"),
    "half_life": ({"half_life": (40, 200)}, "--half-life 40,200"),
    "count_once": ({"count_once": True}, "--count-once"),
}
SETTINGS["all"] = (
    {k: x for name in list(SETTINGS)[6:] for k, x in SETTINGS[name][0].items()},
    " ".join(flags for _, flags in list(SETTINGS.values())[6:]),
)


def page_views(page):
    with tempfile.TemporaryDirectory() as folder:
        page.save(path := Path(folder) / "page.html")
        text = path.read_text("utf-8")
    packed = re.findall(r'"((?:ebsl|robust) \d+)": "(H4sI[^"]+)"', text)
    return {k: json.loads(gzip.decompress(base64.b64decode(x))) for k, x in packed}


def picture(G, **options):
    ax = ebsl.draw_trust_network(G, source="me", show_verdicts=True, **options)
    return [ax.get_title(), *(x.get_text() for x in ax.texts)]


def page(G, **options):
    made = ebsl.explore(G, "me", sources=[], **options)
    return made._scene.title, page_views(made)


QUESTIONS = {
    "row": lambda G, **x: ebsl.ebsl_reputation(G, "me", **x).to_dict(),
    "things": lambda G, **x: ebsl.ebsl_functional_trust(G, "me", **x).to_dict(),
    "community": lambda G, **x: ebsl.ebsl_reputation(G, COMMUNITY, **x).to_dict(),
    "column": lambda G, **x: ebsl.ebsl_reputation(G, None, "bo", **x).to_dict(),
    "pair": lambda G, **x: ebsl.ebsl_reputation(G, "me", "bo", **x).to_dict(),
    "explanation": lambda G, **x: ebsl.ebsl_explain(G, "me", "shop", **x).to_dict(),
    "history": lambda G, **x: ebsl.ebsl_history(G, "me", "bo", times=3, **x).to_dict(),
    "rings": lambda G, **x: ebsl.ebsl_rings(G, min_score=1e-3, **x).to_dict(),
    "record": lambda G, **x: ebsl.ebsl_track_record(G, **x).to_dict(),
    "backtest": lambda G, **x: ebsl.backtest(
        G, ["sum", "ebsl, aged"], max_observers=12, **x
    ).to_dict(),
    "influence": lambda G, **x: ebsl.ebsl_influence(
        G, "me", "shop", k=2, **x
    ).to_dict(),
    "bootstrap": lambda G, **x: ebsl.ebsl_bootstrap(
        G, "me", n_resamples=3, seed=0, **x
    ).to_dict(),
    "range": lambda G, **x: ebsl.ebsl_solution_range(G, "me", **x).to_dict(),
    "comparison": lambda G, **x: ebsl.compare_methods(G, "me", "bo", **x).to_dict(),
    "picture": picture,
    "page": page,
}


#: These settings hold whether they are given or not.
ALWAYS = {("rings", "robust"), ("record", "count_once")}
REFUSALS = (
    "not in the graph|not appeared|cannot use the setting|only a proposition|"
    "there are no|has no times|no nodes|of one sign"
)


def log_of(rows):
    return ebsl.EvidenceLog(pd.DataFrame(rows, columns=COLUMNS))


@cache
def outcome(question, setting, kind):
    """The answer of a model; or its error, which must be one of ours."""
    rows, given = LOGS[kind]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            model = TrustModel(log_of(rows), **SETTINGS[setting][0] | given)
            return QUESTIONS[question](model)
    except (ValueError, nx.NetworkXException) as error:
        assert re.search(REFUSALS, str(error))
        return error


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("question", QUESTIONS)
def test_each_case_answers_or_refuses_and_no_setting_is_ignored(question, setting):
    for kind in LOGS:
        if not isinstance(answer := outcome(question, setting, kind), Exception):
            json.dumps(answer)
    answer, usual = (outcome(question, x, "mixed") for x in (setting, "none"))
    if isinstance(answer, Exception):
        assert any(f"setting {name}," in str(answer) for name in SETTINGS[setting][0])
    elif setting != "none" and (question, setting) not in ALWAYS:
        assert answer != usual


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("question", list(QUESTIONS)[:-2])
def test_keywords_give_what_a_model_gives(question, setting):
    expected, settings = outcome(question, setting, "mixed"), dict(SETTINGS[setting][0])
    if question == "rings":
        settings.pop("robust", None)
    if isinstance(expected, Exception):
        with pytest.raises(TypeError, match="unexpected keyword"):
            QUESTIONS[question](log_of(ROWS), **settings)
    else:
        assert QUESTIONS[question](log_of(ROWS), **settings) == expected


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("source", ["me", COMMUNITY])
@pytest.mark.parametrize("setting", SETTINGS)
def test_all_routes_agree(setting, source):
    settings = SETTINGS[setting][0]
    model = TrustModel(log := log_of(ROWS), **settings)
    G = nx.MultiDiGraph()
    for u, v, x, kind, time, topic in ROWS:
        G.add_edge(u, v, p=max(x, 0), n=max(-x, 0), kind=kind, time=time, topic=topic)
    views = page_views(ebsl.explore(model, source, sources=[]))
    shown = views["robust 0" if model.robust else "ebsl 0"]["p"]
    place = list(model.to_networkx())
    for trust, name in (("referral", "reputation"), ("functional", "functional_trust")):
        solve, rows = (getattr(ebsl, x + name) for x in ("ebsl_", "all_pairs_ebsl_"))
        row, ((_, streamed),) = solve(model, source), rows(model, [source])
        others = [streamed, solve(TrustModel(G, **settings), source)]
        others += [solve(log, source, **settings)]
        if source is COMMUNITY:
            others.append(ebsl.ebsl_community_reputation(model, trust=trust))
        for target, x in row.items():
            why = ebsl.ebsl_explain(model, source, target)
            found = [y[target] for y in others] + [why.opinion]
            found += ebsl.ebsl_history(model, source, target, times=1).values()
            found.append(solve(model, source, target))
            if source is not COMMUNITY:
                found += (
                    solve(model, None, target)[source],
                    solve(model)[source][target],
                )
            amounts = [(y.p, y.n) for y in found]
            amounts.append((sum(y.p for y in why), sum(y.n for y in why)))
            assert amounts == [pytest.approx((x.p, x.n), abs=1e-8)] * len(amounts)
            assert float(shown[place.index(target)]) == pytest.approx(x.p, abs=1e-3)


@pytest.mark.parametrize(
    "setting", ["topic", "until", "latest", "half_life", "count_once", "all"]
)
def test_the_ratings_are_chosen_in_the_stated_order(setting):
    settings = SETTINGS[setting][0]
    now = settings.get("until", max(x[4] for x in ROWS))
    rows = [
        x for x in ROWS if x[5] in (None, settings.get("topic", x[5])) and x[4] <= now
    ]
    if settings.get("latest"):
        rows = {(*x[:2], x[3]): x for x in sorted(rows, key=lambda x: x[4])}.values()
    totals = {}
    for u, v, x, _, time, _ in rows:
        span = settings.get("half_life", [float("inf")] * 2)[x < 0]
        totals.setdefault((u, v), [0, 0])[x < 0] += abs(x) * 0.5 ** (
            (now - time) / span
        )
    G = TrustModel(log_of(ROWS), **settings).to_networkx()
    if "topic" in settings:  # the cafe has only ratings on food, but stays a thing
        (edge,) = G.in_edges("cafe")
        totals[edge] = [0, 0]
        assert G.edges[edge]["kind"] == "functional"
    assert set(G.edges) == set(totals)
    for pair, (p, n) in totals.items():
        most = max(p + n, 1) if settings.get("count_once") else 1
        assert (G.edges[pair]["p"], G.edges[pair]["n"]) == pytest.approx(
            (p / most, n / most)
        )


COMMANDS = {
    "row": "--source me --trust referral",
    "things": "--source me --functional",
    "column": "--target bo",
    "pair": "--source me --target bo",
    "explanation": "--source me --target shop --explain",
    "history": "--source me --target bo --history",
    "rings": "--rings",
    "record": "--track-record",
    "comparison": "--source me --target bo --compare",
    "changes": "--community --since 50",
    "pairs": "--top 1",
}


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("question", COMMANDS)
def test_the_command_agrees_with_python(question, setting, tmp_path, capsys):
    for kind, (rows, given) in LOGS.items():
        ebsl.write_evidence(log_of(rows), path := tmp_path / "log.csv")
        flags = f"{COMMANDS[question]} {SETTINGS[setting][1]} --format json".split()
        try:
            status = main(
                [str(path), *flags, *(f"--until={x}" for x in given.values())]
            )
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        if status:
            assert out == "" and err.splitlines()[-1].startswith("nx-ebsl: error: ")
            assert kind != "mixed" or isinstance(
                outcome(question, setting, kind), Exception
            )
            continue
        records = json.loads(out)
        if question in ("rings", "changes", "pairs"):
            continue
        expected = outcome(question, setting, kind)
        if question == "history":  # which has more steps
            assert records[-1] == pytest.approx(expected["records"][-1])
        elif "records" in expected:
            assert records == expected["records"]
        for x in (
            records if "target" in (records or [{}])[0] and question != "record" else ()
        ):
            y = (
                expected
                if question == "pair"
                else expected[x["source" if question == "column" else "target"]]
            )
            assert {name: x[name] for name in y} == pytest.approx(y)


@pytest.mark.parametrize(
    ("flags", "unused"),
    [
        ("--source me --target bo --explain --worst", "--worst"),
        ("--source me --target bo --top 1", "--top"),
        ("--source me --target bo --compare --rank-by conflict", "--rank-by"),
        ("--source me --target bo --history --top 3", "--top"),
        ("--backtest --split random --top 3", "--top"),
        ("--backtest --split random --no-robust", "--no-robust"),
        ("--rings --functional", "--trust or --functional"),
        ("--source me --since 50 --worst", "--worst"),
        ("--source me --count-raters --format gexf", "--count-raters"),
    ],
)
def test_a_flag_with_no_effect_is_a_warning(flags, unused, tmp_path, capsys):
    ebsl.write_evidence(log_of(ROWS), path := tmp_path / "log.csv")
    assert main([str(path), *flags.split()]) == 0
    assert f"warning: {unused} has no effect" in capsys.readouterr().err


def test_a_file_with_topics_reads_back_whole():
    topics = ["cars", None, "=1+1", '"q"', "a;=b", "two\nlines", "7", "NA"]
    log = ebsl.EvidenceLog()
    for i, topic in enumerate(topics):
        log.add("a", "b", 1 + i, topic=topic)
    for written in (log, log.to_networkx()):
        ebsl.write_evidence(written, file := io.StringIO())
        assert ",=" not in file.getvalue() and ";=" not in file.getvalue()
        again = ebsl.read_log(io.StringIO(file.getvalue()))
        assert again.to_pandas().equals(log.to_pandas())
    assert ebsl.ebsl_reputation(again, "a", "b", topic=7).p == 2 + 7
