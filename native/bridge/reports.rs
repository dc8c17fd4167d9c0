//! The questions and answers of `analysis`, as they cross JNI.

use super::encoding::Writer;
use super::guard::Failure;
use crate::analysis::{Choice, Mttdl, Needs, Rates};
use crate::code::Name;

pub fn rates(numbers: Vec<f64>) -> Result<Rates, Failure> {
    let [mttf_years, outage_rate, gbps, node_bytes] = exactly(numbers)?;
    Ok(Rates { mttf_years, outage_rate, gbps, node_bytes })
}

pub fn needs(numbers: Vec<usize>, max_storage: f64) -> Result<Needs, Failure> {
    let [racks, nodes, failures, rack_failures, max_blocks] = exactly(numbers)?;
    Ok(Needs { racks, nodes, failures, rack_failures, max_blocks, max_storage })
}

fn exactly<T, const N: usize>(numbers: Vec<T>) -> Result<[T; N], Failure> {
    numbers.try_into().map_err(|_| Failure::Argument(format!("expected {N} numbers")))
}

pub fn mttdl(name: Name, mttdl: &Mttdl) -> Vec<u8> {
    let mut out = Writer::default();
    out.text(&name.to_string());
    out.0.push(mttdl.source as u8);
    out.reals(&[mttdl.cross_rack, mttdl.years.log10()]);
    out.0
}

pub fn choices(choices: &[Choice]) -> Vec<u8> {
    let mut out = Writer::default();
    out.number(choices.len());
    for choice in choices {
        let Choice { name, cost, .. } = choice;
        let parity = name.n - name.k;
        out.text(&name.to_string());
        out.list(&[name.k, parity, choice.spread().rack_failures(parity)]);
        out.list(&Vec::from_iter(choice.spread().shares()));
        out.0.push(choice.layout as u8);
        out.0.extend(
            [choice.is_built_in, choice.has_spare_nodes, choice.is_recommended].map(u8::from),
        );
        out.reals(&[
            choice.storage,
            cost.cross_rack,
            cost.in_rack,
            cost.disk,
            choice.years.log10(),
        ]);
    }
    out.0
}
