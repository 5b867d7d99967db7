"""The app factory."""

from flask import Flask

from mcts.storage.sql_store import SqlStore
from mcts.web.api import add_api, catalog_of
from mcts.web.assistant import assistant_from_environment
from mcts.web.classic import routes as classic
from mcts.web.guards import add_guards
from mcts.web.options import Options, page_folder, read_options
from mcts.web.routes import pages
from mcts.web.serving.process import memory_budget
from mcts.workspace.catalog import Catalog


def create_app(options: Options | None = None, catalog: Catalog | None = None) -> Flask:
    """Without `options`, they are read from the `MCTS_LAB_*` environment variables.

    A `catalog` takes the place of the games and models that they name.
    """
    options = options or read_options()
    app = Flask(
        __name__, static_folder=page_folder("static"), template_folder=page_folder("templates")
    )
    catalog = catalog or catalog_of(options)
    store = SqlStore(options.database, int(options.max_storage_mb * 1e6))
    assistant = assistant_from_environment(min(options.assistant_seconds, options.max_seconds))
    add_api(app, options, catalog, store, memory_budget(options.max_memory_mb), assistant)
    add_guards(app, options)
    app.register_blueprint(pages.routes)
    if not options.no_classic:
        app.register_blueprint(classic.routes)
    return app
