"""The faults that have no built-in exception. The others raise ValueError, OSError or MemoryError."""


class Error(Exception):
    """The base of the exceptions below. By itself, a fault in cyclepack that was caught in time."""


class ParseError(Error, ValueError):
    """A file is malformed or ambiguous; the message gives the file and the line."""


class VerificationError(Error):
    """A packing or a certificate does not hold for the graph."""


class StageError(Error):
    """A stage reported something that did not pass its checks, or a plugin's stage failed."""


class PluginError(Error):
    """A plugin could not be loaded."""
