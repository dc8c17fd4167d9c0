//! CRC32C in HDFS's layout: four big-endian bytes for each chunk. The last chunk may be short.

use crate::kernel::crc32c;
use crate::operation::ShapeError;

/// Overwrites `sums` with the checksum of each chunk of `data`.
pub fn compute(data: &[u8], chunk_bytes: usize, sums: &mut [u8]) -> Result<(), ShapeError> {
    require_fit(data.len(), chunk_bytes, sums.len())?;
    for (chunk, sum) in data.chunks(chunk_bytes).zip(sums.chunks_mut(4)) {
        sum.copy_from_slice(&crc32c::sum(chunk));
    }
    Ok(())
}

/// The offset in `data` of the first chunk that does not match its checksum.
pub fn first_mismatch(
    data: &[u8],
    chunk_bytes: usize,
    sums: &[u8],
) -> Result<Option<usize>, ShapeError> {
    require_fit(data.len(), chunk_bytes, sums.len())?;
    let mut pairs = data.chunks(chunk_bytes).zip(sums.chunks(4));
    Ok(pairs.position(|(chunk, sum)| crc32c::sum(chunk) != sum).map(|index| index * chunk_bytes))
}

/// The length of the checksums of `data_bytes` bytes.
pub fn sums_bytes(data_bytes: usize, chunk_bytes: usize) -> Result<usize, ShapeError> {
    match chunk_bytes {
        0 => Err(ShapeError("a chunk must have at least 1 byte".into())),
        _ => Ok(data_bytes.div_ceil(chunk_bytes).saturating_mul(4)),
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
