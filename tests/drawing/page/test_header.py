"""The page's menus, and its words on what a view rests on."""

import networkx as nx
from networks import graph
from playwright.sync_api import expect

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY
from nx_ebsl._cli.main import main

from .browsing import assert_shows, panel, rows, search, switch
from .examples import MARKET


def test_every_menu_gives_the_numbers_of_the_api(visit):
    seeds = {"ben": 0.5, "gus": 2}
    page = visit(ebsl.explore(MARKET, seeds=seeds, robust=True, c=3))
    assert page.input_value("#rule") == "robust"
    for name, source in (("The community", COMMUNITY), ("cleo", "cleo")):
        for rule in ("ebsl", "robust"):
            switch(page, rule, name)
            options = {"robust": rule == "robust", "seeds": seeds, "c": 3}
            for target in ("gus", "cleo", "Oak Garage"):
                search(page, target)
                assert_shows(
                    page, ebsl.ebsl_explain(MARKET, source, target, **options).opinion
                )
    switch(page, "sum")
    assert_shows(page, ebsl.Opinion.from_evidence(27, 3, c=3))


def test_it_says_what_it_rests_on_and_opens_on_a_node(visit, tmp_path):
    (path := tmp_path / "deals.csv").write_text(
        "from,to,rating,date\na,b c,9,2024-01-01\nb c,d,-1,2024-01-02\nd,a,2,2025-01-01"
    )
    flags = ["--until=2024-06-01", "--half-life=90d", "--seeds=a,d=-5", "--target=d"]
    assert main([str(path), *flags, "--html", str(tmp_path / "page.html")]) == 0
    page = visit(None)
    assert page.inner_text("#about") == (
        "Ratings from deals.csv, up to 2024-06-01, with a half-life of 90d. Seeds: a. "
        "Known cheats: d."
    )
    expect(page.locator("#chosen")).to_have_text("d")
    page.evaluate("location.hash = 'b%20c'")
    expect(page.locator("#chosen")).to_have_text("b c")
    page.reload()
    expect(page.locator("#chosen")).to_have_text("b c")
    assert [row[0] for row in rows(page, "rated")] == ["d\na known cheat"]


def test_the_header_names_just_the_settings_in_use(visit):
    G = nx.MultiDiGraph()
    for time, (u, v) in enumerate(["ab", "bc", "cd", "da", "ae"]):
        G.add_edge(u, v, p=3, time=time, topic="cars")
    choice = {"topic": "cars", "until": 9, "latest": True, "half_life": 5}
    model = ebsl.TrustModel(
        G, seeds={"a": 1, "d": -1}, blocked=["e"], c=10, count_once=True, **choice
    )
    page = visit(ebsl.explore(model, sources=[]))
    ratings = (
        "Ratings on the topic cars, up to 9, only the latest of each pair, with a "
        "half-life of 5, each counted once."
    )
    rest = "Blocked: e. Uncertainty is one half when the evidence reaches c = 10."
    assert page.inner_text("#about") == f"{ratings} Seeds: a. Known cheats: d. {rest}"
    switch(page, "sum")
    assert page.inner_text("#about") == f"{ratings} {rest}"
    search(page, "e")
    assert "is blocked" in panel(page) and "seeds" not in panel(page)


def test_a_view_with_no_answer_says_so_and_back_leaves_it(visit):
    G = graph([*((i, (i + 1) % 9, 9, 0) for i in range(9)), (0, "end", 1, 0)])
    page = visit(ebsl.explore(G, "end", sources=[0], target=3, max_iter=2))
    switch(page, "ebsl", "0")
    expect(page.locator("#problem")).to_contain_text("reaches no steady answer")
    expect(page.locator("#chosen")).to_be_hidden()
    page.go_back()
    expect(page.locator("#chosen")).to_be_visible()
    expect(page.locator("#problem")).to_be_hidden()
    expect(page.locator("#no-rings")).to_contain_text("could not be looked for")


def test_the_track_record_is_named_as_the_seeds(visit, tmp_path):
    votes = [f"{x},{y}\n" for x in "abc" for y in ("tea,1", "jam,1", "mud,-1")]
    (path := tmp_path / "votes.csv").write_text("".join(votes))
    flags = ["--kind=functional", "--track-record", f"--html={tmp_path}/page.html"]
    assert main([str(path), *flags]) == 0
    page = visit(None)
    words = "With the raters' track record as the seeds."
    assert page.inner_text("#about") == f"Ratings from votes.csv. {words}"
    record = ebsl.ebsl_track_record(ebsl.read_log(path, kind="functional"))
    search(page, "a")
    assert_shows(page, record.raters["a"])
    assert "come from the raters' track record" in panel(page)
    switch(page, "sum")
    assert "track record" not in page.inner_text("body")


def test_the_command_fills_the_menu_of_observers(visit, tmp_path):
    (path := tmp_path / "staff.csv").write_text("user,team\ngus,sales\ncleo,sales\n")
    flags = ["--source=ada", "--sources", "cleo,community", str(path)]
    assert main(["--example", *flags, f"--html={tmp_path}/page.html"]) == 0
    page = visit(None)
    menu = page.locator("#observer option").all_inner_texts()
    assert menu == ["ada", "cleo", "The community", "gus"]
    expect(page.locator("#one-observer")).to_be_hidden()
    switch(page, "ebsl", "cleo")
    search(page, "fay")
    assert_shows(page, ebsl.ebsl_reputation(MARKET, "cleo", "fay"))


def test_one_observer_has_no_menu_but_a_word_on_how_to_get_more(visit):
    page = visit(ebsl.explore(MARKET, "ada", sources=[]))
    expect(page.locator("#observer")).to_be_hidden()
    expect(page.locator("#one-observer")).to_be_visible()
    for words in ("Observer: ada", "sources=", "--sources"):
        expect(page.locator("#one-observer")).to_contain_text(words)
