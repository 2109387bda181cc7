"""The proof engine against CPython on generated programs: python proof_engine.py [COUNT [FIRST]].

The tests run the first few seeds. A disagreement is printed with its seed, and it exits with 1.
"""

import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from time import process_time


def main(count: int = 2000, first: int = 0) -> int:
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    made = import_module("generated")
    grammars = [made.EXACT, made.INEXACT, made.SUMMARISED]

    def symbolic(size: int, seed: int) -> object:
        return made.compare_symbolic(seed, *grammars[:size])

    comparisons = {
        "concrete evaluator": made.compare_concrete,
        "names in many scopes": import_module("generated_scopes").compare_scopes,
        "symbolic, with no loops to cut": partial(symbolic, 1),
        "symbolic, with loops and bits": partial(symbolic, 2),
        "symbolic, with if_it_returns": partial(symbolic, 3),
        "contracts as formulas": made.compare_formula,
    }
    failures = 0
    for name, compare in comparisons.items():
        start, judged = process_time(), 0
        for seed in range(first, first + count):
            try:
                judged += compare(seed) is not False
            except AssertionError as error:
                failures += 1
                print(f"seed {seed}: {error}", flush=True)
        seconds = process_time() - start
        print(f"{name}: {count} programs, {judged} to the end, {seconds:.0f} s", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
