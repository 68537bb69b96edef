"""Kernels work on eight pixels at once with these SIMD vectors, which are a Numba extension type.

A row of a face is too short for the compiler to vectorise by itself. So each function at the top of this file has two
forms. Called from Python, it runs its NumPy body on arrays of eight. In a kernel, a `Vec8` is one LLVM vector of 32-bit
floats, 32-bit integers or booleans, and the `_emit_` functions below write the LLVM instructions. The usual operators
work on vectors, and a plain number beside a vector is broadcast to that vector's type.

Loads and stores check no bounds. A painter either pads its rows, or starts the last vector of a row at
`min(column, width - LANES)` and masks the lanes that overlap the vector before.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from sim.base.kernel import kernel

LANES = 8
Vec8 = Any
_COSINE = (-19.739202, 64.939120, -85.450139, 60.167631, -25.967599, 6.528658)  # in the square of the turns


def count_from(first: int) -> Vec8:
    return np.arange(first, first + LANES, dtype=np.int32)


def load(rows: Any, row: int, column: int) -> Vec8:
    values = rows[row, column : column + LANES]
    return values.astype(np.float32 if values.dtype.kind == "f" else np.int32)


def store(rows: Any, row: int, column: int, values: Vec8) -> None:
    rows[row, column : column + LANES] = values


def gather(values: Any, places: Vec8) -> Vec8:
    """Return the items at eight indices of an array of 32-bit numbers, which is read as if it were flat."""
    return values.reshape(-1)[places].astype(np.float32 if values.dtype.kind == "f" else np.int32)


def where(mask: Vec8, chosen: Vec8, other: Vec8) -> Vec8:
    return np.where(mask, chosen, other)


def first_true(mask: Vec8) -> int:
    """Return the first lane that is true, or LANES if none is."""
    return int(np.argmax(mask)) if mask.any() else LANES


def to_float(values: Vec8) -> Vec8:
    return values.astype(np.float32)


def to_int(values: Vec8) -> Vec8:
    """Return integers, rounded toward zero."""
    return values.astype(np.int32)


def sqrt(values: Vec8) -> Vec8:
    return np.sqrt(values)


@kernel
def vmin(values: Vec8, limit: Vec8) -> Vec8:
    return where(values < limit, values, limit)


@kernel
def vmax(values: Vec8, limit: Vec8) -> Vec8:
    return where(values > limit, values, limit)


@kernel
def floor(values: Vec8) -> Vec8:
    truncated = to_int(values)
    return where(to_float(truncated) > values, truncated - 1, truncated)


@kernel
def clip(values: Vec8, low: float, high: float) -> Vec8:
    return vmin(vmax(values, low), high)


@kernel
def cosine(turns: Vec8) -> Vec8:
    """Return the cosine of an angle that is given in whole turns, by a polynomial."""
    fraction = turns - to_float(floor(turns + 0.5))
    x, c = fraction * fraction, _COSINE
    return (((((x * c[5] + c[4]) * x + c[3]) * x + c[2]) * x + c[1]) * x + c[0]) * x + 1.0


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, each: Any, element: Any) -> None:
        self.each, self.vector = each, ir.VectorType(element, LANES)
        super().__init__(f"lanes of {each}")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, kind.vector)


_INDEX = ir.IntType(32)
_FLOATS, _INTEGERS = _VectorType(types.float32, ir.FloatType()), _VectorType(types.int32, _INDEX)
_BOOLEANS = _VectorType(types.boolean, ir.IntType(1))


def _vector_type_among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _VectorType)), None)


def _broadcast(context: Any, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
    if isinstance(kind, _VectorType):
        return value
    scalar = context.cast(builder, value, kind, wanted.each)
    one = builder.insert_element(wanted.vector(ir.Undefined), scalar, _INDEX(0))
    return builder.shuffle_vector(one, one, _INTEGERS.vector([0] * LANES))


def _register_operator(function: Any, on_floats: str, on_integers: str, comparison: str = "") -> None:
    def result(one: Any, other: Any) -> Any:
        kind = _vector_type_among(one, other)
        return _BOOLEANS if kind and comparison else kind

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = _vector_type_among(*signature.args)
        pair = [_broadcast(context, builder, *given, kind) for given in zip(values, signature.args, strict=True)]
        instruction = getattr(builder, on_floats if kind == _FLOATS else on_integers)
        return instruction(comparison, *pair) if comparison else instruction(*pair)

    type_callable(function)(lambda _: result)
    for kinds in ((_VectorType, _VectorType), (_VectorType, types.Number), (types.Number, _VectorType)):
        lower_builtin(function, *kinds)(emit)


for _name, _on_floats, _on_integers in (
    ("add", "fadd", "add"), ("sub", "fsub", "sub"), ("mul", "fmul", "mul"), ("truediv", "fdiv", ""),
    ("and_", "", "and_"), ("or_", "", "or_"), ("xor", "", "xor"), ("lshift", "", "shl"), ("rshift", "", "ashr"),
):  # fmt: skip
    _register_operator(getattr(operator, _name), _on_floats, _on_integers)
for _name, _sign in (("lt", "<"), ("gt", ">"), ("le", "<="), ("ge", ">="), ("eq", "==")):
    _register_operator(getattr(operator, _name), "fcmp_ordered", "icmp_signed", _sign)


def _register(function: Any, result: Callable[..., Any]) -> Callable[[Any], Any]:
    """Return a decorator for the function that emits the machine code of `function`. `result` gives its type."""
    type_callable(function)(lambda _: result)
    return lower_builtin(function, types.VarArg(types.Any))


def _address(context: Any, builder: Any, signature: Any, values: Any, kind: Any) -> Any:
    """Return the address of a row and column in a C-contiguous array."""
    rows = context.make_array(signature.args[0])(context, builder, values[0])
    row, column = (context.cast(builder, values[at], signature.args[at], types.intp) for at in (1, 2))
    offset = builder.add(builder.mul(row, builder.extract_value(rows.shape, 1)), column)
    return builder.bitcast(builder.gep(rows.data, [offset]), kind.vector.as_pointer())


@_register(count_from, lambda first: _INTEGERS)
def _emit_count_from(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = _broadcast(context, builder, values[0], signature.args[0], _INTEGERS)
    return builder.add(first, _INTEGERS.vector(list(range(LANES))))


@_register(load, lambda rows, row, column: _FLOATS if rows.dtype == types.float32 else _INTEGERS)
def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values, signature.return_type), align=4)


@_register(store, lambda rows, row, column, values: types.none)
def _emit_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[3], _address(context, builder, signature, values, signature.args[3]), align=4)
    return context.get_dummy_value()


@_register(gather, lambda values, places: _FLOATS if values.dtype == types.float32 else _INTEGERS)
def _emit_gather(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    found = signature.return_type.vector(ir.Undefined)
    for lane in map(_INDEX, range(LANES)):
        value = builder.load(builder.gep(start, [builder.extract_element(values[1], lane)]))
        found = builder.insert_element(found, value, lane)
    return found


@_register(where, lambda mask, chosen, other: _vector_type_among(chosen, other))
def _emit_where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pair = [_broadcast(context, builder, values[at], signature.args[at], signature.return_type) for at in (1, 2)]
    return builder.select(values[0], *pair)


@_register(first_true, lambda mask: types.int64)
def _emit_first_true(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    word = ir.IntType(64)
    bits = builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), word)
    return builder.cttz(builder.or_(bits, word(1 << LANES)), ir.IntType(1)(1))


@_register(to_float, lambda values: _FLOATS)
def _emit_to_float(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.sitofp(values[0], _FLOATS.vector)


@_register(sqrt, lambda values: _FLOATS)
def _emit_sqrt(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = ir.FunctionType(_FLOATS.vector, [_FLOATS.vector])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.sqrt.v{LANES}f32"), values)


@_register(to_int, lambda values: _INTEGERS)
def _emit_to_int(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.fptosi(values[0], _INTEGERS.vector)
