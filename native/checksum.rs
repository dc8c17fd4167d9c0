//! CRC32C in HDFS's layout: four big-endian bytes for each chunk. The last chunk may be short.

use crate::kernel::{Kernel, SUM_BYTES, Sums};
use crate::operation::ShapeError;

/// Overwrites `sums` with the checksum of each chunk of `data`.
pub fn compute(data: &[u8], chunk_bytes: usize, sums: &mut [u8]) -> Result<(), ShapeError> {
    require_fit(data.len(), chunk_bytes, sums.len())?;
    Kernel::chosen().sum(data, chunk_bytes, Sums::Overwrite(sums)).expect("nothing is compared");
    Ok(())
}

/// The offset in `data` of the first chunk that does not match its checksum.
pub fn first_mismatch(
    data: &[u8],
    chunk_bytes: usize,
    sums: &[u8],
) -> Result<Option<usize>, ShapeError> {
    require_fit(data.len(), chunk_bytes, sums.len())?;
    let outcome = Kernel::chosen().sum(data, chunk_bytes, Sums::Compare(sums));
    Ok(outcome.err().map(|chunk| chunk * chunk_bytes))
}

/// The length of the checksums of `data_bytes` bytes.
pub fn sums_bytes(data_bytes: usize, chunk_bytes: usize) -> Result<usize, ShapeError> {
    match chunk_bytes {
        0 => Err(ShapeError("a chunk must have at least 1 byte".into())),
        _ => Ok(data_bytes.div_ceil(chunk_bytes).saturating_mul(SUM_BYTES)),
    }
}

pub(crate) fn require_fit(
    data_bytes: usize,
    chunk_bytes: usize,
    found: usize,
) -> Result<(), ShapeError> {
    let expected = sums_bytes(data_bytes, chunk_bytes)?;
    if found == expected {
        return Ok(());
    }
    Err(ShapeError(format!(
        "got {found} bytes of checksums, but {data_bytes} bytes in chunks of {chunk_bytes} need \
         {expected}"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mismatch_is_an_offset_in_the_data() {
        let mut sums = [0; 12];
        compute(b"abcdefgh", 3, &mut sums).unwrap();
        assert_eq!(first_mismatch(b"abcdefgh", 3, &sums), Ok(None));
        assert_eq!(first_mismatch(b"abcdeFGh", 3, &sums), Ok(Some(3)));
    }

    #[test]
    fn sums_that_do_not_fit_are_refused() {
        for (chunk_bytes, length) in [(3, 8), (3, 16), (0, 0)] {
            assert!(compute(b"abcdefgh", chunk_bytes, &mut vec![0; length]).is_err());
            assert!(first_mismatch(b"abcdefgh", chunk_bytes, &vec![0; length]).is_err());
        }
    }
}
