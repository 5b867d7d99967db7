"""The public `Workspace`, which can also show the page in a notebook."""

import atexit
import shutil
import sys
import tempfile
import threading
from functools import partial
from html import escape
from typing import Any

from games.protocol import Strict
from mcts.rationing.allowance import Allowance
from mcts.validation import Positive, parse
from mcts.workspace import workspace
from mcts.workspace.catalog import Catalog

# One for each set of games and evaluator, as what its routes share and its address.
_servers: dict[object, tuple[Any, str]] = {}
_starting = threading.Lock()


class _Size(Strict):
    height: Positive


class Page:
    """The page at `url`, which a notebook shows in a frame."""

    def __init__(self, url: str, height: int) -> None:
        self.url, self._height, self._cell = url, height, None

    def __repr__(self) -> str:
        return f"MCTS Lab is at {self.url}"

    def _repr_html_(self) -> str:
        return (
            f'<iframe src="{escape(self.url)}" title="MCTS Lab" height="{self._height}" '
            'style="width: 100%; border: 1px solid #8884" allowfullscreen></iframe>'
        )

    def _ipython_display_(self) -> None:
        """Once in a cell, though `show` has shown it before the cell's value is."""
        module = sys.modules.get("IPython")
        shell = module and module.get_ipython()
        if shell and self._cell != shell.execution_count:
            self._cell = shell.execution_count
            shell.display_pub.publish({"text/html": self._repr_html_(), "text/plain": repr(self)})


class Workspace(workspace.Workspace):
    __doc__ = workspace.Workspace.__doc__

    def show(self, *, height: int = 720) -> Page:
        """Show a copy of this workspace in the notebook, on a server that ends with its kernel."""
        size = parse(_Size, {"height": height})
        with self._looking():
            changes = self._contents.changes()
        with _starting:
            if (key := self._catalog.additions) not in _servers:
                _servers[key] = _start_server(self._catalog)
        services, address = _servers[key]
        with Allowance(memory=services.memory):
            page = Page(f"{address}#w={services.workspaces.add(changes).id}", size.height)
        page._ipython_display_()
        return page


def _start_server(catalog: Catalog) -> tuple[Any, str]:
    # The rest of the library runs without Flask and the database.
    from mcts.web.app import create_app
    from mcts.web.guards import allow_framing
    from mcts.web.options import Options
    from mcts.web.serving.server import prepare

    folder = tempfile.mkdtemp(prefix="mcts-lab-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    options = Options(port=0, database=f"sqlite:///{folder}/lab.db", no_classic=True)
    app, address, run = prepare(partial(create_app, catalog=catalog), options)
    app.after_request(allow_framing)
    threading.Thread(target=run, daemon=True).start()
    return app.extensions["mcts"], address
