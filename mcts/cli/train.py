"""`mcts-lab train`."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from mcts.cli.common import Command, params_option, read_settings, scheduler_option, workers_option
from mcts.errors import LabError
from mcts.learn.executors import executor_for
from mcts.learn.recipe import Recipe
from mcts.validation import parse
from mcts.web.options import flag
from mcts.workspace.catalog import Catalog

FIXED_BY_CHECKPOINT = "game", "params", "blocks", "channels"


def recipe_options(command: Callable[..., None]) -> Callable[..., None]:
    for name, field in reversed(Recipe.model_fields.items()):
        if field.description:
            described = f"{field.description} [default: {field.default}]"
            command = click.option(flag(name), name, type=field.annotation, help=described)(command)
    return command


@click.command(cls=Command)
@click.argument("game")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Default: runs/GAME.")
@click.option("--resume", is_flag=True, help="Go on from the folder's checkpoint, with its flags.")
@params_option
@recipe_options
@workers_option
@scheduler_option
def train(
    game: str,
    out: Path | None,
    resume: bool,
    params: tuple[str, ...],
    workers: int | None,
    scheduler: str | None,
    **flags: Any,
) -> None:
    """Train a policy-value network by self-play, and export it to ONNX."""
    if not all(find_spec(name) for name in ("torch", "onnxscript")):
        raise LabError("missing_extra", 'Training needs the train extra: pip install ".[train]"')
    import torch

    from mcts.learn.training import Training, read_checkpoint

    given = {name: value for name, value in flags.items() if value is not None} | {"game": game}
    if params or not resume:
        given["params"] = (
            Catalog().game(game, read_settings(params, "--params")).params.model_dump()
        )
    folder = out or Path("runs", game)
    saved = read_checkpoint(folder)
    if resume != (saved is not None):
        advice = (
            "has no checkpoint to resume"
            if resume
            else "holds a run; add --resume or choose another --out"
        )
        raise LabError("invalid_value", f"{folder} {advice}.")
    earlier = saved["recipe"] if saved else {}
    for name in FIXED_BY_CHECKPOINT:
        if name in earlier and given.get(name, earlier[name]) != earlier[name]:
            raise LabError(
                "invalid_value", f"That run has {name} {earlier[name]}, which cannot change."
            )
    training = Training(parse(Recipe, earlier | given), folder)
    if workers:
        torch.set_num_threads(workers)
    with executor_for(workers, scheduler) as executor:
        training.run(executor)
    click.echo(f"Use it with: mcts-lab serve --model {game}={folder / 'model.onnx'}")
