//! The bytes and numbers that cross JNI. Steps and matrices also travel between agents in this
//! form, which `docs/protocol.md` gives. Numbers are big-endian.

use super::guard::Failure;
use crate::code::Code;
use crate::field::{Matrix, Row};
use crate::operation::Operation;
use crate::plan::{Input, Place, Plan, Step, Stripe};
use crate::planner::Target;

const LOST: i32 = -1;
const ZERO: i32 = -2;
const READ: u8 = 0;
const RELAY: u8 = 1;

pub fn code(code: &Code) -> Vec<u8> {
    let name = code.name();
    let mut out = Writer::default();
    out.text(&name.to_string());
    out.list(&[name.n, name.k, name.r, code.sub_blocks()]);
    out.list(&Vec::from_iter((0..name.n).map(|block| name.rack_of(block))));
    out.matrix(&code.parity());
    out.0
}

pub fn plan(plan: &Plan) -> Vec<u8> {
    let mut out = Writer::default();
    out.list(plan.wanted());
    out.reals(&[plan.cost().cross_rack(), plan.cost().in_rack(), plan.cost().disk()]);
    out.number(plan.runs().len());
    plan.runs().iter().for_each(|run| out.step(run));
    out.0
}

pub fn lists(lists: &[Vec<usize>]) -> Vec<u8> {
    let mut out = Writer::default();
    out.number(lists.len());
    lists.iter().for_each(|list| out.list(list));
    out.0
}

/// The input widths, the output widths and the matrix. The matrix may come from the network.
pub fn operation(bytes: &[u8]) -> Result<Operation, Failure> {
    let read = |mut bytes: Reader| {
        let parts = (bytes.list()?, bytes.list()?, bytes.matrix()?);
        bytes.0.is_empty().then_some(parts)
    };
    let malformed = || Failure::Argument("the step's matrix is malformed".into());
    let (input_widths, output_widths, matrix) = read(Reader(bytes)).ok_or_else(malformed)?;
    Ok(Operation::new(&matrix, input_widths, output_widths)?)
}

/// A held block is twice its rack's number, plus one if its holder has an agent.
fn place(number: i32) -> Place {
    match number {
        ZERO => Place::Zero,
        ..=LOST => Place::Lost,
        _ => Place::Held { rack: number.cast_unsigned() / 2, has_agent: number % 2 == 1 },
    }
}

pub fn stripe<'code>(code: &'code Code, places: &[i32]) -> Result<Stripe<'code>, Failure> {
    if places.len() != code.n() || places[code.k()..].contains(&ZERO) {
        return Err(Failure::Argument(format!(
            "{} needs a place for each of its {} blocks, and only data blocks can be zeros",
            code.name(),
            code.n()
        )));
    }
    Ok(Stripe::new(code, places.iter().copied().map(place).collect()))
}

/// Pairs of a block and the place that it is to have.
pub fn targets(numbers: &[i32]) -> Result<Vec<Target>, Failure> {
    let target = |pair: &[i32]| match (pair[0].try_into(), pair.get(1).copied().map(place)) {
        (Ok(block), Some(Place::Held { rack, has_agent })) => Ok(Target { block, rack, has_agent }),
        _ => Err(Failure::Argument(format!("{pair:?} is not a block and a node"))),
    };
    numbers.chunks(2).map(target).collect()
}

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn number(&mut self, number: usize) {
        let number = u16::try_from(number).expect("the limits on codes keep counts in 16 bits");
        self.0.extend(number.to_be_bytes());
    }

    pub fn list(&mut self, numbers: &[usize]) {
        self.number(numbers.len());
        numbers.iter().for_each(|&number| self.number(number));
    }

    pub fn reals(&mut self, reals: &[f64]) {
        self.0.extend(reals.iter().flat_map(|real| real.to_be_bytes()));
    }

    pub fn text(&mut self, ascii: &str) {
        self.number(ascii.len());
        self.0.extend(ascii.bytes());
    }

    fn step(&mut self, step: &Step) {
        self.number(step.inputs.len());
        for input in &step.inputs {
            self.number(input.block());
            match input {
                Input::Read { sub_blocks, .. } => {
                    self.0.push(READ);
                    self.list(sub_blocks);
                }
                Input::Relay { step, .. } => {
                    self.0.push(RELAY);
                    self.step(step);
                }
            }
        }
        self.matrix(&step.matrix);
    }

    /// The count of entries comes first, so that Java can carry the rest without reading it.
    fn matrix(&mut self, matrix: &Matrix) {
        self.number(matrix.height());
        self.number(matrix.width());
        let entries: usize = matrix.rows().iter().map(|row| row.entries().len()).sum();
        self.0.extend((entries as u32).to_be_bytes());
        for row in matrix.rows() {
            self.number(row.entries().len());
            for &(column, coefficient) in row.entries() {
                self.number(column);
                self.0.push(coefficient);
            }
        }
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (taken, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*taken)
    }

    fn number(&mut self) -> Option<usize> {
        Some(u16::from_be_bytes(self.take()?).into())
    }

    fn list(&mut self) -> Option<Vec<usize>> {
        (0..self.number()?).map(|_| self.number()).collect()
    }

    fn matrix(&mut self) -> Option<Matrix> {
        let (height, width) = (self.number()?, self.number()?);
        let _entries = self.take::<4>()?;
        let rows: Option<Vec<Row>> = (0..height).map(|_| self.row(width)).collect();
        Some(Matrix::new(width, rows?))
    }

    fn row(&mut self, width: usize) -> Option<Row> {
        (0..self.number()?)
            .map(|_| Some((self.number().filter(|&column| column < width)?, self.take::<1>()?[0])))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{matrices, seeded};

    fn description(matrix: &Matrix) -> Vec<u8> {
        let mut out = Writer::default();
        out.list(&[2, 3]);
        out.list(&[3]);
        out.matrix(matrix);
        out.0
    }

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn matrices_come_back_as_written(matrix in matrices(3, 5)) {
            prop_assert_eq!(Reader(&description(&matrix)[10..]).matrix(), Some(matrix));
        }

        #[test]
        fn damaged_descriptions_are_refused_or_still_fit_their_buffers(
            matrix in matrices(3, 5),
            damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
            cut in 0..3usize,
        ) {
            let mut bytes = description(&matrix);
            for (at, byte) in damage {
                *at.get_mut(&mut bytes) = byte;
            }
            bytes.truncate(bytes.len() - cut);
            match operation(&bytes) {
                Err(failure) => prop_assert!(matches!(failure, Failure::Argument(_))),
                Ok(operation) => {
                    let buffers = |widths: &[usize]| -> Vec<_> {
                        widths.iter().map(|&width| vec![1; width]).collect()
                    };
                    let inputs = buffers(operation.input_widths());
                    let mut outputs = buffers(operation.output_widths());
                    let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
                    let mut outputs: Vec<_> = outputs.iter_mut().map(Vec::as_mut_slice).collect();
                    prop_assert_eq!(operation.apply(&inputs, &mut outputs, 1), Ok(()));
                }
            }
        }
    }
}
