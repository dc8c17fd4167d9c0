//! The buffers that rivals work on. Which cache they fit in decides most of any result.

use std::cell::RefCell;

use crate::timing::{self, Timings};

/// Something that computes outputs from inputs.
pub type Rival<'a> = &'a dyn Fn(&[&[u8]], &mut [&mut [u8]]);

/// Where the bytes are when a call starts.
#[derive(Clone, Copy)]
pub struct Workload {
    pub name: &'static str,
    pub buffer_bytes: usize,
    /// Whether the stripes fill all of [`memory`]. Otherwise there is one.
    pub streams: bool,
}

impl Workload {
    pub const SUB_STRIPS: Self = Self::cached("2 KiB, in cache", 2 << 10);
    pub const STRIPS: Self = Self::cached("32 KiB, in cache", 32 << 10);
    pub const CELLS: Self = Self::cached("1 MiB, in cache", 1 << 20);
    pub const STREAMED_CELLS: Self =
        Self { name: "1 MiB, streaming", streams: true, ..Self::CELLS };
    pub const ALL: [Self; 4] = [Self::SUB_STRIPS, Self::STRIPS, Self::CELLS, Self::STREAMED_CELLS];

    const fn cached(name: &'static str, buffer_bytes: usize) -> Self {
        Self { name, buffer_bytes, streams: false }
    }
}

/// Far more than a processor's cache, filled with bytes that look random.
pub fn memory() -> Vec<u8> {
    let scramble = |i: u64| (i * i).wrapping_mul(0x9E37_79B9_7F4A_7C15).to_be_bytes()[0];
    (0..1 << 30).map(scramble).collect()
}

/// The inputs and outputs of one call.
struct Stripe<'a> {
    inputs: Vec<&'a [u8]>,
    outputs: Vec<&'a mut [u8]>,
}

/// Stripes that are visited in a cycle. With enough of them, each has left the caches by its turn.
pub struct Stripes<'a> {
    stripes: Vec<Stripe<'a>>,
    next: usize,
}

impl<'a> Stripes<'a> {
    /// Every buffer is aligned to a cache line, as ISA-L's own benchmarks have them.
    pub fn new(memory: &'a mut [u8], workload: Workload, inputs: usize, outputs: usize) -> Self {
        let aligned = memory.as_ptr().align_offset(4096);
        let stripe = |memory: &'a mut [u8]| {
            let (data, parity) = memory.split_at_mut(inputs * workload.buffer_bytes);
            Stripe {
                inputs: data.chunks(workload.buffer_bytes).collect(),
                outputs: parity.chunks_mut(workload.buffer_bytes).collect(),
            }
        };
        let stripes = memory[aligned..]
            .chunks_exact_mut((inputs + outputs) * workload.buffer_bytes)
            .take(if workload.streams { usize::MAX } else { 1 });
        Self { stripes: stripes.map(stripe).collect(), next: 0 }
    }

    /// Whether two rivals give the same bytes. Each finds different junk in the outputs.
    pub fn agree(&mut self, rivals: [Rival; 2]) -> bool {
        let Stripe { inputs, outputs } = &mut self.stripes[0];
        let [first, second] = [0, 1].map(|i| {
            outputs.iter_mut().for_each(|output| output.fill(i as u8));
            rivals[i](inputs, outputs);
            outputs.concat()
        });
        first == second
    }

    /// Calls `rival` on the first stripe.
    pub fn visit_first(&mut self, rival: Rival) {
        self.next = 0;
        self.visit(rival);
    }

    /// Calls `rival` on the next stripe.
    pub fn visit(&mut self, rival: Rival) {
        let Stripe { inputs, outputs } = &mut self.stripes[self.next];
        rival(inputs, outputs);
        self.next = if self.next + 1 == self.stripes.len() { 0 } else { self.next + 1 };
    }

    /// Calls `rival` on every stripe.
    pub fn visit_all(&mut self, rival: Rival) {
        (0..self.stripes.len()).for_each(|_| self.visit(rival));
    }

    /// Times a visit by each rival.
    pub fn race<const RIVALS: usize>(&mut self, rivals: [Rival; RIVALS]) -> [Timings; RIVALS] {
        let stripes = &RefCell::new(self);
        let mut visits = rivals.map(|rival| move || stripes.borrow_mut().visit(rival));
        timing::race(visits.each_mut().map(|visit| visit as &mut dyn FnMut()))
    }
}
