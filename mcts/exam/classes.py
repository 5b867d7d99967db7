"""Examining many programs at once, and keeping each result as it comes."""

import re
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

from mcts.errors import LabError
from mcts.exam.paper import Paper
from mcts.exam.report import Report, report_of
from mcts.exam.sitting import Tick, sit
from mcts.exam.wording import as_text
from mcts.files import write_whole
from mcts.learn.sources import Source
from mcts.programs.process import end_all
from mcts.programs.speaking import Program
from mcts.spreadsheets import Cell, csv_text, save_csv

COLUMNS = "file", "passed", "verdict", "pattern", "right", "asked", "message", "report"
LONGEST_NAME = 60  # of a report's file, in letters


class Outcome(NamedTuple):
    """A program that could not be started has a `refusal` in place of a report."""

    file: str
    report: Report | None
    refusal: str = ""

    @property
    def exit_code(self) -> int:
        return 2 if self.report is None else int(not self.report["passed"])


def examine(
    programs: Sequence[Program], source: Source, paper: Paper, workers: int, tick: Tick
) -> Generator[Outcome, None, None]:
    """In the order in which they finish. The programs do the work, so threads are enough here."""

    def outcome(program: Program) -> Outcome:
        file, game = program.file or "", source.rules()
        try:
            return Outcome(file, report_of(source, game, paper, sit(program, game, paper, tick)))
        except LabError as error:
            if error.code not in ("bad_program", "unreadable"):
                raise
            return Outcome(file, None, error.message)

    pool = ThreadPoolExecutor(workers)
    try:
        for done in as_completed([pool.submit(outcome, each) for each in programs]):
            yield done.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        end_all()


class Register:
    """The CSV file, which has the results so far in the order of `files`, and the reports."""

    def __init__(self, files: Sequence[str], csv: Path | None, folder: Path | None) -> None:
        self._files, self._csv, self._folder = files, csv, folder
        self._names = _report_names(files)
        self._rows = dict[str, list[Cell]]()
        if csv and not csv.parent.is_dir():
            raise LabError("unwritable", f"There is no folder {csv.parent}.")
        try:
            if folder:
                folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise LabError("unwritable", f"Cannot make {folder}: {error.strerror}.") from None

    def add(self, outcome: Outcome) -> None:
        file, report, refusal = outcome
        path = self._folder / self._names[file] if self._folder else ""
        if path:
            text = f"{file}\n\n{as_text(report) if report else refusal}\n"
            write_whole(path, text.encode(errors="replace"))
        figures: list[Cell] = ["false", "faulty", "error", 0, 0, refusal]
        if report:
            figures = [str(report["passed"]).lower(), report["verdict"], report["pattern"]]
            figures += [report["right"], report["asked"], report["message"]]
        self._rows[file] = [file, *figures, str(path)]
        if self._csv:
            rows = (self._rows[each] for each in self._files if each in self._rows)
            save_csv(self._csv, csv_text([COLUMNS, *rows]))


def _report_names(files: Sequence[str]) -> dict[str, str]:
    """From the end of the whole path, since each student's file may be called bot.py."""
    names, taken = dict[str, str](), set[str]()
    for file in files:
        name = stem = "-".join(re.findall(r"\w+", file))[-LONGEST_NAME:].lstrip("-") or "report"
        for copy in range(2, len(files) + 1):
            if name.casefold() in taken:
                name = f"{stem}-{copy}"
        taken.add(name.casefold())
        names[file] = f"{name}.txt"
    return names
