"""The app factory."""

from flask import Flask

from mcts.web import catalog, classic, commands, pages, reading
from mcts.web.errors import handle_errors
from mcts.web.guards import guard
from mcts.web.options import Options, page_folder, read_options, read_pairs
from mcts.web.services import RateLimit, Services
from mcts.workspace.catalog import Catalog
from mcts.workspace.hosted import Host
from mcts.workspace.pacing import Pacer
from mcts.workspace.shelf import Shelf
from mcts.workspace.store import Store


def create_app(options: Options | None = None) -> Flask:
    """Without `options`, they are read from the `MCTS_LAB_*` environment variables."""
    options = options or read_options()
    app = Flask(
        __name__, static_folder=page_folder("static"), template_folder=page_folder("templates")
    )
    host = Host(
        Catalog(models=read_pairs(options.model, "--model")),
        options.limits,
        Pacer(options.max_long_runs),
    )
    store = Store(options.database, int(options.max_storage_mb * 1e6))
    hourly = options.max_workspaces_per_hour
    app.extensions["mcts"] = Services(
        options=options,
        shelf=Shelf(host, store, int(options.memory_mb * 1e6), options.retention_days),
        creations=RateLimit(hourly, 3600, f"create {hourly:,} workspaces an hour"),
    )
    handle_errors(app)
    guard(app, options)
    for routes in (
        catalog.routes,
        commands.routes,
        reading.by_id,
        reading.by_view_id,
        pages.routes,
    ):
        app.register_blueprint(routes)
    if not options.no_classic:
        app.register_blueprint(classic.routes)
    return app
