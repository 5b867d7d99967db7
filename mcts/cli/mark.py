"""`mcts-lab mark`."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import fill

import click

from mcts.cli.common import Command, one_line
from mcts.errors import LabError
from mcts.files import read_whole
from mcts.spreadsheets import save_csv
from mcts.teaching.class_marks import ClassMarks, class_marks
from mcts.teaching.collecting import Pile, is_litter
from mcts.teaching.homework import Homework, read_either
from mcts_messages import Message


@click.command(cls=Command)
@click.argument("homework", type=click.Path(dir_okay=False, path_type=Path))
@click.argument("hand_ins", metavar="HAND-INS...", nargs=-1, required=True, type=Path)
@click.option("--csv", "csv_file", metavar="FILE", help="Write each student's marks to this file.")
def mark(homework: Path, hand_ins: tuple[Path, ...], csv_file: str | None) -> None:
    """Mark homework. HAND-INS are files, folders or zip files.

    A file that cannot be marked is named, and the others are marked. Exits with 1 if none could
    be, and with 2 if HOMEWORK is no homework file.
    """
    terms = read_either(read_whole(homework, "the file"))
    if not isinstance(terms, Homework):
        raise LabError("wrong_format", f"{homework}: {Message('teaching.not_homework')}")
    pile = Pile()
    for path in dict.fromkeys(_files(hand_ins)):
        # A name that is not in the system's encoding has letters that no text file can hold.
        name = str(path).encode(errors="replace").decode()
        try:
            raw = read_whole(path, "the file")
        except LabError as error:
            pile.refuse(name, error.message)
        else:
            pile.add(name, raw)
    marks = class_marks(pile, terms)
    click.echo("\n".join(_lines(marks, lists_students=csv_file is None)))
    if csv_file:
        save_csv(csv_file, marks["csv"])
    raise SystemExit(0 if marks["students"] else 1)


def _files(paths: tuple[Path, ...]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            inner = (each for each in sorted(path.rglob("*")) if each.is_file())
            yield from (each for each in inner if not is_litter(each.relative_to(path).as_posix()))
        else:
            yield path


def _lines(marks: ClassMarks, lists_students: bool) -> Iterator[str]:
    students, count = marks["students"], marks["homework"]["count"]
    for student in students if lists_students else ():
        yield f"{student['mark']:6.2f}  {one_line(student['student'])}"
    for each in marks["set_aside"]:
        yield one_line(f"Not marked: {each['file']}: {each['reason']}")
    mean = sum(each["mark"] for each in students) / max(1, len(students))
    noun = "hand-in" if len(students) == 1 else "hand-ins"
    yield f"Marked {len(students)} {noun}." + f" The mean is {mean:.2f} out of {count}." * bool(
        students
    )
    if marks["mistakes"]:
        yield "The commonest mistakes, with the number of students who made each:"
    for common in marks["mistakes"]:
        line = f"{common['students']:6}  {common['mistake']}: {common['advice']}"
        yield fill(line, 100, subsequent_indent=" " * 8)
