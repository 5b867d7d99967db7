"""The routes for a class: how to reach the server, and questions to a language model."""

import ipaddress
import socket
from typing import Literal

from flask import request
from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.errors import LabError
from mcts.validation import Count, is_loopback
from mcts.web.routes.access import addressed, on_a_free_copy
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.inputs import Phase
from mcts_messages import Message

routes = Routes("classroom", "/api/v1")


class ServerFacts(TypedDict):
    """`addresses` are where others can reach this server; only its own machine is told.

    With `follows_file`, a trace's workspace gets a new revision whenever its file grows.
    """

    addresses: list[str]
    assistant: bool
    follows_file: bool


class Question(Strict):
    question: str = Field(min_length=1, max_length=1000)
    iteration: int = Field(ge=1, lt=2**31)
    ply: Count | None = None
    phase: Phase | None = None
    language: Literal["en", "zh"] = "en"


class Answer(TypedDict):
    """Written by `model`, and not checked."""

    answer: str
    model: str


@routes.operation("GET", "/server")
def server() -> ServerFacts:
    """What this server offers."""
    options, hosts = services().options, list[str]()
    if is_loopback(request.remote_addr or "") and not is_loopback(options.host):
        hosts = (
            _own_addresses(options.host) if options.host in ("0.0.0.0", "::") else [options.host]
        )
    root = f"{request.environ['SERVER_PORT']}{request.script_root}/"
    addresses = [f"http://{f'[{host}]' if ':' in host else host}:{root}" for host in hosts]
    return {
        "addresses": addresses,
        "assistant": services().assistant is not None,
        "follows_file": services().is_following.is_set(),
    }


@routes.operation("POST", "/views/<view_id>/ask")
@on_a_free_copy
def ask(body: Question) -> Answer:
    """Put a question about one iteration to the language model, if the server has one."""
    assistant, workspace = services().assistant, addressed()
    if assistant is None:
        raise LabError("not_found", Message("assistant.none"))
    record = workspace.step_record(body.iteration, ply=body.ply)
    summary = workspace.summary(ply=body.ply)
    services().questions.take()
    answer = assistant.ask(body.question, body.language, body.phase, summary, record)
    return {"answer": answer, "model": assistant.model}


def _own_addresses(listening: str) -> list[str]:
    """IPv4 first, which more networks carry."""
    import psutil  # which the static site lacks

    families = [socket.AF_INET] if listening != "::" or socket.has_dualstack_ipv6() else []
    families += [socket.AF_INET6] if listening == "::" else []
    found = [each for interface in psutil.net_if_addrs().values() for each in interface]
    addresses = [each.address for family in families for each in found if each.family == family]
    return [
        host
        for host in addresses
        if not (is_loopback(host) or ipaddress.ip_address(host).is_link_local)
    ]
