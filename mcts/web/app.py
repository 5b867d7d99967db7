"""The app factory."""

import sys
from functools import partial

from flask import Flask

from mcts.custom.loading import load_classes
from mcts.custom.watchdog import watched
from mcts.lessons.lesson_file import BUILT_IN, read_lessons
from mcts.lessons.rehearsal import rehearse
from mcts.rationing.allowance import Allowance
from mcts.storage.cache import WorkspaceCache
from mcts.storage.store import Store
from mcts.web.assistant import assistant_from_environment
from mcts.web.classic import routes as classic
from mcts.web.error_replies import error_reply
from mcts.web.guards import add_guards
from mcts.web.options import Options, page_folder, read_options, read_pairs
from mcts.web.routes import (
    classroom,
    games,
    lessons,
    matches,
    pages,
    searches,
    settings,
    workspaces,
)
from mcts.web.services import RateLimit, Services
from mcts.web.serving.pacing import Pacer
from mcts.web.serving.process import memory_budget
from mcts.workspace.catalog import Catalog
from mcts.workspace.limited import Resources


def create_app(options: Options | None = None, catalog: Catalog | None = None) -> Flask:
    """Without `options`, they are read from the `MCTS_LAB_*` environment variables.

    A `catalog` takes the place of the games and models that they name.
    """
    options = options or read_options()
    app = Flask(
        __name__, static_folder=page_folder("static"), template_folder=page_folder("templates")
    )
    pacer = Pacer(options.max_long_runs)
    resources = Resources(catalog or _catalog(options), options.limits, pacer.run)
    store = Store(options.database, int(options.max_storage_mb * 1e6))
    idle_bytes = options.memory_mb and options.memory_mb * 1e6
    cache = WorkspaceCache(resources, store, idle_bytes, options.retention_days)
    memory = memory_budget(options.max_memory_mb)
    memory.evict = cache.evict
    hourly, questions = options.max_workspaces_per_hour, options.max_questions_per_minute
    lesson_files = read_lessons(options.lessons)
    # A teacher should hear of a mistake now, not in front of the class.
    own = {name: each for name, each in lesson_files.items() if each.path.parent != BUILT_IN}
    app.extensions["mcts"] = Services(
        options=options,
        workspaces=cache,
        pacer=pacer,
        memory=memory,
        creations=RateLimit(hourly, 3600, f"create {hourly:,} workspaces an hour"),
        assistant=assistant_from_environment(min(options.assistant_seconds, options.max_seconds)),
        questions=RateLimit(questions, 60, f"ask {questions:,} questions a minute"),
        lessons=lesson_files,
        rehearsed={name: rehearse(lesson, resources) for name, lesson in own.items()},
    )
    app.register_error_handler(Exception, error_reply)
    add_guards(app, options)
    for routes in (
        games.routes,
        settings.routes,
        workspaces.routes,
        searches.by_id,
        searches.by_view_id,
        classroom.routes,
        lessons.routes,
        matches.routes,
        pages.routes,
    ):
        app.register_blueprint(routes)
    if not options.no_classic:
        app.register_blueprint(classic.routes)
    return app


def _catalog(options: Options) -> Catalog:
    offered = Catalog()
    sources = [source for spec in options.game for source in load_classes(spec)]
    with Allowance(options.max_seconds) as allowance, allowance.renewed():
        own = [watched(partial(offered.add, source)) for source in sources]
    models = read_pairs(options.model, "--model")
    for name, path in models.items():
        for doubt in offered.add_model(name, path):
            print(f"Warning: {doubt}", file=sys.stderr)
    # The page opens on the first game.
    offered.games = {name: offered.games[name] for name in (*own, *models, *offered.games)}
    return offered
