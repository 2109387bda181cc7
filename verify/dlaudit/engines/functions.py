"""The concrete function of a counterexample, as JSON: a decision list, or its 1-strings."""

from collections.abc import Iterator, Mapping

from dlaudit.engines.assertions import Fault
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dltest.bits import Bits, Oracle, from_text, to_text, union
from dltest.errors import InputError
from dltest.lists import DecisionList, Rule, fit


def describe(transcript: Mapping[Bits, int], over: Functions, n: int | None) -> Json:
    """A function of the class that gives the transcript's answers."""
    n = max(n or 1, union(transcript).bit_length())
    if over is Functions.ALL:
        return {"n": n, "ones": [to_text(x, n) for x in sorted(transcript) if transcript[x]]}
    found = fit(transcript.items(), n, monotone=over is Functions.MONOTONE_LISTS)
    if found is None:
        raise Fault(f"no list of the class gives the answers {dict(transcript)}")
    return describe_list(found)


def describe_list(f: DecisionList) -> Json:
    """A decision list as JSON. Each rule is [variable, when, output]."""
    return {"n": f.n, "rules": [list(rule) for rule in f.rules], "default": f.default}


def oracle_of(function: Json, over: Functions) -> Oracle:
    """Read what `describe` wrote, and insist that it is in the class."""
    if over is Functions.ALL and "ones" in function:
        ones = {from_text(text) for text in function["ones"]}
        return lambda x: int(x in ones)
    if "ones" in function:
        raise InputError("the function must be a list, with its rules")
    f = _list_of(function)
    if over is Functions.MONOTONE_LISTS and not f.is_monotone:
        raise InputError("the function is not a monotone list")
    return f


def in_words(function: Json) -> str:
    """The function for a reader."""
    if "ones" in function:
        return f"1 on {{{', '.join(function['ones'])}}}, else 0"
    return str(_list_of(function))


def simpler(function: Json) -> Iterator[Json]:
    """The function with one rule, or one 1-string, taken out."""
    field = "ones" if "ones" in function else "rules"
    parts = function[field]
    for i in reversed(range(len(parts))):
        yield function | {field: parts[:i] + parts[i + 1 :]}


def _list_of(function: Json) -> DecisionList:
    rules = tuple(Rule(*rule) for rule in function["rules"])
    return DecisionList(function["n"], rules, function["default"])
