//! What a DataNode computes: check the inputs' CRC32C, multiply, and sum the outputs. ISA-L takes
//! a pass for each of the three.

use std::cell::RefCell;
use std::ops::Range;

use doubler::checksum;
use doubler::kernel::Kernel;
use doubler::operation::Operation;

use crate::cases::{CASES, Case};
use crate::isal::{Isal, IsalCrc, IsalTransform};
use crate::report;
use crate::stripes::{Rival, Stripes, Workload, memory};

const CHUNK_BYTES: usize = 512;
const MAX_BUFFERS: usize = 10;

/// ISA-L's passes take turns on this much of each buffer: all of it, or what stays in a cache.
const BLOCKS_BYTES: [usize; 5] = [usize::MAX, 128 << 10, 32 << 10, 8 << 10, 2 << 10];

/// Prints a table and its geometric mean for each of ISA-L's CRCs. Ours is the process's kernel.
pub fn compare(isal: &Isal) {
    let mut memory = memory();
    for crc in isal.crcs() {
        let title = format!("{} beside {} and ec_encode_data", Kernel::chosen().name(), crc.name);
        report::heading(&title, "Unchecked");
        let mut logarithms = Vec::new();
        for case in CASES {
            for workload in Workload::ALL {
                logarithms.push(measure(isal, crc, case, workload, &mut memory).ln());
            }
        }
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        println!("\nGeometric mean of the ratios: {:.2}", mean.exp());
    }
}

/// Prints a row, and returns its ratio.
fn measure(isal: &Isal, crc: IsalCrc, case: Case, workload: Workload, memory: &mut [u8]) -> f64 {
    let (height, width, length) = (case.outputs(), case.data, workload.buffer_bytes);
    let operation = Operation::new(&case.matrix(), vec![1; width], vec![1; height]).unwrap();
    let passes = Passes { crc, transform: isal.automatic().prepare(&case.matrix()) };
    let mut stripes = Stripes::new(memory, workload, width, height);

    let sums_bytes = length / CHUNK_BYTES * 4;
    let stored = StoredSums::of(&mut stripes, crc);
    let made = RefCell::new(vec![vec![0; sums_bytes]; height]);
    let ours: Rival = &|inputs, outputs| {
        let mut sums = [None; MAX_BUFFERS];
        sums.iter_mut().zip(stored.of_stripe(inputs)).for_each(|(to, from)| *to = Some(&from[..]));
        let mismatch =
            operation.apply_checked(inputs, &sums[..width], CHUNK_BYTES, outputs, length);
        assert_eq!(mismatch, Ok(None));
        for (output, sums) in outputs.iter().zip(&mut *made.borrow_mut()) {
            checksum::compute(output, CHUNK_BYTES, sums).unwrap();
        }
    };
    let blocked = BLOCKS_BYTES.map(|block_bytes| {
        let (passes, stored, made) = (&passes, &stored, &made);
        move |inputs: &[&[u8]], outputs: &mut [&mut [u8]]| {
            let (stored, made) = (stored.of_stripe(inputs), &mut made.borrow_mut());
            let mut start = 0;
            while start < length {
                let end = start.saturating_add(block_bytes).min(length);
                passes.run(inputs, stored, outputs, made, start..end);
                start = end;
            }
        }
    });
    let blocked = blocked.each_ref().map(|rival| rival as Rival);
    for theirs in blocked {
        let [our_sums, their_sums] = [ours, theirs].map(|rival| {
            made.replace(vec![vec![0; sums_bytes]; height]);
            stripes.visit_first(rival);
            made.borrow().clone()
        });
        assert!(
            stripes.agree([ours, theirs]) && our_sums == their_sums,
            "the sides differ on {case}"
        );
    }

    let speeds = stripes.race(blocked).map(|timings| timings.gigabytes_per_second(length));
    let fastest = (0..speeds.len()).max_by(|&a, &b| speeds[a].total_cmp(&speeds[b])).unwrap();
    let unchecked: Rival = &|inputs, outputs| operation.apply(inputs, outputs, length).unwrap();
    let timings = stripes.race([ours, blocked[fastest], unchecked]);
    let ratio = timings[0].speedup_over(&timings[1]).median;
    report::row(case, workload, timings);
    ratio
}

/// The checksums of each stripe's inputs, in order of the stripe's address.
struct StoredSums(Vec<(usize, Vec<Vec<u8>>)>);

impl StoredSums {
    fn of(stripes: &mut Stripes, crc: IsalCrc) -> Self {
        let sums = |input: &&[u8]| input.chunks(CHUNK_BYTES).flat_map(|c| crc.sum(c)).collect();
        let all = RefCell::new(Vec::new());
        stripes.visit_all(&|inputs, _| {
            all.borrow_mut().push((inputs[0].as_ptr().addr(), inputs.iter().map(sums).collect()));
        });
        Self(all.into_inner())
    }

    fn of_stripe(&self, inputs: &[&[u8]]) -> &[Vec<u8>] {
        &self.0[self.0.partition_point(|stripe| stripe.0 < inputs[0].as_ptr().addr())].1
    }
}

struct Passes {
    crc: IsalCrc,
    transform: IsalTransform,
}

impl Passes {
    /// Runs all three on `range` of each buffer.
    fn run(
        &self,
        inputs: &[&[u8]],
        stored: &[Vec<u8>],
        outputs: &mut [&mut [u8]],
        made: &mut [Vec<u8>],
        range: Range<usize>,
    ) {
        let first = range.start / CHUNK_BYTES;
        for (input, sums) in inputs.iter().zip(stored) {
            let chunks = input[range.clone()].chunks_exact(CHUNK_BYTES);
            for (chunk, sum) in chunks.zip(&sums.as_chunks().0[first..]) {
                assert!(self.crc.sum(chunk) == *sum);
            }
        }
        self.transform.apply_to(inputs, outputs, range.clone());
        for (output, sums) in outputs.iter().zip(made) {
            let chunks = output[range.clone()].chunks_exact(CHUNK_BYTES);
            for (chunk, sum) in chunks.zip(&mut sums.as_chunks_mut().0[first..]) {
                *sum = self.crc.sum(chunk);
            }
        }
    }
}
