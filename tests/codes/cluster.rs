//! A stripe on imaginary nodes. It runs a plan node by node, and counts the bytes of each message.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use doubler::code::Code;
use doubler::coder::Coder;
use doubler::plan::{Input, Place, Plan, Rack, Step, Stripe};
use doubler::planner::{Method, Request, plan};

/// Odd, and shorter than any vector.
pub const SUB_STRIP_BYTES: usize = 5;

/// Bytes that look random, from a formula that the frozen vectors depend on.
pub fn content(block: usize, length: usize) -> Vec<u8> {
    let scramble = |x: u32| x.wrapping_mul(x).wrapping_mul(0x9E37_79B1).to_be_bytes()[0];
    (0..length).map(|offset| scramble((65_537 * (block + 1) + offset) as u32)).collect()
}

pub struct Cluster<'code> {
    pub code: &'code Code,
    pub coder: Coder<'code>,
    pub blocks: Vec<Vec<u8>>,
}

/// The bytes that one repair moved. A node is its block's index, and the target is `None`.
#[derive(Debug, Default)]
pub struct Traffic {
    pub block_bytes: usize,
    pub cross_rack_from: BTreeMap<usize, usize>,
    pub in_rack_to: BTreeMap<Option<usize>, usize>,
    pub disk_of: BTreeMap<usize, usize>,
    /// The nodes that computed on what others sent.
    pub relayers: BTreeSet<usize>,
}

impl Traffic {
    pub fn cross_rack(&self) -> f64 {
        self.blocks(self.cross_rack_from.values().sum())
    }

    pub fn in_rack(&self) -> f64 {
        self.blocks(self.in_rack_to.values().sum())
    }

    pub fn disk(&self) -> f64 {
        self.blocks(self.disk_of.values().sum())
    }

    pub fn blocks(&self, bytes: usize) -> f64 {
        bytes as f64 / self.block_bytes as f64
    }
}

impl<'code> Cluster<'code> {
    /// Full blocks of two strips, so that traffic is an exact share of a block.
    pub fn new(code: &'code Code) -> Self {
        // A scalar code's block must divide among any number of runs up to 8.
        let length =
            if code.sub_blocks() == 1 { 840 } else { 2 * code.sub_blocks() * SUB_STRIP_BYTES };
        Self::with_lengths(code, |_| length)
    }

    pub fn with_lengths(code: &'code Code, length: impl Fn(usize) -> usize) -> Self {
        let coder = Coder::new(code, SUB_STRIP_BYTES).unwrap();
        let mut blocks: Vec<_> = (0..code.k()).map(|block| content(block, length(block))).collect();
        blocks.extend(coder.encode(&blocks).unwrap());
        Self { code, coder, blocks }
    }

    /// The paper's case: one loss from the ideal racks, rebuilt in its own rack.
    pub fn repair_one(&self, lost: usize, method: Method, rotation: u64) -> Traffic {
        let target_rack = self.code.name().rack_of(lost) as Rack;
        let request = Request { wanted: vec![lost], target_rack, rotation, method };
        self.repair(&Stripe::in_ideal_racks(self.code, &[lost]), &request)
    }

    /// Panics unless the plan gives the true bytes, and moves what its cost says.
    pub fn repair(&self, stripe: &Stripe, request: &Request) -> Traffic {
        let case = || format!("{} {:?} {request:?}", self.code.name(), stripe.places());
        let plan = plan(stripe, request).unwrap_or_else(|error| panic!("{error}: {}", case()));
        let traffic = self.run(stripe, &plan, request.target_rack, &case);
        let cost = plan.cost();
        assert_eq!(
            [traffic.cross_rack(), traffic.in_rack(), traffic.disk()],
            [cost.cross_rack(), cost.in_rack(), cost.disk()],
            "{}",
            case()
        );
        traffic
    }

    fn run(&self, stripe: &Stripe, plan: &Plan, rack: Rack, case: &dyn Fn() -> String) -> Traffic {
        let block_bytes = self.blocks[self.code.k()].len();
        let mut traffic = Traffic { block_bytes, ..Traffic::default() };
        for (step, bytes) in self.coder.runs(plan, 0..block_bytes) {
            let mut run = Run {
                cluster: self,
                places: stripe.places(),
                bytes: bytes.clone(),
                traffic: &mut traffic,
                asked: BTreeSet::new(),
            };
            let received = run.receive(step, None, rack);
            let rebuilt = self.coder.decode(step, &received, &bytes).unwrap();
            let truth = |&block: &usize| self.coder.hand_over(&self.blocks[block], &bytes);
            assert!(plan.wanted().iter().map(truth).eq(rebuilt), "{}", case());
        }
        traffic
    }
}

struct Run<'a> {
    cluster: &'a Cluster<'a>,
    places: &'a [Place],
    bytes: Range<usize>,
    traffic: &'a mut Traffic,
    asked: BTreeSet<usize>,
}

impl Run<'_> {
    fn receive(&mut self, step: &Step, node: Option<usize>, rack: Rack) -> Vec<Vec<u8>> {
        let mut received = Vec::new();
        for input in &step.inputs {
            let sender = input.block();
            if let Input::Read { sub_blocks, .. } = input {
                let read = self.bytes.len() * sub_blocks.len() / self.cluster.code.sub_blocks();
                *self.traffic.disk_of.entry(sender).or_default() += read;
            }
            if Some(sender) == node {
                continue;
            }
            let senders_rack = self.places[sender].rack().expect("only survivors are asked");
            let message = self.ask(input, senders_rack);
            *match senders_rack == rack {
                true => self.traffic.in_rack_to.entry(node).or_default(),
                false => self.traffic.cross_rack_from.entry(sender).or_default(),
            } += message.len();
            received.push(message);
        }
        received
    }

    fn ask(&mut self, input: &Input, rack: Rack) -> Vec<u8> {
        let (node, coder) = (input.block(), self.cluster.coder);
        let stored = &self.cluster.blocks[node];
        assert!(self.asked.insert(node), "node {node} is asked twice");
        let Input::Relay { step, .. } = input else {
            return coder.hand_over(stored, &self.bytes).into_owned();
        };
        assert!(self.places[node].has_agent());
        let received = self.receive(step, Some(node), rack);
        if received.is_empty() {
            return coder.node_encode(step, stored, &self.bytes).unwrap();
        }
        self.traffic.relayers.insert(node);
        coder.relayer_encode(step, node, stored, &received, &self.bytes).unwrap()
    }
}
