//! Stripes that are not as their code intends: more losses, other racks, no agents, short.

use doubler::code::Code;
use doubler::plan::{Input, Place, Rack, Step, Stripe};
use doubler::planner::{Method, PlanError, Request, plan};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::catalogue::{self, code};
use crate::cluster::Cluster;

const NO_RACK: Rack = 99;

fn request(wanted: &[usize], target_rack: Rack) -> Request {
    Request { wanted: wanted.to_vec(), target_rack, rotation: 0, method: Method::Auto }
}

/// The blocks that cross racks, once `change` has been made to the ideal places.
fn cross_rack(name: &str, request: &Request, change: impl Fn(&mut [Place])) -> f64 {
    let code = code(name);
    let mut places = Stripe::in_ideal_racks(&code, &request.wanted).places().to_vec();
    change(&mut places);
    cluster_for(&code, &places).repair(&Stripe::new(&code, places), request).cross_rack()
}

fn cluster_for<'code>(code: &'code Code, places: &[Place]) -> Cluster<'code> {
    let full = Cluster::new(code).blocks[0].len();
    Cluster::with_lengths(code, |block| if places[block] == Place::Zero { 0 } else { full })
}

#[test]
fn a_dead_helper_leaves_partial_sums() {
    let first = request(&[0], 0);
    assert_eq!(cross_rack("DRC(9,6,3)", &first, |places| places[4] = Place::Lost), 2.0);
    assert_eq!(cross_rack("DRC(9,5,3)", &first, |places| places[4] = Place::Lost), 1.0);
    assert_eq!(cross_rack("DRC(12,8,4)", &first, |places| places[4] = Place::Lost), 2.0);
    assert_eq!(cross_rack("MSR(8,6,8)", &first, |places| places[4] = Place::Lost), 6.0);
}

#[test]
fn the_codes_own_plan_is_kept_while_it_is_the_cheapest() {
    let first = request(&[0], 0);
    let stock = |rack| Place::Held { rack, has_agent: false };
    assert_eq!(cross_rack("DRC(12,8,4)", &first, |places| places[4] = stock(1)), 1.5);
    assert_eq!(cross_rack("DRC(12,8,4)", &first, |places| places[7] = Place::Zero), 1.5);
    assert_eq!(cross_rack("MSR(8,6,8)", &first, |places| places[4] = stock(4)), 4.0);
    // The block that strayed sends its own half, where sums would take 4.
    let strayed = Place::Held { rack: 9, has_agent: true };
    assert_eq!(cross_rack("DRC(18,12,6)", &first, |places| places[4] = strayed), 3.0);
    assert_eq!(cross_rack("DRC(18,12,6)", &request(&[0], NO_RACK), |_| ()), 3.5);
}

#[test]
fn a_reader_elsewhere_gets_partial_sums_where_they_are_cheaper() {
    assert_eq!(cross_rack("DRC(9,6,3)", &request(&[0], NO_RACK), |_| ()), 2.0);
    assert_eq!(cross_rack("DRC(9,6,3)", &request(&[0], 1), |_| ()), 1.0);
    assert_eq!(cross_rack("MSR(6,3,3)", &request(&[0], NO_RACK), |_| ()), 5.0 / 3.0);
}

#[test]
fn a_general_drc_repairs_several_blocks_of_a_rack_at_the_bound_for_each() {
    assert_eq!(cross_rack("DRC(18,12,6)", &request(&[3, 5], 1), |_| ()), 5.0);
    assert_eq!(cross_rack("DRC(18,12,6)", &request(&[3, 4, 5], 1), |_| ()), 7.5);
    assert_eq!(cross_rack("DRC(14,10,7)", &request(&[12, 13], 6), |_| ()), 6.0);
}

#[test]
fn one_loss_too_many_is_refused_by_every_method() {
    for code in catalogue::assorted() {
        let stripe = Stripe::in_ideal_racks(&code, &Vec::from_iter(0..=code.n() - code.k()));
        for method in Method::ALL {
            let expected = PlanError::Unrecoverable { survivors: code.k() - 1, needed: code.k() };
            assert_eq!(plan(&stripe, &Request { method, ..request(&[0], 0) }), Err(expected));
        }
    }
}

fn coefficients(step: &Step) -> usize {
    let upstream = |input: &Input| match input {
        Input::Read { .. } => 0,
        Input::Relay { step, .. } => coefficients(step),
    };
    let own = step.matrix.rows().iter().map(|row| row.entries().len());
    own.chain(step.inputs.iter().map(upstream)).sum()
}

/// RS has `k` coefficients for each sub-block that it rebuilds, and a dense plan `k * l`.
#[test]
fn plans_for_several_losses_stay_sparse_at_the_limits() {
    for (name, lost, times_rs) in [
        ("DRC(14,10,7)", vec![0, 3, 6, 9], 1),
        ("DRC(64,48,8)", Vec::from_iter((0..64).step_by(4)), 2),
        ("MSR(11,9,11)", vec![0, 8], 8),
        ("MSR(32,16,32)", Vec::from_iter(8..24), 8),
    ] {
        let code = code(name);
        let stripe = Stripe::in_ideal_racks(&code, &lost);
        Cluster::new(&code).repair(&stripe, &request(&lost, 0));
        let found = coefficients(&plan(&stripe, &request(&lost, 0)).unwrap().runs()[0]);
        assert!(found <= times_rs * code.k() * lost.len() * code.sub_blocks(), "{name}: {found}");
    }
}

/// Mostly ideal, so that the code's own plan is often a candidate.
fn troubled_stripes(code: &Code) -> impl Strategy<Value = (Vec<Place>, Request)> + use<> {
    let name = code.name();
    let (n, k, racks) = (name.n, name.k, 0..=name.r as Rack);
    let place = |block| {
        let rack = prop_oneof![6 => Just(name.rack_of(block) as Rack), 1 => racks.clone()];
        (rack, prop::bool::weighted(0.9))
            .prop_map(|(rack, has_agent)| Place::Held { rack, has_agent })
    };
    let some = |most| prop::sample::subsequence(Vec::from_iter(0..n), 1..=most).prop_shuffle();
    let lost = prop_oneof![some(1), some(n - k)];
    let data_blocks = prop_oneof![3 => Just(k), 1 => 1..=k];
    let others_wanted = prop::option::weighted(0.3, some(3));
    (Vec::from_iter((0..n).map(place)), lost, data_blocks, others_wanted, racks, any::<u64>())
        .prop_map(move |(mut places, lost, data_blocks, others_wanted, target_rack, rotation)| {
            lost.iter().for_each(|&block| places[block] = Place::Lost);
            places[data_blocks..k].fill(Place::Zero);
            let wanted = others_wanted.unwrap_or(lost);
            (places, Request { wanted, target_rack, rotation, method: Method::Auto })
        })
}

#[test]
fn any_stripe_with_k_blocks_is_repaired_and_no_plainer_method_is_cheaper() {
    for code in catalogue::assorted() {
        let seeded = ProptestConfig {
            cases: 300,
            rng_seed: RngSeed::Fixed(0x11D),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let check = |(places, request): (Vec<Place>, Request)| {
            let cluster = cluster_for(&code, &places);
            let stripe = Stripe::new(&code, places);
            let [auto, sums, direct] = Method::ALL
                .map(|method| cluster.repair(&stripe, &Request { method, ..request.clone() }));
            prop_assert!(sums.cross_rack() <= direct.cross_rack());
            // An MSR stripe as designed keeps the paper's plan, in which every survivor sends.
            let is_the_papers = auto.relayers.is_empty() && auto.disk_of.len() == code.n() - 1;
            let is_exempt = code.construction().mixes_sub_blocks() && is_the_papers;
            prop_assert!(auto.cross_rack() <= sums.cross_rack() || is_exempt);
            Ok(())
        };
        TestRunner::new(seeded).run(&troubled_stripes(&code), check).unwrap();
    }
}
