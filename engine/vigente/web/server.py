"""Listens on the loopback address, and nowhere else."""

import socket
from contextlib import suppress

import uvicorn
from fastapi import FastAPI

from vigente.base.problems import refusal
from vigente.base.text import say

HOST = "127.0.0.1"
USUAL_PORT = 8750
_PORTS_TRIED = 10


def listen(port: int | None) -> socket.socket:
    """With no port, the usual one or the next that is free: a browser keeps unsaved drafts by port."""
    *earlier, last = range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED) if port is None else [port]
    for candidate in earlier:
        with suppress(OSError):
            return socket.create_server((HOST, candidate))
    try:
        return socket.create_server((HOST, last))
    except (OSError, OverflowError) as error:
        message = say("cannot listen on port {port}: {why}", port=last, why=getattr(error, "strerror", None) or error)
        raise refusal("port", message, hint=say("choose another with --port")) from None


def address_of(listener: socket.socket) -> str:
    return f"http://{HOST}:{listener.getsockname()[1]}"


def server_for(app: FastAPI) -> uvicorn.Server:
    config = uvicorn.Config(
        app, log_level="warning", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=3
    )
    return uvicorn.Server(config)
