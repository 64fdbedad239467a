"""The classroom runs, and what a student can do with them."""

import json
import re
import shlex

import pytest
from playwright.sync_api import expect
from reader import opened, text, write

from reflam.cli import main
from reflam.report.page.classroom import KNOBS, classroom
from reflam.report.topics import TOPICS

LAPTOP = {"width": 1366, "height": 768}


def violated(run):
    return {name for name, tally in run["tallies"].items() if tally["counts"][1]}


def test_under_the_papers_rules_just_phi_fails_and_just_outside_region_p():
    runs = [run for run in classroom().runs if not run["variant"]]
    assert len(runs) == 24
    for run in runs:
        # c = 0.4, so c² ≤ 2ρ/3 = 2/9, and only θ² ≤ 1/3 is left.
        inside = float(run["choices"]["theta"]) ** 2 <= 1 / 3
        assert run["region"]["inside"] == inside
        assert violated(run) == (set() if inside else {"phi-decrease"}), run["id"]


def test_no_recording_violates_what_is_said_to_have_a_proof_for_its_rules():
    for run in classroom().runs:
        excused = set() if run["region"]["inside"] else {"phi-decrease"}
        assert violated(run) & set(run["kept"]) <= excused, run["id"]
        assert ("convergence" in run["kept"]) == (run["variant"] == "no-coupling")


@pytest.mark.parametrize("run", range(3, 120, 17))
def test_the_command_under_a_run_makes_that_run(run, capsys):
    run = classroom().runs[run]
    main([*shlex.split(run["command"])[1:], "--json"])
    result = json.loads(capsys.readouterr().out)
    assert (result["nfev"], result["x"]) == (run["rows"], run["frames"][-1]["end"]["x"])
    for name, tally in result["report"].items():
        assert run["tallies"][name]["counts"][:2] == [tally["held"], tally["violated"]]


@pytest.fixture(scope="module")
def one_page(browser, tmp_path_factory):
    with opened(browser, write(tmp_path_factory.mktemp("page")), viewport=LAPTOP) as page:
        assert text(page, "#outcome").startswith("The classroom run ✓ No lemma is violated")
        assert page.evaluate("scrollY") == 0
        yield page


@pytest.fixture
def page(one_page):
    one_page.evaluate("unpacked.then(() => player.present('classroom'))")
    return one_page


def choose(page, **choices):
    for name, value in choices.items():
        page.select_option(f"[data-knob={name}]", value)
        page.wait_for_function(f"player.run.choices.{name} === {value!r}")


@pytest.mark.parametrize("variant", KNOBS["variant"].options)
def test_the_first_screen_holds_the_words_the_picture_the_line_and_the_lemmas(page, variant):
    choose(page, variant=variant, linesearch="new")
    page.evaluate("scrollTo(0, 0)")
    lemmas = [f"[data-claim={name}]" for name in ("sufficient-decrease", "phi-decrease")]
    for part in ("#introduction", "#path", "#line", *lemmas, "[data-claim=gradient-bound]"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    expect(page.locator("#code .now").first).to_be_in_viewport(ratio=0.99)


def test_each_greek_letter_of_the_first_screen_comes_first_where_it_is_explained(page):
    choose(page, theta="0.9")
    screen = text(page, "header, #player")
    homes = [text(page, "#introduction"), text(page, "[data-claim=phi-decrease] p.soft")]
    letters = set(re.findall("[\u0391-\u03c9]", screen))
    assert {"θ", "Φ"} <= letters
    for letter in letters:
        home = next(words for words in homes if letter in words)
        assert screen.index(letter) == screen.index(home) + home.index(letter)


def test_phi_fails_as_theta_leaves_region_p_and_the_header_follows(page):
    assert "θ ≤ 0.577, called region P. This run is inside" in text(page, "#lemmas")
    choose(page, theta="0.6")
    assert "This run is outside" in text(page, "#lemmas")
    assert "violates phi-decrease. The paper's inequality is false" in text(page, "#outcome")
    page.click("#to-violation")
    # Iteration 1 fails at M = 2: c̃·(θM)² = 0.016·1.44, and Φ falls by 0.008·(4 − 1.44).
    assert text(page, "#lemmas .violated .sides") == "promised 0.02304 > fall 0.02048"
    assert page.locator("#graph [data-fate=violated]").count() == 0
    page.select_option("#choice", "figure-1-new")
    assert text(page, "#outcome").startswith("Figure 1, new linesearch")
    assert page.title().endswith("Figure 1, new linesearch")


@pytest.mark.parametrize(
    ("variant", "line", "falls", "stands"),
    [
        ("any-decrease-accepted", "0 * step", "sufficient-decrease", "gradient-bound"),
        ("opposite-direction-not-tried", "box_step(d) == 3", "gradient-bound", "step-sum"),
        ("steps-never-shrink", "search.alpha_bar if", "psi-decrease", "sufficient-decrease"),
        ("no-coupling", "return alpha_tilde", "evaluation-bound-repaired", "convergence"),
    ],
)
def test_a_broken_rule_shows_its_diff_and_only_what_a_recording_violates_falls(
    page, variant, line, falls, stands
):
    choose(page, variant=variant)
    assert line in text(page, ".broken:visible [data-sign='+']")
    fates = dict(page.evaluate("NODES.map((node) => [node.id, node.link.dataset.fate])"))
    fallen = {name for name, fate in fates.items() if fate == "violated"}
    assert (falls in fallen, fates[stands]) == (True, "kept")

    seen = set()
    for run in classroom().runs:
        if run["variant"] == variant:
            names = {"phi-decrease": "phi-decrease-region-p" if run["region"]["inside"] else None}
            seen |= {names.get(name, name) for name in violated(run)} - {None}
    assert fallen == seen

    def rests(name):
        below = TOPICS[name].rests_on if fates[name] != "kept" else ()
        return any(each in fallen or rests(each) for each in below)

    for name, fate in fates.items():
        if fate and name not in fallen:
            assert (fate == "resting") == rests(name), name

    page.locator("#to-violation:visible, [data-elsewhere]:visible").click()
    expect(page.locator("#lemmas .lemma.violated").first).to_be_in_viewport()
    page.click(f"#graph [data-topic={falls}]")
    cells = page.locator(f"[data-claim={falls}] .strip .violated")
    expect(cells.first).to_have_class("violated current")


@pytest.mark.parametrize("control", ["#next", "#theme", "[data-knob=theta]", "#choice", "#slider"])
def test_the_keys_work_after_a_control_has_been_clicked(page, control):
    page.click(control)
    page.keyboard.press("Escape")
    before = page.evaluate("player.position")
    page.keyboard.press("ArrowRight")
    assert page.evaluate("[player.run.id, player.position]") == ["classroom", before + 1]
    for playing in ("true", "false"):
        page.keyboard.press("Space")
        assert page.get_attribute("#play", "aria-pressed") == playing


def test_space_still_presses_a_button_that_was_reached_with_tab(page):
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert page.evaluate("[player.position, player.timer]") == [1, None]
    page.click("#first")


def test_a_printout_is_light_and_has_no_controls_and_nothing_cut_off(page):
    page.emulate_media(media="print", color_scheme="dark")
    page.set_viewport_size({"width": 690, "height": 1000})
    try:
        assert (
            page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
        )
        assert page.locator("#play:visible, #slider:visible, nav a:visible").count() == 0
        assert page.locator(".card:visible").count() >= 3
        cut = """all("#code, .functions, #graph, .chart, .formula, html").filter((node) =>
            node.scrollWidth > node.clientWidth + 1 ||
            (node.tagName !== "HTML" && node.scrollHeight > node.clientHeight + 1)).length"""
        assert page.evaluate(cut) == 0
    finally:
        page.emulate_media(media="screen", color_scheme="light")
        page.set_viewport_size(LAPTOP)


def test_the_page_of_a_variant_on_a_box_draws_the_box_and_says_what_it_violates(browser, tmp_path):
    rules = tmp_path / "hasty.py"
    rules.write_text("def next_step(search, p):\n    return len('<img>') * 1e-4\n", "utf-8")
    words = f"half-square --x0 3,3 --lower 1,-20 --upper 4 --max-iters 3 --variant {rules}"
    with opened(browser, write(tmp_path, *words.split()), viewport=LAPTOP) as page:
        expect(page.locator("#outcome .refused:visible")).to_be_in_viewport()
        assert "This run violates gradient-bound" in text(page, "#outcome")
        assert "len('<img>')" in text(page, ".broken:visible [data-sign='+']")
        # x₁ = 3 refuses 4, and then goes down by 1 and by 2, which is the bound.
        page.locator("#slider").fill("3")
        assert "A step of -2, to the bound, gives f(1, 3) = 5" in text(page, "#story")
        box, frame = (page.locator(f"#path .{name}").bounding_box() for name in ("wall", "frame"))
        assert frame["x"] < box["x"] < box["x"] + box["width"] < frame["x"] + frame["width"]
        assert page.locator("#line .wall").count() == 1
