"""The jobs on which the ways of running are compared leave nothing out."""

import pytest

from mcts import Workspace
from mcts.search.rules.registry import RULES
from tests.compiling.jobs import JOBS
from tests.compiling.workload import CLASSES, WholeNumbers


def rules_of(game, iterations, **options):
    workspace = Workspace(CLASSES.get(game, game), evaluator=WholeNumbers(), **options)
    return {type(rule) for rule in workspace._contents.current.rules}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_they_use_every_rule():
    searches = [options for group in JOBS.values() for name, options in group if name == "searched"]
    used = {rule for options in searches for rule in rules_of(**options)}
    assert [rule.__name__ for rule in RULES if rule not in used] == []
