"""The page on the static site, where a test's `lab.server` is the tab's own worker."""

import io
from pathlib import Path

import requests

from tests.browser.lab import Lab, open_context
from tests.servers import Client

ASK = """async ([url, method, headers, bytes]) => {
  const body = bytes && new Blob([Uint8Array.from(bytes, letter => letter.charCodeAt(0))]);
  const response = await siteFetch(url, { method, headers, body });
  return [response.status, await response.text()];
}"""


class ToWorker(requests.adapters.BaseAdapter):
    def __init__(self, lab):
        self.lab = lab

    def send(self, request, **_):
        body = request.body.encode() if isinstance(request.body, str) else request.body
        url = request.url.removeprefix(f"{self.lab.server.url}/")
        question = [url, request.method, dict(request.headers), body and body.decode("latin-1")]
        response = requests.Response()
        response.status_code, text = self.lab.with_engine().evaluate(ASK, question)
        response.raw, response.encoding = io.BytesIO(text.encode()), "utf-8"
        return response


class SiteLab(Lab):
    def __init__(self, context, host):
        super().__init__(context, Client(host.url, host.port))
        self.server.session.mount(host.url, ToWorker(self))

    def with_engine(self):
        """A test may prepare a workspace before it opens the page."""
        if self.page.url == "about:blank":
            self.page.goto(f"{self.server.url}/#game=&embed=1")  # which draws no search
        return self.page

    def forgive(self, words):
        """What the worker refuses never reaches the network, so Chromium does not log it."""


class Site:
    """Opens tabs on the site. Those with the same options share a context and its one engine."""

    def __init__(self, browser, host):
        self.browser, self.host, self.keepers = browser, host, {}

    def open(self, size, **options):
        key = repr(sorted(options.items()))
        if key not in self.keepers:
            # A service worker would only fetch the whole site again.
            context = open_context(self.browser, service_workers="block", **options)
            context.add_init_script(path=Path(__file__).with_name("shared_engine.js"))
            self.keepers[key] = Lab(context, self.host)
            if not options.get("offline"):
                self.keepers[key].page.goto(f"{self.host.url}/site.json")
        lab = SiteLab(self.keepers[key].page.context, self.host)
        lab.page.set_viewport_size({"width": size[0], "height": size[1]})
        return lab

    def end_test(self):
        """Close its tabs, and forget their choices. Returns the errors that engines logged."""
        problems = []
        for keeper in self.keepers.values():
            tabs = keeper.page.context.pages[1:]
            for tab in tabs:
                tab.close()
            if tabs and keeper.page.url != "about:blank":
                keeper.page.evaluate("localStorage.clear()")
            problems += keeper.problems
            keeper.problems.clear()
        return problems
