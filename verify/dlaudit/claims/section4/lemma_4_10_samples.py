"""Lemmas 4.5 and 4.10 as the stages of Algorithm 12 meet them: what is true of each sample."""

from dataclasses import fields
from functools import partial
from typing import Annotated, Any, TypeAlias, TypeVar

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_5_proof import CONSISTENT, MEMBERS, find_block_finds_a_block
from dlaudit.claims.section4.lemma_4_10_proof import max_index_finds_the_deciding_variable
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Cache,
    Call,
    Fields,
    Instance,
    Int,
    Members,
    Source,
    StringOracle,
    Table,
    Tuple,
    every,
    has,
    is_string,
    unit,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import any_of, implies, not_
from dlaudit.spec.contract import ON_MONOTONE_LISTS
from dlaudit.spec.max_index import has_a_cap
from dlaudit.spec.ranks import beats_all, is_block, is_good, is_monotone, is_sketch
from dltest.constants import Constants
from dltest.errors import InputError
from dltest.monotone.atlas import Atlas, Located

MONOTONE = "f is a monotone list"
_GIVEN = {"f": StringOracle, "sketch": Tuple, "big_blocks": Members, "cap": Int}
AnyAtlas: TypeAlias = Annotated[Any, Instance(Atlas, _GIVEN | {"_located": Cache(Located)})]


def _is_drawn(x: Int) -> Bool:
    """Each sample is a string on n variables."""
    return is_string(x)


AnyDraw: TypeAlias = Annotated[Any, Source(Int, _is_drawn)]
SIZES = Fields(**{size.name: Int for size in fields(Constants) if isinstance(size.type, TypeVar)})
"""Only a field that holds a size is an integer. Code that reads any other loses its proof."""
AnySizes: TypeAlias = Annotated[Any, SIZES]


def assume_a_list(atlas: AnyAtlas) -> None:
    """The hypotheses that all proofs about the stages share."""
    assume(is_monotone(atlas.f), MONOTONE)
    assume(is_sketch(atlas.f, atlas.sketch), CONSISTENT)
    assume(atlas.sketch.each(is_string), MEMBERS)
    has_cap = on_terms(has_a_cap, atlas.sketch, atlas.big_blocks, atlas.cap)
    assume(has_cap, "the cap is 1 or more, or else 0 with every block in L")


def has_a_good_l(atlas: AnyAtlas) -> Bool:
    """No block outside L has more variables than the cap."""
    return is_good(atlas.f, atlas.sketch, atlas.big_blocks, atlas.cap)


def is_sample(atlas: AnyAtlas, x: Located) -> Bool:
    """Each sample on file is a string on n variables, and is rightly located.

    The string and its deciding variable have the value and the block that are noted.
    """
    f, s, e = atlas.f, atlas.sketch, unit(x.variable)
    placed = is_block(f, s, x.string, x.block) & is_block(f, s, e, x.block)
    decided = has(x.string, x.variable) & (f(x.string) == x.value) & (f(e) == x.value)
    is_small = has_a_good_l(atlas) & not_(atlas.big_blocks.contains(x.block))
    is_on_top = implies(is_small, beats_all(f, x.variable, x.string))
    return is_string(x.string) & placed & decided & is_on_top


@proof(
    "4.10/zero-string",
    Atlas.place,
    scope="every function, sketch, $L$ and cap; every integer $x$",
    reading="repaired",
    part="proof",
)
def the_zero_string_is_never_located(run: Call, atlas: AnyAtlas, x: Int) -> None:
    """`Atlas.place` raises an input error on the zero string."""
    assume(x <= 0, "x is 0 or less")
    run.raises(InputError)


@proof(
    "4.10/samples",
    Atlas.place,
    scope="every $f$, $n$, sketch, $L$, cap and $x$",
    uses=[strings_make_strings, find_block_finds_a_block, max_index_finds_the_deciding_variable],
    needs=[ON_MONOTONE_LISTS],
    given=["4.10/zero-string", "4.10/new-atlas"],
    reading="repaired",
    part="proof",
)
def every_sample_is_located(run: Call, atlas: AnyAtlas, x: Int) -> None:
    """On a monotone list, `Atlas.place` is never nil, and returns what the two lemmas promise."""
    assume_a_list(atlas)
    assume(is_string(x) & (x != 0), "x is a nonzero string on n variables")
    strings_make_strings()
    is_good.unfold(atlas.f, atlas.sketch, atlas.big_blocks, atlas.cap)
    located = run(returns=Located)
    require(located.string == x, "another string is filed")
    require(is_sample(atlas, located), "the sample is filed wrongly")


@proof("4.10/new-atlas", Atlas, scope="every function, sketch, $L$ and cap", part="proof")
def a_new_atlas_knows_no_sample(
    run: Call, f: StringOracle, sketch: Tuple, big: Members, cap: Int
) -> None:
    """A new atlas holds what it was given, and its cache is empty and its own."""
    atlas = run(returns=Instance(Atlas, _GIVEN | {"_located": Table}))
    for held, given in (atlas.f, f), (atlas.sketch, sketch), (atlas.big_blocks, big):
        require(held.handle == given.handle, "it holds something else")
    require(atlas.cap == cap, "it has another cap")
    require(every(lambda key: not_(atlas._located.has(key))), "its cache is not empty")


@proof(
    "4.10/clear",
    Atlas.is_clear,
    scope="every $L$ and block",
    part="proof",
    given=["4.10/new-atlas"],
)
def clear_is_away_from_l(run: Call, atlas: AnyAtlas, block: Int) -> None:
    """A block is clear just if neither it nor a neighbour is in $L$."""
    is_near = any_of(atlas.big_blocks.contains(block + side) for side in (-1, 0, 1))
    require(run(returns=Bool) != is_near, "another block is called clear")


def samples_of(atlas: AnyAtlas) -> dict[type, Any]:
    """What a stage keeps in its collections: strings, and samples that are rightly located."""
    return {int: is_string, Located: partial(is_sample, atlas)}
