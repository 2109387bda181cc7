"""Z3 and cvc5 as functions from an SMT-LIB 2 script to an answer."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import Any, TypeAlias

from dlaudit.engines.assertions import Fault, Stop, Undecided, check_time, seconds_left

Model: TypeAlias = Callable[[str, str, tuple[int, ...]], bool | int | Fraction]
"""The value of an unknown, from its name, its sort and its arguments."""


ON_CUE = {"mbqi": False, "auto_config": False, "rlimit": 20_000_000}
"""Z3's options for a quantified script. A limit in steps, unlike seconds, ignores the load."""
SHORT_TRY = {"rlimit": 60_000}
LINEAR, LONG_SCRIPT = {"arith.solver": 2, "relevancy": 0}, 20_000
"""Z3's options for a long script with no product and no quantifier, which they make quicker."""
SAMPLING_STEPS = 2_000_000
"""What Z3 may spend on one attempt at a model with given features."""


class Irrational(Stop):
    """A model has a value that no `Fraction` equals."""


def z3_model(
    script: str, context: Any = None, *, rounded: bool = True, **options: object
) -> Model | None:
    """A model of the script, or None if Z3 shows that it has none.

    An irrational value is `rounded`, or else raises `Irrational`.
    """
    import z3

    if len(script) > LONG_SCRIPT and "(* " not in script and "(forall " not in script:
        options = LINEAR | options
    solver = _z3_solver(script, context, **options)
    answer = solver.check()
    if answer == z3.unknown:
        check_time()
        raise Undecided(f"Z3 gave up: {solver.reason_unknown()}")
    return None if answer == z3.unsat else _values_in(solver.model(), rounded=rounded)


def z3_samples(script: str, wish_lists: Sequence[Sequence[str]]) -> Iterator[Model]:
    """For each list of formulas, a model of the script that meets many of them, the first first."""
    import z3

    wishes = {w: f"wish{i}" for i, w in enumerate(dict.fromkeys(chain(*wish_lists)))}
    lines = [f"(declare-const {name} Bool)(assert (=> {name} {w}))" for w, name in wishes.items()]
    solver = _z3_solver(script + "".join(lines), rlimit=SAMPLING_STEPS)
    for wanted in wish_lists:
        names = [wishes[wish] for wish in wanted]
        while (answer := solver.check(*(z3.Bool(n, solver.ctx) for n in names))) == z3.unsat:
            if not (core := {str(name) for name in solver.unsat_core()}):
                return
            names.remove(max(core, key=names.index))
        if answer == z3.sat:
            yield _values_in(solver.model(), rounded=False)


def _values_in(model: Any, *, rounded: bool) -> Model:
    import z3

    sorts = {"Bool": z3.BoolSort, "Int": z3.IntSort, "Real": z3.RealSort}
    made = {name: make(model.ctx) for name, make in sorts.items()}
    numeral = cache(made["Int"].cast)
    symbol = cache(lambda name, arity, sort: z3.Function(name, *[made["Int"]] * arity, made[sort]))

    def value(name: str, sort: str, arguments: tuple[int, ...]) -> bool | int | Fraction:
        term = symbol(name, len(arguments), sort)(*map(numeral, arguments))
        found = model.eval(term, model_completion=True)
        if sort == "Bool":
            return bool(z3.is_true(found))
        if sort == "Real" and z3.is_algebraic_value(found):
            if not rounded:
                raise Irrational
            found = found.approx(30)
        return int(found.as_long()) if sort == "Int" else Fraction(found.as_fraction())

    return value


def z3_refutes(script: str, context: Any = None) -> bool:
    """Whether Z3 shows that a quantified script has no model. It tries instances only on cue.

    A context costs more than most scripts do, so a short try comes first in the one that is given.
    A long search gets a new one, in which it does not depend on earlier scripts.
    """
    import z3

    is_easy = context and _z3_solver(script, context, **ON_CUE | SHORT_TRY).check() == z3.unsat
    is_refuted = is_easy or _z3_solver(script, **ON_CUE).check() == z3.unsat
    check_time()
    return bool(is_refuted)


def z3_context() -> Any:
    """A place for Z3's terms. Solvers that share one share no facts."""
    import z3

    return z3.Context()


def _z3_solver(script: str, context: Any = None, **options: object) -> Any:
    import z3

    solver = z3.SimpleSolver(ctx=context or z3_context())
    solver.set(ctrl_c=False, timeout=_milliseconds_left(), **options)
    try:
        solver.from_string(script)
    except z3.Z3Exception as error:
        raise Fault(f"Z3 could not read the script: {error}") from None
    return solver


def cvc5_is_satisfiable(script: str, **options: str) -> bool:
    """Decide the script with cvc5, which reads it with its own parser."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(_milliseconds_left()))
    solver.setOption("decision", "internal")  # Its default is exponential on long cycles.
    for name, value in options.items():
        solver.setOption(name.replace("_", "-"), value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    printed: Any = ""
    try:
        while not (command := parser.nextCommand()).isNull():
            printed = command.invoke(solver, parser.getSymbolManager()).strip()
            if printed.startswith(("(error", "unsupported")):
                raise Fault(f"cvc5 refused a command: {printed}")
    except RuntimeError as error:
        raise Fault(f"cvc5 could not read the script: {error}") from None
    if printed not in ("sat", "unsat"):
        check_time()
        raise Undecided(f"cvc5 gave up: {printed}")
    return bool(printed == "sat")


def _milliseconds_left() -> int:
    return int(min(max(seconds_left(), 0.001), 1e6) * 1000) + 1
