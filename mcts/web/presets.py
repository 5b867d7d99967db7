"""Named search settings, as tutorials and papers have them."""

from typing import Any

PRESETS: dict[str, tuple[str, dict[str, Any]]] = {
    "default": ("UCT", {}),
    "textbook": ("Textbook UCT", {"value_range": "unit"}),
    "expand_all": ("Expand all", {"expansion": "all"}),
    "second_visit": ("Expand on second visit", {"expansion": "all_after_visit"}),
    "alphazero": ("AlphaZero", {"selection": "puct", "c": 5}),
    "katago": ("KataGo-style", {"selection": "puct", "c": 1.5, "batch": 8, "virtual_loss": 3}),
}
