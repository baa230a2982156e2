"""The pages, in a real browser."""

import shutil

import pytest
from playwright.sync_api import expect
from support import EXAMPLE, document, serving

HOSTILE = "😀 <script>document.title='owned'</script> <img src=x onerror=alert(1)>"
LONG = "".join(f"Line {number} of a long text.\n" for number in range(2000))


def tokens(text, *words):
    return "".join(
        f'<region xml:id="r{n}" anchors="{text.index(word)} {text.index(word) + len(word)}"/><node xml:id="n{n}"><link targets="r{n}"/></node>'
        f'<a xml:id="a{n}" label="&lt;b>tok" ref="n{n}"><fs><f name="note" value="&lt;/script>&lt;i>"/></fs></a>'
        for n, word in enumerate(words)
    )


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    corpus = shutil.copytree(EXAMPLE, tmp_path_factory.mktemp("pages") / "corpus")
    document(corpus, HOSTILE, "a <b>", x=tokens(HOSTILE, "<script>"))
    document(corpus, "שלום עולם", "hebrew", x=tokens("שלום עולם", "שלום", "עולם"))
    document(corpus, LONG, "long", x=tokens(LONG, "Line 1 ", "Line 1990"))
    with serving(corpus) as address:
        yield address


def test_run_an_example_and_follow_a_result(page, site):
    page.goto(site)
    page.select_option("#examples", "concordance")
    page.press("#query", "Control+Enter")
    expect(page.locator("#status")).to_contain_text("2 rows")
    page.click("#results a >> nth=1")
    expect(page.locator("#text .selected")).to_have_text("dog")
    expect(page.locator("#inspector")).to_contain_text("NN")
    expect(page.locator("#tree .word:not(:empty)")).to_have_count(8)


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("SELECT * { ?a f:no ?b }", "Nothing matches"),
        ("SELECT {", "does not parse at line 1"),
        ("ASK {}", "Yes"),
        ("DESCRIBE <>", "A graph"),
    ],
)
def test_other_answers(page, site, query, status):
    page.goto(site)
    page.fill("#query", query)
    page.click("text=Run")
    expect(page.locator("#status")).to_contain_text(status)


def test_corpus_text_stays_text(page, site):
    page.goto(site)
    page.fill(
        "#query",
        "SELECT * { VALUES ?x { <javascript:alert(1)> } ?t graf:content ?c FILTER CONTAINS(?c, 'owned') }",
    )
    page.click("text=Run")
    expect(page.locator("#results")).to_contain_text(HOSTILE)
    assert page.locator("#results a").count() == 1
    page.click("aside a:text('a <b>')")
    expect(page.locator("#text")).to_have_text(HOSTILE)
    page.click("#text .marked")
    expect(page.locator("#text .selected")).to_have_text("<script>")
    expect(page.locator("#inspector")).to_contain_text("</script><i>")
    assert page.locator("main img, main b, main i").count() == 0
    assert page.title().startswith("a <b>")


def test_layers_and_the_keyboard(page, site):
    page.goto(site + "written/ferry")
    expect(page.locator("#text .marked").first).to_have_text("Bergen")
    page.uncheck("label:has-text('ne') input")
    expect(page.locator("#text .marked")).to_have_count(0)
    page.check("label:has-text('penn') input")
    for _ in range(3):
        page.press("#text", "ArrowRight")
    expect(page.locator("#text .selected")).to_have_text("ferry")


def test_right_to_left_long_and_textless_documents(page, site):
    page.goto(site + "hebrew")
    first, second = (page.locator("#text .marked").nth(n).bounding_box()["x"] for n in (0, 1))
    assert first > second
    page.goto(site + "long-x#a1")
    expect(page.locator("#text .selected").last).to_have_text("1990")
    expect(page.locator("nav")).to_contain_text("Page 13 of 13")
    page.goto(site + "spoken/quay")
    expect(page.locator("#list")).to_contain_text("2.6 4.05")


def test_a_document_that_fails_to_load(page, site):
    page.route("**/*@view.js", lambda route: route.abort())
    page.goto(site + "hebrew")
    expect(page.get_by_role("alert")).to_contain_text("could not be loaded")
