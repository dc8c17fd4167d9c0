//! Stored bytes are a permanent format. If a test here fails, mend the code, never the vectors.

use std::collections::BTreeSet;

use doubler::code::{Code, Family};

use crate::catalogue::{self, code};
use crate::cluster::{Cluster, SUB_STRIP_BYTES};

fn vectors() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("vectors.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split_once(' ').expect("a name starts each line"))
}

fn vector_of(code: &Code) -> String {
    let cluster = Cluster::with_lengths(code, |_| 2 * code.sub_blocks() * SUB_STRIP_BYTES);
    let parity = cluster.blocks[code.k()..].concat();
    let start = u64::from_be_bytes(*parity.first_chunk().unwrap());
    let fnv_1a = parity.iter().fold(0xCBF2_9CE4_8422_2325, |hash: u64, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    });
    format!("{} {start:016x} {fnv_1a:016x}", code.sub_blocks())
}

#[test]
fn every_code_stores_what_it_always_has() {
    for (name, expected) in vectors() {
        assert_eq!(vector_of(&code(name)), expected, "{name}");
    }
}

#[test]
fn every_small_drc_and_msr_code_has_a_vector() {
    let frozen: BTreeSet<&str> = vectors().map(|vector| vector.0).collect();
    let small = [Family::Drc, Family::Msr].into_iter().flat_map(|f| catalogue::up_to(20, f));
    for code in small.chain(catalogue::paper()) {
        assert!(frozen.contains(code.name().to_string().as_str()), "{}", code.name());
    }
}
