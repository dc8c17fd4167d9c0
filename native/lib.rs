//! The DoubleR engine: erasure codes, and repair plans that spare the links between racks.

pub mod field;
pub mod kernel;
#[cfg(test)]
mod testing;

/// The release that this library belongs to. The jar must be of the same one.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
