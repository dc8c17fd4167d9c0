//! The DoubleR engine: erasure codes, and repair plans that spare the links between racks.
//!
//! A [`code::Code`] is a generator matrix. The [`planner`] turns a code and the places of its
//! blocks into a proved [`plan::Plan`]. Each step of a plan is an [`operation::Operation`], which
//! the [`kernel`] applies to buffers. To encode and repair blocks in memory, start at [`coder`].

pub mod analysis;
mod bridge;
pub mod checksum;
pub mod code;
pub mod coder;
pub mod field;
pub mod fingerprint;
pub mod kernel;
pub mod operation;
pub mod plan;
pub mod planner;
#[cfg(test)]
mod testing;

/// The release that this library belongs to. The jar must be of the same one.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
