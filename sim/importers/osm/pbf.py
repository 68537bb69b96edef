"""This module decodes the nodes and ways of a .pbf file into arrays, a block at a time.

osmium has no filter by place, and hands Python one object at a time, which is too slow for a country's nodes. So the
protobuf varints are decoded here with NumPy. The format is that of wiki.openstreetmap.org/wiki/PBF_Format.
"""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.importers.features import ReportProgress

Ids = NDArray[np.int64]
_LARGEST_BLOCK = 32 * 2**20  # bytes, by the format
_RAW, _ZLIB, _BLOB_KIND, _BLOB_SIZE = 1, 3, 1, 3  # the numbers of fields, as are the following
_GROUP, _GRANULARITY, _LAT_OFFSET, _LON_OFFSET = 2, 17, 19, 20
_PLAIN_NODES, _DENSE_NODES, _WAYS = 1, 2, 3
_ID, _LAT, _LON, _REFS = 1, 8, 9, 8
_VARINT, _BYTES = 0, 2  # how a field is written
_CONTINUES = 0x80  # set in every byte of a number but its last
_NANODEGREES = 1e9


class UnusualPackingError(Exception):
    """The file is packed in a rare way, which osmium can read and write again in the usual one."""


class Nodes(NamedTuple):
    ids: Ids
    places: Floats  # longitude and latitude


class Ways(NamedTuple):
    ids: Ids
    refs: Ids  # the nodes of one after those of another
    starts: Ids  # where each begins in `refs`


def read_nodes(path: Path, progress: ReportProgress, wanted: Ids | None = None) -> Iterator[Nodes]:
    """Yield all the nodes of each block, or only those `wanted`, whose ids must be sorted."""
    for group, block in _read_groups(path, _DENSE_NODES, progress):
        dense = dict(_read_fields(memoryview(b"".join(_as_bytes(part) for _, part in _read_fields(group)))))
        if _ID not in dense:
            continue
        ids = _decode_deltas(dense[_ID])
        chosen = slice(None) if wanted is None else wanted[np.searchsorted(wanted[:-1], ids)] == ids
        if not len(ids := ids[chosen]):
            continue
        lon, lat = _decode_deltas(dense[_LON])[chosen], _decode_deltas(dense[_LAT])[chosen]
        offsets = np.array([block.get(_LON_OFFSET, 0), block.get(_LAT_OFFSET, 0)], np.uint64).view(np.int64)
        yield Nodes(ids, (np.column_stack([lon, lat]) * block.get(_GRANULARITY, 100) + offsets) / _NANODEGREES)


def read_ways(path: Path, progress: ReportProgress) -> Iterator[Ways]:
    for group, _ in _read_groups(path, _WAYS, progress):
        yield _decode_ways(group)


def _decode_ways(group: memoryview) -> Ways:
    """Decode a group of ways. It holds only varints, so all are decoded at once and the ways walked in parallel."""
    values, ends = _decode_varints(group)
    number_at = np.zeros(len(group) + 1, np.int64)  # of the number that begins at each byte
    number_at[ends] = np.arange(1, len(ends) + 1)
    edges, byte = [0], 0
    while byte < len(group):
        length, byte = _decode_varint(group, byte + 1)
        byte += length
        edges.append(byte)
    at, stop = number_at[edges[:-1]] + 2, number_at[edges[1:]]
    ids, first, last = np.zeros((3, len(at)), np.int64)
    while len(unfinished := np.flatnonzero(at < stop)):
        key, value = values[at[unfinished]], values[at[unfinished] + 1]
        after = number_at[ends[at[unfinished] + 1] + np.where(key & 7 == _BYTES, value, 0)]
        if (after <= at[unfinished]).any():
            raise ValueError("a way runs past its end")
        is_id, is_refs = key >> 3 == _ID, key >> 3 == _REFS
        ids[unfinished[is_id]] = value[is_id]
        first[unfinished[is_refs]], last[unfinished[is_refs]] = at[unfinished[is_refs]] + 2, after[is_refs]
        at[unfinished] = after
    has_nodes = last > first
    ids, first, counts = ids[has_nodes], first[has_nodes], (last - first)[has_nodes]
    starts = np.cumsum(counts) - counts
    steps = _decode_zigzag(values[np.arange(counts.sum()) + np.repeat(first - starts, counts)])
    sums = np.cumsum(steps)
    return Ways(ids, sums - np.repeat((sums - steps)[starts], counts), starts)


def _read_groups(path: Path, wanted: int, progress: ReportProgress) -> Iterator[tuple[memoryview, dict[int, int]]]:
    """Yield each group of the wanted kind, with the settings of its block."""
    size = path.stat().st_size
    with path.open("rb") as file:
        while head := file.read(4):
            header_size = int.from_bytes(head, "big")
            if len(head) < 4 or header_size > _LARGEST_BLOCK:
                raise ValueError("a block has no proper header")
            header = dict(_read_fields(memoryview(file.read(header_size))))
            blob_size = header.get(_BLOB_SIZE)
            if not isinstance(blob_size, int) or blob_size > size - file.tell():
                raise ValueError("it ends in the middle of a block")
            blob = dict(_read_fields(memoryview(file.read(min(blob_size, _LARGEST_BLOCK)))))
            progress(file.tell() / size)
            if bytes(_as_bytes(header[_BLOB_KIND])) != b"OSMData":
                continue
            fields = list(_read_fields(_decompress(blob)))
            settings = {key: value for key, value in fields if isinstance(value, int)}
            for group in (_as_bytes(value) for key, value in fields if key == _GROUP and value):
                if group[0] >> 3 == _PLAIN_NODES:
                    raise UnusualPackingError
                if group[0] >> 3 == wanted:
                    yield group, settings


def _decompress(blob: dict[int, int | memoryview]) -> memoryview:
    if _RAW in blob:
        return _as_bytes(blob[_RAW])
    if _ZLIB in blob:
        return memoryview(zlib.decompressobj().decompress(_as_bytes(blob[_ZLIB]), _LARGEST_BLOCK))
    raise UnusualPackingError


def _read_fields(message: memoryview) -> Iterator[tuple[int, int | memoryview]]:
    at = 0
    while at < len(message):
        key, at = _decode_varint(message, at)
        value, at = _decode_varint(message, at)
        if key & 7 == _VARINT:
            yield key >> 3, value
        elif key & 7 == _BYTES and at + value <= len(message):
            yield key >> 3, message[at : at + value]
            at += value
        else:
            raise ValueError("a block is garbled")


def _as_bytes(value: int | memoryview) -> memoryview:
    if isinstance(value, int):
        raise ValueError("a block is garbled")
    return value


def _decode_varint(message: memoryview, at: int) -> tuple[int, int]:
    """Decode one protobuf varint; return its value and the next offset."""
    value = shift = 0
    while (byte := message[at]) & _CONTINUES:
        value |= (byte - _CONTINUES) << shift
        at, shift = at + 1, shift + 7
    return value | byte << shift, at + 1


def _decode_varints(packed: memoryview) -> tuple[Ids, Ids]:
    """Decode a run of varints (seven bits to a byte, lowest first); return their values and where each ends."""
    data = np.frombuffer(packed, np.uint8)
    last = np.flatnonzero(data < _CONTINUES)
    values, lengths = data[last].astype(np.int64), np.diff(last, prepend=-1)
    longer, back = np.flatnonzero(lengths > 1), 1
    while len(longer):
        values[longer] = values[longer] << 7 | data[last[longer] - back] - _CONTINUES
        back += 1
        longer = longer[lengths[longer] > back]
    return values, last + 1


def _decode_deltas(packed: int | memoryview) -> Ids:
    """Decode a run of numbers that are each written as the difference from the one before."""
    return np.cumsum(_decode_zigzag(_decode_varints(_as_bytes(packed))[0]))


def _decode_zigzag(values: Ids) -> Ids:
    return (values >> 1) ^ -(values & 1)
