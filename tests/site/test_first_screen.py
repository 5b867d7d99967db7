"""What a visitor sees and can do before the engine has started, or if it cannot."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import serious_violations

# All but the announcer, which says whether the page is busy.
PICTURE = """() => ["header", "main", "footer"].map(name => {
  const copy = document.querySelector(name).cloneNode(true);
  copy.querySelector(".announcer")?.remove();
  return copy.outerHTML;
})"""


def held_back(tab, fragment=""):
    """Opens the site. The engine's largest file waits until the returned function is called."""
    routes = []
    tab.page.route("**/snapshot-1.*", lambda route: routes.append(route))
    with tab.page.expect_request("**/snapshot-1.*"):
        tab.page.goto(f"{tab.server.url}/{fragment}")

    def release():
        routes.pop().continue_()
        expect(tab(".engine")).to_have_count(0)
        return tab.settle()

    return release


def test_the_first_screen_is_the_one_that_the_engine_then_gives(open_tab):
    tab = open_tab()
    release = held_back(tab)
    expect(tab("g.node")).to_have_count(1)
    expect(tab(".engine")).to_contain_text(re.compile(r"Downloading the engine: [1-9]\.\d of \d+"))
    assert 0 < tab(".engine progress").evaluate("bar => bar.position") < 1
    assert serious_violations(tab) == []
    early = tab.page.evaluate(PICTURE)
    assert tab.page.url.endswith("/") and tab(".notice").count() == 0
    assert release().page.evaluate(PICTURE) == early


def test_early_presses_are_carried_out_in_order(open_tab):
    tab = open_tab()
    release = held_back(tab)
    for name in ("Play b2", "+10", "Settings"):
        tab.button(name).click()
    seed = tab.page.get_by_label("Seed", exact=True).input_value()
    tab.page.keyboard.press("Escape")
    tab("button.next").click()
    tab.button("Truth").click()
    expect(tab(".engine")).to_contain_text("What you pressed will happen")
    summary = release().get(tab.path)
    assert (summary["moves"], summary["iterations"], summary["seed"]) == ([4], 11, int(seed))
    assert tab(".notice:not(.waiting)").count() == 0  # Truth may still be solving


@pytest.mark.parametrize("is_typed_later", [False, True])
def test_an_address_that_names_a_search_shows_no_other(open_tab, is_typed_later):
    tab, link = open_tab(), "#game=nim&seed=1&iterations=30"
    release = held_back(tab, "" if is_typed_later else link)
    if is_typed_later:
        expect(tab("g.node")).to_have_count(1)
        tab.page.goto(f"{tab.server.url}/{link}")
    expect(tab(".starting .engine")).to_contain_text("Downloading the engine")
    assert tab("g.node").count() == 0
    assert release().iteration == 30


def test_a_failed_download_is_told_and_can_be_tried_again(open_tab):
    tab = open_tab()
    tab.page.route("**/snapshot-1.*", lambda route: route.abort(), times=1)
    tab.page.goto(f"{tab.server.url}/")
    expect(tab.page.get_by_role("alert")).to_contain_text("could not be downloaded")
    with tab.page.expect_event("load"):
        tab.button("Try again").click()
    assert tab.settle().click("+10").iteration == 10
    tab.forgive("Failed to fetch")


@pytest.mark.parametrize("lacking", ["WebAssembly", "WebAssembly.Tag", "Worker"])
def test_a_browser_that_cannot_run_the_engine_is_told_so(open_tab, lacking):
    tab = open_tab()
    tab.page.add_init_script(f"delete globalThis.{lacking}")
    tab.page.goto(f"{tab.server.url}/")
    expect(tab.page.get_by_role("alert")).to_contain_text("This browser cannot run the engine")
    assert tab("button, progress").count() == 0


@pytest.mark.parametrize(("locale", "words"), [("en", "run from a file"), ("zh", "从文件打开")])
def test_a_page_opened_as_a_file_says_how_to_serve_it(browser, site_folder, locale, words):
    with browser.new_context(locale=locale) as context:
        page = context.new_page()
        page.goto((site_folder / "index.html").as_uri())
        expect(page.get_by_role("alert")).to_contain_text(words)
