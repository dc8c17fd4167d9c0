//! Any `k` blocks hold the data.

use doubler::code::{Code, Family};
use doubler::plan::Stripe;
use doubler::planner::{Method, Request};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::catalogue::{self, GENERAL_DRC, code};
use crate::cluster::Cluster;

const MAX_SETS: usize = 100_000;
const SAMPLED_SETS: usize = 500;

/// Every set of `n - k` blocks, or a seeded sample if there are too many.
fn loss_sets(code: &Code) -> Vec<Vec<usize>> {
    let (n, k) = (code.n(), code.k());
    let count = (1..=n - k).fold(1.0, |count, i| count * (k + i) as f64 / i as f64);
    if count > MAX_SETS as f64 {
        let sets = prop::sample::subsequence(Vec::from_iter(0..n), n - k);
        let mut runner = TestRunner::deterministic();
        return (0..SAMPLED_SETS).map(|_| sets.new_tree(&mut runner).unwrap().current()).collect();
    }
    let extended = |set: Vec<usize>| {
        let choices = set.last().map_or(0, |last| last + 1)..=k + set.len();
        choices.map(move |block| [&set[..], &[block]].concat())
    };
    let sets = (k..n).fold(vec![vec![]], |sets, _| sets.into_iter().flat_map(extended).collect());
    assert_eq!(sets.len(), count.round() as usize);
    sets
}

/// The parity that is left must determine the data that is not.
pub fn assert_mds(code: &Code) {
    for lost in loss_sets(code) {
        let kept_parity = (code.k()..code.n()).filter(|block| !lost.contains(block));
        let lost_data = lost.iter().copied().filter(|&block| block < code.k());
        let square = (code.generator())
            .select_rows(kept_parity.flat_map(|block| code.rows_of(block)))
            .select_columns(lost_data.flat_map(|block| code.rows_of(block)));
        assert_eq!(square.rank(), square.width(), "{} without {lost:?}", code.name());
    }
}

#[test]
fn the_papers_codes_rebuild_every_set_of_losses_from_real_bytes() {
    for code in catalogue::paper() {
        let cluster = Cluster::new(&code);
        for (rotation, wanted) in (0..).zip(loss_sets(&code)) {
            let stripe = Stripe::in_ideal_racks(&code, &wanted);
            cluster.repair(
                &stripe,
                &Request { wanted, target_rack: 0, rotation, method: Method::Auto },
            );
        }
    }
}

#[test]
fn the_general_codes_of_the_manual_are_mds() {
    GENERAL_DRC.map(code).iter().for_each(assert_mds);
}

#[test]
fn every_small_code_is_mds() {
    Family::ALL
        .into_iter()
        .flat_map(|family| catalogue::up_to(12, family))
        .for_each(|code| assert_mds(&code));
}

#[test]
fn wide_codes_are_mds() {
    let names = [
        "RS(255,245,255)",
        "DRC(24,16,4)",
        "DRC(30,20,5)",
        "DRC(32,20,4)",
        "DRC(60,40,4)",
        "DRC(64,40,4)",
        "DRC(68,40,4)",
        "MSR(20,10,20)",
    ];
    names.map(code).iter().for_each(assert_mds);
}
