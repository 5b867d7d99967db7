"""Comparing a network's outputs with those of the KataGo program, which tests/data/katago holds.

That folder also has figures for two networks from KataGo's own repository, which the tests cannot
fetch. With such a file at hand:

    python -m tests.networks.katago.references PATH_TO_NETWORK g170-b6c96
"""

import gzip
import json
import sys

import numpy as np

from mcts import Workspace
from mcts.workspace.models import ModelFile
from tests.networks.katago.record import DATA

NETWORK = {"selection": "puct", "evaluator": "network"}


def references(name):
    return map(json.loads, gzip.decompress((DATA / f"{name}.jsonl.gz").read_bytes()).splitlines())


def as_sgf(reference):
    def point(label):
        column = "abcdefghjklmnopqrst".find(label[0].lower())
        return "" if label == "pass" else chr(97 + column) + chr(97 + size - int(label[1:]))

    size, first = reference["size"], "BW".index(reference["first"])
    stones = "".join(f"[{point(label)}]" for _, label in reference["setup"])
    moves = (f";{'BW'[ply % 2]}[{point(m)}]" for ply, m in enumerate(reference["moves"], first))
    setup = stones and f"AB{stones}PL[{reference['first']}]"
    return f"(;GM[1]SZ[{size}]KM[{reference['komi']}]{setup}{''.join(moves)})"


def errors(model, reference):
    """The largest in a prior, the value, the lead and an ownership."""
    workspace = Workspace("go", notation=as_sgf(reference), search=NETWORK, evaluator=model)
    simulation, to_play = workspace.step()["simulation"], workspace.summary()["position"]["to_play"]
    expected = {action: p for action, p in enumerate(reference["policy"]) if p is not None}
    assert [each["action"] for each in simulation["priors"]] == list(expected)
    owners = reference.get("white_ownership")
    return [
        max(abs(each["prior"] - expected[each["action"]]) for each in simulation["priors"]),
        abs(simulation["returns"][1] - reference["white_win"] + reference["white_loss"]),
        abs(simulation["score_lead"] * (1 if to_play else -1) - reference["white_lead"]),
        np.abs(np.add(simulation["ownership"], owners)).max() if owners else 0,
    ]


def assert_agrees(path, name):
    model = ModelFile.read(path).load()
    worst = np.max([errors(model, each) for each in references(name)], axis=0)
    assert (worst < [1e-4, 1e-4, 0.002, 1e-4]).all(), worst


if __name__ == "__main__":
    assert_agrees(*sys.argv[1:])
    print("It agrees with KataGo.")
