//! Each code's encoding, repair and planning, beside ISA-L's Reed-Solomon of the same `n` and `k`.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::hint::black_box;

use doubler::code::{Code, Family, Name};
use doubler::operation::Operation;
use doubler::plan::{Input, Plan, Step, Stripe};
use doubler::planner::{Method, Request, plan};

use crate::isal::{Isal, IsalTransform};
use crate::stripes::{Rival, Stripes, Workload, memory};
use crate::timing::{self, Timings};

const CODES: [&str; 15] = [
    "DRC(6,4,3)",
    "DRC(8,6,4)",
    "DRC(9,6,3)",
    "DRC(6,3,3)",
    "DRC(9,5,3)",
    "DRC(12,8,3)",
    "DRC(12,8,4)",
    "DRC(20,14,4)",
    "DRC(15,10,5)",
    "DRC(18,12,6)",
    "DRC(14,10,7)",
    "MSR(6,4,3)",
    "MSR(8,6,4)",
    "MSR(6,3,3)",
    "MSR(8,4,4)",
];

const STRIP_BYTES: usize = 256 << 10;
const CACHE_LINE_BYTES: usize = 64;

/// Measures the named codes, or with no names those of the manual.
pub fn compare(isal: &Isal, names: &[&str]) -> Result<(), Box<dyn Error>> {
    let names = if names.is_empty() { &CODES } else { names };
    let codes: Vec<Code> = names.iter().map(|name| name.parse()).collect::<Result<_, _>>()?;
    let contests: Vec<Contest> =
        codes.iter().map(|code| Contest::new(code, isal)).collect::<Result<_, _>>()?;
    let mut memory = memory();

    let mut table = |title: &str, race: &dyn Fn(&Contest, &mut [u8], Workload)| {
        println!("\n{title}\n\n{:26} DoubleR   ISA-L  ratio (quartiles)", "");
        for contest in &contests {
            for (name, streams) in [("in cache", false), ("streaming", true)] {
                print!("{:15}{name:11}", contest.code.name().to_string());
                race(
                    contest,
                    &mut memory,
                    Workload { name, buffer_bytes: contest.strip_bytes(), streams },
                );
            }
        }
    };
    table("Encoding 256 KiB strips, in GB/s of data", &|c, memory, load| c.encode(memory, load));
    table("One repair on all nodes together, in GB/s read", &|c, memory, load| {
        c.repair(memory, load)
    });

    println!("\nMicroseconds to plan and prove, with no cache, and to encode a streamed strip\n");
    println!("{:15}    plan  encode", "");
    contests.iter().for_each(|contest| contest.plan(&mut memory));
    Ok(())
}

struct Contest<'code> {
    code: &'code Code,
    sub_strip_bytes: usize,
    encoder: Operation,
    isal_encoder: IsalTransform,
    /// Rebuilds block 0 from blocks 1 to `k`.
    isal_decoder: IsalTransform,
}

impl<'code> Contest<'code> {
    fn new(code: &'code Code, isal: &Isal) -> Result<Self, Box<dyn Error>> {
        let (n, k, l) = (code.n(), code.k(), code.sub_blocks());
        let rs = Code::new(Name { family: Family::Rs, n, k, r: n })?;
        let rows = rs.generator();
        let decoder = rows.select_rows(1..=k).solve(&rows.select_rows([0])).ok_or("RS is MDS")?;
        Ok(Self {
            code,
            sub_strip_bytes: STRIP_BYTES / l / CACHE_LINE_BYTES * CACHE_LINE_BYTES,
            encoder: Operation::new(&code.parity(), vec![l; k], vec![l; n - k])?,
            isal_encoder: isal.automatic().prepare(&rs.parity()),
            isal_decoder: isal.automatic().prepare(&decoder),
        })
    }

    fn strip_bytes(&self) -> usize {
        self.sub_strip_bytes * self.code.sub_blocks()
    }

    fn encode_strip(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) {
        self.encoder.apply(data, parity, self.sub_strip_bytes).expect("the buffers are one strip");
    }

    fn plan_for_block_0(&self) -> Plan {
        let request =
            Request { wanted: vec![0], target_rack: 0, rotation: 0, method: Method::Auto };
        plan(&Stripe::in_ideal_racks(self.code, &[0]), &request).expect("one block is lost")
    }

    fn encode(&self, memory: &mut [u8], workload: Workload) {
        let (n, k) = (self.code.n(), self.code.k());
        let ours: Rival = &|data, parity| self.encode_strip(data, parity);
        let theirs: Rival = &|data, parity| self.isal_encoder.apply(data, parity);
        let timings = Stripes::new(memory, workload, k, n - k).race([ours, theirs]);
        print_speeds(timings, [k * self.strip_bytes(); 2]);
    }

    /// The survivors are the inputs. Runs take turns, as they do along a block.
    fn repair(&self, memory: &mut [u8], workload: Workload) {
        let (n, k) = (self.code.n(), self.code.k());
        let plan = self.plan_for_block_0();
        let runs: Vec<Node> = plan.runs().iter().map(|run| Node::new(run, self)).collect();
        let turn = Cell::new(0);
        let ours: Rival = &|survivors, rebuilt| {
            runs[turn.replace((turn.get() + 1) % runs.len())].run(survivors, rebuilt[0]);
        };
        let theirs: Rival = &|survivors, rebuilt| self.isal_decoder.apply(&survivors[..k], rebuilt);
        self.check(ours);
        let timings = Stripes::new(memory, workload, n - 1, 1).race([ours, theirs]);
        let read = (plan.cost().disk() * self.strip_bytes() as f64) as usize;
        print_speeds(timings, [read, k * self.strip_bytes()]);
    }

    fn check(&self, repair: Rival) {
        let block =
            |i: usize| (0..self.strip_bytes()).map(|at| (at * (i + 3) % 251) as u8).collect();
        let mut blocks: Vec<Vec<u8>> = (0..self.code.n()).map(block).collect();
        let (data, parity) = blocks.split_at_mut(self.code.k());
        let mut parity: Vec<_> = parity.iter_mut().map(Vec::as_mut_slice).collect();
        self.encode_strip(&Vec::from_iter(data.iter().map(Vec::as_slice)), &mut parity);
        let mut rebuilt = vec![0; self.strip_bytes()];
        repair(&Vec::from_iter(blocks[1..].iter().map(Vec::as_slice)), &mut [&mut rebuilt]);
        assert!(rebuilt == blocks[0], "the repair of {} is wrong", self.code.name());
    }

    fn plan(&self, memory: &mut [u8]) {
        let (n, k) = (self.code.n(), self.code.k());
        let workload = Workload { name: "", buffer_bytes: self.strip_bytes(), streams: true };
        let mut stripes = Stripes::new(memory, workload, k, n - k);
        let mut planning = || drop(black_box(self.plan_for_block_0()));
        let mut encoding = || stripes.visit(&|data, parity| self.encode_strip(data, parity));
        // A call that handles 1000 bytes at 1 GB/s takes a microsecond.
        let [plan, encode] = timing::race([&mut planning, &mut encoding])
            .map(|t| 1.0 / t.gigabytes_per_second(1000));
        println!("{:15}{plan:8.0}{encode:8.0}", self.code.name().to_string());
    }
}

fn print_speeds(timings: [Timings; 2], bytes: [usize; 2]) {
    let mut ratio = timings[0].speedup_over(&timings[1]);
    for figure in [&mut ratio.lower_quartile, &mut ratio.median, &mut ratio.upper_quartile] {
        *figure *= bytes[0] as f64 / bytes[1] as f64;
    }
    let [ours, theirs] = [0, 1].map(|i| timings[i].gigabytes_per_second(bytes[i]));
    println!("{ours:8.1}{theirs:8.1}  {ratio}");
}

/// One node's step, made ready to run on one strip after another.
struct Node {
    operation: Operation,
    sub_strip_bytes: usize,
    sources: Vec<Source>,
}

enum Source {
    /// The strip of a block, less any sub-strips that the step leaves on disk.
    Stored { block: usize },
    /// A step upstream, with the buffer that its message arrives in.
    Relayed { node: Node, message: RefCell<Vec<u8>> },
}

impl Node {
    fn new(step: &Step, contest: &Contest) -> Self {
        let l = contest.code.sub_blocks();
        let (mut sources, mut widths, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for input in &step.inputs {
            let first = widths.iter().sum::<usize>();
            match input {
                Input::Read { block, sub_blocks } => {
                    sources.push(Source::Stored { block: *block });
                    widths.push(l);
                    columns.extend(sub_blocks.iter().map(|sub_block| first + sub_block));
                }
                Input::Relay { step, .. } => {
                    let bytes = input.width() * contest.sub_strip_bytes + CACHE_LINE_BYTES;
                    let (node, message) = (Self::new(step, contest), vec![0; bytes].into());
                    sources.push(Source::Relayed { node, message });
                    widths.push(input.width());
                    columns.extend(first..first + input.width());
                }
            }
        }
        // Sub-strips that are not read get columns of zeros, which the kernel never visits.
        let rows = step.matrix.rows().iter().map(|row| row.remapped(|j| Some(columns[j])));
        let matrix = doubler::field::Matrix::new(widths.iter().sum(), rows);
        let operation = Operation::new(&matrix, widths, vec![matrix.height()]);
        let operation = operation.expect("a proved step fits its inputs");
        Self { operation, sub_strip_bytes: contest.sub_strip_bytes, sources }
    }

    fn run(&self, survivors: &[&[u8]], output: &mut [u8]) {
        let mut messages = Vec::new();
        for source in &self.sources {
            if let Source::Relayed { node, message } = source {
                node.run(survivors, aligned(&mut message.borrow_mut()));
                messages.push(message.borrow_mut());
            }
        }
        let mut messages = messages.iter_mut();
        let inputs = self.sources.iter().filter_map(|source| match source {
            Source::Stored { block } => Some(survivors[block - 1]),
            Source::Relayed { .. } => messages.next().map(|message| &*aligned(message)),
        });
        let done =
            self.operation.apply(&Vec::from_iter(inputs), &mut [output], self.sub_strip_bytes);
        done.expect("the buffers are one strip");
    }
}

/// The part of a buffer, one cache line shorter, that starts at a cache line.
fn aligned(buffer: &mut [u8]) -> &mut [u8] {
    let (start, length) = (buffer.as_ptr().align_offset(CACHE_LINE_BYTES), buffer.len());
    &mut buffer[start..][..length - CACHE_LINE_BYTES]
}
