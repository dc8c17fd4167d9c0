//! The paper's eight design goals, on the DRCs of its two families.

use std::collections::{BTreeMap, BTreeSet};

use doubler::code::{Code, Family, Name};
use doubler::planner::Method;

use crate::catalogue;
use crate::cluster::{Cluster, SUB_STRIP_BYTES, content};
use crate::mds::assert_mds;
use crate::traffic::{bound, each_repair};

/// Every `DRC(n,k,n/(n-k))` and `DRC(3z,2z-1,3)` of up to 15 blocks.
fn both_families() -> Vec<Code> {
    let is_member = |code: &Code| {
        let Name { n, k, r, .. } = code.name();
        r * (n - k) == n || (r == 3 && n >= 6 && k == 2 * n / 3 - 1)
    };
    let codes: Vec<Code> = catalogue::up_to(15, Family::Drc).filter(is_member).collect();
    let names: Vec<String> = codes.iter().map(|code| code.name().to_string()).collect();
    assert!(catalogue::PAPER_DRC.iter().all(|paper| names.iter().any(|name| name == paper)));
    codes
}

#[test]
fn goal_1_mds_with_the_least_cross_rack_traffic() {
    for code in both_families() {
        assert_mds(&code);
        assert!(each_repair(&code, Method::Auto).all(|t| t.cross_rack() == bound(code.name())));
    }
}

#[test]
fn goal_2_systematic() {
    for code in both_families() {
        let width = code.k() * code.sub_blocks();
        let identity = doubler::field::Matrix::identity(width);
        assert_eq!(code.generator().select_rows(0..width), identity, "{}", code.name());
    }
}

#[test]
fn goal_3_exact_repair() {
    for code in both_families() {
        let cluster = Cluster::with_lengths(&code, |block| 1009 - block);
        (0..code.n()).for_each(|lost| crate::lengths::assert_exact(&cluster, lost));
    }
}

/// A change to one byte of data reaches one byte of each parity block, so bytes are the symbols.
#[test]
fn goal_4_coding_is_by_bytes() {
    for code in both_families() {
        let length = 3 * code.sub_blocks() * SUB_STRIP_BYTES;
        let cluster = Cluster::with_lengths(&code, |_| length);
        for offset in 0..length {
            let mut data: Vec<_> = (0..code.k()).map(|block| content(block, length)).collect();
            data[offset % code.k()][offset] ^= 0xA7;
            let parity = cluster.coder.encode(&data).unwrap();
            for (after, before) in parity.iter().zip(&cluster.blocks[code.k()..]) {
                let changed = (0..length).filter(|&at| after[at] != before[at]);
                assert_eq!(Vec::from_iter(changed), [offset], "{}", code.name());
            }
        }
    }
}

/// Family 1 on two racks, which the paper does not build, stores exactly twice the data too.
#[test]
fn goal_5_less_than_twice_the_data_is_stored_except_by_drc_6_3_3() {
    for code in both_families() {
        let blocks = Cluster::new(&code).blocks;
        let storage = blocks.concat().len() as f64 / blocks[..code.k()].concat().len() as f64;
        if code.name().r == 2 || code.name().to_string() == "DRC(6,3,3)" {
            assert_eq!(storage, 2.0, "{}", code.name());
        } else {
            assert!(storage < 2.0, "{}", code.name());
        }
    }
}

#[test]
fn goal_6_no_more_sub_blocks_than_data_blocks() {
    for code in both_families() {
        assert!(code.sub_blocks() <= code.k(), "{}", code.name());
    }
}

/// The general codes meet this goal and the next as well.
fn with_general_codes() -> impl Iterator<Item = Code> {
    both_families().into_iter().chain(catalogue::GENERAL_DRC.map(catalogue::code))
}

#[test]
fn goal_7_a_relayer_receives_no_more_than_it_sends() {
    for code in with_general_codes() {
        for traffic in each_repair(&code, Method::Auto) {
            for (&relayer, &sent) in &traffic.cross_rack_from {
                let received = traffic.in_rack_to.get(&Some(relayer)).copied().unwrap_or(0);
                assert!(received <= sent, "{} {traffic:?}", code.name());
            }
        }
    }
}

#[test]
fn goal_8_every_remote_rack_sends_the_same() {
    for code in with_general_codes() {
        for traffic in each_repair(&code, Method::Auto) {
            let mut by_rack = BTreeMap::new();
            for (&node, &sent) in &traffic.cross_rack_from {
                *by_rack.entry(code.name().rack_of(node)).or_insert(0) += sent;
            }
            assert_eq!(by_rack.len(), code.name().r - 1, "{}", code.name());
            assert_eq!(BTreeSet::from_iter(by_rack.values()).len(), 1, "{}", code.name());
        }
    }
}
