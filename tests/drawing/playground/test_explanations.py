"""The worked calculation, the messages, and the layout."""

import re

import pytest

import nx_ebsl as ebsl

from .driving import follow, fragment_of, graph_of, record_of, shown

ROWS = """() => [...document.querySelectorAll("#working table")].map((table) =>
  [...table.tBodies[0].rows].map((row) => [...row.cells].map((x) => x.textContent)))"""
#: It settles neither here nor in Python, under g = expectation.
RESTLESS = [
    (0, 2, 0, 1e9),
    (0, 4, 10, 0),
    (1, 4, 0, 1e9),
    (2, 1, 0.001, 0),
    (3, 2, 0, 1e4),
    (3, 4, 0, 1e9),
    (3, 5, 0, 1e9),
    (4, 3, 0, 1e4),
    (4, 5, 1, 0),
    (5, 3, 0, 1e9),
    (5, 4, 2, 0),
]


def numbers(text):
    return [float(number) for number in re.findall(r"\d[\d.]*(?:e-?\d+)?", text)]


def to_four_digits(expected):
    return pytest.approx(expected, rel=2e-3)


def test_each_figure_of_ebsl_follows_from_the_others(page):
    page.select_option("#examples", label="A market")
    rounds, witnesses, reports = page.evaluate(ROWS)
    weights = {row[0]: float(row[-1]) for row in witnesses}
    assert {row[0]: float(row[-1]) for row in rounds} == weights
    weights["ada"] = 1
    G = ebsl.market_network()
    for name, terms, evidence, opinion, weight in witnesses:
        p = n = 0
        for term in terms.split("+"):
            rater = term.split()[-1]
            report = G[rater][name]
            assert numbers(term) == [weights[rater], report["p"], report["n"]]
            p += weights[rater] * report["p"]
            n += weights[rater] * report["n"]
        assert numbers(evidence) == to_four_digits([p, n])
        assert numbers(opinion) == to_four_digits([x / (p + n + 2) for x in (p, n, 2)])
        assert float(weight) == numbers(opinion)[0]

    *passed_on, (_, _, total) = reports
    for name, product, result in passed_on:
        weight, p, n = numbers(product)
        assert weight == weights[name]
        assert numbers(result) == to_four_digits([weight * p, weight * n])
    verdict = ebsl.ebsl_functional_trust(G, "ada", "Quick Fix")
    assert numbers(total) == to_four_digits([verdict.p, verdict.n])


def test_each_step_of_classic_sl_follows_from_those_before(page):
    page.click("#work-classic")
    pruning = ebsl.sl_pruning(ebsl.bridge_network(), 1, "P")
    assert page.inner_text(".formula") == pruning.expression
    (rows,) = page.evaluate(ROWS)
    values = {}
    for name, meaning, opinion, evidence in rows:
        if "⊗" in meaning:
            values[name] = ebsl.sl_discount(*map(values.get, meaning.split(" ⊗ ")))
        elif "⊕" in meaning:
            values[name] = ebsl.consensus(*map(values.get, meaning.split(" ⊕ ")))
        else:
            values[name] = ebsl.Opinion.from_evidence(*numbers(evidence))
        assert numbers(opinion) == to_four_digits(list(values[name]))
    assert list(values[name]) == pytest.approx(list(pruning.opinion))


def test_the_calculation_of_flow_sl(page):
    page.click("#work-flow")
    G = ebsl.bridge_network()
    witnesses, reports = page.evaluate(ROWS)
    expected = ebsl.flow_sl_reputation(G, 1)
    for user, (_, _, opinion, _) in enumerate(witnesses, start=2):
        assert numbers(opinion) == to_four_digits(list(expected[user]))
    verdict = ebsl.flow_sl_functional_trust(G, 1, "P")
    for _, _, opinion, _ in reports:
        assert numbers(opinion) == to_four_digits(list(verdict))


def test_an_exercise_hides_the_calculation_or_the_answers(page):
    page.check("#hide-calculation")
    assert page.locator("#working table").count() == 0
    assert "0.859" in page.inner_text("#verdicts")
    page.check("#hide-answers")
    assert not re.search(r"0\.8[56]", page.inner_text("body"))
    assert page.locator(".sign, .piece-dropped, .minus, #verdicts data").count() == 0
    assert page.locator(".node[aria-label*='(b, d, u)']").count() == 0


def test_plain_messages(page):
    apart = graph_of([("a", "b", 3, 0), ("c", "d", 3, 0)])
    blamed = graph_of([("a", "b", 0, 3), ("b", "c", 3, 0)])
    thing = graph_of([("a", "b", 3, 0, "functional")])
    for record, message in [
        (record_of(apart, "a", "d"), "No path leads from a to d, so a knows nothing"),
        (record_of(apart, "a", "d", g="expectation"), "also hears strangers"),
        (record_of(blamed, "a", "c"), "No evidence about c reaches a"),
        (record_of(thing, "b", "a"), "b is only a thing"),
        (record_of(thing, "a", "a"), "Choose two different nodes"),
    ]:
        follow(page, fragment_of(record))
        assert message in page.inner_text("#remarks")


def test_equations_that_do_not_settle_give_no_number(visit):
    page = visit(ebsl.playground(graph_of(RESTLESS), 0, 5, g="expectation"))
    figures = shown(page)
    assert "ebsl" not in figures and "classic" in figures
    assert "The equations of EBSL do not settle" in figures["remarks"]
    assert "there is no verdict" in page.inner_text("#working")
    page.select_option("#g", "sqrt_belief")
    assert "ebsl" in shown(page)


def test_each_example_says_what_to_try_and_the_page_names_the_robust_rule(page):
    titles = page.locator("#examples option").all_text_contents()[1:-1]
    assert len(titles) == 6
    for title in titles:
        page.select_option("#examples", label=title)
        assert len(page.inner_text("#note")) > 80
        assert page.is_visible("#slide-p") and shown(page)["remarks"] == ""
    # The note of the ring: only 0 stops it.
    page.fill("#edge-p", "0.1")
    assert shown(page)["ebsl"]["b"] > 0.9
    page.fill("#edge-p", "0")
    assert shown(page)["ebsl"]["b"] < 0.1
    assert "robust=True" in page.inner_text("footer")


def test_nothing_is_wider_than_the_screen(page):
    page.select_option("#examples", label="A market")
    for width, height in [
        (320, 640),
        (390, 844),
        (844, 390),
        (1024, 768),
        (1920, 1080),
    ]:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("new Promise((x) => requestAnimationFrame(() => setTimeout(x)))")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        # Some form of the three verdicts is on the first screen.
        verdicts = "#glance" if page.is_visible("#glance") else "#verdicts"
        box = page.locator(verdicts).bounding_box()
        assert box["y"] + box["height"] <= height + 1, (width, height)


def test_light_and_dark(visit):
    page = visit(color_scheme="dark")
    background = "getComputedStyle(document.body).backgroundColor"
    assert max(numbers(page.evaluate(background))) < 50
    page.click("#theme")
    assert min(numbers(page.evaluate(background))) > 200
