"""The site in Firefox and in WebKit, which is Safari's engine."""

import pytest

from tests.browser.lab import PATIENCE, SETTLE
from tests.site.hosting import StaticHost
from tests.site.other_browsers import eventually, firefox, webkit
from tests.support import thorough

# How many cards fit depends on the browser's fonts, so only the root's is compared.
TEXTS = (
    ".lesson > p, .narration, .notice:not(.waiting), "
    "g.node[data-node='0'] .visits, .root-table tbody"
)
READ = "selector => [...document.querySelectorAll(selector)].map(each => each.textContent)"


def shown(evaluate):
    evaluate(SETTLE, PATIENCE)
    texts = evaluate(READ, TEXTS)
    assert len(texts) > 1
    return texts


@thorough
@pytest.mark.parametrize("launch", [firefox, webkit])
def test_a_lesson_reads_as_in_chromium_and_goes_on_offline(launch, open_tab, site_folder, tmp_path):
    lesson = "#lesson=1-four-phases"
    tab = open_tab().visit(lesson)
    steps = len(tab.get("/lessons/1-four-phases")["steps"])
    with launch(tmp_path) as other:
        with StaticHost(site_folder) as host:
            other.visit(f"{host.url}/{lesson}")
            for step in range(steps):
                if step:
                    other.click(".lesson .primary")
                    tab(".lesson .primary").click()
                expected = shown(tab.page.evaluate)
                assert shown(other.evaluate) == expected
                other.screenshot(tmp_path / f"step-{step + 1}.png")
            # A browser in which the snapshot does not fit needs all of Python's files to start.
            to_start = host.sent[: host.sent.index("service-worker.js")]
            assert not [path for path in to_start if path.startswith("assets/spare-")]
            eventually(lambda: other.evaluate("() => !!navigator.serviceWorker.controller"))
            eventually(
                lambda: other.evaluate("() => !!document.querySelector('[data-address=current]')")
            )
        other.visit(other.evaluate("() => location.href"))
        assert shown(other.evaluate) == expected
        network = '#game=tic_tac_toe&seed=1&search={"selection":"puct","evaluator":"network"}'
        other.visit(f"{host.url}/{network}&iterations=30")
        assert shown(other.evaluate) == shown(tab.visit(f"{network}&iterations=30").page.evaluate)
