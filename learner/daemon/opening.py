"""What a daemon takes hold of before it reads anything: the port, the lock and the state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from importlib.util import find_spec
from pathlib import Path

from learner.daemon.daemon import Daemon
from learner.daemon.reporting.logs import Logs
from learner.daemon.web.address import listen_on, parse_address
from learner.engine import Learner
from learner.settings import Settings
from learner.state.folder import list_folder
from learner.state.journaled import JournaledState
from learner.state.recovery import Recovered, recover
from learner.state.writer import Writer


@contextmanager
def open_daemon(
    folder: Path | None,
    choose_settings: Callable[[Settings | None], Settings],
    logs: Logs,
    listen: str | None = None,
) -> Iterator[Daemon]:
    """`choose_settings` is given the folder's own settings, if it has any."""
    with ExitStack() as held:
        listener = held.enter_context(listen_on(listen)) if listen is not None else None
        writer = recovered = None
        if not (folder and list_folder(folder).snapshots):
            # Before the folder is made, so that a bad setting leaves nothing behind.
            recovered = Recovered(JournaledState(Learner.of(choose_settings(None))))
        if folder:
            writer = held.enter_context(closing(Writer(folder)))
            recovered = recover(folder, logs.warning, choose_settings) or recovered
        recovered = recovered or Recovered(JournaledState(Learner.of(choose_settings(None))))
        # A plugin that cannot be loaded is reported before any input is taken.
        _ = recovered.journaled.learner.panel
        if writer:
            writer.continue_from(recovered.number, recovered.damaged)
        else:
            logs.warning("no --state: nothing will be kept")
        if not _kernels_are_compiled():
            logs.warning(
                "the inner loops are not compiled, so learning is much slower; "
                "install a C compiler, then install morph-learner again"
            )
        daemon = Daemon(recovered, writer, listener, logs)
        if listen is not None:
            daemon.listen_name = parse_address(listen)[0]
        yield daemon


def _kernels_are_compiled() -> bool:
    spec = find_spec("learner.kernels.lattice")
    return not (spec and spec.origin and spec.origin.endswith(".py"))
