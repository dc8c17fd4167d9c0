//! Lends Java's direct buffers to Rust, without a copy.

use std::slice;

use jni::JNIEnv;
use jni::objects::{JByteBuffer, JIntArray, JObjectArray};
use jni::sys::jint;
use smallvec::smallvec;

use super::guard::Failure;
use super::size;
use crate::checksum::sums_bytes;
use crate::operation::{Few, Operation};

/// Memory inside one direct buffer.
#[derive(Clone, Copy)]
pub struct Region {
    start: *mut u8,
    length: usize,
}

impl Region {
    pub fn new(
        env: &JNIEnv,
        buffer: &JByteBuffer,
        position: jint,
        length: usize,
    ) -> Result<Self, Failure> {
        let position = size(position)?;
        let not_direct = |_| Failure::Argument("a buffer is not direct".into());
        let address = env.get_direct_buffer_address(buffer).map_err(not_direct)?;
        let capacity = env.get_direct_buffer_capacity(buffer).map_err(not_direct)?;
        if position.saturating_add(length) > capacity {
            return Err(Failure::Argument(format!(
                "{length} bytes at position {position} do not fit a buffer of {capacity}"
            )));
        }
        Ok(Self { start: address.wrapping_add(position), length })
    }

    pub fn overlaps(self, other: Self) -> bool {
        let (a, b) = (self.start.addr(), other.start.addr());
        a < b + other.length && b < a + self.length
    }

    /// The buffer must outlive the slice, and no region that is lent for writing may overlap it.
    pub unsafe fn lend<'a>(self) -> &'a [u8] {
        // SAFETY: The region lies inside a buffer, and the caller vouches for the rest.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }

    /// The buffer must be writable and outlive the slice, and no other lent region may overlap it.
    pub unsafe fn lend_mut<'a>(self) -> &'a mut [u8] {
        // SAFETY: The region lies inside a buffer, and the caller vouches for the rest.
        unsafe { slice::from_raw_parts_mut(self.start, self.length) }
    }
}

/// The buffers of one call of an operation.
pub struct Lent<'a> {
    pub inputs: Few<&'a [u8]>,
    pub outputs: Few<&'a mut [u8]>,
    pub sums: Few<Option<&'a [u8]>>,
}

impl<'a> Lent<'a> {
    /// `buffers` holds the inputs, the outputs and, given `chunk_bytes`, each input's sums or null.
    /// Each starts at its entry of `positions`. Java keeps the array from other threads, so the
    /// buffers live as long as it does.
    pub fn new(
        env: &mut JNIEnv,
        operation: &Operation,
        buffers: &'a JObjectArray,
        positions: &JIntArray,
        bytes_per_width: usize,
        chunk_bytes: Option<usize>,
    ) -> Result<Self, Failure> {
        let mut starts: Few<jint> = smallvec![0; size(env.get_array_length(positions)?)?];
        env.get_int_array_region(positions, 0, &mut starts)?;
        let mut entries = (0..).zip(starts);
        let mut next = |length: &dyn Fn() -> Result<usize, Failure>| {
            let (index, position) = entries.next().ok_or_else(missing)?;
            let buffer = JByteBuffer::from(env.get_object_array_element(buffers, index)?);
            if buffer.is_null() {
                return Ok::<_, Failure>(None);
            }
            let region = Region::new(env, &buffer, position, length()?)?;
            env.delete_local_ref(buffer)?;
            Ok(Some(region))
        };

        let (mut data, mut sums) = (Few::new(), Few::new());
        for width in operation.input_widths().iter().chain(operation.output_widths()) {
            data.push(next(&|| Ok(width.saturating_mul(bytes_per_width)))?.ok_or_else(missing)?);
        }
        let (inputs, outputs) = data.split_at(operation.input_widths().len());
        if let Some(chunk_bytes) = chunk_bytes {
            for input in inputs {
                sums.push(next(&|| Ok(sums_bytes(input.length, chunk_bytes)?))?);
            }
        }
        for (index, output) in outputs.iter().enumerate() {
            let mut others = inputs.iter().chain(&outputs[..index]).chain(sums.iter().flatten());
            if others.any(|other| other.overlaps(*output)) {
                return Err(Failure::Argument(format!("output {index} overlaps another buffer")));
            }
        }
        // SAFETY: The array keeps the buffers alive, Java has found the outputs writable, and no
        // output overlaps another region.
        unsafe {
            Ok(Self {
                inputs: inputs.iter().map(|region| region.lend()).collect(),
                outputs: outputs.iter().map(|region| region.lend_mut()).collect(),
                sums: sums.iter().map(|sums| sums.map(|region| region.lend())).collect(),
            })
        }
    }
}

fn missing() -> Failure {
    Failure::Argument("a buffer is missing".into())
}
