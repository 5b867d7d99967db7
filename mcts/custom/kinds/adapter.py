"""What the adapters of a user's own class share."""

from collections.abc import Callable
from typing import Any, ClassVar

from mcts.custom.methods import has_method, needed_arguments
from mcts.errors import LabError
from mcts_messages import Message

# The optional attributes that a class of any kind may have.
SHARED = "name", "title", "players", "value_range", "discount", "horizon", "max_moves"
# And the optional methods, where the class's objects are positions.
OPTIONAL = "label", "picture", "evaluate", "rollout_action", "heuristic"


class Adapter:
    """`wrapped` is the user's class, which is of this kind if it has all of `needs`.

    A name in `needs` may list others that would do, after a bar.
    """

    wrapped: ClassVar[type]
    needs: ClassVar[tuple[str, ...]]
    given: ClassVar[tuple[str, ...]] = ()  # the arguments that `make` has for it
    takes_start: ClassVar[bool] = False  # an object of the class may serve as the first position
    first: ClassVar[Callable[[], Any] | None] = None  # makes that

    def __init__(self) -> None:
        self.own = self.make()
        for name in SHARED:
            value = getattr(self.own, name, None)
            if not (value is None or callable(value) or hasattr(self, name)):
                setattr(self, name, value)

    def make(self) -> Any:
        return (type(self).first or self.wrapped)()

    @classmethod
    def fits(cls, kind: type) -> bool:
        return all(has_method(kind, name) for name in cls.needs)

    @classmethod
    def around(cls, kind: type) -> type:
        return type(kind.__name__, (cls,), {"wrapped": kind})


def require_no_arguments(kind: type, allowed: tuple[str, ...] = ()) -> None:
    if needed := [name for name in needed_arguments(kind) if name not in allowed]:
        name, given = kind.__name__, ", ".join(f"{each}=..." for each in needed)
        code = (
            f"class My{name}({name}):\n    def __init__(self):\n        super().__init__({given})"
        )
        raise LabError("bad_game", Message("custom.needs_arguments", name=name, code=code), "game")
