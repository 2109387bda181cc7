"""The procedures that an implementation may define. To add one, write its file and list it here."""

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.procedures.big_blocks import BIG_BLOCKS
from dlaudit.conform.procedures.build_sketch import BUILD_SKETCH
from dlaudit.conform.procedures.check_dl import CHECK_DL
from dlaudit.conform.procedures.find_block import FIND_BLOCK
from dlaudit.conform.procedures.find_rep import FIND_REP
from dlaudit.conform.procedures.index_search import INDEX_SEARCH
from dlaudit.conform.procedures.max_index import MAX_INDEX
from dlaudit.conform.procedures.orders import (
    FIND_ORDER_BLOCK,
    LOCAL_CYCLES,
    LONG_CYCLES,
    ORDER_SKETCH,
)
from dlaudit.conform.procedures.testers import TESTERS
from dlaudit.conform.procedures.truncation import TRUNCATION
from dlaudit.conform.procedures.type_cores import TYPE_CORES

PROCEDURES = {
    procedure.name: procedure
    for procedure in [
        *(FIND_REP, BUILD_SKETCH, FIND_BLOCK, MAX_INDEX, INDEX_SEARCH),
        *TYPE_CORES,
        *(BIG_BLOCKS, TRUNCATION, CHECK_DL),
        *(ORDER_SKETCH, FIND_ORDER_BLOCK, LONG_CYCLES, LOCAL_CYCLES),
    ]
}
SIGNATURES: dict[str, Signature] = {**PROCEDURES, **{tester.name: tester for tester in TESTERS}}
