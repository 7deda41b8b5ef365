"""`learn --cluster`: the daemon's grammar takes counts from workers, then one last full round.

Nothing is journaled, as shards can be read again: a snapshot lists the ones that it holds.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from time import perf_counter

from learner.cluster.connection import Cluster
from learner.cluster.rescoring import rescore
from learner.cluster.shards import Shard, count_shard, merge_counts
from learner.daemon.daemon import Daemon
from learner.daemon.intake.sources import Source
from learner.daemon.waiting import in_thread
from learner.daemon.workers.worker import run_timed
from learner.events import Due


async def learn_shards(
    daemon: Daemon, cluster: Cluster, sources: Sequence[Source], again: bool
) -> None:
    learner, ledger, started = daemon.learner, daemon.journaled.ledger, perf_counter()
    count = partial(cluster.map, partial(count_shard, learner.settings), name="count")
    # Shards are merged in the order given, so the result does not depend on the workers.
    results = count(
        Shard.of(source, place if again else None, ledger) for place, source in enumerate(sources)
    )
    while counted := await in_thread(partial(next, results, None)):
        if counted.is_stale(ledger):
            shard = Shard.of(counted.shard.source, counted.shard.again, ledger, counted.entries)
            counted = await in_thread(partial(next, count([shard])))
        for notice in counted.notices:
            daemon.report(notice)
        if counted.model["totals"]["items"]:
            daemon.scheduler.drop_all()
            learner.drop_jobs()
        merge_counts(counted, daemon.journaled)
        if daemon.checkpointer and counted.entries:
            daemon.checkpointer.note_unjournaled_change()
    daemon.logs.info("counted", shards=len(sources), seconds=round(perf_counter() - started, 2))
    await _save(daemon)
    await _last_round(daemon, cluster)
    await _save(daemon)


async def _last_round(daemon: Daemon, cluster: Cluster) -> None:
    settings = daemon.learner.settings
    for event in daemon.learner.finish():
        if isinstance(event, Due):
            daemon.scheduler.drop_all()
            instead = {"rescoring": partial(rescore, cluster)}
            results = await in_thread(partial(run_timed, event.job, settings, instead))
            event.job.results = [result for result, _ in results]
            for result, seconds in results:
                daemon.statistics.task_seconds[result.task].observe(seconds)
                daemon.logs.info("finished", task=result.task, seconds=round(seconds, 2))
                if result.notice:
                    daemon.logs.once(result.notice)
            if daemon.checkpointer:
                daemon.checkpointer.note_unjournaled_change()


async def _save(daemon: Daemon) -> None:
    if daemon.checkpointer and daemon.checkpointer.has_news:
        await daemon.checkpointer.save()
