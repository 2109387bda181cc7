"""Reading code with no invariants, to show what it returns if it returns.

Every line is read, but a collection is known only by the kinds of member that it can have. Each
place that makes one is a site. A store adds a summary of the value to the site, and a look-up gives
any value with one of the site's summaries. A variable that a loop carries is a site too. All paths
are walked again until no site grows, and only then is anything decided.

A summary keeps one fact: that the proof's `keeps` was known of the number or the record.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, islice, pairwise
from operator import is_not
from typing import Any

from dlaudit.engines.source import core, library, pinned
from dlaudit.engines.source.core import Frame, Jumped
from dlaudit.engines.source.interpreter import Closure, Interpreter, Primitive
from dlaudit.engines.source.logic import Formula, Members, Oracle, Row
from dlaudit.engines.source.path import Ended, path, refuse
from dlaudit.engines.source.records import class_of_tuple, tuple_of
from dlaudit.engines.source.values import (
    Cache,
    Changes,
    Items,
    Loose,
    Object,
    Recalled,
    Stream,
    Unrolled,
    any_value,
    is_number,
    is_seen_as,
    number,
    seen,
)
from dlaudit.engines.terms import sort_of, text_of


def _maybe() -> bool:
    return path().pick([True, False])


def _is_key(value: Any) -> bool:
    return is_number(value) or isinstance(value, pinned.Key)


def _is_kept(value: Any, kind: type) -> bool:
    holds = path().keeps.get(kind)
    return holds is not None and path().has_fact(holds(seen(value)))


def _summary(value: Any) -> tuple[Any, ...]:
    if is_number(value):
        return ("bool",) if sort_of(value) == "Bool" else ("int", _is_kept(value, int))
    if isinstance(value, tuple):
        if (cls := class_of_tuple(value)) in path().keeps and all(
            is_seen_as(x, int) for x in value
        ):
            return "record", cls, _is_kept(value, cls)
        return "tuple", cls, *map(_summary, value)
    if isinstance(value, Object) and value.changeable == set():
        return "object", value.cls, *((k, _summary(v)) for k, v in value.slots.items())
    if isinstance(value, Bag):
        return "bag", value.kind, value.site
    if isinstance(value, Items):
        return "items", value.kind, value.nested
    if isinstance(value, Oracle | Members):
        return "handle", type(value)
    if isinstance(value, pinned.Key):
        return ("key",)
    if value is None or type(value) is str:
        return "constant", value
    return refuse("a function, an iterator, a `Fields` or a `Table` that is kept for later")


def _instance(summary: tuple[Any, ...]) -> Any:
    """An arbitrary value with a summary."""
    match summary:
        case ("int", is_kept) | ("record", _, is_kept):
            kind = int if summary[0] == "int" else summary[1]
            value = any_value(kind, "member")
            if is_kept:
                path().know(path().keeps[kind](seen(value)))
            return value
        case ("bool",):
            return any_value(bool, "member")
        case ("tuple", cls, *parts):
            return tuple_of(cls, map(_instance, parts))
        case ("object", cls, *fields):
            return Object(cls, {name: _instance(part) for name, part in fields}).settled()
        case ("bag", kind, site):
            return Bag(kind, site)
        case ("items", kind, nested):
            return Recalled(Row(path().fresh("member")), kind, nested=nested)
        case ("handle", kind):
            return any_value(kind, "member")
    return pinned.Key() if summary == ("key",) else summary[1]


def _store(site: Hashable, summary: tuple[Any, ...]) -> None:
    run = path()
    run.epoch += 1
    if isinstance(site, type) and summary != ("record", site, True):
        run.fail("a cache gets a value of which the proof's `keeps` is not known")
    run.shared.add(site, summary)


def _any_of(site: Hashable) -> Any:
    """With no summary there is no member, and so the look-up crashes."""
    return _instance(path().pick(path().shared.summaries(site)))


def _require_plain(site: Hashable) -> None:
    if any(each[0] not in ("int", "bool", "key") for each in path().shared.summaries(site)):
        refuse("members that are hashed or compared, and need not be numbers")


@dataclass(eq=False)
class Bag(Loose):
    """A list, a tuple, a set or a dict. Two that share a site may hold the same kinds of member."""

    kind: type
    site: Hashable
    born: int = -1
    """For an empty dict, the epoch at which it was made. It stays empty until the next one."""

    @property
    def keys(self) -> Hashable:
        """The site of what a loop over it gives."""
        return (self.site, "keys") if self.kind is dict else self.site

    def fitted(self, kind: Any, *, is_field: bool) -> Any:
        if isinstance(kind, Cache):
            return self if self.kind is dict else None
        summaries = path().shared.summaries(self.site)
        if kind is Members and self.kind is frozenset and ("key",) not in summaries:
            return any_value(Members, "set")
        is_row = self.kind in (list, tuple) and all(each[0] == "int" for each in summaries)
        if kind not in (Row, tuple, list) or kind not in (Row, self.kind) or not is_row or is_field:
            return None
        made = Items(Row(path().fresh("members")), self.kind)
        if int in path().keeps and all(is_kept for _, is_kept in summaries):
            path().know(made.row.each(path().keeps[int]))
        return made


def open_cache(cache: Cache) -> None:
    """An input's cache holds only records of which `keeps` is true, and must go on doing so."""
    if cache.cls not in path().keeps:
        refuse(f"a cache of {cache.cls.__name__}, of which `keeps` says nothing")
    _store(_bag(cache).site, ("record", cache.cls, True))
    _store(_bag(cache).keys, ("key",))


def lend(cache: Any, cls: type, keeps: dict[type, Formula]) -> None:
    """Give a dict to a proved callee, which assumes its own `keeps` of it and may add to it."""
    run, bag, probe = path(), _bag(cache), any_value(cls, "probe")
    facts = [text_of(each[cls](seen(probe))) for each in (keeps, run.keeps) if cls in each]
    is_ours = len(facts) == 2 and facts[0] == facts[1]
    held = [] if bag.born == run.epoch else run.shared.summaries(bag.site)
    if any(not is_ours or each != ("record", cls, True) for each in held):
        run.fail("a callee gets a cache of which its `keeps` is not known")
    _store(bag.site, ("record", cls, is_ours))
    _store(bag.keys, ("key",))


def _bag(value: Any) -> Any:
    """The site of an input's cache is the class of its records. No other site is a class."""
    return Bag(dict, value.cls) if isinstance(value, Cache) else value


@dataclass(eq=False)
class Generated(Loose):
    """An iterator. `pull` gives any one of its members, and it may stop at any time."""

    pull: Callable[[], Any]


@dataclass
class Summariser(Interpreter):
    """The interpreter of a proof with `if_it_returns`. An object changes only in its `__init__`."""

    # Loops.

    def pull(self, over: Any) -> Any:
        """Any member of an iterable."""
        if isinstance(over := _bag(over), Generated):
            return over.pull()
        if isinstance(over, Bag):
            return _any_of(over.keys)
        if isinstance(over, tuple | Unrolled):
            return path().pick(over.members if isinstance(over, Unrolled) else over)
        of = over.of if isinstance(over, Stream) else over
        if not isinstance(of, Items):
            refuse("a loop over something that is no collection")
        path().know(of.row.has(position := path().fresh("position")))
        return of.member(position)

    def _cycle(
        self,
        goes_on: Callable[[], bool],
        body: Callable[[], None],
        keep: Callable[[], None] = lambda: None,
    ) -> bool:
        """An arbitrary pass of a loop, or its end. `keep` stores what the next pass starts from."""
        run, changes = path(), Changes("", {})
        changes.watch()
        run.queries, run.epoch = run.fresh("queries"), run.epoch + 1
        with run.in_a_pass():
            if not goes_on():
                return True
            if self.passes(body):
                changes.require_no_others()
                keep()
                raise Ended
        return False

    def each(self, over: Any, step: Callable[[Any], Any]) -> None:
        """Take a step for each member of an iterable."""
        self._cycle(_maybe, lambda: step(self.pull(over)))

    def repeat(self, node: core.Loop, frame: Frame, over: Any, body: Callable[..., None]) -> bool:
        own = frame.variables
        assigned = core.assigned(node.body, *[node.over] * (not node.name))
        carried = [name for name in sorted(assigned & own.keys()) if not name.startswith(".")]

        def keep() -> None:
            for name in carried:
                if name not in own:
                    path().fail(f"{name} may be unset after a pass")
                _store((node, name), _summary(own[name]))

        keep()
        for name in assigned:
            own.pop(name, None)
        own |= {name: _any_of((node, name)) for name in carried}
        if not node.name:
            return self._cycle(lambda: self.truth(self.value(node.over, frame)), body, keep)
        return self._cycle(_maybe, lambda: body(self.pull(over)), keep)

    def Lazy(self, node: core.Lazy, frame: Frame) -> Generated:
        over, each = self.value(node.over, frame), Closure(node.each, frame)
        return self._mapped(over, lambda x: self.call(each, [x]))

    def _mapped(self, over: Any, each: Callable[[Any], tuple[Any, ...]]) -> Generated:
        def pull() -> Any:
            for member in each(self.pull(over)):
                return member
            raise Jumped("continue", None)  # To drop a member is to make an idle pass.

        return Generated(pull)

    # Collections.

    def _add(self, bag: Bag, value: Any) -> None:
        _store(bag.keys, _summary(value))
        if bag.kind in (set, frozenset, dict):
            _require_plain(bag.keys)

    def _put(self, bag: Bag, key: Any, value: Any) -> None:
        if bag.kind is dict:
            self._add(bag, key)
        elif bag.kind is not list or not is_number(key):
            refuse("a store in something that is no list or dict")
        _store(bag.site, _summary(value))

    def _collect(self, bag: Bag, *sources: Any) -> Bag:
        for over in map(_bag, sources):
            if isinstance(over, Bag):
                for summary in path().shared.summaries(over.keys):
                    _store(bag.keys, summary)
            else:
                self.each(over, partial(self._add, bag))
        if bag.kind in (set, frozenset, dict):
            _require_plain(bag.keys)
        return bag

    def truth(self, value: Any) -> bool:
        return _maybe() if isinstance(value, Bag | Cache) else super().truth(value)

    def operate(self, node: core.Op, *arguments: Any) -> Any:
        run, kinds = path(), {"list": list, "list of lists": list, "set": set}
        match node.name, [*map(_bag, arguments)]:
            case "list" | "list of lists" | "set", _:
                made = Bag(kinds[node.name], node)
                for member in arguments:
                    self._add(made, member)
                return made
            case "dict", []:
                return Bag(dict, node, born=run.epoch)
            case "add", [Bag() as bag, value]:
                return self._add(bag, value)
            case "set item", [Bag() as bag, key, _]:
                return self._put(bag, key, arguments[2])
            case "item", [Bag() as bag, key] if _is_key(key):
                return _any_of(bag.site)
            case "in" | "not in", [key, Bag() as bag] if _is_key(key):
                _require_plain(bag.keys)
                return run.fresh("is in", "Bool")
            case "reverse" | "as a tuple" | "slice", [Bag() as bag, *ends] if bag.kind in (
                list,
                tuple,
            ):
                for end in filter(partial(is_not, None), ends):
                    number(end)
                return Bag(tuple if node.name == "as a tuple" else bag.kind, bag.site)
            case "+", [Bag() as a, Bag() as b] if a.kind is b.kind is list:
                return self._collect(Bag(list, node), a, b)
            case "|" | "==", [Bag() as a, Bag() as b] if {a.kind, b.kind} <= {set, frozenset}:
                is_union = node.name == "|"
                return (
                    self._collect(Bag(a.kind, node), a, b)
                    if is_union
                    else run.fresh("same", "Bool")
                )
        return super().operate(node, *arguments)

    def attribute(self, owner: Any, name: str) -> Any:
        if not isinstance(bag := _bag(owner), Bag):
            return super().attribute(owner, name)

        def get(key: Any, default: Any = None, /) -> Any:
            if not _is_key(key):
                refuse("a key that need not be a number")
            return _any_of(bag.site) if _maybe() else default

        def setdefault(key: Any, default: Any, /) -> Any:
            self._put(bag, key, default)
            return _any_of(bag.site)

        def extend(of: Any, /) -> None:
            self._collect(bag, of)

        methods: dict[tuple[type, str], Callable[..., Any]] = {
            (list, "append"): lambda x, /: self._add(bag, x),
            (list, "extend"): extend,
            (list, "reverse"): lambda: None,
            (set, "add"): lambda x, /: self._add(bag, x),
            **{(dict, "get"): get, (dict, "setdefault"): setdefault},
            (dict, "values"): lambda: Generated(lambda: _any_of(bag.site)),
            (dict, "items"): lambda: Generated(lambda: (_any_of(bag.keys), _any_of(bag.site))),
        }
        return Primitive(methods.get((bag.kind, name)) or refuse(f"the attribute {name}"))

    # Builtins.

    def primitive(self, callee: Any, site: core.Node | None) -> Callable[..., Any] | None:
        run, exact = path(), super().primitive(callee, site)

        def count(of: Any, /) -> Any:
            if not isinstance(of, Bag | Cache):
                return library.BUILTINS[len](of)
            run.know((found := run.fresh("count")) >= 0)
            return found

        def position(of: Any, x: Any, /) -> Any:
            number(x)
            _require_plain(of.site if isinstance(of, Bag) else refuse("bisect_right on this"))
            return count(of)

        def first(of: Any, stop: Any, /) -> Generated:
            number(stop)
            return Generated(lambda: self.pull(of))

        def counter(of: Any, /) -> Bag:
            if getattr(_bag(of), "kind", None) is dict:
                refuse("a Counter of a dict")
            _store((site, dict), ("int", False))
            return self._collect(Bag(dict, (site, dict)), of)

        def in_order(of: Any, /, *, key: Any = None) -> Bag:
            made = self._collect(Bag(list, site), of)
            self.each(made, lambda x: number(x if key is None else self.call(key, [x])))
            return made

        def distinct(strings: Any) -> Bag:
            _require_plain((made := self._collect(Bag(list, site), strings)).site)
            return made

        def passing(test: Any, of: Any, /) -> Generated:
            def each(x: Any) -> tuple[Any, ...]:
                return (x,) * self.truth(x if test is None else self.call(test, [x]))

            return self._mapped(of, each)

        def numbered(iterable: Any, start: Any = 0) -> Generated:
            def pull() -> Any:
                run.know((index := run.fresh("index")) >= number(start))
                return index, self.pull(iterable)

            return Generated(pull)

        def totals(iterable: Any, func: Any, *, initial: Any) -> Generated:
            def pull() -> Any:
                if _maybe():
                    total = self.call(func, [_any_of(site), self.pull(iterable)])
                    _store(site, _summary(total))
                return _any_of(site)

            _store(site, _summary(number(initial)))
            return Generated(pull)

        def zipped(*of: Any, strict: Any = False) -> Generated:
            number(strict)
            inert = Bag, Cache, tuple, Items, Stream
            if not all(isinstance(each, inert) for each in of):  # It would be read out of step.
                refuse("zip or pairwise on an object or an iterator that runs code")
            return Generated(lambda: tuple(self.pull(each) for each in of))

        def collecting(kind: type, of: Any = (), /) -> Bag:
            return self._collect(Bag(kind, (site, kind)), of)

        meanings: dict[Any, Callable[..., Any]] = {
            **{kind: partial(collecting, kind) for kind in (list, tuple, set, frozenset)},
            **{Counter: counter, sorted: in_order, filter: passing, enumerate: numbered},
            **{accumulate: totals, zip: zipped, pairwise: lambda of, /: zipped(of, of)},
            reversed: lambda of, /: Generated(lambda: self.pull(of)),
            **{len: count, bisect_right: position, islice: first},
            map: lambda f, of, /: self._mapped(of, lambda x: (self.call(f, [x]),)),
        }
        if exact is pinned.MEANINGS["distinct"]:
            return distinct
        return next((meaning for known, meaning in meanings.items() if known is callee), exact)
