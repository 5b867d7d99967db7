"""The docs on the static site."""

from playwright.sync_api import expect


def test_the_docs_are_searched_without_another_host(open_tab, site_host):
    page = open_tab().page
    page.goto(f"{site_host.url}/docs/index.html")
    assert page.locator(".sidebar-tree .caption").all_text_contents() == [
        "Learn",
        "Do a task",
        "Look something up",
        "Understand the design",
    ]
    page.goto(f"{site_host.url}/docs/search.html?q=PettingZoo")
    expect(page.locator("#search-results").get_by_role("link").first).to_be_visible()
    assert "Game classes" in page.locator("#search-results").text_content()


def test_the_tutorial_has_live_searches(open_tab, site_host):
    page = open_tab().page
    page.goto(f"{site_host.url}/docs/tutorial.html")
    page.locator("iframe").last.scroll_into_view_if_needed()
    frame = page.locator("iframe").last.content_frame
    expect(frame.locator("main")).to_contain_text("its score of 3.265 is the highest")
