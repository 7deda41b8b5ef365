"""The web server of `--listen`. It changes nothing, unless it is given a way to teach."""

from __future__ import annotations

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from learner.daemon.web.connections import Connections
from learner.daemon.web.hosts import only_own_hosts
from learner.daemon.web.metrics import Metrics
from learner.daemon.web.page.routes import add_page
from learner.daemon.web.teaching import MAX_BODY_BYTES, Teach, add_teaching
from learner.daemon.web.view import View
from learner.daemon.web.workbench.routes import add_texts


def make_app(daemon: View, teach: Teach | None) -> web.Application:
    """Handlers hold up the stream while they run, so they must be quick."""
    metrics = Metrics(daemon)

    async def scrape(request: web.Request) -> web.Response:
        await daemon.measures.refresh()
        headers = {"Content-Type": CONTENT_TYPE_PLAIN_0_0_4}
        return web.Response(body=metrics.render(), headers=headers)

    async def health(request: web.Request) -> web.Response:
        return web.Response(text="ok\n")

    app = web.Application(client_max_size=MAX_BODY_BYTES)
    app.add_routes([web.get("/metrics", scrape), web.get("/healthz", health)])
    add_page(app, daemon, allows_teaching=teach is not None)
    add_teaching(app, daemon, teach)
    if teach:
        add_texts(app, daemon, teach)
    return app


@asynccontextmanager
async def serving(
    daemon: View, listener: socket.socket, host_name: str, teach: Teach | None
) -> AsyncIterator[None]:
    app = make_app(daemon, teach)
    connections = Connections()
    app.middlewares.extend([connections.watch, only_own_hosts(listener, host_name)])
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.5)
    await runner.setup()
    assert runner.server
    work = connections.accept(listener, runner.server), connections.expire()
    tasks = list(map(asyncio.create_task, work))
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await runner.cleanup()
