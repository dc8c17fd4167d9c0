use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::*;
use crate::code::{Code, Family, Name};
use crate::field::{Matrix, Row, div};
use crate::operation::Operation;
use crate::plan::{Input, Place, Step};
use crate::testing::{bytes, rng, seeded};

const NO_RACK: Rack = 99;

fn rs(n: usize, k: usize) -> Code {
    Code::new(Name { family: Family::Rs, n, k, r: n }).unwrap()
}

/// Fills racks of the given sizes in order, and then loses some blocks.
fn places(rack_sizes: &[usize], lost: &[usize]) -> Vec<Place> {
    let racks = (0..).zip(rack_sizes).flat_map(|(rack, &size)| vec![rack; size]);
    let mut places: Vec<_> = racks.map(|rack| Place::Held { rack, has_agent: true }).collect();
    lost.iter().for_each(|&block| places[block] = Place::Lost);
    places
}

fn plan_for(stripe: &Stripe, wanted: &[usize], target_rack: Rack) -> Plan {
    plan(
        stripe,
        &Request { wanted: wanted.to_vec(), target_rack, rotation: 0, method: Method::Auto },
    )
    .unwrap()
}

fn cross_rack(k: usize, rack_sizes: &[usize], lost: &[usize], target_rack: Rack) -> f64 {
    let code = rs(rack_sizes.iter().sum(), k);
    plan_for(&Stripe::new(&code, places(rack_sizes, lost)), lost, target_rack).cost().cross_rack()
}

/// Runs a step of a scalar code on real bytes.
fn run(step: &Step, blocks: &[Vec<u8>]) -> Vec<u8> {
    let received: Vec<Vec<u8>> = (step.inputs.iter())
        .map(|input| match input {
            Input::Read { block, .. } => blocks[*block].clone(),
            Input::Relay { step, .. } => run(step, blocks),
        })
        .collect();
    let widths = step.inputs.iter().map(Input::width).collect();
    let operation = Operation::new(&step.matrix, widths, vec![step.matrix.height()]).unwrap();
    let length = blocks[0].len();
    let mut result = vec![0xAA; step.matrix.height() * length];
    let inputs: Vec<&[u8]> = received.iter().map(Vec::as_slice).collect();
    operation.apply(&inputs, &mut [&mut result], length).unwrap();
    result
}

#[test]
fn one_loss_of_hadoops_policies_costs_what_the_manual_says() {
    for (k, rack_sizes, expected) in [
        (6, &[3, 3, 3][..], 2.0),
        (6, &[3, 2, 2, 2], 2.0),
        (6, &[2, 2, 2, 2, 1], 3.0),
        (6, &[1; 9], 6.0),
        (10, &[4, 4, 3, 3], 2.0),
        (10, &[3, 3, 4, 4], 2.0),
        (3, &[2, 2, 1], 1.0),
        (3, &[1, 2, 2], 2.0),
        (5, &[3, 3, 3], 1.0),
    ] {
        assert_eq!(cross_rack(k, rack_sizes, &[0], 0), expected, "k={k} on {rack_sizes:?}");
    }
    assert_eq!(cross_rack(6, &[3, 3, 3], &[0], NO_RACK), 2.0);
    assert_eq!(cross_rack(6, &[3, 3, 3], &[0], 1), 1.0);
}

#[test]
fn spare_helpers_lower_the_cost_of_several_losses() {
    assert_eq!(cross_rack(10, &[4, 4, 3, 3], &[0, 1], 0), 4.0);
}

/// RS-6-3's parity checks form a space of three dimensions, and a repair of two blocks uses a plane
/// in it. There are only 65,793 planes, so the cheapest can be found by trying them all.
#[test]
fn no_linear_repair_of_two_blocks_of_rs_6_3_is_cheaper() {
    let code = rs(9, 6);
    let checks = code.generator().relations();
    let normals = (1..1u32 << 24).map(u32::to_be_bytes);
    let normals = normals.filter(|normal| normal.iter().find(|&&x| x != 0) == Some(&1));
    // All that matters of a plane is which blocks it is zero on, and which it holds in proportion.
    let kinds_of_plane: BTreeSet<Vec<Option<usize>>> = normals
        .map(|normal| {
            let plane = &Matrix::from_fn(3, 1, |i, _| normal[i + 1]).relations() * &checks;
            let slope = |column: &Row| match (column.get(0), column.get(1)) {
                (0, 0) => None,
                (x, y) => Some((x != 0).then(|| div(y, x))),
            };
            let slopes: Vec<_> = plane.transposed().rows().iter().map(slope).collect();
            let first_alike = |own: &Option<_>| own.and(slopes.iter().position(|s| s == own));
            slopes.iter().map(first_alike).collect()
        })
        .collect();
    let rank = |plane: &[Option<usize>], blocks: &[usize]| {
        blocks.iter().filter_map(|&block| plane[block]).collect::<BTreeSet<_>>().len().min(2)
    };

    for rack_sizes in
        [&[3, 3, 3][..], &[4, 3, 2], &[3, 2, 2, 2], &[2, 2, 2, 2, 1], &[2, 2, 2, 1, 1, 1]]
    {
        for lost in (0..9).flat_map(|a| (0..a).map(move |b| [a, b])) {
            let places = places(rack_sizes, &lost);
            let racks = 0..rack_sizes.len() as Rack;
            for target in racks.clone() {
                let held_in = |rack| (0..9).filter(|&b| places[b].rack() == Some(rack)).collect();
                let remote: Vec<Vec<usize>> =
                    racks.clone().filter(|&r| r != target).map(held_in).collect();
                let least = (kinds_of_plane.iter().filter(|plane| rank(plane, &lost) == 2))
                    .map(|plane| remote.iter().map(|rack| rank(plane, rack)).sum::<usize>())
                    .min();
                let cost = cross_rack(6, rack_sizes, &lost, target);
                assert_eq!(Some(cost as usize), least, "{rack_sizes:?} lost {lost:?} to {target}");
            }
        }
    }
}

#[test]
fn relayers_and_racks_take_turns() {
    let code = rs(9, 5);
    let stripe = Stripe::new(&code, places(&[3, 3, 3], &[0]));
    let mut turns = BTreeMap::new();
    for group in 0..600 {
        // Hadoop's block group IDs are multiples of 16.
        let request =
            Request { wanted: vec![0], target_rack: 0, rotation: group * 16, method: Method::Auto };
        for input in &plan(&stripe, &request).unwrap().runs()[0].inputs {
            if let Input::Relay { block, .. } = input {
                *turns.entry(*block).or_insert(0) += 1;
            }
        }
    }
    assert_eq!(turns.keys().copied().collect::<Vec<_>>(), [3, 4, 5, 6, 7, 8]);
    assert!(turns.values().all(|count| (70..130).contains(count)), "{turns:?}");
}

#[test]
fn in_one_rack_the_first_survivors_are_read() {
    let code = rs(9, 6);
    let stripe = Stripe::new(&code, places(&[9], &[4]));
    for rotation in 0..50 {
        let request = Request { wanted: vec![4], target_rack: 0, rotation, method: Method::Auto };
        let plan = plan(&stripe, &request).unwrap();
        let mut read: Vec<usize> = plan.runs()[0].inputs.iter().map(Input::block).collect();
        read.sort_unstable();
        assert_eq!(read, [0, 1, 2, 3, 5, 6]);
    }
}

#[test]
fn one_agent_in_a_rack_is_enough_and_none_sends_whole_blocks() {
    let code = rs(9, 6);
    for (agents, expected) in [(&[5, 6][..], 2.0), (&[5], 2.0), (&[], 4.0)] {
        let mut places = places(&[3, 3, 3], &[0]);
        for (block, place) in places.iter_mut().enumerate().skip(1) {
            *place = Place::Held { rack: block as Rack / 3, has_agent: agents.contains(&block) };
        }
        assert_eq!(plan_for(&Stripe::new(&code, places), &[0], 0).cost().cross_rack(), expected);
    }
}

#[test]
fn survivors_that_a_reader_wants_anyway_help_free() {
    let code = rs(9, 6);
    let stripe = Stripe::new(&code, places(&[3, 3, 3], &[0]));
    assert_eq!(plan_for(&stripe, &[0, 3], 0).cost().cross_rack(), 2.0);
}

#[test]
fn bad_requests_say_why() {
    let code = rs(9, 6);
    let stripe = Stripe::new(&code, places(&[3, 3, 3], &[0, 1, 2, 3]));
    let error = |wanted: &[usize]| {
        let request =
            Request { wanted: wanted.to_vec(), target_rack: 0, rotation: 0, method: Method::Auto };
        plan(&stripe, &request).unwrap_err().to_string()
    };
    assert_eq!(error(&[0]), "only 5 blocks can be read, and 6 are needed");
    assert_eq!(error(&[0, 0]), "cannot rebuild blocks [0, 0]: name each once, from 0 to 8");
    assert_eq!(error(&[9]), "cannot rebuild blocks [9]: name each once, from 0 to 8");
}

#[test]
fn decoders_are_shared_only_where_that_is_cheaper() {
    let code = rs(9, 6);
    let share = |rack_sizes: &[usize], targets: &[(usize, Rack, bool)]| {
        let lost: Vec<usize> = targets.iter().map(|target| target.0).collect();
        let target = |&(block, rack, has_agent)| Target { block, rack, has_agent };
        let targets: Vec<Target> = targets.iter().map(target).collect();
        let lists = share_among(&Stripe::new(&code, places(rack_sizes, &lost)), &targets)?;
        Ok(lists.into_iter().collect::<BTreeSet<_>>())
    };
    let lists = |lists: &[&[usize]]| Ok(lists.iter().map(|list| list.to_vec()).collect());

    // Flat: 6 + 1 together, against 6 + 6 apart.
    assert_eq!(share(&[1; 9], &[(0, 0, true), (1, 1, true)]), lists(&[&[0, 1]]));
    assert_eq!(share(&[1; 9], &[(0, 0, false), (1, 1, true)]), lists(&[&[1, 0]]));
    // A whole rack is lost: 2 + 1 apart, against 3 + 1 together.
    let dead_rack = [(0, 1, true), (1, 2, true), (2, 1, true)];
    assert_eq!(share(&[3, 3, 3], &dead_rack), lists(&[&[0, 2], &[1]]));
    assert_eq!(share(&[3, 3, 3], &[(0, 0, false)]), Err(PlanError::NoDecoder));
}

fn any_stripe() -> impl Strategy<Value = (usize, Vec<Place>, Vec<usize>)> {
    let held = (0..5u32, prop::bool::weighted(0.8))
        .prop_map(|(rack, has_agent)| Place::Held { rack, has_agent });
    (1..=12usize, 1..=5usize).prop_flat_map(move |(k, parity)| {
        let blocks: Vec<usize> = (0..k + parity).collect();
        let lost = prop::sample::subsequence(blocks.clone(), 1..=parity);
        let wanted = prop::sample::subsequence(blocks, 1..=parity).prop_shuffle();
        (prop::collection::vec(held.clone(), k + parity), 1..=k, lost, wanted).prop_map(
            move |(mut places, data_blocks, lost, wanted)| {
                lost.iter().for_each(|&block| places[block] = Place::Lost);
                places[data_blocks..k].fill(Place::Zero);
                (k, places, wanted)
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_recoverable_stripe_gives_the_true_bytes(
        (k, places, wanted) in any_stripe(),
        target_rack in 0..6u32,
        rotation: u64,
        length in 1..200usize,
    ) {
        let code = rs(places.len(), k);
        let mut rng = rng();
        let data = |place| if place == Place::Zero { vec![0; length] } else { bytes(&mut rng, length) };
        let mut blocks: Vec<Vec<u8>> = places[..k].iter().copied().map(data).collect();
        let reads = (0..k).map(|block| Input::Read { block, sub_blocks: vec![0] }).collect();
        let parity = run(&Step { inputs: reads, matrix: code.parity() }, &blocks);
        blocks.extend(parity.chunks(length).map(<[u8]>::to_vec));
        let expected: Vec<u8> = wanted.iter().flat_map(|&block| blocks[block].clone()).collect();

        let plan = plan(&Stripe::new(&code, places), &Request { wanted, target_rack, rotation, method: Method::Auto })?;
        prop_assert_eq!(run(&plan.runs()[0], &blocks), expected);
    }
}
