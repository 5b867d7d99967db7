"""How long `mcts-lab mark` takes for a class's zip file, from the command's start to its end."""

import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.common import seconds
from tests.teaching.classes import HOMEWORK, hand_in, zipped


@click.command()
@click.option("--students", default=500)
@click.option("--exercises", default=[3, 6], multiple=True, help="May repeat, for a run each.")
def main(students: int, exercises: list[int]) -> None:
    for count in exercises:
        homework = HOMEWORK.model_copy(update={"count": count})
        files = {f"{each}.json": hand_in(f"s{each}", homework=homework) for each in range(students)}
        with tempfile.TemporaryDirectory() as folder:
            terms, archive = Path(folder, "homework.json"), Path(folder, "class.zip")
            terms.write_text(homework.model_dump_json())
            archive.write_bytes(zipped(files))
            command = [Path(sys.executable).with_name("mcts-lab"), "mark", terms, archive]
            took = seconds(subprocess.check_output, command)
        print(f"{students} hand-ins of {count} exercises: {took:.1f} s", flush=True)


if __name__ == "__main__":
    main()
