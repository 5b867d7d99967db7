"""The command's entry point."""

import click

from mcts.cli.arena import arena
from mcts.cli.check import check
from mcts.cli.exam import exam
from mcts.cli.mark import mark
from mcts.cli.recorder import recorder
from mcts.cli.serve import open_file, serve
from mcts.cli.site import site
from mcts.cli.train import train


@click.group(commands=[serve, open_file, site, check, exam, mark, recorder, arena, train])
@click.version_option(package_name="mcts-lab")
def main() -> None:
    """Step through Monte Carlo tree search."""
