use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

const RATES: Rates = Rates { mttf_years: 4.0, outage_rate: 0.005, gbps: 1.0, node_bytes: 1e12 };

fn cluster(racks: usize, nodes: usize, failures: usize) -> Needs {
    Needs { racks, nodes, failures, rack_failures: 1, max_blocks: 16, max_storage: 1.5 }
}

fn recommended(needs: Needs, listing: &str) -> Vec<String> {
    let choices = survey(&needs, &RATES, listing.parse().unwrap()).unwrap();
    let best = choices.iter().filter(|choice| choice.is_recommended);
    best.map(|choice| format!("{} {:?} {}", choice.name, choice.layout, choice.cost.cross_rack))
        .collect()
}

#[test]
fn three_racks_need_no_grouping_and_no_raid() {
    assert_eq!(recommended(cluster(3, 12, 3), "short"), ["RS(9,6,3) Striped 2"]);
}

#[test]
fn on_more_racks_a_general_drc_does_better_than_any_policy() {
    let expected = ["RS(14,10,4) Grouped 2", "DRC(16,11,4) Raid 1.5"];
    assert_eq!(recommended(cluster(8, 40, 3), "short"), expected);
}

#[test]
fn more_storage_buys_less_traffic() {
    let needs = Needs { max_storage: 1.8, ..cluster(3, 9, 3) };
    assert_eq!(recommended(needs, "short"), ["RS(7,4,3) Striped 1"]);
}

#[test]
fn if_every_code_stores_too_much_the_least_wins() {
    assert_eq!(recommended(cluster(2, 8, 2), "short"), ["RS(4,2,2) Striped 1"]);
}

#[test]
fn one_code_or_policy_can_be_asked_for() {
    let needs = cluster(9, 36, 3);
    assert_eq!(recommended(needs, "rs-6-3-1024k"), ["RS(9,6,3) Grouped 2"]);
    assert_eq!(recommended(needs, "RS(9,6,9)"), ["RS(9,6,9) Striped 6"]);
    assert_eq!(recommended(needs, "DRC(9,6,3)"), ["DRC(9,6,3) Raid 2"]);
    let too_weak = survey(&needs, &RATES, "RS-3-2".parse().unwrap());
    assert!(matches!(too_weak, Err(AnalysisError::NoFit(_))));
}

#[test]
fn an_added_policy_is_grouped_no_tighter_than_a_built_in_one_of_its_size() {
    assert_eq!(recommended(cluster(9, 45, 3), "RS-7-5"), ["RS(12,7,3) Grouped 1"]);
    assert_eq!(recommended(cluster(9, 45, 3), "RS-4-4"), ["RS(8,4,3) Grouped 1"]);
    assert_eq!(recommended(cluster(9, 45, 3), "RS-9-6"), ["RS(15,9,3) Grouped 1"]);
    assert!(recommended(cluster(9, 45, 3), "RS-8-5")[0].starts_with("RS(13,8,4) Grouped"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_is_listed_fits_and_nothing_beats_what_is_recommended(
        (racks, spare, failures, rack_failures) in (3..9usize, 0..25usize, 1..5usize, 1..3usize),
    ) {
        let needs = Needs { rack_failures, max_blocks: 9, ..cluster(racks, racks + spare, failures) };
        let (all, short) = match [Listing::All, Listing::Short].map(|l| survey(&needs, &RATES, l)) {
            [Ok(all), Ok(short)] => (all, short),
            [Err(AnalysisError::NoFit(_)), Err(AnalysisError::NoFit(_))] => return Ok(()),
            other => panic!("{other:?}"),
        };
        prop_assert!(short.iter().all(|choice| all.contains(choice)));
        let best = short.iter().rfind(|choice| choice.is_recommended).unwrap();
        for choice in &all {
            let Name { n, k, r, .. } = choice.name;
            let in_fullest: usize = choice.spread().shares().take(rack_failures).sum();
            prop_assert!(n <= needs.nodes && r <= racks && n - k >= failures.max(in_fullest));
            if choice.storage <= needs.max_storage {
                prop_assert!(best.cost.cross_rack <= choice.cost.cross_rack + 1e-9, "{choice:?}");
            } else {
                prop_assert!(best.storage <= choice.storage, "{choice:?}");
            }
        }
    }
}
