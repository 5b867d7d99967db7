"""Arena results and learning curves, as CSV files and plots."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from mcts.files import write_whole
from mcts.learn.arena import swept_in
from mcts.learn.scores import Score

PLOT_FORMATS = "png", "svg", "pdf"


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    write_whole(path, text.getvalue().encode())


def plot_scores(path: Path, scores: Sequence[Score], swept: Sequence[str], title: str) -> None:
    """The first swept setting runs along the axis. Each combination of the others gets a line."""
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    is_alone = "mean_a" in scores[0]
    lines: dict[str, list[Score]] = {}
    for each in scores:
        others = list(swept_in(each, swept).items())[1:]
        lines.setdefault(", ".join(f"{name}={value}" for name, value in others), []).append(each)
    for label, line in lines.items():
        middles = [s["mean_a"] - s["mean_b"] if is_alone else s["score"] for s in line]
        margins = [
            [max(0, middle - s["low"]) for s, middle in zip(line, middles, strict=True)],
            [max(0, s["high"] - middle) for s, middle in zip(line, middles, strict=True)],
        ]
        axes.errorbar(range(len(line)), middles, margins, fmt="o-", capsize=4, label=label)
    if len(swept) > 1:
        axes.legend()
    setting, first_line = "".join(swept[:1]), next(iter(lines.values()))
    names = [str(swept_in(each, swept).get(setting, "a")) for each in first_line]
    axes.axhline(0 if is_alone else 0.5, color="grey", linestyle=":")
    axes.set_xticks(range(len(names)), names)
    measure = "mean return of a less b's" if is_alone else "score of a"
    axes.set(title=title, xlabel=setting, ylabel=f"{measure}, with its 95% interval")
    if not is_alone:
        axes.set_ylim(-0.02, 1.02)
    _save(figure, path)


def plot_curve(path: Path, curve: Sequence[Mapping[str, Any]]) -> None:
    titles = {
        "policy_loss": "policy loss",
        "value_loss": "value loss",
        "score": "score against UCT",
    }
    shown = [name for name in titles if name in curve[-1]]
    figure = Figure(figsize=(3.4 * len(shown), 3), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(shown)), shown, strict=True):
        axes.plot([row.get(name, float("nan")) for row in curve], "o-", markersize=3)
        axes.set(title=titles[name], xlabel="generation")
        axes.locator_params(axis="x", integer=True)
    _save(figure, path)


def _save(figure: Figure, path: Path) -> None:
    figure.savefig(picture := io.BytesIO(), format=path.suffix[1:].lower(), dpi=120)
    write_whole(path, picture.getvalue())
