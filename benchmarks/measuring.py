"""What the scripts that measure the testers share: seeds, intervals and the stored format."""

import json
from dataclasses import fields
from hashlib import sha256
from pathlib import Path
from typing import Any

from dlaudit.engines.trials import clopper_pearson
from dltest import Outcome, run_tester
from dltest.constants import PRACTICAL
from dltest.instances import Family

SEED = 2404
FOLDER = Path(__file__).resolve().parent.parent / "verify" / "dlaudit" / "measurements"


def seed_for(*labels: object) -> int:
    """A seed of its own for each trial. It is above 2^32, and calibration used only lower ones."""
    digest = sha256(" ".join(map(str, (SEED, *labels))).encode()).digest()
    return 2**32 + int.from_bytes(digest[:5], "big")


def run_on(family: Family, kind: str, n: int, eps: float, seed: int, **options: Any) -> Outcome:
    """One run on the instance of `seed`, by default without the cross-check."""
    instance = family.build(n, eps, seed)
    options |= {"kind": kind, "eps": eps, "seed": seed}
    options.setdefault("cross_check", False)
    return run_tester(instance.oracle, instance.sample, n, **options)


def interval(hits: int, trials: int) -> dict[str, float]:
    """The two-sided 95% Clopper-Pearson interval."""
    low, high = clopper_pearson(hits, trials, 0.025)
    return {"low": round(low, 5), "high": round(high, 5)}


def load(name: str) -> Any:
    """The stored measurement `name`."""
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def save(name: str, method: str, **tables: list[dict[str, Any]]) -> None:
    """Write the measurement `name`, one row to a line."""
    head = {
        "schema": 1,
        "command": f"python benchmarks/{name}.py",
        "method": " ".join(method.split()),
        "seed": SEED,
        "constants": {f.name: str(getattr(PRACTICAL, f.name)) for f in fields(PRACTICAL)},
    }
    entries = [f' "{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, rows in tables.items():
        entries.append(f' "{key}": [' + ",".join(f"\n  {json.dumps(row)}" for row in rows) + "\n ]")
    (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")
