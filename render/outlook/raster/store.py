"""Every mesh of the outlook in one, so that one call can paint them all."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from render.outlook.raster.mesh import Builder, Mesh

_SPARE = 1.3  # room for so many times the rows that are needed


class MeshStore:
    def __init__(self) -> None:
        self.mesh = Builder().mesh()
        self._kept: dict[int, tuple[Mesh, tuple[int, int]]] = {}  # holding a mesh keeps its id its own
        self._kept_rows = (0, 0, 0)

    def spans_of(self, meshes: Sequence[Mesh], lasting: Sequence[bool]) -> list[tuple[int, int]]:
        """Where the groups of each begin and end. One that is not lasting is there only until the next call."""
        for mesh, lasts in zip(meshes, lasting, strict=True):
            if lasts and id(mesh) not in self._kept:
                before, self._kept_rows = self._kept_rows, self._put(mesh, self._kept_rows)
                self._kept[id(mesh)] = mesh, (before[2], self._kept_rows[2])
        spans, rows = [], self._kept_rows
        for mesh, lasts in zip(meshes, lasting, strict=True):
            if lasts:
                spans.append(self._kept[id(mesh)][1])
            else:
                before, rows = rows, self._put(mesh, rows)
                spans.append((before[2], rows[2]))
        return spans

    def _put(self, mesh: Mesh, rows: tuple[int, int, int]) -> tuple[int, int, int]:
        """After so many faces, wires and groups. Gives how many there then are."""
        whole, (faces, wires, groups) = self.mesh, rows
        self.mesh = Mesh(
            _with_rows(whole.faces, mesh.faces, faces),
            _with_rows(whole.wires, mesh.wires, wires),
            _with_rows(whole.groups, np.add(mesh.groups, (0, 0, 0, 0, 0, faces, faces, wires, wires)), groups),
        )
        return faces + len(mesh.faces), wires + len(mesh.wires), groups + len(mesh.groups)


def _with_rows(whole: NDArray[Any], part: NDArray[Any], start: int) -> NDArray[Any]:
    if start + len(part) > len(whole):
        whole = np.resize(whole, (int(_SPARE * (start + len(part))) + 1, whole.shape[1]))
    whole[start : start + len(part)] = part
    return whole
