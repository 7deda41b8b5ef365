"""Moved to `reporting`."""

from learner.daemon.reporting.logs import Logs

__all__ = ["Logs"]
