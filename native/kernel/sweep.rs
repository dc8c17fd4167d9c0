//! The one SIMD routine. It reads each input once, and keeps every output's sum in registers.

// Loops with constant bounds are unrolled into registers. A closure or an iterator adapter that is
// not inlined would lose the instruction set of its caller.
#![allow(clippy::needless_range_loop)]

use super::vector::{Multiplier, Vector};

/// The most outputs of one sweep.
pub const MAX_OUTPUTS: usize = 6;

pub const CACHE_LINE_BYTES: usize = 64;

/// How far ahead of its use a cache line is asked for.
const PREFETCH_BYTES: usize = 512;

/// A small dense matrix, and the buffers to apply it to.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub inputs: &'a [*const u8],
    pub outputs: &'a [*mut u8],
    /// For each input, a factor for each output. `None` is a single row of ones.
    pub factors: Option<&'a [u8]>,
    /// Whether to add to the outputs, and not overwrite them.
    pub accumulates: bool,
    pub length: usize,
}

/// Runs `sweep` with the instructions of `M`.
///
/// # Safety
///
/// The processor must have those instructions. There must be 1 to `MAX_OUTPUTS` outputs, and `M`
/// must have expanded the factors. Each buffer must be valid for `length` bytes, and no output may
/// overlap another buffer.
#[inline(always)]
pub unsafe fn run<M: Multiplier>(sweep: &Sweep) {
    // SAFETY: Each arm has as many rows as there are outputs. The caller vouches for the rest.
    unsafe {
        match (sweep.factors, sweep.outputs.len()) {
            (None, 1) => run_rows::<Ones<M>, 1>(*sweep),
            (Some(_), 1) => run_rows::<M, 1>(*sweep),
            (Some(_), 2) => run_rows::<M, 2>(*sweep),
            (Some(_), 3) => run_rows::<M, 3>(*sweep),
            (Some(_), 4) => run_rows::<M, 4>(*sweep),
            (Some(_), 5) => run_rows::<M, 5>(*sweep),
            (Some(_), MAX_OUTPUTS) => run_rows::<M, MAX_OUTPUTS>(*sweep),
            (_, rows) => unreachable!("a sweep cannot have {rows} outputs"),
        }
    }
}

/// Multiplication by one, in the registers of `M`.
struct Ones<M>(M);

impl<M: Multiplier> Multiplier for Ones<M> {
    type Vector = M::Vector;
    const FACTOR_BYTES: usize = 0;
    const SUM_REGISTERS: usize = 4;

    fn expand(_: u8, _: &mut Vec<u8>) {}

    #[inline(always)]
    unsafe fn multiply(vector: M::Vector, _: *const u8) -> M::Vector {
        vector
    }
}

/// Takes the widest steps that the registers allow, then single vectors, then a part of one.
#[inline(always)]
unsafe fn run_rows<M: Multiplier, const ROWS: usize>(sweep: Sweep) {
    let vector_bytes = M::Vector::BYTES;
    let mut at = 0;
    // SAFETY: Every step ends within `sweep.length`. The caller vouches for the rest.
    unsafe {
        if const { M::SUM_REGISTERS >= 4 * ROWS } {
            at = whole_steps::<M, ROWS, 4>(sweep, at);
        } else if const { M::SUM_REGISTERS >= 2 * ROWS } {
            at = whole_steps::<M, ROWS, 2>(sweep, at);
        }
        at = whole_steps::<M, ROWS, 1>(sweep, at);
        if at < sweep.length {
            debug_assert!(sweep.length - at < vector_bytes);
            step::<M, ROWS, 1>(sweep, at, Some(sweep.length - at));
        }
    }
}

/// Takes steps of `VECTORS` vectors from `at` while they fit, and returns where it stopped.
#[inline(always)]
unsafe fn whole_steps<M: Multiplier, const ROWS: usize, const VECTORS: usize>(
    sweep: Sweep,
    mut at: usize,
) -> usize {
    let step_bytes = VECTORS * M::Vector::BYTES;
    while at + step_bytes <= sweep.length {
        // SAFETY: The step ends within `sweep.length`. The caller vouches for the rest.
        unsafe { step::<M, ROWS, VECTORS>(sweep, at, None) };
        at += step_bytes;
    }
    at
}

/// Computes `VECTORS` vectors of each output from offset `at`, or only `part` bytes of one.
#[inline(always)]
unsafe fn step<M: Multiplier, const ROWS: usize, const VECTORS: usize>(
    sweep: Sweep,
    at: usize,
    part: Option<usize>,
) {
    let vector_bytes = M::Vector::BYTES;
    // SAFETY: The caller vouches for the instructions, for this range of each buffer, and for
    // `ROWS` outputs, with as many factors for each input.
    unsafe {
        let outputs = sweep.outputs.get_unchecked(..ROWS);
        let mut sums = [[M::Vector::zero(); VECTORS]; ROWS];
        if sweep.accumulates {
            for row in 0..ROWS {
                sums[row] = load(outputs[row].add(at), part);
            }
        }
        let mut factor = sweep.factors.unwrap_or_default().as_ptr();
        for input in sweep.inputs {
            let vectors: [M::Vector; VECTORS] = load(input.add(at), part);
            prefetch::<M::Vector, VECTORS>(input.add(at));
            for row in 0..ROWS {
                for i in 0..VECTORS {
                    sums[row][i] = sums[row][i].xor(M::multiply(vectors[i], factor));
                }
                factor = factor.add(M::FACTOR_BYTES);
            }
        }
        for row in 0..ROWS {
            let output = outputs[row].add(at);
            prefetch::<M::Vector, VECTORS>(output);
            for i in 0..VECTORS {
                match part {
                    None => sums[row][i].store(output.add(i * vector_bytes)),
                    Some(length) => sums[row][i].store_part(output, length),
                }
            }
        }
    }
}

#[inline(always)]
unsafe fn load<V: Vector, const VECTORS: usize>(
    from: *const u8,
    part: Option<usize>,
) -> [V; VECTORS] {
    // SAFETY: The caller vouches for the instructions, and for the bytes.
    unsafe {
        let mut vectors = [V::zero(); VECTORS];
        for i in 0..VECTORS {
            vectors[i] = match part {
                None => V::load(from.add(i * V::BYTES)),
                Some(length) => V::load_part(from, length),
            };
        }
        vectors
    }
}

#[inline(always)]
fn prefetch<V: Vector, const VECTORS: usize>(step: *const u8) {
    for line in 0..VECTORS * V::BYTES / CACHE_LINE_BYTES {
        V::prefetch(step.wrapping_add(PREFETCH_BYTES + line * CACHE_LINE_BYTES));
    }
}
