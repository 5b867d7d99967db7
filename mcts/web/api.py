"""The part of the app that a server and the static site share: the routes under /api/v1."""

import sys
from functools import partial
from typing import TYPE_CHECKING

from flask import Flask

from mcts.custom.loading import load_classes
from mcts.custom.watchdog import watched
from mcts.lessons.lesson_file import BUILT_IN, read_lessons
from mcts.lessons.rehearsal import rehearse
from mcts.rationing.allowance import Allowance
from mcts.rationing.budget import MemoryBudget
from mcts.storage.cache import WorkspaceCache
from mcts.storage.store import Store
from mcts.web.error_replies import error_reply
from mcts.web.options import Options, read_pairs
from mcts.web.routes import (
    classroom,
    exercises,
    following,
    games,
    lessons,
    matches,
    searches,
    settings,
    workspaces,
)
from mcts.web.services import RateLimit, Services
from mcts.web.serving.pacing import Pacer
from mcts.workspace.catalog import Catalog
from mcts.workspace.limited import Resources
from mcts_messages import Message

if TYPE_CHECKING:
    from mcts.web.assistant import Assistant


def add_api(
    app: Flask,
    options: Options,
    catalog: Catalog,
    store: Store,
    memory: MemoryBudget,
    assistant: "Assistant | None" = None,
) -> None:
    pacer = Pacer(options.max_long_runs)
    resources = Resources(catalog, options.limits, pacer.run)
    idle_bytes = options.memory_mb and options.memory_mb * 1e6
    cache = WorkspaceCache(resources, store, idle_bytes, options.retention_days)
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
        creations=RateLimit(hourly, 3600, Message("server.creations", count=hourly)),
        assistant=assistant,
        questions=RateLimit(questions, 60, Message("server.questions", count=questions)),
        lessons=lesson_files,
        rehearsed={name: rehearse(lesson, resources) for name, lesson in own.items()},
    )
    app.register_error_handler(Exception, error_reply)
    for routes in (
        games.routes,
        settings.routes,
        workspaces.routes,
        searches.by_id,
        searches.by_view_id,
        classroom.routes,
        following.routes,
        exercises.routes,
        lessons.routes,
        matches.routes,
    ):
        app.register_blueprint(routes)


def catalog_of(options: Options) -> Catalog:
    """With the games and models that the options name."""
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
