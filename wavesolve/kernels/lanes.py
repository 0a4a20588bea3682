"""Four doubles or sixteen floats at a time, for loops that the compiler cannot vectorise by itself.

LLVM lowers the vector types to whatever the processor has. Indices count numbers from the start
of a C-contiguous array, and are not checked. Wherever lanes meet a number, it is spread over them.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH, FLOATS = 4, 16
Lanes = Any  # what annotations call a value of either vector type
_INDEX = ir.IntType(32)
_BITS = ir.VectorType(_INDEX, FLOATS)


class _LanesType(types.Type):
    def __init__(self, element: Any, vector: ir.VectorType) -> None:
        self.element, self.width, self.vector = element, vector.count, vector
        super().__init__(name=f"wavesolve_lanes_{element}")


_DOUBLES = _LanesType(types.float64, ir.VectorType(ir.DoubleType(), WIDTH))
_FLOATS = _LanesType(types.float32, ir.VectorType(ir.FloatType(), FLOATS))


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


def _among(*kinds: Any) -> Any:
    """The vector type, if there is one."""
    return next((kind for kind in kinds if isinstance(kind, _LanesType)), None)


def _for_array(array: Any) -> Any:
    if isinstance(array, types.Array) and array.layout == "C":
        return {types.float64: _DOUBLES, types.float32: _FLOATS}.get(array.dtype)
    return None


def _spread(context: Any, builder: Any, value: Any, kind: Any, lanes: Any) -> Any:
    if kind == lanes:
        return value
    scalar = context.cast(builder, value, kind, lanes.element)
    first = builder.insert_element(ir.Constant(lanes.vector, None), scalar, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(_INDEX, lanes.width), None))


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    lanes = _among(*signature.args)
    return [_spread(context, builder, *pair, lanes) for pair in zip(values, signature.args, strict=True)]


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _for_array(signature.args[0]).vector.as_pointer())


def _llvm(builder: Any, name: str, value: Any) -> Any:
    suffix = f"v{value.type.count}{value.type.element.intrinsic_name}"
    signature = ir.FunctionType(value.type, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}"), [value])


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """A number in every lane: of floats if it is a float32, and else of doubles."""
    lanes = _FLOATS if value == types.float32 else _DOUBLES
    return lanes(value), lambda context, builder, _, values: _spread(context, builder, values[0], value, lanes)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    lanes = _for_array(array)
    return (lanes(array, types.intp), generate) if lanes else None


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    lanes = _for_array(array)
    return (types.void(array, types.intp, lanes), generate) if lanes else None


@intrinsic
def field(typing: Any, table: Any, place: Any, number: Any) -> Any:
    """table[block, number] at place = (block, None). At (block, n), lane n of that, in every lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array, (block, chosen) = (
            context.make_array(table)(context, builder, values[0]),
            cgutils.unpack_tuple(builder, values[1], 2),
        )
        row = builder.add(builder.mul(block, builder.extract_value(array.shape, 1)), values[2])
        start = builder.gep(array.data, [builder.mul(row, row.type(lanes.width))])
        if place[1] == types.none:
            return builder.load(builder.bitcast(start, lanes.vector.as_pointer()), align=4)
        return _spread(context, builder, builder.load(builder.gep(start, [chosen])), table.dtype, lanes)

    lanes = _for_array(table)
    return (lanes(table, place, types.intp), generate) if lanes else None


@intrinsic
def lane(typing: Any, value: Any, index: Any) -> Any:
    """One lane's number."""
    return value.element(value, types.intp), lambda _, builder, __, values: builder.extract_element(*values)


@intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, half = values[0], value.width
        while half := half // 2:
            picks = (ir.Constant(ir.VectorType(_INDEX, half), list(range(n, n + half))) for n in (0, half))
            left = builder.fadd(*(builder.shuffle_vector(left, left, pick) for pick in picks))
        return builder.extract_element(left, _INDEX(0))

    return value.element(value), generate


@intrinsic
def magnitude(typing: Any, value: Any) -> Any:
    """The absolute value of each lane."""
    return value(value), lambda _, builder, __, values: _llvm(builder, "fabs", values[0])


@intrinsic
def root(typing: Any, value: Any) -> Any:
    """The square root of each lane."""
    return value(value), lambda _, builder, __, values: _llvm(builder, "sqrt", values[0])


@intrinsic
def octave(typing: Any, value: Any) -> Any:
    """For each lane of positive floats, the power of two at or under it, and that power's exponent."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shift, bias = (ir.Constant(_BITS, [each] * FLOATS) for each in (23, 127))
        biased = builder.lshr(builder.bitcast(values[0], _BITS), shift)
        power = builder.bitcast(builder.shl(biased, shift), value.vector)
        exponent = builder.sitofp(builder.sub(biased, bias), value.vector)
        return context.make_tuple(builder, signature.return_type, (power, exponent))

    return types.UniTuple(_FLOATS, 2)(_FLOATS), generate


@intrinsic
def if_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then` if left < right, or else `otherwise`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, second, *choices = _operands(context, builder, signature, values)
        return builder.select(builder.fcmp_ordered("<", first, second), *choices)

    return _among(left, right)(left, right, then, otherwise), generate


@intrinsic
def any_less(typing: Any, left: Any, right: Any) -> Any:
    """Whether left < right in any lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        less = builder.fcmp_ordered("<", *_operands(context, builder, signature, values))
        bits = ir.IntType(less.type.count)
        return builder.icmp_unsigned("!=", builder.bitcast(less, bits), bits(0))

    return types.boolean(left, right), generate


def _define(instruction: str, *operators: Any) -> None:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*_operands(context, builder, signature, values), flags=("contract",))

    for function in operators:
        type_callable(function)(lambda _: lambda left, right: _among(left, right))
        for kinds in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
            lower_builtin(function, *kinds)(generate)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv)
