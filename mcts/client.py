"""A client for a running server. Its workspaces have the methods of a local `Workspace`."""

import webbrowser
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, cast

import requests

from mcts.analysis.best_move import BestMove
from mcts.analysis.cells import Cells
from mcts.analysis.decision import Decision
from mcts.analysis.ownership import Ownership
from mcts.analysis.progress import History
from mcts.analysis.tree_view import TreeView
from mcts.analysis.truth import Truth
from mcts.analysis.why_not import MoveReport
from mcts.errors import LabError, warn_of
from mcts.files import File, read_whole, write_whole
from mcts.formats.continuing.continuation import Continuation
from mcts.formats.svg import NOTEBOOK_TREE, to_svg
from mcts.history.events import Event
from mcts.history.step_records import StepRecord
from mcts.validation import plain, proxy_settings, shown
from mcts.workspace.inputs import Outcome
from mcts.workspace.summary import Summary, value_bounds
from mcts.workspace.workspace import Progress

CONNECT_SECONDS = 10


class Client:
    """A refusal raises `LabError`, as in the library; so does a server that cannot be reached."""

    def __init__(self, url: str = "http://127.0.0.1:5000") -> None:
        self.url = url.rstrip("/")
        self._session = requests.Session()

    def create(
        self,
        game: str,
        *,
        params: Mapping[str, Any] | None = None,
        moves: Sequence[int] | None = None,
        notation: str | None = None,
        search: Mapping[str, Any] | None = None,
        seed: int | None = None,
        first_number: int | None = None,
        setup: str | None = None,
        outcomes: Sequence[int] | None = None,
        warnings: Sequence[str] | None = None,
    ) -> "RemoteWorkspace":
        body: dict[str, Any] = {
            "game": game,
            "params": params,
            "moves": moves,
            "notation": notation,
            "search": search,
            "seed": seed,
        }
        # A server of an earlier release refuses fields that it does not know.
        newer = {"first_number": first_number, "setup": setup, "outcomes": outcomes}
        body |= {name: value for name, value in newer.items() if value is not None}
        body |= {"warnings": warnings} if warnings else {}
        created = self._json("POST", "workspaces", json=plain(body))
        warn_of(created.get("warnings", ()))
        return self.workspace(created["id"])

    def load(self, path: File, *, number: int | None = None) -> "RemoteWorkspace":
        """Upload any file that the page opens. `number` picks one of a record's games."""
        content = read_whole(path, "the file")
        created = self._json("POST", "files", data=content, params={"number": number})
        warn_of(created.get("warnings", ()))
        return self.workspace(created["id"])

    def workspace(self, id: str) -> "RemoteWorkspace":
        return RemoteWorkspace(self, id)

    def _json(self, method: str, route: str, **options: Any) -> dict[str, Any]:
        response = self._send(method, route, **options)
        with suppress(ValueError):
            if isinstance(reply := response.json(), dict):
                reply.pop("messages", None)  # the keys by which the page translates
                return reply
        raise self._foreign(response)

    def _foreign(self, response: requests.Response) -> LabError:
        kind = shown(response.headers.get("Content-Type", "none"))
        message = (
            f"{self.url} answered {response.status_code} {response.reason} with the content type "
            f"{kind}, and not as MCTS Lab does; check the address, and any proxy or login page."
        )
        return LabError("http", message)

    def _send(self, method: str, route: str, **options: Any) -> requests.Response:
        try:
            address = f"{self.url}/api/v1/{route}"
            response = self._session.request(
                method,
                address,
                timeout=(CONNECT_SECONDS, None),
                allow_redirects=False,
                proxies=proxy_settings(address),
                **options,
            )
        except requests.RequestException as error:
            message = (
                f"No MCTS Lab answers at {self.url} ({type(error).__name__}); start one with "
                f"mcts-lab serve."
            )
            raise LabError("unreachable", message) from None
        if 300 <= response.status_code < 400:
            target = response.headers.get("Location", "elsewhere").partition("/api/v1")[0]
            message = f"{self.url} redirects to {shown(target)}; give the client the final address."
            raise LabError("redirected", message)
        is_ours = response.status_code == 204 or (
            method != "DELETE" and "json" in response.headers.get("Content-Type", "")
        )
        if response.ok and is_ours:
            return response
        try:
            problem = response.json()["error"]
            refusal = LabError(problem["code"], problem["message"], problem.get("field"))
        except (ValueError, KeyError, TypeError):
            refusal = self._foreign(response)
        raise refusal


class RemoteTree(dict[str, Any]):
    """A tree reply that draws itself in Jupyter, and knows its place in the page."""

    def __init__(self, view: TreeView, url: str, bounds: Callable[[], tuple[float, float]]) -> None:
        super().__init__(view)
        self.url, self._bounds = url, bounds

    def open(self) -> None:
        webbrowser.open(self.url)

    def _repr_svg_(self) -> str:
        return to_svg(cast(TreeView, self), self._bounds())


class RemoteWorkspace:
    """A reading method's `query` is its route's, such as `at`, `ply` or `max_nodes`."""

    def __init__(self, client: Client, id: str) -> None:
        self._client, self.id = client, id
        self.url = f"{client.url}/#w={id}"

    def iterate(
        self,
        iterations: int | None = None,
        *,
        seconds: float | None = None,
        until: Event | None = None,
        node: int | None = None,
        ply: int | None = None,
        calls: int | None = None,
    ) -> Progress:
        given = {"iterations": iterations, "seconds": seconds, "until": until, "node": node}
        return cast(Progress, self._post("iterate", **given, ply=ply, calls=calls))

    def step(
        self, *, result: float | None = None, outcome: Outcome = None, ply: int | None = None
    ) -> StepRecord:
        return cast(StepRecord, self._post("step", result=result, outcome=outcome, ply=ply))

    def apply_move(self, action: int, *, outcome: int | None = None) -> Summary:
        return cast(Summary, self._post("apply-move", action=action, outcome=outcome))

    def undo(self) -> Summary:
        return cast(Summary, self._post("undo"))

    def reset(
        self,
        *,
        search: Mapping[str, Any] | None = None,
        seed: int | None = None,
        ply: int | None = None,
        unsearched: bool = False,
        iterations: int | None = None,
        calls: int | None = None,
    ) -> Summary:
        given = {"search": search, "seed": seed, "ply": ply, "unsearched": unsearched or None}
        return cast(Summary, self._post("reset", **given, iterations=iterations, calls=calls))

    def summary(self, **query: Any) -> Summary:
        return cast(Summary, self._get("", query))

    def step_record(self, iteration: int, **query: Any) -> StepRecord:
        return cast(StepRecord, self._get(f"/steps/{iteration}", query))

    def tree(self, **query: Any) -> RemoteTree:
        view, ply = self._get("/tree", query), query.get("ply")
        url = f"{self.url}{'' if ply is None else f'&move={ply}'}&iteration={view['iteration']}"
        return RemoteTree(view, url, lambda: value_bounds(self.summary(ply=ply)))

    def best_move(self, **query: Any) -> BestMove:
        return cast(BestMove, self._get("/best-move", query))

    def decision(self, **query: Any) -> Decision:
        return cast(Decision, self._get("/decision", query))

    def history(self, **query: Any) -> History:
        return cast(History, self._get("/history", query))

    def move_report(self, action: int, **query: Any) -> MoveReport:
        return cast(MoveReport, self._get(f"/moves/{action}", query))

    def truth(self, **query: Any) -> Truth:
        return cast(Truth, self._get("/truth", query))

    def cells(self, **query: Any) -> Cells:
        return cast(Cells, self._get("/cells", query))

    def ownership(self, **query: Any) -> Ownership:
        return cast(Ownership, self._get("/ownership", query))

    def find(self, event: Event, **query: Any) -> int | None:
        return cast(int | None, self._get("/find", {"event": event, **query})["iteration"])

    def continuation(self, **query: Any) -> Continuation:
        return cast(Continuation, self._get("/continuation", query))

    def save(self, path: File) -> None:
        write_whole(path, self._client._send("GET", f"workspaces/{self.id}/file").content)

    def save_trace(self, path: File, **query: Any) -> None:
        reply = self._client._send("GET", f"workspaces/{self.id}/trace", params=query)
        write_whole(path, reply.content)

    def delete(self) -> None:
        self._client._send("DELETE", f"workspaces/{self.id}")

    def open(self) -> None:
        """Show this workspace in the browser."""
        webbrowser.open(self.url)

    def _repr_svg_(self) -> str:
        return self.tree(**NOTEBOOK_TREE)._repr_svg_()

    def _get(self, route: str, query: Mapping[str, Any]) -> Any:
        return self._client._json("GET", f"workspaces/{self.id}{route}", params=plain(query))

    def _post(self, route: str, **given: Any) -> Any:
        """What is None is left out, since an older server refuses a field that it does not know."""
        body = {name: value for name, value in given.items() if value is not None}
        return self._client._json("POST", f"workspaces/{self.id}/{route}", json=plain(body))
