"""The Z3 decider: a monotone list as a symbolic rank and a symbolic value for each variable."""

from collections.abc import Mapping
from functools import cache
from typing import Any, TypeAlias

import z3

from dlaudit.engines.assertions import Undecided
from dltest.bits import Bits, support

Row: TypeAlias = tuple[Bits, int]
Node: TypeAlias = dict[Any, Any]
"""What is known after some rows: the answers to each query, and the node after each further row."""

MOST_FORMULAS, MOST_ANSWERS = 20_000, 100_000
"""The decider starts afresh past this many parsed rows or kept answers, which bounds its memory."""
MOST_PAIRWISE = 6
"""The widest string that is encoded by pairs of variables."""


class RankSolver:
    """Decides whether some monotone list agrees with a transcript and one more row.

    Z3 is asked each question once. The negation of a monotone list is one too, so a transcript and
    its negation are one question. The solver's stack follows the transcript, with a scope for each
    row. Z3's C functions are called directly, since its Python classes cost more than the solving.
    """

    def __init__(self) -> None:
        self._spoilt, self._answers = True, 0
        self._reset()

    def __call__(self, transcript: Mapping[Bits, int], x: Bits) -> tuple[int, ...]:
        if self._spoilt or len(self._formulas) > MOST_FORMULAS or self._answers > MOST_ANSWERS:
            self._reset()
        flip = next(iter(transcript.values()), 0)
        rows = [(row, b ^ 1) for row, b in transcript.items()] if flip else [*transcript.items()]
        node = self._root
        for row in rows:
            node = node.get(row) or node.setdefault(row, {})
        if x not in node:
            self._spoilt = True  # Until the stack and our record of it are sure to match again.
            self._follow(rows)
            node[x] = self._possible(x)
            self._spoilt, self._answers = False, self._answers + 1
        answers: tuple[int, ...] = node[x]
        return answers if len(answers) == 2 else (answers[0] ^ flip,)

    def _reset(self) -> None:
        self._spoilt = True
        self._solver = z3.SimpleSolver(ctx=z3.Context())
        # Ranks are only compared, so difference logic is enough.
        self._solver.set("ctrl_c", False, "model", False, "arith.solver", 1, "relevancy", 0)
        self._handle = self._solver.ctx.ref(), self._solver.solver
        self._formulas: dict[Row, tuple[Any, Any]] = {}
        self._last_forced: dict[Bits, int] = {}
        self._stack: list[Row] = []
        self._root: Node = {}
        self._spoilt, self._answers = False, 0

    def _follow(self, rows: list[Row]) -> None:
        stack = self._stack
        if rows == stack:
            return
        differ = (i for i, (old, new) in enumerate(zip(stack, rows, strict=False)) if old != new)
        shared = next(differ, min(len(stack), len(rows)))
        if shared < len(stack):
            z3.Z3_solver_pop(*self._handle, len(stack) - shared)
        for row in rows[shared:]:
            z3.Z3_solver_push(*self._handle)
            z3.Z3_solver_assert(*self._handle, self._formula(row)[0].ast)
        self._stack = rows

    def _possible(self, x: Bits) -> tuple[int, ...]:
        # The transcript is possible, so ruling out one answer settles the other.
        likely = self._last_forced.get(x, 0)
        for b in (likely, 1 - likely):
            answer = z3.Z3_solver_check_assumptions(*self._handle, 1, self._formula((x, 1 - b))[1])
            if answer == z3.Z3_L_UNDEF:
                raise Undecided(f"Z3 gave up: {self._solver.reason_unknown()}")
            if answer == z3.Z3_L_FALSE:
                self._last_forced[x] = b
                return (b,)
        return 0, 1

    def _formula(self, row: Row) -> tuple[Any, Any]:
        """The row as a term, and as a C array of that one term."""
        if row not in self._formulas:
            term = z3.parse_smt2_string(_encode(*row), ctx=self._solver.ctx)[0]
            self._formulas[row] = term, (z3.Ast * 1)(term.ast)
        return self._formulas[row]


@cache
def shared_solver() -> RankSolver:
    """One for the process, since the cases of a check ask many of the same questions."""
    return RankSolver()


def _encode(x: Bits, b: int) -> str:
    """f(x) = b, as an SMT-LIB script. The default is the value of a variable of its own.

    Some variable of x with value b comes before all those with the other value. Written by pairs,
    that is fastest. A wide string gets a cut, which is linear: some variable of x is at or before
    it, and all those have value b.
    """
    variables: list[Any] = support(x) or ["default"]
    script = [f"(declare-const rank{i} Real)(declare-const value{i} Bool)" for i in variables]
    agrees = {i: f"value{i}" if b else f"(not value{i})" for i in variables}
    if len(variables) <= MOST_PAIRWISE:
        wins = (
            " ".join(f"(or {agrees[j]} {_before(i, j)})" if j != i else agrees[i] for j in agrees)
            for i in variables
        )
        formula = f"(or {' '.join(f'(and true {each})' for each in wins)} false)"
    else:
        script.append(f"(declare-const cut{x:x} Real)")
        fires = {i: f"(<= rank{i} cut{x:x})" for i in variables}
        rules = " ".join(f"(=> {fires[i]} {agrees[i]})" for i in variables)
        formula = f"(and (or {' '.join(fires.values())}) {rules})"
    return f"{''.join(script)}(assert {formula})"


def _before(i: int, j: int) -> str:
    """A tie goes to the higher variable, so one atom serves both orders."""
    return f"(< rank{i} rank{j})" if i < j else f"(not (< rank{j} rank{i}))"
