import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import DESKTOP, Lab, open_context
from tests.servers import ForkedServer, launch_chromium


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with ForkedServer(tmp_path_factory.mktemp("browser") / "lab.db") as running:
        yield running


@pytest.fixture
def open_lab(browser, server):
    """Opens tabs. A test fails if one logged an error or asked another host for anything."""
    labs, contexts = [], []

    def make(size=DESKTOP, *, on=server, beside=None, **options):
        if not beside:
            contexts.append(open_context(browser, size, **options))
        labs.append(Lab(beside.page.context if beside else contexts[-1], on))
        return labs[-1]

    yield make
    problems = [problem for lab in labs for problem in lab.problems]
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def lab(open_lab):
    return open_lab()
