//! The paper's Markov model of one stripe, for any `n`, `k` and racks.
//!
//! A state is the number of nodes that are down. Nodes fail one by one, and are rebuilt one by one.
//! While all are up, a power outage can also take several of one rack at once.

use super::{AnalysisError, Magnitude, Spread, require, require_positive};

const SECONDS_IN_YEAR: f64 = 365.0 * 24.0 * 3600.0;
const BYTES_IN_GIGABIT: f64 = 1e9 / 8.0;

/// How often nodes fail, and how fast they are rebuilt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rates {
    /// A node's mean time to failure: the paper's `1/λ1`.
    pub mttf_years: f64,
    /// The share of nodes that a yearly power outage takes down: the paper's `λ2`.
    pub outage_rate: f64,
    /// The bandwidth across racks, in 10^9 bits a second.
    pub gbps: f64,
    /// What one node stores.
    pub node_bytes: f64,
}

impl Rates {
    fn check(&self) -> Result<(), AnalysisError> {
        require_positive("the mean time to failure", self.mttf_years)?;
        require_positive("the bandwidth", self.gbps)?;
        require_positive("a node's size", self.node_bytes)?;
        let is_share = (0.0..=1.0).contains(&self.outage_rate);
        require(is_share, "the outage rate", self.outage_rate, "a share from 0 to 1, such as 0.005")
    }

    /// Nodes rebuilt in a year, if each block takes `blocks` across racks.
    fn repairs(&self, blocks: f64) -> Magnitude {
        let bytes = Magnitude::of(self.gbps) * Magnitude::of(BYTES_IN_GIGABIT * SECONDS_IN_YEAR);
        bytes / Magnitude::of(blocks) / Magnitude::of(self.node_bytes)
    }
}

/// What follows once the stripe is in some state, until it gets to a given better one or is lost.
#[derive(Clone, Copy)]
struct Outlook {
    loss: Magnitude,
    /// One less `loss`, kept apart so that neither is found by subtraction.
    recovery: Magnitude,
    years: Magnitude,
}

impl Outlook {
    const LOST: Self =
        Self { loss: Magnitude::ONE, recovery: Magnitude::ZERO, years: Magnitude::ZERO };
    const THERE: Self =
        Self { loss: Magnitude::ZERO, recovery: Magnitude::ONE, years: Magnitude::ZERO };

    /// For a state that is left at these rates, where `worse` is the outlook after a failure.
    fn between(repairs: Magnitude, failures: Magnitude, worse: Self) -> Self {
        let exits = repairs + failures * worse.loss;
        Self {
            loss: failures * worse.loss / exits,
            recovery: repairs / exits,
            years: (Magnitude::ONE + failures * worse.years) / exits,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            loss: self.loss + self.recovery * next.loss,
            recovery: self.recovery * next.recovery,
            years: self.years + self.recovery * next.years,
        }
    }
}

/// The mean time until fewer than `k` blocks are left. With one node down a repair sends
/// `cross_rack_blocks` for each block, and with more it sends `k`. Panics unless `0 < k < n`.
pub fn years_to_loss(
    spread: Spread,
    k: usize,
    cross_rack_blocks: f64,
    rates: &Rates,
) -> Result<Magnitude, AnalysisError> {
    let n = spread.blocks();
    assert!(0 < k && k < n, "a stripe needs data and parity");
    rates.check()?;
    require_positive("the traffic of a repair", cross_rack_blocks)?;
    let failures = |down: usize| Magnitude::of((n - down) as f64) / Magnitude::of(rates.mttf_years);

    let mut one_better = vec![Outlook::LOST; n + 1];
    for down in (1..=n - k).rev() {
        let repairs = rates.repairs(if down == 1 { cross_rack_blocks } else { k as f64 });
        one_better[down] = Outlook::between(repairs, failures(down), one_better[down + 1]);
    }

    // Life is a series of spells, each from full health back to it, and the last one ends in loss.
    let (mut to_health, mut years, mut losses) = (Outlook::THERE, Magnitude::ONE, Magnitude::ZERO);
    for (down, step) in one_better.into_iter().enumerate().skip(1) {
        to_health = step.then(to_health);
        let alone = if down == 1 { failures(0) } else { Magnitude::ZERO };
        let onsets = alone + spread.shares().map(|share| outages(share, down, rates)).sum();
        years = years + onsets * to_health.years;
        losses = losses + onsets * to_health.loss;
    }
    Ok(years / losses)
}

/// How often an outage takes `down` of a rack's `share` nodes: `C(share, down) * λ2^down`.
fn outages(share: usize, down: usize, rates: &Rates) -> Magnitude {
    if down > share {
        return Magnitude::ZERO;
    }
    let factor = |i: usize| Magnitude::of(rates.outage_rate * (share - i) as f64 / (i + 1) as f64);
    (0..down).fold(Magnitude::ONE, |product, i| product * factor(i))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    const RATES: Rates = Rates { mttf_years: 4.0, outage_rate: 0.0, gbps: 1.0, node_bytes: 1e12 };

    /// The textbook way: solve for the time from every state. It is sound only at mild rates.
    fn by_elimination(spread: Spread, k: usize, traffic: f64, rates: &Rates) -> f64 {
        let (n, states) = (spread.blocks(), spread.blocks() - k + 1);
        let mut rows = vec![vec![0.0; states + 1]; states];
        let mut link = |from: usize, to: usize, rate: f64| {
            rows[from][from] += rate;
            rows[from][states] = 1.0;
            if to < states {
                rows[from][to] -= rate;
            }
        };
        for down in 0..states {
            link(down, down + 1, (n - down) as f64 / rates.mttf_years);
            if down > 0 {
                let blocks = if down == 1 { traffic } else { k as f64 };
                link(down, down - 1, rates.repairs(blocks).value());
            }
        }
        for struck in spread.shares().flat_map(|share| 1u32..1 << share).map(u32::count_ones) {
            link(0, struck as usize, rates.outage_rate.powf(struck.into()));
        }
        for last in (1..states).rev() {
            let pivot = rows.pop().unwrap();
            for row in &mut rows {
                let factor = row[last] / pivot[last];
                row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= factor * other);
            }
        }
        rows[0][states] / rows[0][0]
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn it_agrees_with_plain_elimination(
            (k, parity, racks) in (1..8usize, 1..5usize, 1..6usize),
            (traffic, outage_rate, gbps) in (0.5..4.0, 0.0..1.0, 0.001..0.01),
        ) {
            let spread = Spread::new(k + parity, racks);
            let rates = Rates { outage_rate, gbps, ..RATES };
            let years = years_to_loss(spread, k, traffic, &rates).unwrap().value();
            let expected = by_elimination(spread, k, traffic, &rates);
            prop_assert!((years / expected - 1.0).abs() < 1e-6, "{years} against {expected}");
        }
    }

    #[test]
    fn times_beyond_an_f64_approach_the_limit_for_fast_repair() {
        let (n, k) = (255, 100);
        let rates = Rates { gbps: 1e6, ..RATES };
        let log10 = years_to_loss(Spread::new(n, n), k, k as f64, &rates).unwrap().log10();
        let failures: f64 = (k..=n).map(|up| (up as f64 / rates.mttf_years).log10()).sum();
        let limit = (n - k) as f64 * rates.repairs(k as f64).log10() - failures;
        assert!(log10 > 900.0 && (log10 - limit).abs() < 1e-5, "{log10} against {limit}");
    }

    #[test]
    fn senseless_rates_are_refused() {
        for (rates, traffic) in [
            (Rates { mttf_years: 0.0, ..RATES }, 2.0),
            (Rates { outage_rate: 1.5, ..RATES }, 2.0),
            (Rates { gbps: f64::INFINITY, ..RATES }, 2.0),
            (Rates { node_bytes: f64::NAN, ..RATES }, 2.0),
            (RATES, -1.0),
        ] {
            let outcome = years_to_loss(Spread::new(9, 3), 6, traffic, &rates);
            assert!(matches!(outcome, Err(AnalysisError::OutOfRange { .. })), "{rates:?}");
        }
    }
}
