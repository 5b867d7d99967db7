"""A tab with the site in it, whose worker a test can call as it would a server."""

import json

from tests.browser.lab import Lab

ASK = """async ([url, method, body, headers]) => {
  const response = await siteFetch(url, { method, body, headers });
  return [response.status, await response.text()];
}"""
ABANDON = """async body => {
  await siteFetch("healthz"); // after which the worker is free
  const options = { method: "POST", body, signal: AbortSignal.timeout(500) };
  return siteFetch("api/v1/matches", options).catch(error => error.name);
}"""


class SiteTab(Lab):
    def ask(self, method, path, body=None, headers=None):
        """The reply's status and text. A body that is not text is sent as JSON."""
        text = body if body is None or isinstance(body, str) else json.dumps(body)
        return self.page.evaluate(ASK, [f"api/v1{path}", method, text, headers or {}])

    def call(self, method, path, body=None):
        status, text = self.ask(method, path, body)
        assert status < 300, text
        return json.loads(text or "null")

    def get(self, path):
        return self.call("GET", path)

    def post(self, path, body=None):
        return self.call("POST", path, body)

    def create(self, game="tic_tac_toe", iterations=0, **body):
        """A new workspace's path."""
        path = "/workspaces/" + self.post("/workspaces", {"game": game, "seed": 1, **body})["id"]
        if iterations:
            self.post(f"{path}/iterate", {"iterations": iterations})
        return path

    def abandon_a_match(self):
        """One that would take minutes, so that stopping it ends the worker."""
        side = {"iterations": 5_000_000}
        body = json.dumps({"game": "go", "a": side, "b": side})
        assert self.page.evaluate(ABANDON, body) == "TimeoutError"
