//! Encoding and the paper's three primitives, on blocks in memory.
//!
//! ```
//! use doubler::code::Code;
//! use doubler::coder::Coder;
//! use doubler::plan::Stripe;
//! use doubler::planner::{Method, Request, plan};
//!
//! let code: Code = "DRC(9,6,3)".parse()?;
//! let coder = Coder::new(&code, 1024)?.in_parallel();
//!
//! // The data blocks may have any lengths.
//! let data: Vec<Vec<u8>> = (1..=6).map(|i| vec![i as u8; 10_001 * i]).collect();
//! let mut blocks = [data.clone(), coder.encode(&data)?].concat();
//!
//! // Lose block 4, and rebuild a part of it in its own rack.
//! blocks[4].clear();
//! let request = Request { wanted: vec![4], target_rack: 1, rotation: 0, method: Method::Auto };
//! let plan = plan(&Stripe::in_ideal_racks(&code, &[4]), &request)?;
//! assert_eq!(plan.cost().cross_rack(), 2.0);
//! assert_eq!(coder.repair(&plan, &blocks, 500..9000)?, [&data[4][500..9000]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Coder::repair`] does every node's work in one place. `examples/repair.rs` does it node by
//! node, with [`Coder::node_encode`], [`Coder::relayer_encode`] and [`Coder::decode`].

use std::borrow::Cow;
use std::ops::Range;

use crate::code::Code;
use crate::operation::{Operation, ShapeError};
use crate::plan::{Input, Plan, Step};

/// A code with a size of sub-strip. Together they fix the stored bytes.
///
/// A block counts as followed by zeros without end, so blocks may have any length, and a range
/// may reach past them. A call holds its whole range in memory, so take long blocks in parts.
#[derive(Clone, Copy, Debug)]
pub struct Coder<'code> {
    code: &'code Code,
    sub_strip_bytes: usize,
    in_parallel: bool,
}

/// The whole strips that cover a range of a block.
struct Strips {
    bytes: Range<usize>,
    sub_strip_bytes: usize,
}

impl<'code> Coder<'code> {
    /// The most bytes in a strip.
    pub const MAX_STRIP_BYTES: usize = 1 << 30;

    /// A coder that works on the calling thread. A strip is one sub-strip of each sub-block. For
    /// a code with one sub-block, the size makes no difference.
    pub fn new(code: &'code Code, sub_strip_bytes: usize) -> Result<Self, ShapeError> {
        let most = Self::MAX_STRIP_BYTES / code.sub_blocks();
        if !(1..=most).contains(&sub_strip_bytes) {
            return Err(ShapeError(format!(
                "a sub-strip of {} must have from 1 to {most} bytes, not {sub_strip_bytes}",
                code.name()
            )));
        }
        Ok(Self { code, sub_strip_bytes, in_parallel: false })
    }

    /// The same coder, sharing the strips of each call among the threads of rayon's pool.
    pub fn in_parallel(self) -> Self {
        Self { in_parallel: true, ..self }
    }

    /// The length of each parity block: that of the longest data block. MSR codes spread a
    /// sub-strip's parity over its strip, so for them it is rounded up to whole strips.
    pub fn parity_bytes(&self, longest_data_bytes: usize) -> usize {
        match self.code.construction().mixes_sub_blocks() {
            true => longest_data_bytes.next_multiple_of(self.strip_bytes()),
            false => longest_data_bytes,
        }
    }

    /// The `n - k` parity blocks of `k` data blocks.
    pub fn encode(&self, data: &[impl AsRef<[u8]>]) -> Result<Vec<Vec<u8>>, ShapeError> {
        let (n, k, l) = (self.code.n(), self.code.k(), self.code.sub_blocks());
        self.require_blocks(data.len(), k)?;
        let operation = Operation::new(&self.code.parity(), vec![l; k], vec![l; n - k])?;
        let lengths = || data.iter().map(|block| block.as_ref().len());
        let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));

        // Only the strips that some block ends before are copied, to be padded.
        let unpadded = shortest - shortest % self.strip_bytes();
        let mut parity = zeroed(n - k, self.strips_over(&(0..longest)).bytes.end);
        for bytes in [0..unpadded, unpadded..longest] {
            let strips = self.strips_over(&bytes);
            let inputs: Vec<_> = data.iter().map(|b| self.hand_over(b.as_ref(), &bytes)).collect();
            let outputs = parity.iter_mut().map(|block| &mut block[strips.bytes.clone()]);
            self.apply(&operation, &inputs, outputs, &strips)?;
        }
        parity.iter_mut().for_each(|block| block.truncate(self.parity_bytes(longest)));
        Ok(parity)
    }

    /// Shares a range of the wanted blocks among the plan's runs: each `Decode` step with its
    /// bytes, in order. Every node of a run is then given those same bytes.
    pub fn runs<'plan>(
        &self,
        plan: &'plan Plan,
        bytes: Range<usize>,
    ) -> impl Iterator<Item = (&'plan Step, Range<usize>)> + use<'plan> {
        let (whole, strip_bytes) = (self.strips_over(&bytes).bytes, self.strip_bytes());
        let cut = move |run: usize| {
            let strips = whole.len() / strip_bytes * run / plan.runs().len();
            (whole.start + strips * strip_bytes).max(bytes.start).min(bytes.end)
        };
        let runs = plan.runs().iter().enumerate().map(move |(i, run)| (run, cut(i)..cut(i + 1)));
        runs.filter(|run| !run.1.is_empty())
    }

    /// What a holder sends for an [`Input::Read`] by another node: the strips that cover `bytes`.
    pub fn hand_over<'block>(
        &self,
        block: &'block [u8],
        bytes: &Range<usize>,
    ) -> Cow<'block, [u8]> {
        let strips = self.strips_over(bytes).bytes;
        block.get(strips.clone()).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut padded = block.get(strips.start..).unwrap_or_default().to_vec();
            padded.resize(strips.len(), 0);
            Cow::Owned(padded)
        })
    }

    /// `NodeEncode`: what a helper sends, for a step whose only input is its own block.
    pub fn node_encode(
        &self,
        step: &Step,
        block: &[u8],
        bytes: &Range<usize>,
    ) -> Result<Vec<u8>, ShapeError> {
        let [Input::Read { block: holder, .. }] = step.inputs[..] else {
            return Err(ShapeError("NodeEncode takes a step that reads one block".into()));
        };
        self.relayer_encode(step, holder, block, &[] as &[&[u8]], bytes)
    }

    /// `RelayerEncode`: what a relayer sends. It holds `block`, whose index is `holder`, and has
    /// `received` the step's other inputs, in their order.
    pub fn relayer_encode(
        &self,
        step: &Step,
        holder: usize,
        block: &[u8],
        received: &[impl AsRef<[u8]>],
        bytes: &Range<usize>,
    ) -> Result<Vec<u8>, ShapeError> {
        let mut inputs: Vec<Cow<[u8]>> = received.iter().map(|r| r.as_ref().into()).collect();
        for (at, input) in step.inputs.iter().enumerate().take(received.len() + 1) {
            if let Input::Read { block: read, sub_blocks } = input
                && *read == holder
            {
                inputs.insert(at, self.read(block, sub_blocks, bytes));
            }
        }
        Ok(self.run(step, &inputs, vec![step.matrix.height()], bytes)?.swap_remove(0))
    }

    /// `Decode`: the given bytes of each wanted block, from all the inputs of a run, in order.
    pub fn decode(
        &self,
        step: &Step,
        received: &[impl AsRef<[u8]>],
        bytes: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>, ShapeError> {
        let l = self.code.sub_blocks();
        let mut blocks = self.run(step, received, vec![l; step.matrix.height() / l], bytes)?;
        for block in &mut blocks {
            block.drain(..bytes.start - self.strips_over(bytes).bytes.start);
            block.truncate(bytes.len());
        }
        Ok(blocks)
    }

    /// Runs a whole plan here, and returns the given bytes of each wanted block. `blocks` has an
    /// entry for each block of the stripe. Those that the plan does not use are never looked at.
    pub fn repair(
        &self,
        plan: &Plan,
        blocks: &[impl AsRef<[u8]>],
        bytes: Range<usize>,
    ) -> Result<Vec<Vec<u8>>, ShapeError> {
        self.require_blocks(blocks.len(), self.code.n())?;
        let blocks: Vec<&[u8]> = blocks.iter().map(AsRef::as_ref).collect();
        let mut wanted = vec![Vec::new(); plan.wanted().len()];
        for (run, bytes) in self.runs(plan, bytes) {
            let parts = self.decode(run, &self.receive(run, None, &blocks, &bytes)?, &bytes)?;
            wanted.iter_mut().zip(parts).for_each(|(block, part)| block.extend(part));
        }
        Ok(wanted)
    }

    /// The inputs of `step` that come from other nodes than `holder`.
    fn receive<'block>(
        &self,
        step: &Step,
        holder: Option<usize>,
        blocks: &[&'block [u8]],
        bytes: &Range<usize>,
    ) -> Result<Vec<Cow<'block, [u8]>>, ShapeError> {
        let from = |input: &Input| {
            let foreign = || ShapeError(format!("the plan is not one of {}", self.code.name()));
            let stored = blocks.get(input.block()).ok_or_else(foreign)?;
            let Input::Relay { block, step } = input else {
                return Ok(self.hand_over(stored, bytes));
            };
            let received = self.receive(step, Some(*block), blocks, bytes)?;
            self.relayer_encode(step, *block, stored, &received, bytes).map(Cow::Owned)
        };
        step.inputs.iter().filter(|input| Some(input.block()) != holder).map(from).collect()
    }

    fn read<'block>(
        &self,
        block: &'block [u8],
        sub_blocks: &[usize],
        bytes: &Range<usize>,
    ) -> Cow<'block, [u8]> {
        let (strips, l) = (self.hand_over(block, bytes), self.code.sub_blocks());
        if sub_blocks.len() == l {
            return strips;
        }
        let sub_strips = strips.chunks(self.sub_strip_bytes).zip((0..l).cycle());
        let chosen =
            sub_strips.filter(|(_, sub_block)| sub_blocks.binary_search(sub_block).is_ok());
        chosen.map(|(sub_strip, _)| sub_strip).collect::<Vec<_>>().concat().into()
    }

    fn run(
        &self,
        step: &Step,
        inputs: &[impl AsRef<[u8]>],
        output_widths: Vec<usize>,
        bytes: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>, ShapeError> {
        let input_widths = step.inputs.iter().map(Input::width).collect();
        let operation = Operation::new(&step.matrix, input_widths, output_widths)?;
        let strips = self.strips_over(bytes);
        let sub_block_bytes = strips.bytes.len() / self.code.sub_blocks();
        let mut outputs: Vec<_> = operation
            .output_widths()
            .iter()
            .map(|width| vec![0; width * sub_block_bytes])
            .collect();
        self.apply(&operation, inputs, outputs.iter_mut().map(Vec::as_mut_slice), &strips)?;
        Ok(outputs)
    }

    fn apply<'output>(
        &self,
        operation: &Operation,
        inputs: &[impl AsRef<[u8]>],
        outputs: impl Iterator<Item = &'output mut [u8]>,
        strips: &Strips,
    ) -> Result<(), ShapeError> {
        let inputs: Vec<&[u8]> = inputs.iter().map(AsRef::as_ref).collect();
        let apply = if self.in_parallel { Operation::apply_in_parallel } else { Operation::apply };
        apply(operation, &inputs, &mut outputs.collect::<Vec<_>>(), strips.sub_strip_bytes)
    }

    /// What a range is rounded to. Each byte of a scalar code is coded by itself.
    fn strip_bytes(&self) -> usize {
        match self.code.sub_blocks() {
            1 => 1,
            sub_blocks => sub_blocks * self.sub_strip_bytes,
        }
    }

    fn strips_over(&self, bytes: &Range<usize>) -> Strips {
        let start = bytes.start - bytes.start % self.strip_bytes();
        let end = bytes.end.max(bytes.start).next_multiple_of(self.strip_bytes());
        // For a scalar code the whole range is one strip, however many sums a message holds.
        let is_scalar = self.code.sub_blocks() == 1;
        let sub_strip_bytes = if is_scalar { end - start } else { self.sub_strip_bytes };
        Strips { bytes: start..end, sub_strip_bytes }
    }

    fn require_blocks(&self, found: usize, expected: usize) -> Result<(), ShapeError> {
        if found == expected {
            return Ok(());
        }
        Err(ShapeError(format!("{} needs {expected} blocks here, not {found}", self.code.name())))
    }
}

/// Unlike clones of one buffer, these come from the allocator already zero.
fn zeroed(count: usize, length: usize) -> Vec<Vec<u8>> {
    (0..count).map(|_| vec![0; length]).collect()
}
