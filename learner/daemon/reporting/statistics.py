"""What the daemon counts about itself. Plain numbers, so that they cost nothing unless scraped."""

from bisect import bisect_left
from collections import Counter, defaultdict

_LATENCY_BOUNDS = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0)
_TASK_BOUNDS = (0.01, 0.1, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0)


class Histogram:
    def __init__(self, bounds: tuple[float, ...] = _TASK_BOUNDS) -> None:
        self.bounds = bounds
        self.counts = [0] * (len(bounds) + 1)
        self.total = 0.0

    def observe(self, value: float, times: int = 1) -> None:
        self.counts[bisect_left(self.bounds, value)] += times
        self.total += value * times


class Statistics:
    def __init__(self) -> None:
        self.latency = Histogram(_LATENCY_BOUNDS)
        self.task_seconds: defaultdict[str, Histogram] = defaultdict(Histogram)
        self.task_failures: Counter[str] = Counter()
        self.passed_over: Counter[str] = Counter()
