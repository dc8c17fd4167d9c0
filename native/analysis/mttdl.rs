//! The mean time to data loss of a named code.

use super::{AnalysisError, Magnitude, MeanCost, Rates, Spread, traffic, years_to_loss};
use crate::code::{Code, Family, MAX_BLOCKS, Name};
use crate::planner::Method;

/// Where the traffic of a repair came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The mean of the plans for each lost block.
    Plans,
    /// The family's formula, since no construction has these parameters.
    Formula,
    /// The caller.
    Given,
}

/// A mean time to data loss, and the traffic behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mttdl {
    /// What the repair of one block sends across racks.
    pub cross_rack: f64,
    /// Where that figure came from.
    pub source: Source,
    /// The mean time.
    pub years: Magnitude,
}

/// The model needs no construction, so the paper's flat placement is `MSR(9,6,9)`. Given a figure
/// for `cross_rack`, it does not even need racks of equal shares, or that one of them may be lost.
pub fn mttdl(
    name: Name,
    method: Method,
    cross_rack: Option<f64>,
    rates: &Rates,
) -> Result<Mttdl, AnalysisError> {
    let Name { n, k, r, .. } = name;
    let is_stripe = 0 < k && k < n && n <= MAX_BLOCKS && 0 < r && r <= n;
    let (cross_rack, source) = match cross_rack {
        Some(blocks) if is_stripe => (blocks, Source::Given),
        _ if name.design().is_err() && has_formula(name) => {
            (traffic::by_formula(name, method), Source::Formula)
        }
        _ => {
            (MeanCost::of(&Code::new(name)?, Spread::new(n, r), method)?.cross_rack, Source::Plans)
        }
    };
    let timed = if source == Source::Given { cross_rack } else { as_timed(cross_rack) };
    Ok(Mttdl { cross_rack, source, years: years_to_loss(Spread::new(n, r), k, timed, rates)? })
}

fn has_formula(name: Name) -> bool {
    name.family != Family::Xor && Name { family: Family::Rs, ..name }.design().is_ok()
}

/// A repair that stays in its rack still has a block to move, and must not be taken as instant.
pub(super) fn as_timed(cross_rack: f64) -> f64 {
    cross_rack.max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAPER: Rates =
        Rates { mttf_years: 4.0, outage_rate: 0.005, gbps: 1.0, node_bytes: (1u64 << 40) as f64 };

    fn of(name: &str, cross_rack: Option<f64>, rates: &Rates) -> Result<Mttdl, AnalysisError> {
        mttdl(name.parse().unwrap(), Method::Auto, cross_rack, rates)
    }

    /// The rows of the paper's tables: flat and then hierarchical, without outages and with them.
    fn table(columns: &[Rates]) -> Vec<String> {
        let row = |name, outage_rate| {
            let years =
                |rates: &Rates| of(name, None, &Rates { outage_rate, ..*rates }).unwrap().years;
            let cells = columns.iter().map(|rates| format!("{:.2e}", years(rates).value()));
            cells.collect::<Vec<_>>().join(" ")
        };
        ["MSR(9,6,9)", "DRC(9,6,3)"]
            .iter()
            .flat_map(|name| [row(name, 0.0), row(name, 0.005)])
            .collect()
    }

    #[test]
    fn the_papers_table_by_node_lifetime() {
        assert_eq!(
            table(&[2.0, 4.0, 6.0, 8.0, 10.0].map(|mttf_years| Rates { mttf_years, ..PAPER })),
            [
                "2.56e6 4.08e7 2.06e8 6.52e8 1.59e9",
                "2.54e6 4.00e7 2.00e8 6.27e8 1.51e9",
                "3.41e6 5.44e7 2.75e8 8.69e8 2.12e9",
                "3.28e6 4.69e7 1.96e8 4.81e8 8.80e8",
            ]
        );
    }

    #[test]
    fn the_papers_table_by_bandwidth() {
        assert_eq!(
            table(&[0.2, 0.5, 1.0, 2.0].map(|gbps| Rates { gbps, ..PAPER })),
            [
                "3.32e5 5.12e6 4.08e7 3.26e8",
                "3.26e5 5.02e6 4.00e7 3.19e8",
                "4.42e5 6.82e6 5.44e7 4.34e8",
                "4.25e5 6.33e6 4.69e7 3.09e8",
            ]
        );
    }

    #[test]
    fn the_answer_says_where_its_traffic_came_from() {
        let formula = of("MSR(9,6,9)", None, &PAPER).unwrap();
        assert_eq!((formula.source, formula.cross_rack), (Source::Formula, 8.0 / 3.0));
        let given = of("RS(9,6,9)", Some(8.0 / 3.0), &PAPER);
        assert_eq!(given, Ok(Mttdl { source: Source::Given, ..formula }));
        assert_eq!(of("RS(9,6,9)", None, &PAPER).unwrap().source, Source::Plans);
    }

    #[test]
    fn a_repair_within_the_rack_takes_time() {
        let local = of("RS(9,2,3)", None, &PAPER).unwrap();
        assert_eq!(local.cross_rack, 0.0);
        assert_eq!(local.years, of("RS(9,2,3)", Some(1.0), &PAPER).unwrap().years);
    }

    #[test]
    fn what_is_no_stripe_is_refused() {
        for name in ["RS(9,9,3)", "DRC(9,6,0)", "MSR(9,6,10)", "RS(300,6,300)"] {
            for cross_rack in [None, Some(2.0)] {
                assert!(
                    matches!(of(name, cross_rack, &PAPER), Err(AnalysisError::Code(_))),
                    "{name}"
                );
            }
        }
    }
}
