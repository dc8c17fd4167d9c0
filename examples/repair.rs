//! Encodes a stripe, loses a block, and rebuilds it node by node with the paper's three primitives.
//!
//! ```text
//! cargo run --example repair -- 'DRC(9,6,3)'
//! ```

use std::error::Error;
use std::ops::Range;
use std::process::ExitCode;

use doubler::code::Code;
use doubler::coder::Coder;
use doubler::plan::{Input, Step, Stripe};
use doubler::planner::{Method, Request, plan};

const LOST: usize = 0;
const BLOCK_BYTES: usize = 1_000_000;
const SUB_STRIP_BYTES: usize = 1024;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let name = std::env::args().nth(1).unwrap_or_else(|| "DRC(9,6,3)".into());
    match lose_and_repair(&name) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn lose_and_repair(name: &str) -> Outcome<()> {
    let code: Code = name.parse()?;
    let coder = Coder::new(&code, SUB_STRIP_BYTES)?.in_parallel();
    let block = |i: usize| (0..BLOCK_BYTES).map(|at| (at * (i + 1) % 251) as u8).collect();
    let mut blocks: Vec<Vec<u8>> = (0..code.k()).map(block).collect();
    blocks.extend(coder.encode(&blocks)?);
    let original = std::mem::take(&mut blocks[LOST]);

    let request = Request { wanted: vec![LOST], target_rack: 0, rotation: 0, method: Method::Auto };
    let plan = plan(&Stripe::in_ideal_racks(&code, &[LOST]), &request)?;
    let mut rebuilt = Vec::new();
    for (run, bytes) in coder.runs(&plan, 0..BLOCK_BYTES) {
        let received = receive(&coder, run, None, &blocks, &bytes)?;
        rebuilt.append(&mut coder.decode(run, &received, &bytes)?[0]);
    }
    assert!(rebuilt == original);
    println!("Rebuilt block {LOST}. Blocks across racks: {}", plan.cost().cross_rack());
    Ok(())
}

/// What other nodes send to the one that runs `step`. In a cluster, each turn of the loop is a request.
fn receive(
    coder: &Coder,
    step: &Step,
    holder: Option<usize>,
    blocks: &[Vec<u8>],
    bytes: &Range<usize>,
) -> Outcome<Vec<Vec<u8>>> {
    let mut received = Vec::new();
    for input in step.inputs.iter().filter(|input| Some(input.block()) != holder) {
        let (sender, stored) = (input.block(), &blocks[input.block()]);
        let (primitive, message) = match input {
            Input::Read { .. } => ("Read", coder.hand_over(stored, bytes).into_owned()),
            Input::Relay { step, .. } => {
                match &receive(coder, step, Some(sender), blocks, bytes)?[..] {
                    [] => ("NodeEncode", coder.node_encode(step, stored, bytes)?),
                    parts => {
                        ("RelayerEncode", coder.relayer_encode(step, sender, stored, parts, bytes)?)
                    }
                }
            }
        };
        let receiver = holder.map_or("the target".into(), |block| format!("node {block}"));
        println!("{primitive:13}  node {sender} sends {} bytes to {receiver}", message.len());
        received.push(message);
    }
    Ok(received)
}

#[test]
fn repairs_each_kind_of_code() -> Outcome<()> {
    ["DRC(9,6,3)", "DRC(9,5,3)", "MSR(6,3,3)", "RS(9,6,3)"]
        .into_iter()
        .try_for_each(lose_and_repair)
}
