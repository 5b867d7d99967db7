import warnings

from mcts import Workspace


def opened(game, text, **options):
    """The summary, whose warnings are also those that the library gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        summary = Workspace(game, notation=text, **options).summary()
    assert [str(each.message) for each in caught] == summary["warnings"]
    return summary


def reading(game, text, **options):
    """The moves' labels and the warnings, each as one string."""
    summary = opened(game, text, **options)
    return " ".join(move["label"] for move in summary["line"]), " ".join(summary["warnings"])
