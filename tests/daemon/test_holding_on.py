"""A daemon whose folder or descriptors are taken away keeps its promises, or stops and says why."""

import asyncio
import json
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


def test_a_post_that_cannot_be_journaled_teaches_nothing(start, folder):
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("another process's limits can be set only on Linux")
    daemon = start("--state", folder, "--listen", 0, "--allow-teaching")
    daemon.wait_for_log("listening")
    limit = daemon.process.pid, resource.RLIMIT_FSIZE
    usual = resource.prlimit(*limit, (8, resource.prlimit(*limit)[1]))
    assert daemon.post("/api/teach", {"word": "walked", "morphs": ["wal", "ked"]})[0] == 503
    resource.prlimit(*limit, usual)
    assert json.loads(daemon.get("/api/lessons"))["total"] == 0
    assert daemon.post("/api/teach", {"word": "dogs", "morphs": ["dog", "s"]})[1]["kept"]
    assert daemon.end_input() == 0
    assert list(load(folder).model.annotations.words) == ["dogs"]


def test_a_closed_output_is_told_with_the_way_to_go_on(start, folder, tmp_path):
    (text := tmp_path / "long.txt").write_text("she walked home\n" * 30_000)
    daemon = start(text, "--state", folder, "--emit", "text")
    daemon.process.stdout.readline()
    daemon.process.stdout.close()
    assert daemon.process.wait(60) == 0
    assert "run the same command again" in daemon.wait_for_log("long.txt is unfinished")["event"]
    assert start(text, "--state", folder).end_input() == 0
    assert load(folder).words()["walked"] == 30_000
