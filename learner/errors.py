"""Errors that a user can mend. The command prints them as one line, with no traceback."""


class LearnerError(Exception):
    """The base of every error that is raised for bad input, settings, state or plugins."""

    exit_status = 1


class InputError(LearnerError):
    """A corpus or gold file cannot be read."""


class StateError(LearnerError):
    """A state folder cannot be opened or written."""


class PluginError(LearnerError):
    """A generator or voter is malformed, or raised."""


class SettingsError(LearnerError):
    """A setting or an option is unknown or has a bad value."""

    exit_status = 2
