"""Eight pixels at once. A row of a face is too short for the compiler to do that of its own accord.

In Python, lanes are arrays of eight. In a kernel they are one register, of 32-bit floats or integers or of truths, with
the usual operators. A plain number beside them counts as eight of it, of their type.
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
Lanes = Any


def counting(first: int) -> Lanes:
    return np.arange(first, first + LANES, dtype=np.int32)


def load(rows: Any, row: int, column: int) -> Lanes:
    values = rows[row, column : column + LANES]
    return values.astype(np.float32 if values.dtype.kind == "f" else np.int32)


def store(rows: Any, row: int, column: int, values: Lanes) -> None:
    rows[row, column : column + LANES] = values


def gather(values: Any, places: Lanes) -> Lanes:
    """From an array of 32-bit numbers, counted as if it were flat."""
    return values.reshape(-1)[places].astype(np.float32 if values.dtype.kind == "f" else np.int32)


def where(truths: Lanes, chosen: Lanes, other: Lanes) -> Lanes:
    return np.where(truths, chosen, other)


def first_of(truths: Lanes) -> int:
    """The first lane that is true, or LANES."""
    return int(np.argmax(truths)) if truths.any() else LANES


def floats(values: Lanes) -> Lanes:
    return values.astype(np.float32)


def whole(values: Lanes) -> Lanes:
    """Rounded toward zero."""
    return values.astype(np.int32)


def root(values: Lanes) -> Lanes:
    return np.sqrt(values)


@kernel
def least(values: Lanes, limit: Lanes) -> Lanes:
    return where(values < limit, values, limit)


@kernel
def most(values: Lanes, limit: Lanes) -> Lanes:
    return where(values > limit, values, limit)


@kernel
def floor(values: Lanes) -> Lanes:
    near = whole(values)
    return where(floats(near) > values, near - 1, near)


class _Type(types.Type):  # type: ignore[misc]
    def __init__(self, each: Any, element: Any) -> None:
        self.each, self.vector = each, ir.VectorType(element, LANES)
        super().__init__(f"lanes of {each}")


@register_model(_Type)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Type) -> None:
        super().__init__(manager, kind, kind.vector)


_INDEX = ir.IntType(32)
_FLOATS, _INTEGERS = _Type(types.float32, ir.FloatType()), _Type(types.int32, _INDEX)
_TRUTHS = _Type(types.boolean, ir.IntType(1))


def _lanes_among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _Type)), None)


def _spread(context: Any, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
    if isinstance(kind, _Type):
        return value
    one = builder.insert_element(
        wanted.vector(ir.Undefined), context.cast(builder, value, kind, wanted.each), _INDEX(0)
    )
    return builder.shuffle_vector(one, one, _INTEGERS.vector([0] * LANES))


def _teach_operator(function: Any, on_floats: str, on_integers: str, comparison: str = "") -> None:
    def result(one: Any, other: Any) -> Any:
        kind = _lanes_among(one, other)
        return _TRUTHS if kind and comparison else kind

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = _lanes_among(*signature.args)
        pair = [_spread(context, builder, *given, kind) for given in zip(values, signature.args, strict=True)]
        instruction = getattr(builder, on_floats if kind == _FLOATS else on_integers)
        return instruction(comparison, *pair) if comparison else instruction(*pair)

    type_callable(function)(lambda _: result)
    for kinds in ((_Type, _Type), (_Type, types.Number), (types.Number, _Type)):
        lower_builtin(function, *kinds)(emit)


for _name, _on_floats, _on_integers in (
    ("add", "fadd", "add"), ("sub", "fsub", "sub"), ("mul", "fmul", "mul"), ("truediv", "fdiv", ""),
    ("and_", "", "and_"), ("or_", "", "or_"), ("xor", "", "xor"), ("lshift", "", "shl"), ("rshift", "", "ashr"),
):  # fmt: skip
    _teach_operator(getattr(operator, _name), _on_floats, _on_integers)
for _name, _sign in (("lt", "<"), ("gt", ">"), ("le", "<="), ("ge", ">="), ("eq", "==")):
    _teach_operator(getattr(operator, _name), "fcmp_ordered", "icmp_signed", _sign)


def _teach(function: Any, result: Callable[..., Any]) -> Callable[[Any], Any]:
    """Decorates what emits the machine code for one of the functions above."""
    type_callable(function)(lambda _: result)
    return lower_builtin(function, types.VarArg(types.Any))


def _address(context: Any, builder: Any, signature: Any, values: Any, kind: Any) -> Any:
    """Of a row and column in an array whose rows follow one another."""
    rows = context.make_array(signature.args[0])(context, builder, values[0])
    row, column = (context.cast(builder, values[at], signature.args[at], types.intp) for at in (1, 2))
    offset = builder.add(builder.mul(row, builder.extract_value(rows.shape, 1)), column)
    return builder.bitcast(builder.gep(rows.data, [offset]), kind.vector.as_pointer())


@_teach(counting, lambda first: _INTEGERS)
def _counting(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = _spread(context, builder, values[0], signature.args[0], _INTEGERS)
    return builder.add(first, _INTEGERS.vector(list(range(LANES))))


@_teach(load, lambda rows, row, column: _FLOATS if rows.dtype == types.float32 else _INTEGERS)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values, signature.return_type), align=4)


@_teach(store, lambda rows, row, column, values: types.none)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[3], _address(context, builder, signature, values, signature.args[3]), align=4)
    return context.get_dummy_value()


@_teach(gather, lambda values, places: _FLOATS if values.dtype == types.float32 else _INTEGERS)
def _gather(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    found = signature.return_type.vector(ir.Undefined)
    for lane in map(_INDEX, range(LANES)):
        value = builder.load(builder.gep(start, [builder.extract_element(values[1], lane)]))
        found = builder.insert_element(found, value, lane)
    return found


@_teach(where, lambda truths, chosen, other: _lanes_among(chosen, other))
def _where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pair = [_spread(context, builder, values[at], signature.args[at], signature.return_type) for at in (1, 2)]
    return builder.select(values[0], *pair)


@_teach(first_of, lambda truths: types.int64)
def _first_of(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    word = ir.IntType(64)
    bits = builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), word)
    return builder.cttz(builder.or_(bits, word(1 << LANES)), ir.IntType(1)(1))


@_teach(floats, lambda values: _FLOATS)
def _floats(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.sitofp(values[0], _FLOATS.vector)


@_teach(root, lambda values: _FLOATS)
def _root(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = ir.FunctionType(_FLOATS.vector, [_FLOATS.vector])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.sqrt.v{LANES}f32"), values)


@_teach(whole, lambda values: _INTEGERS)
def _whole(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.fptosi(values[0], _INTEGERS.vector)
