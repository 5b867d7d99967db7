"""The part of a `Block` that depends on the way in which kernels run."""

from typing import TYPE_CHECKING, Any, ClassVar

from games.compiling.kinds import Kind


class Shared:
    """A way overrides what it needs to know of."""

    layout: ClassVar[dict[str, tuple[int, Kind]]]  # each attribute's first word, and its kind

    if TYPE_CHECKING:  # at run time, an annotation would make these attributes for kernels
        address: int
        _words: memoryview
        _floats: memoryview

    @classmethod
    def _declare(cls, is_constant: bool) -> None:
        """A class of block has been given its `layout`."""

    def _share(self) -> None:
        """A new block has been given its words."""

    def _note(self, name: str, value: Any) -> None:
        """An array or another block has been set."""
