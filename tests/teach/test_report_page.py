"""The page, used in headless Chromium as a reader would use it."""

import re

import pytest
from playwright.sync_api import expect
from reader import opened, text, write

from proofs_checks.statements.catalogue import LEDGER
from reflam.claims import CLAIMS

MARKUP = "</script><img src=x onerror=alert(1)> {{ 7*7 }} $x^2$ <!--"
# x₁ = −5 expands by 1, 2, 4 and refuses 8. x₂ = 3/2 refuses +1, accepts −1 and −2, and refuses −4.
BY_HAND = "half-square --exact --x0 -5,3/2 --gamma 1/4 --c 1/2 --max-iters 4"


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    return write(tmp_path_factory.mktemp("page"), *BY_HAND.split())


@pytest.fixture(scope="module")
def one_page(browser, by_hand):
    with opened(browser, by_hand, viewport={"width": 1920, "height": 1080}) as page:
        yield page


@pytest.fixture
def page(one_page):
    one_page.emulate_media(color_scheme="light", reduced_motion="no-preference")
    one_page.set_viewport_size({"width": 1920, "height": 1080})
    one_page.evaluate("player.present('yours')")
    return one_page


def test_buttons_slider_and_keys_step_by_evaluations_and_by_iterations(page):
    def row():
        return int(re.fullmatch(r"evaluation (\d+) of 22", text(page, "#counter"))[1])

    for button, expected in [
        ("next", 2),
        ("next-iteration", 9),
        ("next-iteration", 13),
        ("previous", 12),
        ("previous-iteration", 9),
        ("last", 22),
        ("next", 22),
        ("first", 1),
    ]:
        page.click(f"#{button}")
        assert row() == expected
    page.locator("#slider").fill("4")
    assert row() == 5
    for key, expected in [
        ("ArrowRight", 6),
        ("Shift+ArrowRight", 9),
        ("ArrowLeft", 8),
        ("End", 22),
    ]:
        page.keyboard.press(key)
        assert row() == expected
    page.keyboard.press("Space")
    expect(page.locator("#play")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("Space")
    assert (text(page, "#play"), row() < 22) == ("Play", True)


def test_a_frame_shows_its_test_its_line_and_its_lemmas(page):
    page.locator("#slider").fill("4")
    story = text(page, "#story")
    assert "Iteration 0, coordinate 1, Step 5. A step of 8 gives f(3, 3/2) = 45/8." in story
    assert "Refused: it gains 8, and must gain 16." in story
    assert "while longer := method.test(" in text(page, "#code .now")
    expect(page.locator("#code .now").first).to_be_in_viewport()
    assert text(page, "#line .tick").startswith("0 1 2 4 8")
    assert page.locator("#path .contour").count() > 10
    assert page.locator("#line .promise").count() == page.locator("#line .f").count() == 1
    # γρ(1 − θ²)M₁² = 3, and Ψ falls by 13 + (1 − 16)/16.
    assert text(page, "[data-claim=psi-decrease] .sides") == "3 ≤ 193/16"
    assert page.locator(".lemma.held").count() == len(CLAIMS)

    page.locator("#slider").fill("10")
    assert "Step 3" in text(page, "#story")
    assert "fails. This coordinate's next step is 2." in text(page, "#story")
    assert "method.test(f, alpha, -d" in text(page, "#code .now")


@pytest.mark.parametrize(
    ("box", "step", "code"),
    [
        ("lam", "Resize", "p.theta * search.alpha_bar"),
        ("standard", "Step 3", "method.test(f, alpha, -d"),
        ("new", "Step 5", "trial.d, trial.value"),
        ("modified", "End", "rules.best("),
    ],
)
def test_a_step_lights_its_lines_and_a_line_its_step(page, box, step, code):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.evaluate(f"one('#box-{box}').scrollIntoView()")
    page.locator(f"#box-{box} li", has_text=re.compile(f"^{step}")).hover()
    assert code in text(page, ".row.lit")
    expect(page.locator(".row.lit", has_text=code)).to_be_in_viewport()
    page.locator(f"#box-{box} h3").hover()
    assert page.locator(".lit").count() == 0
    page.locator(f"#box-{box} .row", has_text=code).hover()
    assert text(page, "li.lit > b") == step


def test_the_plots_and_the_figures_are_drawn(page):
    for name in ("phi-level", "psi-level", "phi-fall", "psi-fall", "gradient"):
        assert page.locator(f"#{name} .promise").get_attribute("d").count(" ") >= 4
    assert page.locator("#gradient .second").count() == 1
    assert re.search(
        "standard linesearch refuses 6.*new linesearch accepts 6", text(page, "#figure-1")
    )
    assert re.search(
        "standard linesearch accepts 2.*new linesearch refuses 2", text(page, "#figure-2")
    )
    assert text(page, "#figure-1 .tick").startswith("0 3 6")
    page.locator("#figure-1 [data-play]").last.click()
    page.locator("#slider").fill("2")
    assert re.search("A step of 6.*Accepted.*on the last accepted trial", text(page, "#story"))


def test_one_click_plays_a_counterexample_to_its_failing_line_beside_the_repair(page):
    page.click("#graph [href='#claim-phi-decrease']")
    expect(page.locator(".outcome:visible")).to_have_count(2)
    assert text(page, "#counter") == "evaluation 3 of 3"
    printed, repaired = (text(page, f".verdicts:visible > :nth-child({n})") for n in (2, 3))
    assert "would need 9/64 ≤ 7/128" in printed
    assert re.search("phi-decrease-repaired.*7/128 ≤ 7/128 holds", repaired)
    assert "p.theta * search.alpha_bar" in text(page, "#code .flawed")
    expect(page.locator("#code .flawed")).to_be_in_viewport()
    assert text(page, "#lemmas .violated .sides") == "promised 9/64 > fall 7/128"
    assert page.locator("#phi-fall .refused").count() == 1


def test_every_counterexample_ends_on_a_failure_that_its_repair_survives(page):
    page.emulate_media(reduced_motion="reduce")
    ids = [f"{entry.id}/{name}" for entry in LEDGER.values() for name in entry.witnesses]
    play = """(ids) => ids.map((id) => {
        one(`button[data-play="${id}"]`).click();
        const shown = (selector) => all(selector).filter((node) => node.offsetParent);
        return [shown(".outcome > b").map((b) => b.innerText), shown("#code .flawed").length];
    })"""
    for name, ((printed, repaired), lines) in zip(ids, page.evaluate(play, ids), strict=True):
        assert ("would need" in printed, repaired.endswith("holds."), lines > 0) == (True,) * 3, (
            name
        )


def test_a_true_claim_opens_its_proof_and_is_not_called_proved_unchecked(page):
    page.click("#graph [href='#claim-step-recursion']")
    card = page.locator(".card:visible")
    expect(card).to_be_in_viewport()
    assert re.search(r"has a proof.*reflam/algorithm/rules.py:\d+", text(page, ".card:visible"))
    assert card.locator(".sequent:visible h5").all_inner_texts() == [
        "After a failure",
        "After a success",
    ]
    assert page.locator("#graph .proved, .card.proved").count() == 0
    assert page.locator("#graph .refuted").count() == 4
    for node in page.locator("#graph a text.status").all_text_contents():
        assert re.match("✗ refuted|✓ has a proof", node)
    # A fraction is typeset if its numerator stands above its denominator.
    above, below = (part.bounding_box() for part in card.locator(".statement mfrac > *").all())
    assert above["y"] + above["height"] <= below["y"]
    assert page.evaluate("[...document.fonts].map((font) => font.status)") == ["loaded"]


def contrast(*colours):
    """As WCAG 2 defines it."""

    def luminance(colour):
        shares = [int(part) / 255 for part in re.findall(r"\d+", colour)]
        linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
        return sum(w * s for w, s in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    low, high = sorted(map(luminance, colours))
    return (high + 0.05) / (low + 0.05)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_theme_follows_the_system_or_the_button_and_is_legible(page, theme):
    def colour(name):
        page.evaluate(f"one('footer').style.color = 'var(--{name})'")
        return page.evaluate("getComputedStyle(one('footer')).color")

    page.evaluate("delete document.documentElement.dataset.theme")
    page.emulate_media(color_scheme=theme)
    paper = colour("paper")
    assert (contrast(paper, "0 0 0") > 10) == (theme == "light")
    for ink in ("ink", "soft", "blue", "green", "red", "amber", "violet"):
        assert min(contrast(colour(ink), colour(name)) for name in ("panel", "glow")) >= 4.5, ink
    page.click("#theme")
    assert contrast(paper, colour("paper")) > 10


@pytest.mark.parametrize(("width", "height", "least"), [(360, 740, 12), (1920, 1080, 16)])
def test_a_phone_and_a_projector_need_no_sideways_scrolling(page, width, height, least):
    page.set_viewport_size({"width": width, "height": height})
    page.evaluate("all('.card').forEach((card) => card.classList.add('open'))")
    page.evaluate("all('.machine details').forEach((node) => (node.open = true))")
    page.evaluate("all('.verdicts, .broken').forEach((node) => (node.hidden = false)), redraw()")
    assert page.evaluate("document.documentElement.scrollWidth") == width
    sizes = "all('.row, .tick, .lemma').map((node) => parseFloat(getComputedStyle(node).fontSize))"
    assert min(page.evaluate(sizes)) >= least
    page.evaluate("showClaim('phi-decrease'), player.present('yours')")
    if width > height:
        expect(page.locator(".stage")).to_be_in_viewport(ratio=1)


def test_the_users_text_stays_text_and_a_failed_run_keeps_its_page(browser, tmp_path, capsys):
    file = tmp_path / "<img src=y>&amp;.py"
    body = f"def f(x):\n    {MARKUP!r}\n    if x[2] > 0:\n        raise OSError({MARKUP!r})\n"
    file.write_text(body + "    return x @ x\n", encoding="utf-8")
    written = write(tmp_path, f"{file}:f", "--x0", "1,2,0", code=2)
    assert "OSError" in capsys.readouterr().err
    with opened(browser, written) as page:
        assert (f"{file}:f" in text(page, "#outcome"), MARKUP in text(page, "#summary")) == (
            True,
            True,
        )
        assert f"line 4: {MARKUP}" in text(page, ".notice:visible")
        assert (page.locator("img").count(), file.name in page.title()) == (0, True)
        page.click("#last")
        assert "Iteration 0, coordinate 2" in text(page, "#story")
        assert "projected" in text(page, ".stage")
        assert "Nothing to plot" in text(page, "#gradient")


def test_a_long_run_is_thinned_to_under_5_mb_with_a_notice(browser, tmp_path):
    # Failures in one dimension are the most data for each evaluation.
    words = "half-square --x0 1.2345678e-7 --theta 0.9991 --max-evals 8001"
    written = write(tmp_path, *words.split())
    assert written.stat().st_size < 5_000_000
    with opened(browser, written) as page:
        assert re.search("thinned.* of its 8,001 evaluations", text(page, ".notice:visible"))
        page.click("#last")
        assert text(page, "#counter") == "evaluation 8001 of 8001"
        assert "violates phi-decrease" in text(page, "#outcome")
        assert "Violated in 4000 of 4000" in text(page, "[data-claim=phi-decrease]")


def test_the_page_of_a_log_shows_its_verdict_and_where_it_departs(browser, tmp_path):
    # The run by hand, but after refusing 8 it tries x₂ − 1 before x₂ + 1.
    points = [(-5, 1.5), (-4, 1.5), (-3, 1.5), (-1, 1.5), (3, 1.5), (-1, 0.5)]
    log = tmp_path / "log.csv"
    log.write_text("".join(f"{a},{b},{(a * a + b * b) / 2}\n" for a, b in points), encoding="utf-8")
    known = "--gamma 1/4 --theta 1/2 --delta 1/2 --c 1/2 --alpha0 1"
    written = write(tmp_path, str(log), *known.split(), code=1)
    with opened(browser, written) as page:
        assert re.search(r"Departs\. Row 6 .* expected \[-1, 2.5\]", text(page, "#verdict"))
        assert re.fullmatch("[^✓]*✗ This log departs[^✓]*", text(page, "#outcome"))
        page.click("#last")
        assert "gains 8, and must gain 16" in text(page, "#story")
        assert "the paper the log" in text(page, "#path .name")
