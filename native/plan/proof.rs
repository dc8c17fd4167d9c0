use super::{Cost, Input, Plan, Rack, Step, Stripe};
use crate::field::Matrix;

/// Why steps are no plan.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProofError {
    /// A block is used, or wanted, that the stripe cannot supply.
    #[error("the plan uses block {0}, which is not there")]
    Absent(usize),
    /// A step is put on a node that cannot run it.
    #[error("the plan runs a step on the holder of block {0}, which has no agent")]
    NoAgent(usize),
    /// A matrix does not fit its inputs, or there is no step at all.
    #[error("the plan's matrices do not fit their inputs")]
    Shape,
    /// The steps run, but give other bytes.
    #[error("the plan does not give the wanted blocks")]
    Wrong,
}

impl Plan {
    /// Multiplies each run through the generator. It must give exactly the `wanted` blocks, and
    /// then does so for any data. The cost is counted for a target in `target_rack`.
    pub fn prove(
        stripe: &Stripe,
        wanted: Vec<usize>,
        target_rack: Rack,
        runs: Vec<Step>,
    ) -> Result<Self, ProofError> {
        if let Some(&block) = wanted.iter().find(|&&block| block >= stripe.code().n()) {
            return Err(ProofError::Absent(block));
        }
        if runs.is_empty() {
            return Err(ProofError::Shape);
        }
        let expected = stripe.contents(&wanted);
        for run in &runs {
            if result_of(run, None, stripe)? != expected {
                return Err(ProofError::Wrong);
            }
        }
        Ok(Self { cost: Cost::of(&runs, stripe, target_rack), wanted, runs })
    }
}

/// What `step` gives on the holder of `host`, in terms of the data's sub-blocks.
fn result_of(step: &Step, host: Option<usize>, stripe: &Stripe) -> Result<Matrix, ProofError> {
    let mut received = stripe.generator_rows([]);
    for input in &step.inputs {
        received.stack(supplied_by(input, host, stripe)?);
    }
    if step.matrix.width() != received.height() {
        return Err(ProofError::Shape);
    }
    Ok(&step.matrix * &received)
}

fn supplied_by(input: &Input, host: Option<usize>, stripe: &Stripe) -> Result<Matrix, ProofError> {
    let block = input.block();
    let place = stripe.places().get(block).filter(|place| place.rack().is_some());
    let place = place.ok_or(ProofError::Absent(block))?;
    match input {
        Input::Read { sub_blocks, .. } => {
            let rows = stripe.code().rows_of(block);
            let ascending = sub_blocks.is_sorted_by(|a, b| a < b);
            let exist = sub_blocks.last().is_some_and(|&last| last < rows.len());
            if !ascending || !exist || (host != Some(block) && sub_blocks.len() < rows.len()) {
                return Err(ProofError::Shape);
            }
            Ok(stripe.generator_rows(sub_blocks.iter().map(|sub_block| rows.start + sub_block)))
        }
        Input::Relay { step, .. } if place.has_agent() => result_of(step, Some(block), stripe),
        Input::Relay { .. } => Err(ProofError::NoAgent(block)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Code;
    use crate::plan::Place;

    const HELD: Place = Place::Held { rack: 1, has_agent: true };

    fn read(block: usize) -> Input {
        Input::Read { block, sub_blocks: vec![0] }
    }

    fn sum(inputs: Vec<Input>, coefficients: &[u8]) -> Step {
        Step { inputs, matrix: Matrix::from_fn(1, coefficients.len(), |_, j| coefficients[j]) }
    }

    fn prove_block_0(places: [Place; 3], run: Step) -> Result<Plan, ProofError> {
        let code: Code = "XOR(3,2,3)".parse().unwrap();
        Plan::prove(&Stripe::new(&code, places.into()), vec![0], 0, vec![run])
    }

    fn relayed(coefficients: &[u8]) -> Step {
        let step = sum(vec![read(1), read(2)], coefficients);
        sum(vec![Input::Relay { block: 1, step }], &[1])
    }

    #[test]
    fn a_sound_plan_is_proved_and_costed() {
        let cost = prove_block_0([Place::Lost, HELD, HELD], relayed(&[1, 1])).unwrap().cost();
        assert_eq!((cost.cross_rack(), cost.in_rack(), cost.disk()), (1.0, 1.0, 2.0));
    }

    #[test]
    fn zeros_need_no_reading_and_cannot_be_read() {
        let places = [Place::Lost, Place::Zero, HELD];
        assert!(prove_block_0(places, sum(vec![read(2)], &[1])).is_ok());
        assert_eq!(prove_block_0(places, relayed(&[1, 1])), Err(ProofError::Absent(1)));
    }

    #[test]
    fn each_kind_of_mistake_is_caught() {
        let places = [Place::Lost, HELD, HELD];
        let stock = Place::Held { rack: 1, has_agent: false };
        let past_the_end = Input::Read { block: 1, sub_blocks: vec![1] };
        for (places, run, expected) in [
            (places, relayed(&[1, 2]), ProofError::Wrong),
            (places, relayed(&[1]), ProofError::Shape),
            (places, sum(vec![past_the_end], &[1]), ProofError::Shape),
            (places, sum(vec![read(0)], &[1]), ProofError::Absent(0)),
            (places, sum(vec![read(3)], &[1]), ProofError::Absent(3)),
            ([Place::Lost, stock, HELD], relayed(&[1, 1]), ProofError::NoAgent(1)),
        ] {
            assert_eq!(prove_block_0(places, run), Err(expected));
        }
    }
}
