//! The codes that fit a cluster, and which of them to use.

mod candidates;
mod ranking;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use super::{AnalysisError, Magnitude, MeanCost, Rates, Spread, mttdl, require, years_to_loss};
use crate::code::{CodeError, Family, Name};
use candidates::Candidate;

/// Past here a survey would plan for minutes.
const WIDEST_SURVEYED: usize = 32;

/// A cluster, and what its owner asks of a code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Needs {
    /// The racks in the cluster.
    pub racks: usize,
    /// The nodes in all racks together, spread evenly.
    pub nodes: usize,
    /// A stripe must outlive this many nodes.
    pub failures: usize,
    /// Or else this many racks.
    pub rack_failures: usize,
    /// The widest stripe to consider.
    pub max_blocks: usize,
    /// The most bytes that a recommended code should store for each byte of data.
    pub max_storage: f64,
}

/// Which codes to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// Hadoop's built-in policies, and the best trades of storage for traffic in each layout.
    Short,
    /// Every code that fits.
    All,
    /// One code, whatever its width and storage.
    Code(Name),
    /// One of Hadoop's policies, such as RS-6-3, both spread and grouped. `r` is not used.
    Policy(Name),
}

/// `short`, `all`, a code's name, or a policy's with or without its cell size.
impl FromStr for Listing {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        match text {
            "short" => Ok(Self::Short),
            "all" => Ok(Self::All),
            _ => policy(text).map_or_else(|| text.parse().map(Self::Code), |n| Ok(Self::Policy(n))),
        }
    }
}

fn policy(text: &str) -> Option<Name> {
    let mut parts = text.split('-').map(str::trim);
    let family = parts.next()?;
    let k: u8 = parts.next()?.parse().ok()?;
    let n = k.checked_add(parts.next()?.parse().ok()?)?;
    let name: Name = format!("{family}({n},{k},{n})").parse().ok()?;
    matches!(name.family, Family::Rs | Family::Xor).then_some(name)
}

/// How a cluster comes to hold a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layout {
    /// As one of Hadoop's policies, over as many racks as Hadoop likes.
    Striped,
    /// As one of Hadoop's policies, grouped on the fewest safe racks.
    Grouped,
    /// Only in the RAID layout.
    Raid,
}

/// A code that fits, and what it costs there.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// Hadoop's policies may fill their racks unevenly, and then `r` does not divide `n`.
    pub name: Name,
    /// How the cluster comes to hold it.
    pub layout: Layout,
    /// Whether Hadoop ships with the policy.
    pub is_built_in: bool,
    /// Whether each of a stripe's racks has a node left over, to take a rebuilt block.
    pub has_spare_nodes: bool,
    /// True of the best of Hadoop's policies, and of the best RAID code if that is better still.
    pub is_recommended: bool,
    /// Bytes stored for each byte of data.
    pub storage: f64,
    /// The repair of one block.
    pub cost: MeanCost,
    /// The mean time to data loss.
    pub years: Magnitude,
}

impl Choice {
    /// The blocks in each of a stripe's racks.
    pub fn spread(&self) -> Spread {
        Spread::new(self.name.n, self.name.r)
    }
}

/// The codes that meet `needs`: Hadoop's policies first, and each layout by its traffic.
///
/// The best code is the one with the least traffic across racks, of those that store no more than
/// [`Needs::max_storage`]. If none does, it is the one that stores least.
pub fn survey(
    needs: &Needs,
    rates: &Rates,
    listing: Listing,
) -> Result<Vec<Choice>, AnalysisError> {
    needs.check()?;
    let mut fitting = candidates::fitting(needs, listing)?;
    let recommended = ranking::recommended(&fitting, needs.max_storage);
    if listing == Listing::Short {
        fitting = ranking::shortlist(&fitting, &recommended);
    }
    fitting.sort_by(ranking::for_display);

    let assess = |candidate: Candidate| {
        let Candidate { name, layout, .. } = candidate;
        let cost = candidates::planned_cost(name)?;
        let timed = mttdl::as_timed(cost.cross_rack);
        Ok(Choice {
            name,
            layout,
            is_built_in: candidate.is_built_in(),
            has_spare_nodes: needs.has_room(name, 1),
            is_recommended: recommended.contains(&candidate),
            storage: candidate.storage(),
            cost,
            years: years_to_loss(Spread::new(name.n, name.r), name.k, timed, rates)?,
        })
    };
    fitting.into_iter().map(assess).collect()
}

impl Needs {
    fn check(&self) -> Result<(), AnalysisError> {
        let Self { racks, nodes, failures, rack_failures, max_blocks, max_storage } = *self;
        let enough_racks = racks > rack_failures;
        require(failures > 0, "the number of failures", 0.0, "at least 1")?;
        require(rack_failures > 0, "the number of rack failures", 0.0, "at least 1")?;
        require(enough_racks, "the number of racks", racks as f64, "more than may be lost")?;
        let in_all = "the number of nodes in the whole cluster";
        require(nodes >= racks, in_all, nodes as f64, "at least that of racks")?;
        let is_width = (2..=WIDEST_SURVEYED).contains(&max_blocks);
        require(is_width, "the widest stripe", max_blocks as f64, "from 2 to 32 blocks")?;
        require(max_storage > 1.0, "the most storage", max_storage, "above 1, such as 1.5")
    }

    /// Whether the largest racks can take a stripe, with `spare` nodes left in each.
    fn has_room(&self, name: Name, spare: usize) -> bool {
        let shares = Spread::new(name.n, name.r).shares();
        let nodes = Spread::new(self.nodes, self.racks).shares();
        name.r <= self.racks && shares.zip(nodes).all(|(share, nodes)| share + spare <= nodes)
    }
}
