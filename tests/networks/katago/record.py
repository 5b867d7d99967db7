"""Asks the KataGo program what the tiny networks give.

    python -m tests.networks.katago.record PATH_TO_KATAGO

Random games are full of ladders, kos and dead stones, and random weights answer to every input.
"""

import gzip
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.networks.katago import tiny
from tests.support import make_game

DATA = Path(__file__).parents[2] / "data" / "katago"
CONFIG = """koRule = SIMPLE
scoringRule = AREA
taxRule = NONE
multiStoneSuicideLegal = false
hasButton = false
whiteHandicapBonus = 0
friendlyPassOk = false
numSearchThreads = 1
rootPolicyOptimism = 0
logAllGTPCommunication = false
logSearchInfo = false
"""


def position(seed, sizes):
    chance = random.Random(seed)
    size, komi = chance.choice(sizes), chance.choice([7.5, 7, 6.5, 0, 0.5, -3, -5.5, 60])
    game = make_game("go", size=size, komi=komi)
    actions, _ = game.rollout(game.start(), seed)
    actions = actions[: chance.randrange(len(actions))]
    labels = [game.label(game.start(), action) for action in actions]
    return {"size": size, "komi": komi, "setup": [], "first": "B", "moves": labels}


def answers(program, network, positions):
    commands = []
    for each in positions:
        commands += f"boardsize {each['size']}", "clear_board", f"komi {each['komi']}"
        commands += [f"play {'BW'[ply % 2]} {move}" for ply, move in enumerate(each["moves"])]
        commands.append("kata-raw-nn 0")
    (config := network.with_name("gtp.cfg")).write_text(CONFIG)
    command = program, "gtp", "-config", config, "-model", network
    said = subprocess.run(command, input="\n".join(commands) + "\n", capture_output=True, text=True)
    for each, reply in zip(positions, said.stdout.split("= symmetry")[1:], strict=True):
        words, cells = reply.split(), each["size"] ** 2

        def after(name, count=1, words=words):
            found = words[words.index(name) + 1 :][:count]
            return [None if word == "NAN" else float(word) for word in found]

        yield each | {
            "policy": after("policy", cells) + after("policyPass"),
            "white_win": after("whiteWin")[0],
            "white_loss": after("whiteLoss")[0],
            "white_lead": after("whiteLead")[0],
            "white_ownership": after("whiteOwnership", cells),
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for version in range(8, 17):
            seeds, sizes = (range(80), [5, 6, 7, 8, 9]) if version == 8 else (range(3), [6, 9])
            wanted = [position(seed, sizes) for seed in seeds]
            found = answers(sys.argv[1], tiny.write(Path(folder), version), wanted)
            lines = "".join(json.dumps(each) + "\n" for each in found)
            (DATA / f"tiny{version}.jsonl.gz").write_bytes(gzip.compress(lines.encode(), mtime=0))
