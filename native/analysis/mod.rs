//! What a code costs and how safe it is, and from that, which code suits a cluster.

mod magnitude;
mod markov;
mod mttdl;
mod spread;
mod survey;
mod traffic;

pub use magnitude::Magnitude;
pub use markov::{Rates, years_to_loss};
pub use mttdl::{Mttdl, Source, mttdl};
pub use spread::Spread;
pub use survey::{Choice, Layout, Listing, Needs, survey};
pub use traffic::MeanCost;

use crate::code::CodeError;
use crate::planner::PlanError;

/// Why a question has no answer.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum AnalysisError {
    /// A number makes no sense.
    #[error("{what} is {found}, but must be {allowed}")]
    OutOfRange {
        /// What the number stands for.
        what: &'static str,
        /// Its value.
        found: f64,
        /// The values that would do.
        allowed: &'static str,
    },
    /// No code meets the needs.
    #[error("{0}")]
    NoFit(String),
    /// There is no such code.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A repair could not be planned.
    #[error(transparent)]
    Plan(#[from] PlanError),
}

fn require(
    holds: bool,
    what: &'static str,
    found: f64,
    allowed: &'static str,
) -> Result<(), AnalysisError> {
    holds.then_some(()).ok_or(AnalysisError::OutOfRange { what, found, allowed })
}

fn require_positive(what: &'static str, found: f64) -> Result<(), AnalysisError> {
    require(found > 0.0 && found.is_finite(), what, found, "above 0")
}
