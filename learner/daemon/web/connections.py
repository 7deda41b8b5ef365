"""Bounds the server's connections and their time, so that the state can always open its files.

asyncio's own server accepts until the process has no descriptors left.
"""

from __future__ import annotations

import asyncio
import socket
from dataclasses import dataclass
from time import monotonic

from aiohttp import web
from aiohttp.typedefs import Handler

from learner.system import open_file_limit

_MOST_CONNECTIONS = 256
_BACKLOG = 2048
_QUIET_SECONDS = 30.0
_RETRY_SECONDS = 0.1


@dataclass(slots=True)
class _Connection:
    active_at: float
    request: web.Request | None = None

    @property
    def awaits_answer(self) -> bool:
        """Otherwise it is the client that is slow, to send or to read."""
        return self.request is not None and self.request.content.is_eof()


class Connections:
    def __init__(self) -> None:
        self._limit = max(4, min(_MOST_CONNECTIONS, (open_file_limit() or 1 << 16) // 4))
        self._open: dict[asyncio.Transport, _Connection] = {}

    @web.middleware
    async def watch(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        connection = self._open.get(request.transport) if request.transport else None
        connection = connection or _Connection(0)
        connection.request, connection.active_at = request, monotonic()
        try:
            return await handler(request)
        finally:
            connection.request, connection.active_at = None, monotonic()

    async def accept(self, listener: socket.socket, server: web.Server) -> None:
        """Runs until it is cancelled. At the limit, the connection longest quiet makes room."""
        loop = asyncio.get_running_loop()
        listener.setblocking(False)
        listener.listen(_BACKLOG)
        while True:
            try:
                client, _ = await loop.sock_accept(listener)
                transport, _ = await loop.connect_accepted_socket(server, client)
            except OSError:
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            self._open[transport] = _Connection(monotonic())
            if len(self._open) > self._limit:
                self._close_quiet()

    async def expire(self) -> None:
        """Runs until it is cancelled."""
        while True:
            await asyncio.sleep(_QUIET_SECONDS / 10)
            self._close_quiet()

    def _close_quiet(self) -> None:
        def has_ended(transport: asyncio.Transport) -> bool:
            return transport.is_closing() and not transport.get_write_buffer_size()

        self._open = {key: own for key, own in self._open.items() if not has_ended(key)}
        quiet = [key for key, own in self._open.items() if not own.awaits_answer]
        expired = monotonic() - _QUIET_SECONDS
        for transport in sorted(quiet, key=lambda key: self._open[key].active_at):
            if len(self._open) > self._limit or self._open[transport].active_at < expired:
                del self._open[transport]
                transport.abort()
