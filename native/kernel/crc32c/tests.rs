use proptest::prelude::*;

use super::*;
use crate::field::Matrix;
use crate::kernel::Kernel;
use crate::testing::{bytes, checksums, matrices, rng, seeded, zeros_before_a_fault};

const GUARD_BYTES: usize = 64;

/// Each back end with each summer that it might get, and not only with this processor's best.
fn kernels() -> Vec<Kernel> {
    let mut kernels = Kernel::supported();
    for kernel in kernels.clone() {
        let summers = kernel.back_end.summers.iter().filter(|summer| (summer.is_supported)());
        kernels.extend(summers.skip(1).map(|summer| Kernel { summer, ..kernel }));
    }
    kernels
}

fn check_sums(data: &[u8], chunk_bytes: usize) {
    let expected = checksums(data, chunk_bytes);
    let guard = [0xA5; GUARD_BYTES + 1];
    for kernel in kernels() {
        let mut memory = vec![0xA5; expected.len() + 2 * guard.len()];
        let sums = &mut memory[guard.len()..][..expected.len()];
        assert_eq!(kernel.sum(data, chunk_bytes, Sums::Overwrite(sums)), Ok(()));
        let case = format!("{kernel:?} on {} bytes in chunks of {chunk_bytes}", data.len());
        assert!(memory == [&guard[..], &expected, &guard].concat(), "{case}");
        assert_eq!(kernel.sum(data, chunk_bytes, Sums::Compare(&expected)), Ok(()), "{case}");
    }
}

#[test]
fn the_standard_check_value_comes_out() {
    assert_eq!(checksums(b"123456789", 9), [0xE3, 0x06, 0x92, 0x83]);
    for chunk_bytes in [9, 512, usize::MAX] {
        check_sums(b"123456789", chunk_bytes);
    }
}

#[cfg(target_arch = "aarch64")]
#[test]
fn the_instruction_is_used_where_there_is_one() {
    let uses_tables = std::ptr::eq(kernels()[0].summer, &crate::kernel::scalar::TABLES);
    assert_eq!(uses_tables, !std::arch::is_aarch64_feature_detected!("crc"));
}

#[test]
fn every_small_chunk_size_and_every_alignment_works() {
    let data = bytes(&mut rng(), 10 * USUAL_CHUNK_BYTES);
    for i in 0..64 {
        check_sums(&data[i..][..10 * i], i + 1);
        check_sums(&data[i..][..9 * USUAL_CHUNK_BYTES + i], USUAL_CHUNK_BYTES);
    }
}

#[test]
fn data_may_end_where_memory_does() {
    let zeros = zeros_before_a_fault();
    for (chunk_bytes, length) in [(512, 2048), (512, 2049), (512, 4095), (13, 52), (13, 0)] {
        check_sums(&zeros[zeros.len() - length..], chunk_bytes);
    }
}

#[test]
fn a_flipped_bit_in_any_byte_gives_its_chunk() {
    for chunk_bytes in [11, USUAL_CHUNK_BYTES] {
        let mut data = bytes(&mut rng(), (LANES + 1) * chunk_bytes + 9);
        let mut sums = checksums(&data, chunk_bytes);
        for kernel in kernels() {
            let compare = |data: &_, sums: &_| kernel.sum(data, chunk_bytes, Sums::Compare(sums));
            for at in 0..data.len() {
                data[at] ^= 1 << (at % 8);
                assert_eq!(compare(&data, &sums), Err(at / chunk_bytes), "{kernel:?}");
                data[at] ^= 1 << (at % 8);
            }
            // These flips add up, so each must be found ahead of the later ones.
            for at in (0..sums.len()).rev() {
                sums[at] ^= 1 << (at % 8);
                assert_eq!(compare(&data, &sums), Err(at / SUM_BYTES), "{kernel:?}");
            }
            sums = checksums(&data, chunk_bytes);
        }
    }
}

/// Compares a checked product with a plain one, and then spoils the data and the sums of each
/// input: at the start, at the end, and at `place`.
fn check_product(matrix: &Matrix, chunk_bytes: usize, length: usize, place: usize) {
    let mut rng = rng();
    let start = GUARD_BYTES + place % 64;
    let mut guarded = || bytes(&mut rng, start + length + GUARD_BYTES);
    let mut input = |_| {
        let data = guarded()[..start + length].to_vec();
        [checksums(&data[start..], chunk_bytes), data]
    };
    let mut inputs: Vec<_> = (0..matrix.width()).map(&mut input).collect();
    let junk: Vec<_> = (0..matrix.height()).map(|_| guarded()).collect();

    for kernel in kernels() {
        let transform = kernel.prepare(matrix);
        let apply = |inputs: &[[Vec<u8>; 2]], checks: bool| {
            let (sums, data): (Vec<_>, Vec<_>) =
                inputs.iter().map(|[sums, data]| (Some(&sums[..]), &data[start..])).unzip();
            let mut memory = junk.clone();
            let mut rows: Vec<_> = memory.iter_mut().map(|m| &mut m[start..][..length]).collect();
            if checks {
                transform.apply_checked(&data, &sums, chunk_bytes, &mut rows)?;
            } else {
                transform.apply(&data, &mut rows);
            }
            Ok(memory)
        };
        assert!(apply(&inputs, true) == apply(&inputs, false), "{kernel:?}");
        for column in 0..inputs.len() {
            for (part, first) in [(0, 0), (1, start)] {
                let count = inputs[column][part].len() - first;
                for at in [0, place % count, count - 1] {
                    inputs[column][part][first + at] ^= 1 << (place % 8);
                    assert_eq!(apply(&inputs, true).err(), Some(column), "{kernel:?} at {at}");
                    inputs[column][part][first + at] ^= 1 << (place % 8);
                }
            }
        }
    }
}

#[test]
fn copies_zero_rows_and_unused_columns_are_checked() {
    let unused = Matrix::from_fn(2, 3, |i, j| u8::from((i, j) == (0, 1)) * 9);
    for matrix in
        [Matrix::identity(1), Matrix::identity(3), unused, Matrix::from_fn(0, 2, |_, _| 0)]
    {
        check_product(&matrix, USUAL_CHUNK_BYTES, 41 * USUAL_CHUNK_BYTES, 10_007);
    }
}

#[test]
fn a_matrix_of_many_passes_is_checked() {
    check_product(
        &Matrix::from_fn(7, 17, |i, j| (i * 17 + j) as u8),
        USUAL_CHUNK_BYTES,
        5000,
        4500,
    );
}

fn chunk_sizes() -> impl Strategy<Value = usize> {
    prop_oneof![2 => Just(USUAL_CHUNK_BYTES), 1 => 1..40usize, 1 => 1..5000usize]
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_sums_follow_the_definition(
        chunk_bytes in chunk_sizes(),
        length in 0..30_000usize,
        offset in 0..64usize,
    ) {
        check_sums(&bytes(&mut rng(), offset + length)[offset..], chunk_bytes);
    }

    #[test]
    fn any_product_is_checked(
        matrix in (1..4usize, 1..7usize).prop_flat_map(|(rows, width)| matrices(rows, width)),
        chunk_bytes in chunk_sizes(),
        length in 1..20_000usize,
        place: usize,
    ) {
        check_product(&matrix, chunk_bytes, length, place);
    }
}
