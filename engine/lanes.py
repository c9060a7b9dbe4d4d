"""Steps that kernels take on many values side by side: in the processor's vector lanes, or as numpy arrays.

A loop over `each(count)` is an ordinary one when compiled. In Python it runs once, on all the indices
at once, so its body must not branch on them: it uses `pick` and the others here.
"""

from typing import Any

import numpy as np

from engine.compiled import inner, instructions

LANES = 32
"""The number of epidemics in one pass, or batch."""

UNREACHED = 1e30
"""Stands for an infinite distance, which a delay of 0 would turn into no number at all."""

CACHED_NODES = 20_000
"""With more nodes, their times are far from the processor, and are fetched ahead of need."""


@inner
def each(count: int) -> Any:
    return range(np.uint64(count))


@inner
def each_row(count: int) -> Any:
    """As `each`, for two loops that are one inside the other."""
    return range(np.uint64(count))


@inner
def each_column(count: int) -> Any:
    return range(np.uint64(count))


@inner
def pick(condition: Any, one: Any, other: Any) -> Any:
    return one if condition else other


@inner
def larger(one: Any, other: Any) -> Any:
    """The `other` if `one` is not a number, as in `smaller`."""
    return one if one > other else other


@inner
def smaller(one: Any, other: Any) -> Any:
    return one if one < other else other


@inner
def summed(value: Any) -> Any:
    """What to add to a total that is kept outside the loop. Double precision makes the order immaterial."""
    return np.float64(value)


@instructions
def ones(_: Any, word: Any) -> Any:
    """How many of its bits are set."""
    return word(word), lambda context, builder, signature, values: builder.ctpop(values[0])


@inner
def tally(counts: np.ndarray, place: Any) -> None:
    counts[place] += 1


each.in_python(lambda count: [slice(count)])
each_column.in_python(lambda count: [np.arange(count)])
each_row.in_python(lambda count: [np.arange(count)[:, None]])
pick.in_python(np.where)
ones.in_python(np.bitwise_count)
larger.in_python(np.fmax)
smaller.in_python(np.fmin)
summed.in_python(lambda values: values.sum(dtype=np.float64))
tally.in_python(lambda counts, places: np.add(counts, np.bincount(places, minlength=len(counts)), out=counts))


@instructions
def lower(
    _: Any, times: Any, to: Any, since: Any, length: Any, pool: Any, at: Any, least: Any, last: Any
) -> Any:
    """Written out, since the compiler would choose masked stores, which are slow on some processors."""
    from llvmlite import ir
    from numba import types
    from numba.core import cgutils

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        times, to, since, length, pool, at, least, last = values
        whole, vector = ir.IntType(32), ir.VectorType(ir.FloatType(), LANES)

        def lanes(array: Any, first: Any) -> Any:
            data = context.make_array(signature.args[0])(context, builder, array).data
            return builder.bitcast(builder.gep(data, [first]), vector.as_pointer())

        def spread(value: Any) -> Any:
            one = builder.insert_element(vector(ir.Undefined), value, whole(0))
            return builder.shuffle_vector(one, one, ir.VectorType(whole, LANES)([0] * LANES))

        factors, waits = cgutils.unpack_tuple(builder, pool)
        old, least = builder.load(lanes(times, to), align=4), spread(least)
        delay = builder.fmul(spread(length), builder.load(lanes(factors, at), align=4))
        arrival = cgutils.alloca_once_value(
            builder, builder.fadd(builder.load(lanes(times, since), align=4), delay)
        )
        count = context.make_array(signature.args[0])(context, builder, waits).nitems
        with builder.if_then(cgutils.is_not_null(builder, count)):
            builder.store(
                builder.fadd(builder.load(arrival), builder.load(lanes(waits, at), align=4)), arrival
            )
        new = builder.load(arrival)
        new = builder.select(builder.fcmp_ordered(">", new, least), new, least)
        minimum = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(vector, [vector, vector]), f"llvm.minnum.v{LANES}f32"
        )
        builder.store(builder.call(minimum, [new, old], fastmath=("nnan", "nsz")), lanes(times, to), align=4)
        fell = builder.and_(
            builder.fcmp_ordered("<", new, old), builder.fcmp_ordered("<=", new, spread(last))
        )
        return cgutils.is_not_null(builder, builder.bitcast(fell, ir.IntType(LANES)))

    index, single = types.uint64, types.float32
    return types.boolean(times, index, index, single, pool, index, single, single), write


@lower.in_python
def _lower(
    times: np.ndarray, to: int, since: int, length: float, pool: Any, at: int, least: float, last: float
) -> bool:
    """Lower the times from `to` on by an arc from those at `since`. Did any fall, to no later than `last`?"""
    (factors, waits), old = pool, times[to : to + LANES]
    new = times[since : since + LANES] + length * factors[at : at + LANES]
    new = np.fmax(new + waits[at : at + LANES] if len(waits) else new, least)
    fell = ((new < old) & (new <= last)).any()
    np.minimum(old, new, out=old)
    return bool(fell)


@instructions
def fetch(_: Any, array: Any, at: Any) -> Any:
    """Start to load that place from memory, for use a little later."""
    from llvmlite import ir
    from numba import types
    from numba.core import cgutils

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data, whole = context.make_array(array)(context, builder, values[0]).data, ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, whole, whole, whole])
        address = builder.bitcast(builder.gep(data, [values[1]]), cgutils.voidptr_t)
        prefetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(prefetch, [address, whole(0), whole(3), whole(1)])
        return context.get_dummy_value()

    return types.none(array, types.uint64), write


fetch.in_python(lambda array, at: None)
