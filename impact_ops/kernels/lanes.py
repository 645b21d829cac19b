"""SIMD vectors of eight floats for numba, with ordinary arithmetic. A lane is one of the eight positions.

The recursions of a Kalman filter are too short and too serial for a compiler to vectorise. Running them for eight
parameter values side by side makes every operation a vector operation. A lane array has the shape (rows, LANES). With
the JIT off, a vector is a small numpy array and the same source runs.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

LANES = 8
Vector = Any
intrinsic: Any = extending.intrinsic  # its stubs miss that callers leave out the first argument
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


def lane_array(rows: int) -> np.ndarray:
    """Returns zeros (rows, LANES), aligned so that each row fills one cache line."""
    buffer = np.zeros((rows + 1) * LANES)
    first = -buffer.ctypes.data // 8 % LANES
    return buffer[first : first + rows * LANES].reshape(rows, LANES)


def load(array: np.ndarray, row: int) -> Vector:
    return array[row].copy()


def store(array: np.ndarray, row: int, vector: Vector) -> None:
    array[row] = vector


def splat(number: float) -> Vector:
    """Returns a vector with the number in every lane."""
    return np.full(LANES, float(number))


def root(vector: Vector) -> Vector:
    return np.sqrt(vector)


def at_least(vector: Vector, floor: Vector) -> Vector:
    return np.fmax(vector, floor)


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_vector = _VectorType()


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


def _widened(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    if numba_type == _vector:
        return value
    number = context.cast(builder, value, numba_type, types.float64)
    single = builder.insert_element(ir.Constant(_VECTOR, None), number, ir.Constant(ir.IntType(32), 0))
    return builder.shuffle_vector(single, single, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))


def _is_lane_array(array: Any) -> bool:
    return isinstance(array, types.Array) and (array.dtype, array.ndim, array.layout) == (types.float64, 2, "C")


def _keep_loop_rolled(builder: Any) -> None:
    """Stops LLVM from unrolling the enclosing loop, which is too short to gain from it.

    LLVM leaves a loop of unknown length as it is if it holds a convergent call, so an empty one is emitted.
    """
    shape = ir.FunctionType(ir.VoidType(), [])
    builder.call(ir.InlineAsm(shape, "", "", side_effect=True), [], attrs=("convergent", "readnone", "nounwind"))


@intrinsic
def _load(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _keep_loop_rolled(builder)
        return builder.load(_row_pointer(context, builder, signature, arguments), align=8, typ=_VECTOR)

    return (_vector(array, row), emit) if _is_lane_array(array) else None


@intrinsic
def _store(_: Any, array: Any, row: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _keep_loop_rolled(builder)
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return (types.none(array, row, _vector), emit) if _is_lane_array(array) else None


@intrinsic
def _splat(_: Any, number: Any) -> Any:
    return _vector(number), lambda context, builder, _, arguments: _widened(context, builder, number, arguments[0])


@intrinsic
def _root(_: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = ir.FunctionType(_VECTOR, [_VECTOR])
        return builder.call(cgutils.get_or_insert_function(builder.module, shape, f"llvm.sqrt.v{LANES}f64"), arguments)

    return _vector(_vector), emit


def _define_binary(function: Callable[..., Any], instruction: Callable[..., Any]) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pairs = zip(signature.args, arguments, strict=True)
            return instruction(builder, *(_widened(context, builder, *pair) for pair in pairs))

        return _vector(left, right), emit

    overload(function)(
        lambda left, right: (lambda left, right: apply(left, right)) if _vector in (left, right) else None
    )


overload(load)(lambda array, row: lambda array, row: _load(array, row))
overload(store)(lambda array, row, vector: lambda array, row, vector: _store(array, row, vector))
overload(splat)(lambda number: lambda number: _splat(number))
overload(root)(lambda vector: lambda vector: _root(vector))
_define_binary(at_least, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _prefix in ("", "i"):
        _define_binary(
            getattr(operator, _prefix + _name),
            lambda builder, a, b, name=_instruction: getattr(builder, name)(a, b, flags=("contract",)),
        )
