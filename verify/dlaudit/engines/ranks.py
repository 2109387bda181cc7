"""The Z3 decider: a monotone list as a symbolic rank and a symbolic value for each variable."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import z3

from dlaudit.engines.assertions import Undecided
from dltest.bits import Bits, support

Row: TypeAlias = tuple[Bits, int]

MOST_ROWS = 400
"""The solver starts afresh past this many encoded rows, which bounds its memory and its time."""


class RankSolver:
    """Decides whether some monotone list agrees with a transcript and one more row.

    f(x) = b when some cut has a variable of x at or above it, and all those have value b. That is
    linear in the support of x. Each row has a guard literal, and a transcript is a set of guards.
    Unsat cores are kept, so Z3 finds each reason for a forced answer once.
    """

    def __init__(self) -> None:
        self._context = z3.Context()
        self._reset()

    def __call__(self, transcript: Mapping[Bits, int], x: Bits) -> tuple[int, ...]:
        if len(self._guards) > MOST_ROWS + 2 * len(transcript):
            self._reset()
        known = transcript.items()
        # The transcript is possible, so ruling out one answer settles the other.
        for b in (0, 1):
            if any(core <= known for core in self._cores.get((x, b), ())):
                return (1 - b,)
        for b in (0, 1):
            if not self._is_possible([*known, (x, b)]):
                return (1 - b,)
        return 0, 1

    def _reset(self) -> None:
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(ctrl_c=False)
        self._declared: set[str] = set()
        self._guards: dict[Row, Any] = {}
        self._rows: dict[int, Row] = {}
        self._cores: dict[Row, list[frozenset[Row]]] = {}

    def _is_possible(self, rows: list[Row]) -> bool:
        guards = [(self._guard(row)).ast for row in rows]
        # The C call skips a sort check per guard, which costs more than the solving.
        answer = z3.Z3_solver_check_assumptions(
            self._context.ref(), self._solver.solver, len(guards), (z3.Ast * len(guards))(*guards)
        )
        if answer == z3.Z3_L_UNDEF:
            raise Undecided(f"Z3 gave up: {self._solver.reason_unknown()}")
        if answer == z3.Z3_L_FALSE:
            core = frozenset(self._rows[guard.get_id()] for guard in self._solver.unsat_core())
            for row in core:
                self._cores.setdefault(row, []).append(core - {row})
        return bool(answer == z3.Z3_L_TRUE)

    def _guard(self, row: Row) -> Any:
        if row not in self._guards:
            name = f"row{len(self._guards)}"
            self._solver.from_string(self._encode(name, *row))
            self._guards[row] = guard = z3.Bool(name, self._context)
            self._rows[guard.get_id()] = row
        return self._guards[row]

    def _encode(self, guard: str, x: Bits, b: int) -> str:
        answer, variables = "true" if b else "false", support(x)
        constants = [f"{guard} Bool", f"cut_{guard} Real", "default Bool"]
        constants += [c for i in variables for c in (f"rank{i} Real", f"value{i} Bool")]
        lines = [f"(declare-const {c})" for c in constants if c not in self._declared]
        self._declared.update(constants)
        above = {i: f"(<= rank{i} cut_{guard})" for i in variables}
        facts = [f"(=> {above[i]} (= value{i} {answer}))" for i in variables]
        facts.append(f"(or {' '.join(above.values())})" if x else f"(= default {answer})")
        return "".join([*lines, *(f"(assert (=> {guard} {fact}))" for fact in facts)])
