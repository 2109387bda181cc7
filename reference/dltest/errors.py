"""The errors that a caller's input can cause."""


class InputError(ValueError):
    """An argument, file or callback is not what the function documents.

    The message names the cause and the place. The command line prints it and exits with status 2.
    """


class OverBudget(RuntimeError):
    """A run would need, or has used, more queries and samples than its budget allows.

    `cost` is the estimate that refused it or the count that stopped it. The command exits with 3.
    """

    def __init__(self, message: str, cost: int, budget: int) -> None:
        self.args = message, cost, budget  # So that it can be pickled.
        self.cost, self.budget = cost, budget

    def __str__(self) -> str:
        return str(self.args[0])


class OutOfMemory(OverBudget):
    """A run stopped for want of memory, so a larger budget would not help."""
