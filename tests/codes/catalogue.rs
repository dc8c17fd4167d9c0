//! The codes that the suites try.

use doubler::code::{Code, Family, Name};

pub const PAPER_DRC: [&str; 5] =
    ["DRC(6,4,3)", "DRC(8,6,4)", "DRC(9,6,3)", "DRC(6,3,3)", "DRC(9,5,3)"];

pub const PAPER_MSR: [&str; 8] = [
    "MSR(6,4,6)",
    "MSR(6,4,3)",
    "MSR(8,6,8)",
    "MSR(8,6,4)",
    "MSR(6,3,6)",
    "MSR(6,3,3)",
    "MSR(8,4,8)",
    "MSR(8,4,4)",
];

pub const GENERAL_DRC: [&str; 5] =
    ["DRC(12,8,4)", "DRC(20,14,4)", "DRC(15,10,5)", "DRC(18,12,6)", "DRC(14,10,7)"];

/// One code or more of each construction that the paper's codes leave out.
const OTHERS: [&str; 7] = [
    "XOR(4,3,4)",
    "RS(14,10,14)",
    "DRC(12,8,3)",
    "DRC(12,5,4)",
    "DRC(12,8,4)",
    "DRC(10,6,5)",
    "DRC(5,3,5)",
];

pub fn code(name: &str) -> Code {
    name.parse().unwrap()
}

/// The paper's baseline: RS with the numbers of each of its other codes, and two flat ones.
pub fn paper_rs() -> impl Iterator<Item = Code> {
    let numbers = PAPER_DRC.into_iter().chain(PAPER_MSR).map(|name| &name[3..]);
    numbers.chain(["(9,6,9)", "(9,5,9)"]).map(|numbers| code(&format!("RS{numbers}")))
}

pub fn paper() -> impl Iterator<Item = Code> {
    PAPER_DRC.into_iter().chain(PAPER_MSR).map(code).chain(paper_rs())
}

/// Small codes that cover every construction.
pub fn assorted() -> Vec<Code> {
    let names = PAPER_DRC.into_iter().chain(PAPER_MSR).chain(OTHERS).chain(["RS(9,6,3)"]);
    names.map(code).collect()
}

/// Every valid code of a family with at most `n` blocks.
pub fn up_to(n: usize, family: Family) -> impl Iterator<Item = Code> {
    Name::all(family).take_while(move |name| name.n <= n).map(|name| Code::new(name).unwrap())
}
