import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import open_context
from tests.servers import launch_chromium
from tests.site.tabs import SiteTab


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def service_workers():
    """One would fetch the whole site for each test, so only the tests of that allow them."""
    return "block"


@pytest.fixture
def open_tab(browser, site_host, service_workers):
    """Opens tabs that share their storage, and have yet to `visit` the site.

    A test fails if one logged an error or asked another host for anything.
    """
    context, tabs = open_context(browser, service_workers=service_workers), []

    def make(host=site_host):
        tabs.append(SiteTab(context, host))
        return tabs[-1]

    yield make
    problems = [problem for tab in tabs for problem in tab.problems]
    context.close()
    assert problems == []


@pytest.fixture
def tab(open_tab):
    return open_tab().visit()
