"""Play a game of tic-tac-toe over REST. Start `mcts-lab serve` first.

python examples/rest_script.py [http://127.0.0.1:5000]
"""

import sys

from mcts import Client

workspace = Client(*sys.argv[1:]).create("tic_tac_toe", seed=1)

while not (position := workspace.summary()["position"])["is_terminal"]:
    workspace.iterate(5000)
    best = workspace.best_move()["children"][0]
    print(f"{'XO'[best['player']]} plays {best['label']}: {best['visits']} visits")
    assert best["action"] is not None
    workspace.apply_move(best["action"])

print("Returns:", position["returns"])
print("Step through it at", workspace.url)
