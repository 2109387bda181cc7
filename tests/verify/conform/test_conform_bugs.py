"""Planted bugs: each must be caught for the right reason, shrunk, and replayed."""

import json
from pathlib import Path
from typing import NamedTuple

import pytest

from dlaudit.conform import failures
from dlaudit.conform.search.judge import run
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dlaudit.conform.wording import failure_lines
from dlaudit.printed import monotone as printed

HERE = Path(__file__).parent
PORT, CORES = HERE.parents[2] / "examples" / "port.py", HERE / "port_cores.py"
WORD = "(2**64 - 1)"
HALVES = """    while len(xs) > 1:
        left, right = xs[: len(xs) // 2], xs[len(xs) // 2 :]
"""
SCAN = """    for x in xs:
        if f(x | rest) == b:
            return x
"""


class Bug(NamedTuple):
    """Replacing `old` by `new` in a correct port must give a failure whose reason has `reason`."""

    name: str
    procedure: str
    old: str
    new: str
    reason: str
    most_n: int = 5

    def implementation(self, *, planted=True):
        source = (CORES if self.procedure.startswith("type") else PORT).read_text()
        assert source.count(self.old) == 1
        namespace = {"printed": printed}
        exec(source.replace(self.old, self.new) if planted else source, namespace)
        return Local({self.procedure: namespace[self.procedure]}, timeout=30)


def bugs(procedure, *rows):
    prefix = procedure.replace("_", "-")
    return [Bug(f"{prefix}-{name}", procedure, *rest) for name, *rest in rows]


# fmt: off
BUGS = [
    *bugs(
        "find_rep",
        ("ignores-y", "rest = union(ys)", "rest = 0", "changes the value"),
        ("probes-without-y", "f(union(left) | rest)", "f(union(left))", "changes the value"),
        ("first-y-only", "rest = union(ys)", "rest = union(ys[:1])", "changes the value"),
        ("drops-middle", "xs[len(xs) // 2 :]", "xs[(len(xs) + 1) // 2 :]", "changes the value"),
        ("stops-at-two", "while len(xs) > 1", "while len(xs) > 2", "changes the value"),
        ("xor-union", "total |= x", "total ^= x", "changes the value"),
        ("sum-union", "total |= x", "total += x", "changes the value"),
        ("drops-zero", "    rest = u", "    xs = [x for x in xs if x]\n    rest = u", "IndexError"),
        ("returns-joined", "return xs[0]", "return xs[0] | rest", "not in X"),
        ("one-word", "total |= x", f"total |= x & {WORD}", "changes the value", 65),
        ("sign-bit", "total |= x", "total |= x & ~(1 << 31)", "changes the value", 32),
        ("linear-scan", HALVES, SCAN + HALVES, "queries", 65),
        ("never-narrows", "xs[len(xs) // 2 :]", "xs[(len(xs) - 1) // 2 :]", "queries"),
    ),
    *bugs(
        "build_sketch",
        ("skips-check", "sketch if consistent else None", "sketch", "not consistent"),
        ("checks-values-only", "f(s | after) == f(s) !=", "f(s) !=", "not consistent"),
        ("skips-last-pair", "pairwise(sketch)", "pairwise(sketch[:-1])", "not consistent"),
        ("keeps-first-of-run", "[union(run) for", "[run[0] for", "in no member"),
        ("drops-tail", "order += t[0] + t[1]", "order += (t[0] + t[1])[:1]", "in no member"),
        ("never-merges", "[list(run) for _, run in groupby(order, key=f)]", "[[x] for x in order]",
         "nil on"),
        ("two-members", "groupby(order, key=f)", "groupby(sorted(order, key=lambda x: "
         "f(x) != f(order[0])), key=f)", "own block"),
        ("ignores-other-value", "[union(t[1 - value])]", "[]", "own block"),
        ("xor-merge", "[union(run) for", "[__import__('functools').reduce(int.__xor__, run) for",
         "nil on"),
        ("fixed-array", "for x in strings:\n        t[", "for x in strings[:128]:\n        t[",
         "", 129),
        ("checks-64-pairs", "pairwise(sketch)", "pairwise(sketch[:65])", "not consistent", 67),
        ("whole-lanes", "pairwise(sketch)", "pairwise(sketch[: len(sketch) // 8 * 8 or None])",
         "not consistent", 10),
        ("quadratic", HALVES, SCAN + HALVES, "queries", 640),
    ),
    *bugs(
        "find_block",
        ("one-half-only", "2 if f(sketch[0]) == own else 1", "2", "not in the block"),
        ("no-block-0", "else rivals[0] - 1", "else 1", "not in the block"),
        ("misses-last", "len(sketch) + 1, 2)", "len(sketch), 2)", "IndexError"),
        ("clamped", "return rivals[lost] + 1", "return min(rivals[lost] + 1, len(sketch))",
         "not in the block"),
        ("xor-probe", "- 1] | x)", "- 1] ^ x)", "not in the block"),
        ("zero-is-0", "own = f(x)", "own = x and f(x)", "not in the block"),
        ("two-words", "own = f(x)", "x &= 2**128 - 1\n    own = f(x)", "not in the block", 129),
        ("byte-sum", "(lost + won) // 2", "max(lost + won & 255, lost * 2 + 2) // 2", "queries",
         1025),
        ("linear-scan", "(lost + won) // 2", "lost + 1", "queries", 129),
    ),
    *bugs(
        "max_index",
        ("as-printed", "def index_search", "max_index = printed.max_index\ndef index_search",
         "at least one string"),
        ("empty-e", "while e and len(u)", "while len(u)", "IndexError"),
        ("cap-one-short", "len(u) < cap", "len(u) < cap - 1", "nil on"),
        ("ignores-cap", "len(u) < cap and ", "", "queries", 300),
        ("always-big", "if block in big_blocks", "if True", "loses to another"),
        ("never-big", "if block in big_blocks", "if False", "queries", 65),
        ("neighbour-big", "if block in big_blocks", "if block + 1 in big_blocks", "loses to"),
        ("skips-duel", " and f(z | others) == wanted", "", "loses to another"),
        ("skips-block-check", " and find_block(f, sketch, z) == block", "", "another block"),
        ("big-unchecked", " - 1 if matches(z) else None", " - 1", "another"),
        ("own-member", "sketch[block] if", "sketch[block - 1] if", "nil on"),
        ("counts-from-1", "return z.bit_length() - 1\n", "return z.bit_length()\n", "not in x"),
        ("fixed-array", "len(u) < cap", "len(u) < min(cap, 32)", "loses to another", 65),
        ("cap-in-16-bits", "len(u) < cap", "len(u) < cap % 2**16", "nil on"),
        ("u-of-64", "len(u) < cap", "len(u) < min(cap, 64)", "another", 131),
        ("big-in-a-word", "if block in big_blocks", "if block < 64 and block in big_blocks",
         "queries", 114),
        ("big-wraps", "if block in big_blocks", "if block in {b % 64 for b in big_blocks} "
         "or block > 63 and (block % 64 in big_blocks or block in big_blocks)", "loses to", 114),
    ),
    *bugs(
        "index_search",
        ("no-second-search", "found = descend(second, [])", "pass", "returned nil"),
        ("assumes-other-half", "elif flips(high)", "elif True", "keeps f(r)"),
        ("last-half-only", "filter(flips, aside)", "filter(flips, aside[-1:])", "returned nil", 8),
        ("or-not-xor", "f(r ^ union(part))", "f(r | union(part))", "returned nil"),
        ("searches-y", "units(r ^ y)", "units(y)", "IndexError"),
        ("0-is-nil", "    return found", "    return found or None", "returned nil"),
        ("linear-scan", "    aside = []\n", "    aside = []\n    for e in units(r ^ y):\n"
         "        if flips([e]):\n            return e.bit_length() - 1\n", "queries", 257),
    ),
    *bugs(
        "type1_core",
        ("gap-of-one", "y.block <= x.block - 2", "y.block < x.block", "do not meet"),
        ("same-value", "x.value != y.value and ", "", "do not meet"),
    ),
    *bugs(
        "type2_core",
        ("one-big", "{x.block, y.block} <= big_blocks", "x.block in big_blocks", "do not meet"),
        ("one-sample", "product(enumerate(ps),", "product(enumerate(ps[:1]),", "accepted"),
    ),
    *bugs(
        "type3_core",
        ("one-direction", "abs(x.block - y.block)", "x.block - y.block", "accepted"),
        ("ignores-neighbours", "(-1, 0, 1)", "(0,)", "do not meet"),
    ),
    *bugs("type4_core", ("one-duel", " and duel(y, z) == y.value", "", "do not meet")),
    *bugs("type5_core", ("skips-block-1", "blocks.get(b - 1, [])", "blocks.get(b - 1 or None, [])",
                         "accepted")),
    *bugs(
        "big_blocks_core",
        ("strict-count", "counts[b] >= count", "counts[b] > count", "lacks a block"),
        ("never-stops", "< hits:\n            break", "< hits:\n            continue", "holds a"),
        ("counts-big-ones", " and block(x) not in big", "", "holds a block"),
        ("no-last-block", "b + step <= len(sketch) + 1", "b + step <= len(sketch)", "lacks"),
    ),
    *bugs(
        "truncation_core",
        ("cuts-at-r", "g(x | r ^ z)", "g(x | r)", "", 2),
        ("strict", "differ >= threshold", "differ > threshold", "it goes on"),
    ),
    *bugs(
        "check_dl_core",
        ("keeps-zero", "last.get(b, [])", "last[b]", "KeyError"),
        ("no-line-10", "(failed or shared)", "shared", "after r"),
        ("no-line-12", "(failed or shared)", "failed", "after r", 9),
        ("unshifted", "[-1] ^ r, union", "[-1], union", "none of lines"),
    ),
    *bugs("order_sketch_core", ("by-name", "    return sketch\n\n\ndef find_order",
                                "    return sorted(sketch)\n\n\ndef find_order", "consistent")),
    *bugs(
        "find_order_block",
        ("member-too-low", "sketch.index(u) + 1", "sketch.index(u)", "not in the block"),
        ("linear-scan", "mid = (low + high) // 2", "mid = low", "queries", 130),
    ),
    *bugs(
        "long_cycles_core",
        ("unoriented", "in edges(less, pairs) if block(u) >", "in pairs if block(u) >", "edge"),
        ("packed-pairs", "in edges(less, pairs) if block(u) >", "in edges(less, {(min(p) << 16 | "
         "max(p)) % 2**32: p for p in pairs}.values()) if block(u) >", "is long", 2**18),
        ("same-block", "block(u) > block(v)", "block(u) >= block(v)", "not long"),
    ),
    *bugs(
        "local_cycles_core",
        ("counts-repeats", "w in dict.fromkeys(vertices)", "w in vertices", "not crowded"),
        ("endpoint", "w not in (u, v) and ", "", "outside its domain"),
        ("any-block", " if block(u) == block(v) else []", "", "not local"),
        ("no-cutoff", "len(members[block(w)]) > crowd", "False", "crowded block"),
    ),
]
# fmt: on


@pytest.mark.parametrize("bug", BUGS, ids=lambda bug: bug.name)
def test_a_planted_bug_is_caught_shrunk_and_replayed(bug):
    result = conform(bug.implementation(), Options())
    assert result["conforms"] is False
    (failure,) = result["failures"]
    witness = json.loads(json.dumps(failure["witness"]))
    assert bug.reason in failure["reason"]
    assert witness.get("function", witness.get("order"))["n"] <= bug.most_n
    assert len("\n".join(failure_lines(witness))) < 2500
    saved = failures.load(witness)
    assert saved.rerun(None)["reason"] == failure["reason"]
    assert saved.rerun(bug.implementation())["reason"] == failure["reason"]
    assert saved.rerun(bug.implementation(planted=False)) is None


def test_a_vector_named_after_a_bug_catches_it(vectors):
    by_id = {vector["id"]: vector for vector in vectors}
    named = [bug for bug in BUGS if bug.name in by_id]
    assert len(named) >= 30
    for bug in named:
        vector = by_id[bug.name]
        case = failures.load_case(vector)
        call = run(bug.implementation(), case, vector["max_queries"])
        answer = case.procedure.answer.dump(call.answer, case.n) if not call.mishap else "none"
        assert answer not in vector["acceptable"], bug.name
