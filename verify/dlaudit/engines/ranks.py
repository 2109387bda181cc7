"""The Z3 decider: a monotone list as a symbolic rank and a symbolic value for each variable."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import z3

from dlaudit.engines.assertions import Undecided
from dltest.bits import Bits, support

Row: TypeAlias = tuple[Bits, int]

MOST_FORMULAS = 20_000
"""The decider starts afresh past this many parsed rows, which bounds its memory."""


class RankSolver:
    """Decides whether some monotone list agrees with a transcript and one more row.

    f(x) = b when some cut has a variable of x at or above it, and all those have value b. That is
    linear in the support of x. The solver's stack follows the transcript, with a scope for each
    row that the earlier ones do not force. Z3's C functions are called directly, since its Python
    classes cost more than the solving.
    """

    def __init__(self) -> None:
        self._reset()

    def __call__(self, transcript: Mapping[Bits, int], x: Bits) -> tuple[int, ...]:
        if len(self._formulas) > MOST_FORMULAS:
            self._reset()
        self._follow(list(transcript.items()))
        # The transcript is possible, so ruling out one answer settles the other.
        likely = self._last_forced.get(x, 0)
        for b in (likely, 1 - likely):
            if not self._is_possible((x, 1 - b)):
                self._last_forced[x] = b
                self._path.append((x, b))
                self._scopes.append(self._scopes[-1])
                return (b,)
        return 0, 1

    def _reset(self) -> None:
        self._solver = z3.SimpleSolver(ctx=z3.Context())
        self._solver.set("ctrl_c", False, "model", False, "arith.solver", 2)
        self._handle = self._solver.ctx.ref(), self._solver.solver
        self._formulas: dict[Row, Any] = {}
        self._last_forced: dict[Bits, int] = {}
        self._path: list[Row] = []
        self._scopes = [0]  # How many are open after each prefix of the path.

    def _follow(self, rows: list[Row]) -> None:
        path, scopes = self._path, self._scopes
        if rows == path:
            return
        differ = (i for i, (old, new) in enumerate(zip(path, rows, strict=False)) if old != new)
        shared = next(differ, min(len(path), len(rows)))
        if closing := scopes[-1] - scopes[shared]:
            z3.Z3_solver_pop(*self._handle, closing)
        del scopes[shared + 1 :]
        for row in rows[shared:]:
            self._push(row)
            scopes.append(scopes[-1] + 1)
        self._path = rows

    def _is_possible(self, row: Row) -> bool:
        self._push(row)
        answer = z3.Z3_solver_check(*self._handle)
        if answer == z3.Z3_L_UNDEF:
            raise Undecided(f"Z3 gave up: {self._solver.reason_unknown()}")
        z3.Z3_solver_pop(*self._handle, 1)
        return bool(answer == z3.Z3_L_TRUE)

    def _push(self, row: Row) -> None:
        if row not in self._formulas:
            self._formulas[row] = z3.parse_smt2_string(_encode(*row), ctx=self._solver.ctx)[0]
        z3.Z3_solver_push(*self._handle)
        z3.Z3_solver_assert(*self._handle, self._formulas[row].ast)


def _encode(x: Bits, b: int) -> str:
    """f(x) = b, as an SMT-LIB script. The default is the value of a variable of its own."""
    variables: list[Any] = support(x) or ["default"]
    cut, declarations = f"cut{x:x}", []
    for i in variables:
        declarations += [f"(declare-const rank{i} Real)", f"(declare-const value{i} Bool)"]
    agrees = [f"value{i}" if b else f"(not value{i})" for i in variables]
    above = [f"(<= rank{i} {cut})" for i in variables]
    rules = [f"(=> {a} {agree})" for a, agree in zip(above, agrees, strict=True)]
    formula = f"(and (or {' '.join(above)}) {' '.join(rules)})" if x & x - 1 else agrees[0]
    return f"(declare-const {cut} Real){''.join(declarations)}(assert {formula})"
