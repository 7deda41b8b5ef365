"""A daemon whose folder or descriptors are taken away keeps its promises, or stops and says why."""

import asyncio
import shutil
import socket
from contextlib import ExitStack, closing

import pytest
from aiohttp import web

from learner import Learner, load, save
from learner.corpus.batch import Batch
from learner.daemon.web import connections
from learner.errors import StateError
from learner.state.journal import Record
from learner.state.writer import Writer


@pytest.fixture
def folder(tmp_path):
    save(Learner(), tmp_path / "s")
    return tmp_path / "s"


def test_removing_the_lock_file_lets_no_second_writer_in(folder):
    with closing(Writer(folder)):
        (folder / "lock").unlink()
        with pytest.raises(StateError, match="in use"):
            Writer(folder)
    Writer(folder).close()


def moved(folder):
    folder.rename(folder.with_name("elsewhere"))


def replaced(folder):
    moved(folder)
    shutil.copytree(folder.with_name("elsewhere"), folder)


def emptied(folder):
    for path in list(folder.iterdir()):
        path.unlink()


@pytest.mark.parametrize("has_journal", [False, True])
@pytest.mark.parametrize("mishap", [moved, replaced, emptied, shutil.rmtree])
def test_nothing_is_written_where_it_would_not_be_found(folder, mishap, has_journal):
    record = Record(Batch.of([["walked"]]))
    with closing(Writer(folder)) as writer:
        writer.continue_from(2, set())
        if has_journal:
            writer.append(record)
        mishap(folder)
        with pytest.raises(StateError, match="nothing more can be kept"):
            writer.append(record)


def test_an_idle_daemon_whose_folder_is_moved_stops_and_has_lost_nothing(start, folder):
    daemon = start("--state", folder, "--emit", "text")
    daemon.write("she walked\n")
    daemon.process.stdout.readline()
    replaced(folder)
    assert daemon.process.wait(60) == 1
    assert "was moved, replaced or deleted" in daemon.logs()[-1]["event"]
    assert load(folder.with_name("elsewhere")).analyze("walked").known


def test_idle_connections_leave_room_for_the_state_and_for_a_request(start, folder):
    resource = pytest.importorskip("resource")
    limit = resource.RLIMIT_NOFILE, (128, 128)
    options = "--state", folder, "--listen", 0, "--emit", "text"
    daemon = start(*options, preexec_fn=lambda: resource.setrlimit(*limit))
    port = int(daemon.wait_for_log("listening")["url"].rpartition(":")[2])
    with ExitStack() as held:
        for _ in range(200):
            held.enter_context(socket.create_connection(("127.0.0.1", port), 60))
        assert daemon.get("/healthz") == "ok\n"
        daemon.write("she walked\n")
        assert daemon.end_input() == 0
    assert load(folder).analyze("walked").known


def test_a_quiet_connection_is_closed_and_one_that_awaits_its_answer_is_not(monkeypatch):
    monkeypatch.setattr(connections, "_QUIET_SECONDS", 0.3)

    async def main():
        hung_up, own = asyncio.Event(), connections.Connections()

        async def slow(request):
            await request.read()
            await hung_up.wait()
            return web.Response(text="done")

        app = web.Application(middlewares=[own.watch])
        app.router.add_post("/", slow)
        await (runner := web.AppRunner(app)).setup()
        with socket.create_server(("127.0.0.1", 0)) as listener:
            work = asyncio.gather(own.accept(listener, runner.server), own.expire())
            clients = []
            for body in (b"ab", b"a"):
                clients.append(await asyncio.open_connection(*listener.getsockname()))
                clients[-1][1].write(b"POST / HTTP/1.0\r\nContent-Length: 2\r\n\r\n" + body)
            assert await asyncio.wait_for(clients[1][0].read(), 60) == b""
            hung_up.set()
            assert (await clients[0][0].read()).endswith(b"done")
            work.cancel()
            await runner.cleanup()

    asyncio.run(main())
