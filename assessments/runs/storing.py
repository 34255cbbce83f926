"""Writes results as blocks, and reads a part's result back."""

from collections.abc import Iterator

import numpy as np

from assessments.runs.encoding import pack_array, pack_json, unpack_json
from assessments.runs.kinds import Inputs, Result
from assessments.runs.models import Block, Run, join_arrays

BLOCK_BYTES = 256 * 1024
BLOCKS_PER_INSERT = 16


def store_inputs(run: Run, packed: bytes, part: int = 0) -> None:
    Block.objects.create(run=run, part=part, holds=Block.Holds.INPUTS, data=packed)


def store_result(run: Run, result: Result, part: int = 0) -> None:
    blocks = [
        Block(run=run, part=part, holds=Block.Holds.DOCUMENT, name=name, data=pack_json(document))
        for name, document in result.documents.items()
    ]
    blocks += [
        Block(run=run, part=part, holds=Block.Holds.ARRAY, name=name, start_row=start, stop_row=stop, data=data)
        for name, array in result.arrays.items()
        for start, stop, data in _in_blocks(np.asarray(array))
    ]
    if part:
        blocks.append(Block(run=run, part=part, holds=Block.Holds.SUMMARY, data=pack_json(result.summary)))
    Block.objects.bulk_create(blocks, batch_size=BLOCKS_PER_INSERT)


def part_inputs(run: Run, part: int) -> Inputs:
    return unpack_json(run.blocks.get(part=part, holds=Block.Holds.INPUTS).data)


def part_result(run: Run, part: int) -> Result:
    blocks = run.blocks.filter(part=part)
    return Result(
        summary=unpack_json(blocks.get(holds=Block.Holds.SUMMARY).data),
        arrays=join_arrays(blocks.filter(holds=Block.Holds.ARRAY)),
        documents={block.name: unpack_json(block.data) for block in blocks.filter(holds=Block.Holds.DOCUMENT)},
    )


def _in_blocks(array: np.ndarray) -> Iterator[tuple[int, int, bytes]]:
    if array.ndim == 0 or array.size == 0:
        yield 0, len(array) if array.ndim else 0, pack_array(array)
        return
    rows = max(1, BLOCK_BYTES * len(array) // array.nbytes)
    for start in range(0, len(array), rows):
        yield start, min(start + rows, len(array)), pack_array(array[start : start + rows])
