"""A server's options. Each is a flag of `mcts-lab serve` and an `MCTS_LAB_*` variable."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, get_origin

from pydantic import BaseModel, ConfigDict, Field, field_validator

from mcts.errors import LabError
from mcts.validation import parse, shown
from mcts.workspace.limits import Limits

DEFAULT_PORT = 5000
# What a content security policy can name, and nothing that would end its header or its list.
FRAME_ANCESTOR = re.compile(r"\*|https?://(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*(:([0-9]{1,5}|\*))?")


def _limit(default: float | None, description: str) -> Any:
    return Field(default=default, gt=0, description=description)


class Options(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    host: str = Field(default="127.0.0.1", description="The address to listen on.")
    port: int | None = Field(
        default=None, ge=0, le=65535, description="Default: 5000, or the next free one."
    )
    no_browser: bool = Field(default=False, description="Do not open the page.")
    database: str | None = Field(
        default=None, description="A database URL. Default: SQLite in your data folder."
    )
    game: list[str] = Field(
        default=[],
        description="Add a game: FILE.py, openspiel:NAME, openspiel:all or gymnasium:NAME.",
    )
    model: list[str] = Field(
        default=[], description="GAME=FILE: an ONNX model, a KataGo network or a .py evaluator."
    )
    lessons: list[str] = Field(default=[], description="A folder of more lessons.")
    allowed_host: list[str] = Field(default=[], description="Another host name to answer to.")
    cors_origin: list[str] = Field(default=[], description="Another site that may use /api/v1.")
    frame_ancestor: list[str] = Field(
        default=[], description="Another site that may show the page in a frame."
    )
    anyone_may_call: bool = Field(
        default=False, description="Let other machines' searches call a costly class too."
    )
    no_classic: bool = Field(default=False, description="Switch the classic routes off.")
    url_prefix: str = Field(default="", description="The path under which a proxy serves the app.")
    trusted_proxy: str | None = Field(
        default=None, description="The proxy whose X-Forwarded-* headers are believed."
    )
    retention_days: float = Field(
        default=0, ge=0, description="Delete workspaces unchanged for this long; 0 keeps all."
    )
    max_memory_mb: float | None = _limit(
        None, "All searches, loads and replies. Default: half the machine's, at most 4,096."
    )
    memory_mb: float | None = _limit(None, "Idle workspaces leave memory above this.")
    max_storage_mb: float = _limit(20_000, "All stored workspaces together.")
    max_body_kb: int = _limit(256, "A JSON request body.")
    max_file_mb: float = _limit(400, "An uploaded workspace or trace.")
    max_nesting: int = _limit(16, "Levels of arrays and objects in a request body.")
    max_iterations: int = _limit(10_000_000, "Iterations per request.")
    max_seconds: float = _limit(300, "Seconds per request.")
    max_workspace_iterations: int = Field(
        default=50_000_000, gt=0, le=Limits.workspace_iterations, description="Over all its moves."
    )
    max_workspace_nodes: int = Field(
        default=20_000_000, gt=0, le=Limits.workspace_nodes, description="Over all its moves."
    )
    max_reply_nodes: int = _limit(100_000, "Nodes in one reply.")
    max_workspaces_per_hour: int = _limit(20_000, "New workspaces from one address.")
    max_long_runs: int = _limit(128, "Searches of over 20 ms at one time.")
    max_questions_per_minute: int = _limit(20, "Questions to the model from one address.")
    assistant_seconds: float = _limit(60, "How long to wait for the model.")

    @field_validator("frame_ancestor")
    @classmethod
    def _are_origins(cls, given: list[str]) -> list[str]:
        origins = [each.lower().removesuffix("/") for each in given]
        for typed, origin in zip(given, origins, strict=True):
            if not (typed.isascii() and FRAME_ANCESTOR.fullmatch(origin)):
                raise ValueError(
                    f"{shown(typed)} is not an origin. Write a scheme, a host and perhaps a port, "
                    "with no path, such as https://blog.example.org"
                )
        return origins

    @property
    def runs_users_code(self) -> bool:
        return bool(self.game) or any(each.strip().lower().endswith(".py") for each in self.model)

    @property
    def limits(self) -> Limits:
        return Limits(
            request_iterations=self.max_iterations,
            request_seconds=self.max_seconds,
            workspace_iterations=self.max_workspace_iterations,
            workspace_nodes=self.max_workspace_nodes,
            reply_nodes=self.max_reply_nodes,
            trace_bytes=int(self.max_file_mb * 1e6) + 1,
        )


def variable(name: str) -> str:
    return f"MCTS_LAB_{name.upper()}"


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def is_list(name: str) -> bool:
    return get_origin(Options.model_fields[name].annotation) is list


def read_options(**given: Any) -> Options:
    """Options from these values, then the environment, then the defaults."""
    values: dict[str, Any] = {}
    for name in Options.model_fields:
        if text := os.environ.get(variable(name), "").strip():
            items = [item.strip() for item in re.split(r",(?![^(]*\))", text) if item.strip()]
            values[name] = items if is_list(name) else text
    try:
        return parse(Options, values | given)
    except LabError as error:
        name = error.field or ""
        source = flag(name) if name in given else variable(name)
        raise LabError(error.code, error.message.replace(name, source, 1), name) from None


def read_pairs(items: Iterable[str], option: str) -> dict[str, str]:
    """NAME=VALUE items as a dictionary."""
    pairs = {}
    for item in items:
        name, equals, value = item.partition("=")
        if not equals:
            raise LabError("invalid_value", f"{option} takes NAME=VALUE, not {shown(item)}.")
        pairs[name.strip()] = value.strip()
    return pairs


def page_folder(name: str) -> Path:
    """Such as `static`: beside this file once installed, at the top of a checkout."""
    here = Path(__file__).parent
    return here / name if (here / name).is_dir() else here.parent.parent / name
