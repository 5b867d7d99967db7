"""The training loop: self-play, learn, export, measure, save.

Generation 0 learns from plain UCT's games, and each later one from the network's own.
"""

import io
import time
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch.nn import functional
from tqdm import tqdm

from mcts.errors import LabError
from mcts.files import write_whole
from mcts.learn.arena import Terms, match
from mcts.learn.model import PolicyValue, to_onnx
from mcts.learn.recipe import Recipe
from mcts.learn.reports import plot_curve, write_csv
from mcts.learn.selfplay import Examples, Job, joined, self_play
from mcts.learn.sides import Player, Side
from mcts.learn.sources import Source
from mcts.learn.symmetry import symmetry_count, transformed
from mcts.workspace.catalog import Catalog
from mcts.workspace.models import ModelFile

CHECKPOINT_VERSION = 1
GAMES_PER_JOB = 16
ILLEGAL = -1e9


class Training:
    """A run in a folder. If the folder holds a checkpoint, the run goes on from there."""

    def __init__(self, recipe: Recipe, folder: Path) -> None:
        self.recipe, self.folder = recipe, folder
        self.game = Catalog().game(recipe.game, recipe.params)
        if not self.game.is_plain:
            message = (
                f"Training needs a game with rules and without chance, and {recipe.game} is not."
            )
            raise LabError("invalid_value", message, "game")
        self.window: Examples | None = None
        self.curve: list[dict[str, Any]] = []
        self.onnx: bytes | None = None
        legal = np.ones((1, self.game.action_limit), bool)
        shape = self.game.planes(self.game.start()[None], legal).shape[1:]
        torch.manual_seed(recipe.seed)
        self.model = PolicyValue(shape, self.game.action_limit, recipe.blocks, recipe.channels)
        self.optimizer = torch.optim.AdamW(self.model.parameters(), weight_decay=0.05)
        if (saved := read_checkpoint(folder)) is not None:
            self.model.load_state_dict(saved["model"])
            self.optimizer.load_state_dict(saved["optimizer"])
            self.window = Examples(*(column.numpy() for column in saved["window"]))
            self.curve, self.onnx = saved["curve"], to_onnx(self.model)

    def run(self, executor: Executor) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        for generation in range(len(self.curve), self.recipe.generations + 1):
            began = time.monotonic()
            fresh = self._play(executor, generation)
            kept = joined([self.window, fresh]) if self.window else fresh
            self.window = kept.take(slice(-self.recipe.window, None))
            losses = self._learn(self.window, generation)
            self.onnx = to_onnx(self.model)
            row = {
                "generation": generation,
                "positions": len(fresh.value),
                **losses,
                **self._test(executor),
            }
            self.curve.append({**row, "seconds": round(time.monotonic() - began, 1)})
            self._save(self.window, self.onnx)
            tqdm.write("  ".join(f"{name} {value:.6g}" for name, value in self.curve[-1].items()))

    def _play(self, executor: Executor, generation: int) -> Examples:
        recipe = self.recipe
        games = recipe.games if generation else recipe.warmup_games
        iterations = recipe.iterations if generation else recipe.warmup_iterations
        jobs = [
            Job(
                recipe.game,
                recipe.params,
                self.onnx,
                iterations,
                min(GAMES_PER_JOB, games - start),
                f"{recipe.seed} {generation} {start}",
            )
            for start in range(0, games, GAMES_PER_JOB)
        ]
        parts = []
        with tqdm(
            total=games, desc=f"{self._title(generation)}: self-play", unit="game", leave=False
        ) as bar:
            for job, part in zip(jobs, executor.map(self_play, jobs), strict=True):
                parts.append(part)
                bar.update(job.games)
        return joined(parts)

    def _learn(self, window: Examples, generation: int) -> dict[str, float]:
        """Returns the mean losses of the last quarter of the steps."""
        recipe, chance = self.recipe, np.random.default_rng([self.recipe.seed, generation])
        steps = recipe.steps if generation else recipe.warmup_steps
        peak = recipe.learning_rate * 0.1 ** (generation / recipe.generations)
        losses = []
        self.model.train()
        for step in tqdm(
            range(steps), f"{self._title(generation)}: training", unit="step", leave=False
        ):
            # Easing off at the end of each generation gives self-play a settled network.
            self.optimizer.param_groups[0]["lr"] = peak * min(1, 3 * (1 - step / steps))
            rows = chance.integers(len(window.value), size=recipe.batch_size)
            symmetry = int(chance.integers(symmetry_count(self.game)))
            batch = transformed(self.game, window.take(rows), symmetry)
            planes, legal, policy, value = map(torch.from_numpy, batch)
            logits, predicted = self.model(
                planes.float().contiguous(memory_format=torch.channels_last)
            )
            policy_loss = functional.cross_entropy(logits.masked_fill(~legal, ILLEGAL), policy)
            value_loss = functional.mse_loss(predicted, value)
            self.optimizer.zero_grad()
            torch.autograd.backward(policy_loss + value_loss)
            self.optimizer.step()
            losses.append((policy_loss.item(), value_loss.item()))
        means = np.mean(losses[3 * steps // 4 :], axis=0).round(4).tolist()
        return {"policy_loss": means[0], "value_loss": means[1]}

    def _test(self, executor: Executor) -> dict[str, float]:
        recipe = self.recipe
        if self.game.players != 2 or not recipe.test_games:
            return {}
        network = Side(selection="puct", evaluator="network", iterations=recipe.iterations)
        file = ModelFile(self.folder / "model.onnx", self.onnx) if self.onnx else None
        players = Player(network, file), Player(Side(iterations=10 * recipe.iterations), None)
        terms = Terms(games=recipe.test_games, seed=recipe.seed, opening=2, workers=None)
        source = Source(self.game.name, self.game.params.model_dump())
        return {"score": match(executor, source, players, terms).score["score"]}

    def _save(self, window: Examples, onnx: bytes) -> None:
        write_whole(self.folder / "model.onnx", onnx)
        write_csv(self.folder / "curve.csv", self.curve)
        plot_curve(self.folder / "curve.png", self.curve)
        content = {
            "version": CHECKPOINT_VERSION,
            "recipe": self.recipe.model_dump(),
            "model": self.model.state_dict(),
            "optimizer": self.optimizer.state_dict(),
            "window": [torch.from_numpy(column.copy()) for column in window],
            "curve": self.curve,
        }
        torch.save(content, buffer := io.BytesIO())
        write_whole(self.folder / "checkpoint.pt", buffer.getvalue())

    def _title(self, generation: int) -> str:
        return f"generation {generation} of {self.recipe.generations}"


def read_checkpoint(folder: Path) -> dict[str, Any] | None:
    """Only tensors and plain values are read, so a checkpoint cannot run code."""
    path = folder / "checkpoint.pt"
    if not path.exists():
        return None
    try:
        saved: dict[str, Any] = torch.load(path, weights_only=True)
        version = saved["version"]
    except Exception as error:
        raise LabError("damaged", f"{path} is not a checkpoint that can be read: {error}") from None
    if version != CHECKPOINT_VERSION:
        raise LabError("unsupported_version", f"{path} comes from a newer MCTS Lab; upgrade.")
    return saved
