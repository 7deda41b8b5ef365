"""`learn --cluster`: the same daemon, with its files counted and its words rescored elsewhere."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from learner.cli.learning import daemon_for
from learner.cli.reading import spelled
from learner.cluster.connection import connect
from learner.cluster.learning import learn_shards
from learner.corpus.options import Notice, ReadOptions
from learner.corpus.sources import is_live, source_name
from learner.daemon.intake.sources import Source, source_for
from learner.daemon.reporting.logs import Logs
from learner.errors import SettingsError
from learner.settings import Settings


def learn_on_cluster(
    arguments: Namespace, logs: Logs, options: ReadOptions, paths: list[Path], notices: list[Notice]
) -> None:
    if arguments.emit:
        raise SettingsError("--emit analyses utterances in order, so it cannot go with --cluster")
    if learner := next(filter(is_live, paths), None):
        raise SettingsError(
            f"--cluster needs files that workers can open, not {source_name(learner)}"
        )
    with (
        connect(arguments.cluster, logs.warning) as cluster,
        daemon_for(arguments, logs, _check_settings) as daemon,
    ):
        for notice in notices:
            daemon.report(notice)
        options = spelled(options, daemon.learner.settings)
        sources = [_source(path, options) for path in paths]
        daemon.first = partial(learn_shards, daemon, cluster, sources, arguments.again)
        daemon.run([], again=arguments.again, keep_alive=arguments.keep_alive)


def _check_settings(settings: Settings) -> None:
    if settings.unspaced:
        raise SettingsError("--cluster cannot find words, which --unspaced does in their order")
    if not settings.rescoring.enabled:
        raise SettingsError(
            "--cluster needs rescoring.enabled; without it, words must be learned in their order"
        )


def _source(path: Path, options: ReadOptions) -> Source:
    """Workers have working folders of their own; messages keep the user's spelling."""
    source = source_for(path.absolute(), options)
    source.name = source_name(path)
    return source
