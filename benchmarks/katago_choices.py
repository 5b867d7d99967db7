"""How often each of several settings chooses the move that the KataGo program chooses.

Both use one network and as many visits. The positions come from games in which the network's
priors draw the moves. KataGo is asked twice, since it turns each leaf by a random symmetry.
"""

import json
import random
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click

from benchmarks.common import loaded, share_with_interval
from mcts import Workspace
from mcts.web.routes.settings import KATAGO, PRESETS

SIZES, KOMI = (9, 9, 13, 19), 7.5
RULES = {
    "ko": "SIMPLE",
    "scoring": "AREA",
    "tax": "NONE",
    "suicide": False,
    "whiteHandicapBonus": "0",
    "friendlyPassOk": False,
}
CONFIG = """numAnalysisThreads = 2
numSearchThreads = 1
numEigenThreadsPerModel = 2
nnMaxBatchSize = 1
wideRootNoise = 0
ignorePreRootHistory = false
"""
PRESET = PRESETS[KATAGO][1]
CANDIDATES: dict[str, dict[str, Any]] = {
    "the KataGo preset": {},
    "batch 8": {"batch": 8},
    "batch 1": {"batch": 1},
    "batch 1, c = 0.5": {"batch": 1, "c": 0.5},
    "batch 1, c = 1.5": {"batch": 1, "c": 1.5},
    "batch 1, first_play 0": {"batch": 1, "first_play": 0},
    "batch 1, first_play 0.4": {"batch": 1, "first_play": 0.4},
    "Batched PUCT": {**PRESETS["katago"][1], "first_play": None},
}


class Position(NamedTuple):
    size: int
    labels: list[str]


def opened(model: str, position: Position, **changes: Any) -> Workspace:
    return Workspace(
        "go",
        params={"size": position.size, "komi": KOMI},
        notation=" ".join(position.labels),
        search=PRESET | changes,
        seed=0,
        evaluator=loaded(model),
    )


def drawn_position(model: str, seed: int) -> Position:
    chance = random.Random(seed)
    position = Position(SIZES[seed % len(SIZES)], [])
    workspace = opened(model, position, reuse=False)
    for _ in range(chance.randint(6, position.size**2 // 2)):
        priors = workspace.step()["simulation"]["priors"][:-1]  # without the pass
        (move,) = chance.choices(priors, [each["prior"] for each in priors])
        workspace.apply_move(move["action"])
        position.labels.append(move["label"])
    return position


def katagos_choices(program: str, model: str, positions: list[Position], visits: int) -> list[str]:
    queries = (
        {
            "id": str(number),
            "moves": [["BW"[ply % 2], label] for ply, label in enumerate(labels)],
            "rules": RULES,
            "komi": KOMI,
            "boardXSize": size,
            "boardYSize": size,
            "maxVisits": visits,
        }
        for number, (size, labels) in enumerate(positions)
    )
    with tempfile.TemporaryDirectory() as folder:
        (config := Path(folder, "analysis.cfg")).write_text(CONFIG)
        command = [program, "analysis", "-config", str(config), "-model", model]
        lines = "".join(json.dumps(query) + "\n" for query in queries)
        done = subprocess.run(command, input=lines, capture_output=True, text=True, check=True)
    replies = sorted(map(json.loads, done.stdout.splitlines()), key=lambda each: int(each["id"]))
    return [reply["moveInfos"][0]["move"].lower() for reply in replies]


def our_choice(model: str, visits: int, changes: dict[str, Any], position: Position) -> str | None:
    workspace = opened(model, position, **changes)
    workspace.iterate(visits)
    return workspace.best_move()["children"][0]["label"]


@click.command()
@click.argument("model")
@click.option("--program", default="katago", help="KataGo itself.")
@click.option("--positions", "count", default=200)
@click.option("--visits", default=200)
def main(model: str, program: str, count: int, visits: int) -> None:
    with ProcessPoolExecutor() as pool:
        positions = list(pool.map(partial(drawn_position, model), range(count)))
        first, second = (katagos_choices(program, model, positions, visits) for _ in range(2))
        same = sum(a == b for a, b in zip(first, second, strict=True))
        print(f"KataGo itself: {share_with_interval(count, same)}", flush=True)
        for name, changes in CANDIDATES.items():
            ours = pool.map(partial(our_choice, model, visits, changes), positions)
            same = sum(
                (own == a) + (own == b) for own, a, b in zip(ours, first, second, strict=True)
            )
            print(f"{name}: {share_with_interval(count, same // 2)}", flush=True)


if __name__ == "__main__":
    main()
