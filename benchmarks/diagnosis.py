"""How often the diagnosis accuses a sound search, and how often it names a planted bug."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import click

from mcts.diagnosis.notes import START
from tests.diagnosis.generator import diagnosis_of, is_named, planted, sound_trace
from tests.diagnosis.programs import Habits, Program
from tests.exam.student import GAMES, LATE_CONNECT_FOUR, ROLLOUT_BUGS, Student
from tests.traces.searches import as_text


def sound(seed: int) -> tuple[list[str], bool]:
    findings, report, _ = diagnosis_of(sound_trace(seed))
    return [each["kind"] for each in findings], "Selection" in report["checked"]


def faulty(most_unusual: int | None, seed: int) -> tuple[str, bool, bool]:
    bug, text, _ = planted(seed, most_unusual)
    findings = diagnosis_of(text).findings
    return bug, is_named(bug, findings), bool(findings)


def rollouts_accused(seed: int) -> bool:
    habits = Habits(opening=seed % 3, told=frozenset({"game", "movers"}), iterations=300)
    return bool(diagnosis_of(Program(habits, seed).text()).findings)


def rollout_verdict(game: str, moves: list[int], bug: str | None, seed: int) -> str:
    findings, report, _ = diagnosis_of(as_text(Student(game, 1000, bug, seed).trace(moves)))
    return "finding" if findings else "passed" if START in report["checked"] else "not checked"


@click.command()
@click.option("--traces", default=1000)
@click.option("--first-seed", default=0)
def main(traces: int, first_seed: int) -> None:
    seeds = range(first_seed, first_seed + traces)
    with ProcessPoolExecutor() as pool:
        kinds, were_checked = zip(*pool.map(sound, seeds, chunksize=20), strict=True)
        accused = {seed: found for seed, found in zip(seeds, kinds, strict=True) if found}
        print(f"Sound: {len(accused)} of {traces} accused {accused or ''}", flush=True)
        print(f"Selection could be checked in {sum(were_checked)}")
        for most, name in ((3, "up to three unusual conventions"), (None, "any conventions")):
            results = list(pool.map(partial(faulty, most), seeds, chunksize=20))
            missed = Counter(bug for bug, is_right, _ in results if not is_right)
            print(
                f"One bug, {name}: {1 - missed.total() / traces:.1%} named, "
                f"{sum(found for *_, found in results) / traces:.1%} with a finding; "
                f"missed {dict(missed.most_common(6))}",
                flush=True,
            )
        alarms = sum(pool.map(rollouts_accused, seeds, chunksize=20))
        print(f"Random rollouts, replayed on their game: {alarms} of {traces} accused")
        starts = [*((game, list[int]()) for game in GAMES), ("connect_four", LATE_CONNECT_FOUR)]
        for (game, moves), bug in product(starts, (None, *ROLLOUT_BUGS)):
            verdicts = Counter(pool.map(partial(rollout_verdict, game, moves, bug), seeds[:20]))
            print(f"{game} after {len(moves)} moves, {bug or 'no mistake'}: {dict(verdicts)}")


if __name__ == "__main__":
    main()
