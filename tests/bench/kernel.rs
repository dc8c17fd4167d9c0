//! Each kernel beside ISA-L's routine for the same instruction set.

use doubler::field::Matrix;
use doubler::kernel::Kernel;

use crate::cases::{CASES, Case};
use crate::isal::{Isal, Routine};
use crate::report;
use crate::stripes::{Rival, Stripes, Workload, memory};

/// Prints a table for each of `kernels`.
pub fn compare(isal: &Isal, kernels: &[Kernel]) {
    let mut memory = memory();
    for &kernel in kernels {
        let is_fastest = kernel == Kernel::supported()[0];
        let peer = if is_fastest { isal.automatic() } else { isal.counterpart(kernel) };
        report::heading(&format!("{} beside {}", kernel.name(), peer.name), "XOR only");
        for case in CASES {
            measure(kernel, peer, case, &mut memory);
        }
    }
}

fn measure(kernel: Kernel, peer: Routine, case: Case, memory: &mut [u8]) {
    let (height, width) = (case.outputs(), case.data);
    let (ours, theirs) = (kernel.prepare(&case.matrix()), peer.prepare(&case.matrix()));
    // It reads and writes the same bytes with no multiplication, so it shows what memory allows.
    let sums = kernel.prepare(&Matrix::from_fn(height, width, |i, j| u8::from(j % height == i)));
    let ours: Rival = &|inputs, outputs| ours.apply(inputs, outputs);
    let theirs: Rival = &|inputs, outputs| theirs.apply(inputs, outputs);
    let sums: Rival = &|inputs, outputs| sums.apply(inputs, outputs);

    for workload in Workload::ALL {
        let mut stripes = Stripes::new(memory, workload, width, height);
        assert!(stripes.agree([ours, theirs]), "{kernel:?} and {} differ on {case}", peer.name);
        report::row(case, workload, stripes.race([ours, theirs, sums]));
    }
}
