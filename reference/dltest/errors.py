"""The errors that a caller's input can cause."""


class InputError(ValueError):
    """An argument, file or callback is not what the function documents.

    The message names the cause and the place. The command line prints it and exits with status 2.
    """
