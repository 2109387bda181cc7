"""Each operator on terms gives Python's value under both solvers, or is refused."""

import operator
from fractions import Fraction
from itertools import product

import pytest

from dlaudit.claims.declare import SMT
from dlaudit.engines.assertions import Fault, assume, current, require
from dlaudit.engines.base import Settings
from dlaudit.engines.solvers import cvc5_is_satisfiable, z3_model
from dlaudit.engines.terms import Term, all_of, any_of, boolean, implies, integer, ite, not_, real

VALUES = [False, True, -7, -2, 0, 3, 2**70 + 1, Fraction(-7, 2), Fraction(3)]
UNKNOWN = {bool: boolean, int: integer, Fraction: real}


def numbers(*values):
    return bool not in map(type, values)


def truths(*values):
    return all(type(value) is bool for value in values)


def alike(a, b):
    return numbers(a, b) or truths(a, b)


def never(*_):
    return False


def operators(names, arity, accepts):
    return {name: (getattr(operator, name), arity, accepts) for name in names.split()}


# Each operation, its number of operands, and the operands that it must accept.
OPERATIONS = {
    **operators("add sub mul lt le gt ge", 2, numbers),
    **operators("and_ or_ xor", 2, truths),
    **operators("eq ne", 2, alike),
    **operators("mod floordiv truediv", 2, never),
    **operators("pos truth", 1, never),
    **operators("invert", 1, truths),
    **operators("neg abs", 1, numbers),
    "cube": (lambda a: a**3, 1, numbers),
    "power 0": (lambda a: a**0, 1, numbers),
    "thirds": (lambda a: a / -3, 1, numbers),
    "not_": (not_, 1, truths),
    "implies": (implies, 2, truths),
    "all_of": (lambda *parts: all_of(parts), 2, truths),
    "any_of": (lambda *parts: any_of(parts), 2, truths),
    "all_of one": (lambda a: all_of([a]), 1, truths),
    "then": (lambda a, b: ite(term(True), a, b), 2, alike),
    "otherwise": (lambda a, b: ite(term(False), a, b), 2, alike),
    "condition": (lambda a: ite(a, 1, 2), 1, truths),
    "mod 3": (lambda a: a % 3, 1, lambda a: type(a) is int),
    "floordiv 3": (lambda a: a // 3, 1, lambda a: type(a) is int),
}
PLAIN = {
    "then": lambda a, b: a,
    "otherwise": lambda a, b: b,
    "invert": operator.not_,
    "truediv": Fraction,
    "thirds": lambda a: Fraction(a, -3),
}


def term(value):
    return UNKNOWN[type(value)](repr(value))


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_means_what_python_means_or_is_refused(name):
    operation, arity, accepts = OPERATIONS[name]

    def claim():
        assume(all_of(term(value) == value for value in VALUES))
        agrees, is_formula = [], isinstance(term(0), Term)
        for values in product(VALUES, repeat=arity):
            if not is_formula and not accepts(*values):
                continue
            for operands in list(product(*([term(value), value] for value in values)))[:-1]:
                try:
                    result = operation(*operands)
                except (Fault, TypeError):
                    assert not accepts(*values), f"{values} is refused"
                    current().stopped = None  # A claim cannot catch a refusal, but this test may.
                else:
                    agrees.append(result == PLAIN.get(name, operation)(*values))
        require(all_of(agrees), "a value differs from Python's")

    tally = SMT.run(claim, {}, Settings(cross_check=True))
    assert (tally.cases, tally.counterexample) == (1, None)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (lambda: integer("x") % -2 == 0, "positive constant"),
        (lambda: integer("x") // 0 == 0, "positive constant"),
        (lambda: integer("x") % integer("y") == 0, "positive constant"),
        (lambda: real("x") % 2 == 0, "mod to a value of sort Real"),
        (lambda: boolean("a") + boolean("b") == 2, "sort Bool"),
        (lambda: integer("x") & integer("y") == 0, "and to a value of sort Int"),
    ],
)
def test_a_refusal_names_its_cause(formula, cause):
    with pytest.raises(Fault, match=cause):
        SMT.run(lambda: require(formula(), "false"), {}, Settings())


@pytest.mark.parametrize("solve", [z3_model, cvc5_is_satisfiable])
@pytest.mark.parametrize("command", ["(assert undeclared)", "(assert 1)", "(pop 1)", "(assert"])
def test_a_command_that_a_solver_rejects_is_a_fault(solve, command):
    with pytest.raises(Fault):
        solve(f"(set-logic ALL)\n{command}\n(check-sat)\n")


def test_an_error_reply_of_cvc5_is_not_hidden_by_a_later_answer():
    with pytest.raises(Fault, match="refused a command"):
        cvc5_is_satisfiable("(set-logic ALL)\n(get-model)\n(check-sat)\n")
