//! Each code's encoding, repair and planning, beside ISA-L's Reed-Solomon of the same `n` and `k`.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::hint::black_box;

use doubler::code::{Code, Family, Name};
use doubler::field::Matrix;
use doubler::operation::Operation;
use doubler::plan::{Input, Plan, Rack, Step, Stripe};
use doubler::planner::{Method, Request, plan};

use crate::isal::{Isal, IsalTransform};
use crate::stripes::{Rival, Stripes, Workload, memory};
use crate::timing::{self, Spread, Timings};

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

    let columns = format!("{:26} DoubleR   ISA-L  ratio (quartiles)", "");
    println!("\nEncoding 256 KiB strips, in GB/s of data\n\n{columns}");
    print_rows(&contests, &mut memory, Contest::encode);
    println!("\nOne repair on all nodes together, in GB/s read\n\n{columns}  without copies");
    print_rows(&contests, &mut memory, Contest::repair);

    println!("\nMicroseconds to plan and prove, and to encode a streamed strip\n");
    println!("{:15}    plan  encode", "");
    contests.iter().for_each(|contest| contest.plan(&mut memory));
    Ok(())
}

fn print_rows<'code>(
    contests: &[Contest<'code>],
    memory: &mut [u8],
    finish_row: fn(&Contest<'code>, &mut [u8], Workload),
) {
    for contest in contests {
        for (name, streams) in [("in cache", false), ("streaming", true)] {
            print!("{:15}{name:11}", contest.code.name().to_string());
            finish_row(
                contest,
                memory,
                Workload { name, buffer_bytes: contest.strip_bytes(), streams },
            );
        }
    }
}

/// One code, and ISA-L's RS of the same `n` and `k`.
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

    fn plan_for(&self, lost: usize) -> Plan {
        let target_rack = self.code.name().rack_of(lost) as Rack;
        let request =
            Request { wanted: vec![lost], target_rack, rotation: 0, method: Method::Auto };
        plan(&Stripe::in_ideal_racks(self.code, &[lost]), &request).expect("one block is lost")
    }

    fn encode(&self, memory: &mut [u8], workload: Workload) {
        let (n, k) = (self.code.n(), self.code.k());
        let ours: Rival = &|data, parity| self.encode_strip(data, parity);
        let theirs: Rival = &|data, parity| self.isal_encoder.apply(data, parity);
        let timings = Stripes::new(memory, workload, k, n - k).race([ours, theirs]);
        println!("{}", speeds(timings.each_ref(), [k * self.strip_bytes(); 2]));
    }

    /// Block 0 is lost, and the survivors are the inputs. Runs take turns, as along a block.
    fn repair(&self, memory: &mut [u8], workload: Workload) {
        let (n, k) = (self.code.n(), self.code.k());
        let plan = self.plan_for(0);
        let [ours, without_copies] = [Copies::Made, Copies::Skipped].map(|copies| {
            let runs = Vec::from_iter(plan.runs().iter().map(|run| Node::new(run, self, copies)));
            let turn = Cell::new(0);
            move |survivors: &[&[u8]], rebuilt: &mut [&mut [u8]]| {
                runs[turn.replace((turn.get() + 1) % runs.len())].run(survivors, rebuilt[0]);
            }
        });
        let theirs: Rival = &|survivors, rebuilt| self.isal_decoder.apply(&survivors[..k], rebuilt);
        self.check(&ours);
        self.check(&without_copies);
        let [ours, without_copies, theirs] =
            Stripes::new(memory, workload, n - 1, 1).race([&ours, &without_copies, theirs]);
        let bytes =
            [(plan.cost().disk() * self.strip_bytes() as f64) as usize, k * self.strip_bytes()];
        let arithmetic_alone = ratio([&without_copies, &theirs], bytes).median;
        println!("{}{arithmetic_alone:16.2}", speeds([&ours, &theirs], bytes));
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
        let mut planning = || (0..n).for_each(|lost| drop(black_box(self.plan_for(lost))));
        let mut encoding = || stripes.visit(&|data, parity| self.encode_strip(data, parity));
        // A call that handles 1000 bytes at 1 GB/s takes a microsecond.
        let [plans, encode] = timing::race([&mut planning, &mut encoding])
            .map(|t| 1.0 / t.gigabytes_per_second(1000));
        println!("{:15}{:8.0}{encode:8.0}", self.code.name().to_string(), plans / n as f64);
    }
}

/// How many times as many bytes the first rival handles in a second, given those of a call.
fn ratio(timings: [&Timings; 2], bytes: [usize; 2]) -> Spread {
    let mut ratio = timings[0].speedup_over(timings[1]);
    for figure in [&mut ratio.lower_quartile, &mut ratio.median, &mut ratio.upper_quartile] {
        *figure *= bytes[0] as f64 / bytes[1] as f64;
    }
    ratio
}

fn speeds(timings: [&Timings; 2], bytes: [usize; 2]) -> String {
    let [ours, theirs] = [0, 1].map(|i| timings[i].gigabytes_per_second(bytes[i]));
    format!("{ours:8.1}{theirs:8.1}  {:17}", ratio(timings, bytes))
}

/// What to do with a step that only picks sub-strips out of a block, as MSR's helpers often do.
#[derive(Clone, Copy, PartialEq)]
enum Copies {
    Made,
    Skipped,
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
    fn new(step: &Step, contest: &Contest, copies: Copies) -> Self {
        let l = contest.code.sub_blocks();
        let (mut sources, mut widths, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for input in &step.inputs {
            let first = widths.iter().sum::<usize>();
            match if copies == Copies::Made { input } else { without_copy(input) } {
                Input::Read { block, sub_blocks } => {
                    sources.push(Source::Stored { block: *block });
                    widths.push(l);
                    columns.extend(sub_blocks.iter().map(|sub_block| first + sub_block));
                }
                Input::Relay { step, .. } => {
                    let bytes = input.width() * contest.sub_strip_bytes + CACHE_LINE_BYTES;
                    let (node, message) = (Self::new(step, contest, copies), vec![0; bytes].into());
                    sources.push(Source::Relayed { node, message });
                    widths.push(input.width());
                    columns.extend(first..first + input.width());
                }
            }
        }
        // Sub-strips that are not read get columns of zeros, which the kernel never visits.
        let rows = step.matrix.rows().iter().map(|row| row.remapped(|j| Some(columns[j])));
        let matrix = Matrix::new(widths.iter().sum(), rows);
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

/// The read behind a step that passes it on unchanged, or else the input itself.
fn without_copy(input: &Input) -> &Input {
    match input {
        Input::Relay { step, .. } if step.matrix == Matrix::identity(step.inputs[0].width()) => {
            &step.inputs[0]
        }
        _ => input,
    }
}

/// The part of a buffer, one cache line shorter, that starts at a cache line.
fn aligned(buffer: &mut [u8]) -> &mut [u8] {
    let (start, length) = (buffer.as_ptr().align_offset(CACHE_LINE_BYTES), buffer.len());
    &mut buffer[start..][..length - CACHE_LINE_BYTES]
}
