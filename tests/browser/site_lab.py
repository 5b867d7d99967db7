"""The page on the static site, where a test's `lab.server` is the tab's own worker."""

import io

import requests

from tests.browser.lab import Lab
from tests.servers import Client

ASK = """async ([url, method, headers, bytes]) => {
  const body = bytes && new Blob([Uint8Array.from(bytes, letter => letter.charCodeAt(0))]);
  const response = await siteFetch(url, { method, headers, body });
  return [response.status, await response.text()];
}"""
# The page's own listener is the earlier one, so by then it has begun to open the address.
GO_TO = """fragment => new Promise(done => {
  addEventListener("hashchange", () => done(), { once: true });
  location.hash = fragment;
})"""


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
        self.is_unused = False

    def with_engine(self):
        """A test may prepare a workspace before it opens the page."""
        if self.page.url == "about:blank":
            self.visit().is_unused = True
        return self.page

    def visit(self, fragment=""):
        """A page that was opened only for its engine is not loaded again, which takes seconds."""
        is_unused, self.is_unused = self.is_unused, False
        if not (is_unused and fragment):
            return super().visit(fragment)
        self.page.evaluate(GO_TO, fragment)
        return self.settle()

    def forgive(self, words):
        """What the worker refuses never reaches the network, so Chromium does not log it."""
