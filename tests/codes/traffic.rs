//! The bytes that one repair moves, against the formulas.

use std::collections::BTreeSet;

use doubler::code::{Code, Family, Name};
use doubler::planner::Method;

use crate::catalogue::{self, GENERAL_DRC, PAPER_DRC, code};
use crate::cluster::{Cluster, Traffic};

/// The least that any code can send across racks.
pub fn bound(Name { n, k, r, .. }: Name) -> f64 {
    (r - 1) as f64 / (r - k * r / n) as f64
}

/// The repair of each block in turn, with other relayers each time.
pub fn each_repair(code: &Code, method: Method) -> impl Iterator<Item = Traffic> {
    let cluster = Cluster::new(code);
    (0..code.n()).map(move |lost| cluster.repair_one(lost, method, lost as u64))
}

#[test]
fn every_drc_of_up_to_24_blocks_meets_the_bound_for_every_block() {
    for code in catalogue::up_to(24, Family::Drc) {
        for traffic in each_repair(&code, Method::Auto) {
            assert_eq!(traffic.cross_rack(), bound(code.name()), "{}", code.name());
        }
    }
}

/// Names that differ only in `k` and have the same `K` are repaired by the same equations. The
/// least `k` of them is the first to fail if a repair uses too many blocks, and the greatest if
/// it uses too many checks.
#[test]
fn wider_drcs_meet_the_bound_at_both_ends_of_each_range_of_k() {
    let at_an_end = |name: &Name| (name.k + 1) % name.rack_size() <= 1;
    let is_scalar = |name: &Name| name.design().unwrap().sub_blocks == 1;
    for name in Name::all(Family::Drc).filter(|name| name.n > 24 && at_an_end(name)) {
        if !is_scalar(&name) || name.n <= 64 || name.n >= 254 {
            let code = Code::new(name).unwrap();
            let traffic = Cluster::new(&code).repair_one(name.k * 7 % name.n, Method::Auto, 0);
            assert_eq!(traffic.cross_rack(), bound(name), "{name}");
        }
    }
}

#[test]
fn every_msr_code_takes_an_equal_share_from_each_survivor_and_has_no_relayer() {
    for code in catalogue::up_to(20, Family::Msr).chain([code("MSR(32,16,8)")]) {
        let name @ Name { n, k, r, .. } = code.name();
        for traffic in each_repair(&code, Method::Auto) {
            assert_eq!(traffic.cross_rack(), (n - n / r) as f64 / (n - k) as f64, "{name}");
            assert_eq!(traffic.in_rack(), (n / r - 1) as f64 / (n - k) as f64, "{name}");
            assert!(traffic.relayers.is_empty(), "{name}");
        }
    }
}

#[test]
fn direct_repair_reads_k_whole_blocks_and_the_local_ones_first() {
    for code in catalogue::paper().chain(GENERAL_DRC.map(code)) {
        let name @ Name { n, k, r, .. } = code.name();
        for traffic in each_repair(&code, Method::Direct) {
            assert_eq!(traffic.cross_rack(), (k - (n / r - 1)) as f64, "{name}");
            assert_eq!(Vec::from_iter(traffic.disk_of.into_values()), vec![traffic.block_bytes; k]);
            assert!(traffic.relayers.is_empty(), "{name}");
        }
    }
}

#[test]
fn partial_sums_take_one_block_from_each_rack_used() {
    for code in catalogue::paper().chain(GENERAL_DRC.map(code)) {
        let name @ Name { n, k, r, .. } = code.name();
        for traffic in each_repair(&code, Method::Sums) {
            assert_eq!(
                (traffic.cross_rack(), traffic.disk()),
                ((k * r / n) as f64, k as f64),
                "{name}"
            );
        }
    }
}

#[test]
fn rs_gathers_whole_blocks_at_the_relayer_and_a_drc_passes_them_along() {
    let most_received = |name| {
        let traffic = Cluster::new(&code(name)).repair_one(0, Method::Auto, 0);
        let at_relayers = traffic.relayers.iter().map(|&node| traffic.in_rack_to[&Some(node)]);
        (traffic.relayers.len(), traffic.blocks(at_relayers.max().unwrap()))
    };
    assert_eq!(most_received("RS(12,8,3)"), (1, 3.0));
    assert_eq!(most_received("DRC(12,8,3)"), (3, 1.0));
}

#[test]
fn alignment_trades_disk_reads_for_traffic_inside_racks() {
    let code = code("DRC(9,6,3)");
    for traffic in each_repair(&code, Method::Auto) {
        assert_eq!(traffic.disk(), 8.0);
        let received = |&node: &usize| traffic.blocks(traffic.in_rack_to[&Some(node)]);
        assert_eq!(Vec::from_iter(traffic.relayers.iter().map(received)), [2.0 / 3.0; 2]);
    }
}

#[test]
fn family_2_reads_half_blocks_in_remote_racks() {
    for z in 2..=6 {
        let code = code(&format!("DRC({},{},3)", 3 * z, 2 * z - 1));
        for (lost, traffic) in each_repair(&code, Method::Auto).enumerate() {
            for block in (0..3 * z).filter(|&block| block != lost) {
                let expected = if block / z == lost / z { 1.0 } else { 0.5 };
                assert_eq!(traffic.blocks(traffic.disk_of[&block]), expected, "z = {z}");
            }
        }
    }
}

#[test]
fn rotation_reaches_every_choice_of_relayers_and_each_meets_the_bound() {
    for code in PAPER_DRC.into_iter().chain(["DRC(12,8,4)"]).map(code) {
        let (name, cluster) = (code.name(), Cluster::new(&code));
        for lost in 0..name.n {
            let mut choices = BTreeSet::new();
            for rotation in 0..300 {
                let traffic = cluster.repair_one(lost, Method::Auto, rotation);
                assert_eq!(traffic.cross_rack(), bound(name), "{name}");
                // In some repairs of DRC(8,6,4), both nodes of a rack have only half a block to
                // send. Then neither relays, and the plan serves for either choice.
                let mut served = vec![vec![]];
                let senders = Vec::from_iter(traffic.cross_rack_from.into_keys());
                for rack in senders.chunk_by(|&a, &b| name.rack_of(a) == name.rack_of(b)) {
                    let with = |&node| served.iter().map(move |rest| [&rest[..], &[node]].concat());
                    served = rack.iter().flat_map(with).collect();
                }
                choices.extend(served);
            }
            assert_eq!(choices.len(), name.rack_size().pow(name.r as u32 - 1), "{name} {lost}");
        }
    }
}
