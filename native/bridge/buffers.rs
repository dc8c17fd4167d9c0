//! Lends Java's direct buffers to an operation, without a copy.

use std::slice;

use jni::JNIEnv;
use jni::objects::{JByteBuffer, JObjectArray};
use jni::sys::jint;

use super::guard::Failure;
use super::size;
use crate::operation::Operation;

/// Memory inside one direct buffer.
#[derive(Clone, Copy)]
struct Region {
    start: *mut u8,
    length: usize,
}

impl Region {
    fn overlaps(self, other: Self) -> bool {
        let (a, b) = (self.start.addr(), other.start.addr());
        a < b + other.length && b < a + self.length
    }
}

/// How much one call codes, and whether it may start rayon's pool to do so.
pub struct Work {
    pub sub_strip_bytes: usize,
    pub strips: usize,
    pub is_parallel: bool,
}

/// `buffers` holds the inputs and then the outputs, each starting at its entry of `positions`.
/// The caller keeps the array to itself, so the buffers live until this returns.
pub fn apply(
    env: &mut JNIEnv,
    operation: &Operation,
    buffers: &JObjectArray,
    positions: &[jint],
    work: Work,
) -> Result<(), Failure> {
    let Work { sub_strip_bytes, strips, is_parallel } = work;
    let widths = operation.input_widths().iter().chain(operation.output_widths());
    let mut regions = Vec::with_capacity(positions.len());
    for ((index, width), &position) in (0..).zip(widths).zip(positions) {
        let length = width.saturating_mul(sub_strip_bytes).saturating_mul(strips);
        let buffer = JByteBuffer::from(env.get_object_array_element(buffers, index)?);
        regions.push(region(env, &buffer, size(position)?, length)?);
        env.delete_local_ref(buffer)?;
    }

    let first_output = operation.input_widths().len().min(regions.len());
    for (index, output) in regions.iter().enumerate().skip(first_output) {
        if regions[..index].iter().any(|earlier| earlier.overlaps(*output)) {
            let output = index - first_output;
            return Err(Failure::Argument(format!("output {output} overlaps another buffer")));
        }
    }

    let (inputs, outputs) = regions.split_at(first_output);
    // SAFETY: each region lies inside a live buffer, and no output overlaps it.
    let lend = |region: &Region| unsafe { slice::from_raw_parts(region.start, region.length) };
    // SAFETY: each region lies inside a live, writable buffer, and overlaps no other.
    let lend_mut = |r: &Region| unsafe { slice::from_raw_parts_mut(r.start, r.length) };
    let inputs: Vec<&[u8]> = inputs.iter().map(lend).collect();
    let mut outputs: Vec<&mut [u8]> = outputs.iter().map(lend_mut).collect();
    let apply = if is_parallel { Operation::apply_in_parallel } else { Operation::apply };
    Ok(apply(operation, &inputs, &mut outputs, sub_strip_bytes)?)
}

fn region(
    env: &JNIEnv,
    buffer: &JByteBuffer,
    position: usize,
    length: usize,
) -> Result<Region, Failure> {
    let not_direct = |_| Failure::Argument("a buffer is not direct".into());
    let address = env.get_direct_buffer_address(buffer).map_err(not_direct)?;
    let capacity = env.get_direct_buffer_capacity(buffer).map_err(not_direct)?;
    if position.saturating_add(length) > capacity {
        return Err(Failure::Argument(format!(
            "{length} bytes at position {position} do not fit a buffer of {capacity}"
        )));
    }
    Ok(Region { start: address.wrapping_add(position), length })
}
