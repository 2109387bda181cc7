"""A script in the place of a tester, to check the code that calls it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from dlaudit.engines.assertions import require
from dlaudit.harness.stand_ins import watching
from dlaudit.harness.whole_runs import TESTERS
from dltest import learners
from dltest.general.tester import rounds
from dltest.stages import Decision

LEARNERS: dict[str, Callable[..., Decision]] = {
    "dl": learners.learn_list,
    "monotone": learners.learn_monotone,
    "order": learners.learn_order,
}


@contextmanager
def scripted(kind: str, method: str, script: Callable[..., Decision]) -> Iterator[None]:
    """Inside, `script` stands for this tester, and no other tester may run."""

    def wrong(*_: object) -> None:
        require(False, "another tester runs", kind=kind, method=method)

    due = (LEARNERS if method == "learner" else TESTERS)[kind]

    def three_rounds(*arguments: Any) -> Iterator[Decision]:
        yield from [Decision(False, "all-rounds")] * 2
        yield script(*arguments[:3])

    with ExitStack() as stack:
        for each in [*TESTERS.values(), *LEARNERS.values()]:
            stack.enter_context(watching(each, script if each is due else wrong))
        stack.enter_context(watching(rounds, three_rounds if due is TESTERS["dl"] else wrong))
        yield
