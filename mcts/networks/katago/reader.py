"""The words and weights of a network's file, one after another."""

import math
import re
import zlib
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mcts.errors import LabError
from mcts.files import is_gzip
from mcts.networks.model import bad_model
from mcts.validation import shown
from mcts_messages import Message

Weights: TypeAlias = NDArray[np.float32]

_WORD = re.compile(rb"\s*(\S+)")
_BINARY = re.compile(rb"\s*@BIN@")
_OPENING = re.compile(rb"\s*[!-~]+\s+\d+\s+\d+\s+\d+\s")  # a name, a version, two input counts


def is_katagos(content: bytes) -> bool:
    """Whether a file is meant for this reader. An ONNX file is neither packed nor text."""
    return is_gzip(content) or bool(_OPENING.match(content[:1000]))


def refusal(cause: str) -> LabError:
    return bad_model(Message("networks.katago", fault=cause))


class Reader:
    """Names and sizes are words of text. Weights are too, or else float32 after `@BIN@`."""

    def __init__(self, content: bytes) -> None:
        self._content, self._at = _unpacked(content) if is_gzip(content) else content, 0
        self.part: str = Message("networks.katago_header")  # the one being read
        if not _OPENING.match(self._content[:1000]):
            message = Message("networks.not_katago")
            raise bad_model(message)

    def word(self) -> str:
        found = _WORD.match(self._content, self._at)
        if not found or found.end() == len(self._content):
            raise self._cut_off()
        self._at = found.end()
        return found[1][:200].decode(errors="replace")

    def begin(self) -> None:
        """Every layer, block and head starts with its name."""
        self.part = shown(self.word())

    def number(self) -> float:
        try:
            return float(word := self.word())
        except ValueError:
            raise self.damaged(Message("networks.katago_not_number", word=shown(word))) from None

    def counts(self, how_many: int) -> list[int]:
        words = [self.word() for _ in range(how_many)]
        for word in words:
            if not (word.isascii() and word.isdigit()):
                raise self.damaged(Message("networks.katago_not_size", word=shown(word)))
        return list(map(int, words))

    def reserved(self, how_many: int) -> None:
        """Places that a later KataGo may give a meaning, and that are 0 until then."""
        if any(self.counts(how_many)):
            raise refusal(Message("networks.katago_unknown_option", part=self.part))

    def weights(self, *shape: int) -> Weights:
        count, marker = math.prod(shape), _BINARY.match(self._content, self._at)
        if 2 * count > len(self._content) - self._at:
            raise self._cut_off()
        values = self._binary(marker.end(), count) if marker else self._written(count)
        if not count:
            raise self.damaged(Message("networks.katago_no_weights"))
        if not np.isfinite(values).all():
            raise self.damaged(Message("networks.katago_infinite_weight"))
        return values.reshape(shape)

    def require_end(self) -> None:
        if _WORD.match(self._content, self._at):
            raise refusal(Message("networks.katago_goes_on"))

    def damaged(self, fault: str) -> LabError:
        return refusal(Message("networks.katago_damaged", part=self.part, fault=fault))

    def _binary(self, start: int, count: int) -> Weights:
        self._at = start + 4 * count
        if self._at > len(self._content):
            raise self._cut_off()
        return np.frombuffer(self._content, "<f4", count, start)

    def _written(self, count: int) -> Weights:
        found = re.compile(rb"(?:\s*+\S++){%d}+(?=\s)" % count).match(self._content, self._at)
        if not found:
            raise self._cut_off()
        self._at = found.end()
        try:
            return np.array(found[0].split(), np.float32)
        except ValueError:
            raise self.damaged(Message("networks.katago_bad_weight")) from None

    def _cut_off(self) -> LabError:
        return refusal(Message("networks.katago_cut_in", part=self.part))


def _unpacked(content: bytes) -> bytes:
    unpacker = zlib.decompressobj(zlib.MAX_WBITS | 16)
    try:
        unpacked = unpacker.decompress(content)
    except zlib.error:
        raise refusal(Message("networks.katago_not_unpacked")) from None
    if not unpacker.eof:
        raise refusal(Message("networks.katago_cut_after", bytes=len(content)))
    return unpacked
