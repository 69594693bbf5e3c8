"""What Crewline raises and warns with."""


class Error(Exception):
    """The base of every exception that Crewline raises on purpose."""


class InputError(Error, ValueError):
    """A file, project or option that cannot be used. The message names the place and the cause."""


class UnsupportedError(InputError):
    """A valid project that the chosen engine or file format cannot take."""


class OutputError(Error, OSError):
    """A file that could not be written. Any earlier file of that name is left whole."""


class InternalError(Error, RuntimeError):
    """A fault in Crewline itself, such as a schedule that fails the verifier."""


class FileWarning(UserWarning):
    """Something that a reader or writer approximated, assumed or left out."""
