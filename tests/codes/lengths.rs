//! Blocks and ranges that strips do not divide.

use doubler::code::Family;
use doubler::coder::Coder;
use doubler::plan::{Plan, Rack, Stripe};
use doubler::planner::{Method, Request, plan};

use crate::catalogue::{self, GENERAL_DRC, code};
use crate::cluster::{Cluster, SUB_STRIP_BYTES, content};

fn plan_for(cluster: &Cluster, lost: usize) -> Plan {
    let target_rack = cluster.code.name().rack_of(lost) as Rack;
    let request = Request { wanted: vec![lost], target_rack, rotation: 3, method: Method::Auto };
    plan(&Stripe::in_ideal_racks(cluster.code, &[lost]), &request).unwrap()
}

pub fn assert_exact(cluster: &Cluster, lost: usize) {
    let mut blocks = cluster.blocks.clone();
    let original = std::mem::replace(&mut blocks[lost], vec![0xEE; 64]);
    let rebuilt = cluster.coder.repair(&plan_for(cluster, lost), &blocks, 0..original.len());
    assert!(rebuilt.unwrap() == [original], "block {lost} of {}", cluster.code.name());
}

#[test]
fn each_single_repair_is_exact_at_awkward_lengths() {
    for code in catalogue::paper().chain(GENERAL_DRC.map(code)) {
        let strip = code.sub_blocks() * SUB_STRIP_BYTES;
        let uneven = Cluster::with_lengths(&code, |block| block * 1009 % (3 * strip));
        let even =
            [0, 1, strip - 1, strip + 1, 4099].map(|all| Cluster::with_lengths(&code, |_| all));
        for cluster in even.iter().chain([&uneven]) {
            (0..code.n()).for_each(|lost| assert_exact(cluster, lost));
        }
    }
}

#[test]
fn parity_is_that_of_data_padded_with_zeros() {
    for code in catalogue::assorted() {
        let strip = code.sub_blocks() * SUB_STRIP_BYTES;
        let longest = 2 * strip + 1;
        let cluster = Cluster::with_lengths(&code, |block| longest - block % 3 * (strip - 1));
        let mut padded = cluster.blocks.clone();
        padded.iter_mut().for_each(|block| block.resize(3 * strip, 0));
        assert_eq!(cluster.coder.encode(&padded[..code.k()]).unwrap(), padded[code.k()..]);

        let expected = if code.name().family == Family::Msr { 3 * strip } else { longest };
        assert_eq!(cluster.blocks[code.k()].len(), expected, "{}", code.name());
    }
}

#[test]
fn any_range_can_be_rebuilt_and_past_the_end_lie_zeros() {
    for code in ["DRC(9,6,3)", "DRC(9,5,3)", "DRC(12,5,4)", "MSR(6,3,3)"].map(code) {
        let cluster = Cluster::with_lengths(&code, |block| 37 + block);
        let plan = plan_for(&cluster, 1);
        let padded = [&cluster.blocks[1][..], &[0; 22]].concat();
        for range in (0..=padded.len()).flat_map(|end| (0..=end).map(move |start| start..end)) {
            let rebuilt = cluster.coder.repair(&plan, &cluster.blocks, range.clone()).unwrap();
            assert_eq!(rebuilt, [&padded[range.clone()]], "{range:?} of {}", code.name());
        }
    }
}

#[test]
fn a_parallel_coder_gives_the_same_bytes() {
    for code in ["DRC(9,6,3)", "DRC(9,5,3)"].map(code) {
        let coder = Coder::new(&code, 4096).unwrap();
        let mut blocks: Vec<_> = (0..code.k()).map(|block| content(block, 1_000_003)).collect();
        let parity = coder.in_parallel().encode(&blocks).unwrap();
        assert!(parity == coder.encode(&blocks).unwrap());
        blocks.extend(parity);
        assert_exact(&Cluster { code: &code, coder: coder.in_parallel(), blocks }, 2);
    }
}

#[test]
fn calls_that_do_not_fit_say_why() {
    let (code, wider) = (code("DRC(6,4,3)"), code("DRC(9,6,3)"));
    let cluster = Cluster::new(&code);
    let (coder, blocks) = (cluster.coder, &cluster.blocks);
    let (plan, foreign) = (plan_for(&cluster, 0), plan_for(&Cluster::new(&wider), 8));
    let run = &plan.runs()[0];
    for (error, expected) in [
        (Coder::new(&code, 0).err(), "from 1 to 536870912 bytes, not 0"),
        (Coder::new(&code, usize::MAX).err(), "from 1 to 536870912 bytes"),
        (coder.encode(&blocks[..3]).err(), "needs 4 blocks here, not 3"),
        (coder.repair(&plan, &blocks[..5], 0..1).err(), "needs 6 blocks here, not 5"),
        (coder.repair(&foreign, blocks, 0..1).err(), "not one of DRC(6,4,3)"),
        (coder.node_encode(run, &blocks[1], &(0..1)).err(), "reads one block"),
        (coder.relayer_encode(run, 1, &blocks[1], &blocks[..1], &(0..1)).err(), "not whole strips"),
        (coder.decode(run, &blocks[..1], &(0..1)).err(), "not whole strips"),
    ] {
        let message = error.expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
}
