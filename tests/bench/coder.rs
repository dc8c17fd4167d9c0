//! DoubleR through JNI and Hadoop's coder interface, beside bare ISA-L and Hadoop's Java coder.

use std::error::Error;

use doubler::kernel::Kernel;

use crate::cases::CASES;
use crate::hadoop::Hadoop;
use crate::isal::Isal;
use crate::report;
use crate::stripes::{Rival, Stripes, Workload, memory};

/// Enough calls for the JVM to compile the code on the way.
const WARMING_CALLS: usize = 30_000;

pub fn compare(isal: &Isal) -> Result<(), Box<dyn Error>> {
    let hadoop = Hadoop::start()?;
    let mut coders = Vec::new();
    for case in CASES {
        coders.push((case, hadoop.coder("rs_doubler", case)?, hadoop.coder("rs_java", case)?));
    }
    let mut memory = memory();
    let title = format!("rs_doubler on {} beside bare ec_encode_data", Kernel::chosen().name());
    report::heading(&title, "rs_java");
    for (case, ours, java) in coders {
        let theirs = isal.automatic().prepare(&case.matrix());
        let ours: Rival = &|inputs, outputs| ours.apply(inputs, outputs);
        let theirs: Rival = &|inputs, outputs| theirs.apply(inputs, outputs);
        let java: Rival = &|inputs, outputs| java.apply(inputs, outputs);

        let mut short = Stripes::new(&mut memory, Workload::SUB_STRIPS, case.data, case.outputs());
        for rival in [ours, java] {
            (0..WARMING_CALLS).for_each(|_| short.visit(rival));
        }
        for workload in [Workload::CELLS, Workload::STREAMED_CELLS] {
            let mut stripes = Stripes::new(&mut memory, workload, case.data, case.outputs());
            assert!(stripes.agree([ours, theirs]), "rs_doubler and ISA-L differ on {case}");
            assert!(stripes.agree([java, theirs]), "rs_java and ISA-L differ on {case}");
            // The first visit to a stripe wraps it in Java's buffers, which must not be timed.
            stripes.visit_all(ours);
            // The Java coder is so slow that it would leave the others few rounds.
            let [ours, theirs] = stripes.race([ours, theirs]);
            let [java] = stripes.race([java]);
            report::row(case, workload, [ours, theirs, java]);
        }
    }
    Ok(())
}
