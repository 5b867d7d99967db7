"""Each test that uses `open_lab` runs against a server, and again on the static site.

Mark one that cannot run there `needs_server`. Unless the run is thorough, the site gets a sample.
"""

import zlib

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import DESKTOP, Lab, open_context
from tests.browser.site_lab import Site
from tests.servers import ForkedServer, launch_chromium
from tests.support import IS_THOROUGH

SAMPLED_ONE_IN = 16


def pytest_generate_tests(metafunc):
    if "home" in metafunc.fixturenames:
        test = metafunc.definition
        is_wanted = IS_THOROUGH or zlib.crc32(test.name.encode()) % SAMPLED_ONE_IN == 0
        applies = not test.get_closest_marker("needs_server")
        metafunc.parametrize("home", ["server", "site"][: 1 + (is_wanted and applies)])


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with ForkedServer(tmp_path_factory.mktemp("browser") / "lab.db") as running:
        yield running


@pytest.fixture(scope="package")
def site(browser, site_host):
    return Site(browser, site_host)


@pytest.fixture
def open_lab(browser, home, request):
    """Opens tabs. A test fails if one logged an error or asked another host for anything."""
    labs, contexts, place = [], [], request.getfixturevalue(home)

    def make(size=DESKTOP, *, on=None, beside=None, **options):
        if home == "site":
            assert not on, "Mark this test needs_server."
            labs.append(place.open(size, **options))
        else:
            if not beside:
                contexts.append(open_context(browser, size, **options))
            labs.append(Lab(beside.page.context if beside else contexts[-1], on or place))
        return labs[-1]

    yield make
    problems = [problem for lab in labs for problem in lab.problems]
    if home == "site":
        problems += place.end_test()
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def lab(open_lab):
    return open_lab()
