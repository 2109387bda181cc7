"""`@proof`: a check that holds for every size, on the source of the function that it names."""

from collections.abc import Callable, Sequence
from typing import Any

from dlaudit.claims.declare import claim
from dlaudit.engines.base import Claim
from dlaudit.engines.source import Proof, Skim


def proof(
    id: str,
    target: Any = None,
    *,
    scope: str,
    uses: Sequence[Proof] = (),
    skim: Skim | None = None,
    **options: Any,
) -> Callable[[Claim], Proof]:
    """Declare a proof. The annotations of its statement say what each argument ranges over.

    Args:
        target: a function, a method, a property or a class. The statement's first argument then
            runs it on the others. Without one, the statement is a lemma for other proofs to call.
        uses: the proofs that stand in for its callees, and the lemmas that it calls. It can use
            no other, and it is `given` all of these.
        skim: what to skip, in a proof of only what the function returns if it returns.
        options: those of `claim`, such as `clauses` and `reaches`.
    """
    target = target.fget if isinstance(target, property) else target
    if not all(isinstance(used, Proof) for used in uses):
        raise ValueError(f"{id} may use only what @proof has made")
    if refused := {"bounds", "cases", "refuted"} & options.keys():
        raise ValueError(f"{id} is a proof, and takes no `{min(refused)}`")

    def declare(statement: Claim) -> Proof:
        made = Proof(id, statement, target, tuple(uses), skim)
        given = [*(used.id for used in uses), *options.get("given", [])]
        declared = {"covers": [target] if target else [], **options, "given": given}
        claim(id, made, scope=scope, **declared)(statement)
        return made

    return declare
