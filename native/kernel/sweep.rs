//! The one SIMD routine. It reads each input once, and keeps every output's sum in registers.

// Loops with constant bounds are unrolled into registers. A closure or an iterator adapter that is
// not inlined would lose the instruction set of its caller.
#![allow(clippy::needless_range_loop)]

use super::vector::{MAX_OUTPUTS, Multiplier, Vector};

pub const CACHE_LINE_BYTES: usize = 64;

/// Inputs of this size together cannot all be in the second-level cache, so they are prefetched.
/// For those that are in it, prefetching only takes time.
const MIN_PREFETCHED_BYTES: usize = 1 << 20;

/// How far ahead of its use a cache line is prefetched.
const PREFETCH_DISTANCE_BYTES: usize = 1 << 10;

/// A small dense matrix, and the buffers to apply it to.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub inputs: &'a [*const u8],
    pub outputs: &'a [*mut u8],
    /// For each input, a factor for each output. A single row of ones has none.
    pub factors: &'a [u8],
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
        match sweep.outputs.len() {
            1 if sweep.factors.is_empty() => run_rows::<Ones<M>, 1>(*sweep),
            1 => run_rows::<M, 1>(*sweep),
            2 => run_rows::<M, 2>(*sweep),
            3 => run_rows::<M, 3>(*sweep),
            4 => run_rows::<M, 4>(*sweep),
            5 => run_rows::<M, 5>(*sweep),
            MAX_OUTPUTS => run_rows::<M, MAX_OUTPUTS>(*sweep),
            rows => unreachable!("a sweep cannot have {rows} outputs"),
        }
    }
}

/// Multiplication by one, in the registers of `M`.
struct Ones<M>(M);

impl<M: Multiplier> Multiplier for Ones<M> {
    type Vector = M::Vector;
    const FACTOR_BYTES: usize = 0;
    const STEP_VECTORS: [usize; MAX_OUTPUTS] = [4; MAX_OUTPUTS];

    fn expand(_: u8, _: &mut Vec<u8>) {}

    #[inline(always)]
    unsafe fn multiply(vector: M::Vector, _: *const u8) -> M::Vector {
        vector
    }
}

/// Takes the widest steps that the registers allow, then single vectors, then a part of one.
#[inline(always)]
unsafe fn run_rows<M: Multiplier, const ROWS: usize>(sweep: Sweep) {
    let mut at = 0;
    // SAFETY: Every step ends within `sweep.length`. The caller vouches for the rest.
    unsafe {
        if const { M::STEP_VECTORS[ROWS - 1] == 8 } {
            at = whole_steps::<M, ROWS, 8>(sweep, at);
        } else if const { M::STEP_VECTORS[ROWS - 1] == 4 } {
            at = whole_steps::<M, ROWS, 4>(sweep, at);
        } else if const { M::STEP_VECTORS[ROWS - 1] == 2 } {
            at = whole_steps::<M, ROWS, 2>(sweep, at);
        }
        at = whole_steps::<M, ROWS, 1>(sweep, at);
        if at < sweep.length {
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
    // With one output, steps are so short that the processor reads far enough ahead by itself.
    let prefetches = ROWS > 1
        && step_bytes >= CACHE_LINE_BYTES
        && sweep.length * sweep.inputs.len() >= MIN_PREFETCHED_BYTES;
    while at + step_bytes <= sweep.length {
        if prefetches {
            for input in sweep.inputs {
                let ahead = input.wrapping_add(at + PREFETCH_DISTANCE_BYTES);
                for line in 0..step_bytes / CACHE_LINE_BYTES {
                    M::Vector::prefetch(ahead.wrapping_add(line * CACHE_LINE_BYTES));
                }
            }
        }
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
        let mut added = 0;
        if VECTORS > 1 {
            // Processors prefetch by watching each load instruction for a steady stride, so each
            // input gets instructions of its own.
            macro_rules! add_inputs {
                ($($input:literal)+) => {'unrolled: {$(
                    if sweep.inputs.len() < ($input + 1usize).next_multiple_of(M::INPUTS_AT_ONCE) {
                        break 'unrolled;
                    }
                    add_input::<M, ROWS, VECTORS>(&mut sums, sweep, $input, at, part);
                    added += 1;
                )+}};
            }
            add_inputs!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        }
        for input in added..sweep.inputs.len() {
            add_input::<M, ROWS, VECTORS>(&mut sums, sweep, input, at, part);
        }
        for row in 0..ROWS {
            let output = outputs[row].add(at);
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
unsafe fn add_input<M: Multiplier, const ROWS: usize, const VECTORS: usize>(
    sums: &mut [[M::Vector; VECTORS]; ROWS],
    sweep: Sweep,
    input: usize,
    at: usize,
    part: Option<usize>,
) {
    // SAFETY: The caller vouches for the instructions, the input, its range and its factors.
    unsafe {
        let vectors: [_; VECTORS] = load(sweep.inputs.get_unchecked(input).add(at), part);
        for row in 0..ROWS {
            let factor = sweep.factors.as_ptr().add((input * ROWS + row) * M::FACTOR_BYTES);
            for i in 0..VECTORS {
                sums[row][i] = sums[row][i].xor(M::multiply(vectors[i], factor));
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
