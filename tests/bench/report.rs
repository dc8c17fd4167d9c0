//! A table of results: DoubleR, ISA-L, their ratio, and a third figure for scale.

use crate::cases::Case;
use crate::stripes::Workload;
use crate::timing::Timings;

pub fn heading(title: &str, for_scale: &str) {
    println!("\n{title}, in GB/s of input\n");
    println!("{:34} DoubleR   ISA-L  ratio (quartiles){for_scale:>14}", "");
}

pub fn row(case: Case, workload: Workload, timings: [Timings; 3]) {
    let ratio = timings[0].speedup_over(&timings[1]);
    let bytes = case.data * workload.buffer_bytes;
    let [ours, theirs, for_scale] = timings.map(|timings| timings.gigabytes_per_second(bytes));
    println!("{case:16}{:18}{ours:8.1}{theirs:8.1}  {ratio:17}{for_scale:14.2}", workload.name);
}
