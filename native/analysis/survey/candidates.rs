//! Every code that a cluster can hold and that meets its needs.

use super::{Layout, Listing, Needs};
use crate::analysis::{AnalysisError, MeanCost, Spread, traffic};
use crate::code::{Code, Family, Name};
use crate::planner::Method;

/// Hadoop keeps a block's index in the last four bits of its ID.
const MAX_STRIPED_BLOCKS: usize = 16;

/// Hadoop's own policies, as data and parity blocks.
const BUILT_IN: [(Family, usize, usize); 4] =
    [(Family::Rs, 6, 3), (Family::Rs, 3, 2), (Family::Rs, 10, 4), (Family::Xor, 2, 1)];

/// Costlier codes are left out, unless the owner allows more or nothing else fits.
const USUAL_MAX_STORAGE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub name: Name,
    pub layout: Layout,
    /// By formula where there is one, since planning every code would take seconds.
    pub cross_rack: f64,
}

impl Candidate {
    fn new(name: Name, layout: Layout) -> Result<Self, AnalysisError> {
        let cross_rack = match name.design() {
            Ok(_) => traffic::by_formula(name, Method::Auto),
            Err(_) => planned_cost(name)?.cross_rack,
        };
        Ok(Self { name, layout, cross_rack })
    }

    pub fn storage(&self) -> f64 {
        storage(self.name)
    }

    pub fn needs_raid(&self) -> bool {
        self.layout == Layout::Raid
    }

    pub fn is_built_in(&self) -> bool {
        let Name { family, n, k, .. } = self.name;
        !self.needs_raid() && BUILT_IN.contains(&(family, k, n - k))
    }
}

fn storage(name: Name) -> f64 {
    name.n as f64 / name.k as f64
}

pub fn planned_cost(name: Name) -> Result<MeanCost, AnalysisError> {
    // What one of Hadoop's policies stores does not depend on its racks.
    let stored = if name.n.is_multiple_of(name.r) { name } else { Name { r: name.n, ..name } };
    Ok(MeanCost::of(&Code::new(stored)?, Spread::new(name.n, name.r), Method::Auto)?)
}

pub fn fitting(needs: &Needs, listing: Listing) -> Result<Vec<Candidate>, AnalysisError> {
    let mut names: Vec<Name> = match listing {
        Listing::Short | Listing::All => every_name(needs.max_blocks).collect(),
        Listing::Code(name) => vec![Code::new(name)?.name()],
        Listing::Policy(name) => {
            let on_racks = (2..=Code::new(name)?.n()).map(|r| Name { r, ..name });
            on_racks.filter(|&name| striped_layout(name, needs).is_some()).collect()
        }
    };
    names.retain(|&name| meets(name, needs));
    names.retain(|&name| name.design().is_ok() || striped_layout(name, needs).is_some());

    let least = names.iter().copied().map(storage).reduce(f64::min);
    let limit = least.ok_or_else(|| no_fit(needs, listing))?;
    names.retain(|&name| storage(name) <= limit.max(needs.max_storage).max(USUAL_MAX_STORAGE));
    let candidate =
        |name| Candidate::new(name, striped_layout(name, needs).unwrap_or(Layout::Raid));
    names.into_iter().map(candidate).collect()
}

/// With one parity block, XOR does all that another family could.
fn every_name(max_blocks: usize) -> impl Iterator<Item = Name> {
    let codes = (3..=max_blocks).flat_map(|n| (2..n).map(move |k| (n, k)));
    let shapes = codes.flat_map(|(n, k)| (2..=n).map(move |r| (n, k, r)));
    let names = shapes.flat_map(|(n, k, r)| Family::ALL.map(|family| Name { family, n, k, r }));
    names.filter(|name| (name.family == Family::Xor) == (name.n == name.k + 1))
}

fn meets(name: Name, needs: &Needs) -> bool {
    let parity = name.n - name.k;
    parity >= needs.failures
        && Spread::new(name.n, name.r).rack_failures(parity) >= needs.rack_failures
        && needs.has_room(name, 0)
}

/// Hadoop spreads a group over every rack that it can, and grouping takes the fewest that are safe.
fn striped_layout(name: Name, needs: &Needs) -> Option<Layout> {
    let Name { family, n, k, r } = name;
    if !matches!(family, Family::Rs | Family::Xor) || n > MAX_STRIPED_BLOCKS {
        return None;
    }
    let grouped = (r == n.div_ceil(grouping_cap(n, n - k))).then_some(Layout::Grouped);
    (r == n.min(needs.racks)).then_some(Layout::Striped).or(grouped)
}

/// The most blocks that grouping puts in a rack. Placement knows a group only by its size, so it
/// must allow for a short group of any built-in policy, whether or not that is enabled.
fn grouping_cap(n: usize, parity: usize) -> usize {
    let alike = BUILT_IN.iter().filter(|&&(_, data, parity)| parity < n && n <= data + parity);
    alike.map(|policy| policy.2).fold(parity, usize::min)
}

fn no_fit(needs: &Needs, listing: Listing) -> AnalysisError {
    let Needs { racks, nodes, failures, rack_failures, max_blocks, .. } = needs;
    let subject = match listing {
        Listing::Code(name) => format!("{name} cannot"),
        Listing::Policy(_) => "that policy cannot".into(),
        Listing::Short | Listing::All => format!("no code of up to {max_blocks} blocks can"),
    };
    AnalysisError::NoFit(format!(
        "{subject} lie on {nodes} nodes in {racks} racks and outlive {failures} of the nodes or \
         {rack_failures} of the racks: add nodes or racks, or ask for fewer failures"
    ))
}
