"""Ways to wait that leave the loop free, and that a signal can cut short."""

import asyncio
import select
from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

T = TypeVar("T")


async def in_thread(function: Callable[[], T]) -> T:
    """Unlike `asyncio.to_thread`, this does not hold up the exit after a signal."""
    result: Future[T] = Future()
    result.set_running_or_notify_cancel()

    def run() -> None:
        try:
            result.set_result(function())
        except Exception as error:
            result.set_exception(error)

    Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(result)


def is_ready(descriptor: int, *, to_write: bool = False) -> bool:
    """Only where `system.CAN_WAIT_ON_PIPES`, as is `until_ready`."""
    watched = ([], [descriptor]) if to_write else ([descriptor], [])
    return any(select.select(*watched, [], 0))


async def until_ready(descriptor: int, *, to_write: bool = False) -> None:
    if is_ready(descriptor, to_write=to_write):
        return
    loop = asyncio.get_running_loop()
    ready = asyncio.Event()
    (loop.add_writer if to_write else loop.add_reader)(descriptor, ready.set)
    try:
        await ready.wait()
    finally:
        (loop.remove_writer if to_write else loop.remove_reader)(descriptor)
