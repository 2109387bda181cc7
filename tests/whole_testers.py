"""Our whole testers, in the form that `conform` takes from a user."""

import numpy as np

import dltest
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dltest.constants import PRACTICAL
from dltest.stages import Setting


def shipped(kind, **options):
    def tester(oracle, sample, n, eps, seed):
        draw = lambda rng: sample()  # noqa: E731
        return dltest.run_tester(oracle, draw, n, kind=kind, eps=eps, seed=seed, **options)

    return tester


def bare(algorithm, constants=PRACTICAL):
    def tester(oracle, sample, n, eps, seed):
        return algorithm(oracle, sample, Setting(n, eps, constants, np.random.default_rng(seed)))

    return tester


def check_tester(kind, tester, **options):
    return conform(Local({f"{kind}_tester": tester}, 60), Options(**options))
