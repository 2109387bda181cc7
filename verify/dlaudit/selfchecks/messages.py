"""The words in which a fault of the user's function, comparator or sampler is reported."""

import re
from functools import partial
from typing import Any

import numpy as np

from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.stand_ins import raised
from dlaudit.selfchecks import self_check
from dltest import InputError
from dltest.oracles import FunctionOracle, Meter, OrderOracle, Sampler


@self_check(
    "1.1/messages",
    scope="chosen faults of a function, a comparator and a sampler",
    covers=[FunctionOracle, OrderOracle, Sampler],
)
def an_error_names_its_cause_and_place() -> None:
    """The message gives the call and what it did, on one short line without control characters. It
    adds advice only where that applies. The user's own exception is kept as its cause."""

    def require_message(call: Any, pattern: str) -> None:
        count()
        message = str(error := raised(InputError, call))
        require(bool(re.fullmatch(pattern, message)), "the message misleads", said=message[:400])
        require(bool(error.__cause__) == (" raised " in message), "the cause is lost")

    bit = "; it must return 0, 1 or a bool"
    for fault, shown in [
        (2**128 - 1, f"returned {2**128 - 1}{bit}"),
        (2**128, f"returned an integer of 129 bits{bit}"),
        ([10**5000], f"returned a list{bit}"),
        (KeyError(), "raised KeyError"),
        (ValueError("a\x1b[2J\n\\'"), r"raised ValueError: a\\x1b\[2J\\n\\'"),
        (ValueError("a" * 999), "raised ValueError: a{288}"),
        (TypeError("'int'"), r"raised TypeError: 'int'; x is an int .*to_row\(x, n\) is its row"),
    ]:
        f = FunctionOracle(partial(_give, fault), 3, Meter())
        require_message(partial(f, 6), rf"f\(6\) \(the string 011\) {shown}")
    for n, shown in (256, rf"{2**255}\) \(the string 0{{255}}1"), (257, "0x10{64}"):
        f = FunctionOracle(str, n, Meter())
        require_message(partial(f, 2 ** (n - 1)), rf"f\({shown}\) returned .*")
    for fault, shown in [
        (TypeError("'int'"), "raised TypeError: 'int'"),
        (0, r"and less\(2, 1\) are both False, as with a tie .*"),
        (1, r"and less\(2, 1\) are both True, as with <= .*"),
    ]:
        less = OrderOracle(partial(_give, fault), 3, Meter())
        require_message(partial(less, 2, 1), rf"less\(1, 2\) {shown}")
    call, rng = r"sample\(rng\), on call 1,", generator("faults")
    for n, wide in (63, ""), (64, "; numpy's integers hold only 63 variables, .*"):
        wanted = rf"an integer from 0 to 2\*\*{n} - 1, or a row of {n} bits"
        bad = f"returned [^;]*; it must return {wanted}"
        for fault, shown in [
            (np.int64(-1), bad + wide),
            (-1, bad),
            ([1, 0], f"{bad}, and this row has 2"),
            (OverflowError(1), f"raised OverflowError: 1{wide}"),
            (ValueError("int64"), f"raised ValueError: int64{wide}"),
            (OSError(1), "raised OSError: 1"),
        ]:
            require_message(
                Sampler(partial(_give, fault), n, rng, Meter()).string, f"{call} {shown}"
            )
    for fault, shown in (OverflowError(), "raised OverflowError"), (3, ".* vertices from 0 to 98"):
        require_message(Sampler(partial(_give, fault), 99, rng, Meter()).pair, f"{call} {shown}")


def _give(fault: object, *_: object) -> Any:
    if isinstance(fault, Exception):
        raise fault
    return fault
