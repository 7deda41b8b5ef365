"""The `process_*` metrics. Prometheus's own collector reads /proc, so it gives none off Linux."""

from collections.abc import Iterator

from prometheus_client import ProcessCollector
from prometheus_client.core import CounterMetricFamily as Counter
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.core import Metric


class ProcessMetrics:
    def __init__(self, prefix: str) -> None:
        self._prefix = f"{prefix}process_"
        self._from_proc = ProcessCollector(prefix.rstrip("_"), registry=None)

    def collect(self) -> list[Metric]:
        return list(self._from_proc.collect()) or list(self._from_psutil())

    def _from_psutil(self) -> Iterator[Metric]:
        try:
            import psutil

            process = psutil.Process()
        except ImportError:
            return
        journaled, times, prefix = process.memory_info(), process.cpu_times(), self._prefix
        yield Gauge(prefix + "virtual_memory_bytes", "Virtual memory.", journaled.vms)
        yield Gauge(prefix + "resident_memory_bytes", "Resident memory.", journaled.rss)
        yield Gauge(prefix + "start_time_seconds", "Since the epoch.", process.create_time())
        yield Counter(prefix + "cpu_seconds", "User and system time.", times.user + times.system)
        if hasattr(process, "num_fds"):
            yield Gauge(prefix + "open_fds", "Open file descriptors.", process.num_fds())
