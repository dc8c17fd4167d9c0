//! Multiplies a matrix by buffers, and computes their CRC32C. It knows nothing of codes.
//!
//! `schedule` cuts a matrix into passes, `sweep` runs one pass with the instructions of one back
//! end, and a [`Transform`] runs them all, a slice at a time. It can have `crc32c` check each
//! slice while that is in the nearest cache.

#![allow(unsafe_code)]

mod crc32c;
#[cfg(target_arch = "aarch64")]
mod neon;
mod nibbles;
mod scalar;
mod schedule;
mod sweep;
mod transform;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;
use std::{env, fmt};

pub(crate) use crc32c::{SUM_BYTES, Sums};
pub use transform::Transform;

use crate::field::Matrix;
use crc32c::Summer;

/// The environment variable that forces a kernel.
const VARIABLE: &str = "DOUBLER_KERNEL";

/// The back ends of this architecture, fastest first.
const BACK_ENDS: &[&BackEnd] = &[
    #[cfg(target_arch = "x86_64")]
    &x86::AVX512_GFNI,
    #[cfg(target_arch = "x86_64")]
    &x86::AVX2_GFNI,
    #[cfg(target_arch = "x86_64")]
    &x86::AVX512,
    #[cfg(target_arch = "x86_64")]
    &x86::AVX2,
    #[cfg(target_arch = "x86_64")]
    &x86::SSSE3,
    #[cfg(target_arch = "aarch64")]
    &neon::NEON,
    &scalar::SCALAR,
];

/// The generic routine, compiled for one instruction set.
struct BackEnd {
    name: &'static str,
    is_supported: fn() -> bool,
    /// Appends a coefficient, in the form that `sweep` multiplies by.
    expand: fn(u8, &mut Vec<u8>),
    /// Needs `is_supported`, besides what [`sweep::run`] needs.
    sweep: unsafe fn(&sweep::Sweep),
    /// Fastest first. They need features of their own, and tables stand in if none is supported.
    summers: &'static [&'static Summer],
}

/// One instruction set's version of the kernel. Holding it proves that this processor runs it.
#[derive(Clone, Copy)]
pub struct Kernel {
    back_end: &'static BackEnd,
    summer: &'static Summer,
}

/// A name that belongs to no kernel, or to one that this processor lacks the instructions for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name:?} is not a kernel that this processor runs; allowed: auto, {}", allowed.join(", "))]
pub struct UnsupportedKernel {
    name: String,
    allowed: Vec<&'static str>,
}

impl Kernel {
    /// The kernel for this process: the one that `DOUBLER_KERNEL` names, or else the fastest.
    /// The first call decides, and warns if the variable cannot be obeyed.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<Kernel> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let forced = env::var_os(VARIABLE).unwrap_or_default();
            Self::named(&forced.to_string_lossy()).unwrap_or_else(|error| {
                let fastest = Self::supported()[0];
                log::warn!("{VARIABLE}={error}. Using {}.", fastest.name());
                fastest
            })
        })
    }

    /// The kernels that this processor runs, fastest first. The last is always `scalar`.
    pub fn supported() -> Vec<Self> {
        BACK_ENDS
            .iter()
            .copied()
            .filter(|back_end| (back_end.is_supported)())
            .map(Self::of)
            .collect()
    }

    fn of(back_end: &'static BackEnd) -> Self {
        let summer = back_end.summers.iter().copied().find(|summer| (summer.is_supported)());
        Self { back_end, summer: summer.unwrap_or(&scalar::TABLES) }
    }

    /// The kernel of this name, in any letter case. `auto`, or no name at all, gives the fastest.
    pub fn named(name: &str) -> Result<Self, UnsupportedKernel> {
        let supported = Self::supported();
        let wanted = name.trim().to_ascii_lowercase();
        let fits = |kernel: &Self| ["", "auto", kernel.name()].contains(&wanted.as_str());
        supported.iter().copied().find(fits).ok_or_else(|| UnsupportedKernel {
            name: name.to_owned(),
            allowed: supported.iter().map(|kernel| kernel.name()).collect(),
        })
    }

    /// The name that operators see.
    pub fn name(self) -> &'static str {
        self.back_end.name
    }

    /// Expands `matrix` once, to be applied many times.
    pub fn prepare(self, matrix: &Matrix) -> Transform {
        Transform::new(self, matrix)
    }

    /// Sums each chunk of `data`, and fails with the index of the first that does not match.
    pub(crate) fn sum(self, data: &[u8], chunk_bytes: usize, sums: Sums) -> Result<(), usize> {
        // SAFETY: A kernel holds only a summer that is supported.
        unsafe { (self.summer.run)(data, chunk_bytes, sums) }
    }
}

impl PartialEq for Kernel {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Kernel {}

impl fmt::Debug for Kernel {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn names_ignore_case_and_spaces() {
        for kernel in Kernel::supported() {
            assert_eq!(Kernel::named(&format!(" {}\n", kernel.name().to_uppercase())), Ok(kernel));
        }
        assert_eq!(Kernel::named("Auto"), Ok(Kernel::supported()[0]));
    }

    #[test]
    fn a_kernel_of_another_architecture_is_refused() {
        let foreign = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
        let message = Kernel::named(foreign).unwrap_err().to_string();
        assert!(message.starts_with(&format!("\"{foreign}\" is not a kernel")), "{message}");
        assert!(message.contains("allowed: auto, ") && message.ends_with("scalar"), "{message}");
    }

    /// The other tests try whatever is supported, so they would pass without NEON.
    #[cfg(target_arch = "aarch64")]
    #[test]
    fn neon_is_among_the_kernels_tested() {
        assert_eq!(Kernel::supported()[0].name(), "neon");
    }

    /// A process chooses once, so each choice takes a new one, which runs only the test below.
    fn log_of_a_process_with(value: Option<&str>) -> String {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", "kernel::tests::the_choice_is_made_once", "--nocapture"]);
        command.env_remove(VARIABLE).envs(value.map(|value| (VARIABLE, value)));
        let output = command.env("RUST_LOG", "warn").output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    #[test]
    fn the_choice_is_made_once() {
        // It fails only if another test of this process has set a logger.
        let _ = env_logger::builder().is_test(true).try_init();
        assert_eq!(Kernel::chosen(), Kernel::chosen());
        eprintln!("chose {}", Kernel::chosen().name());
    }

    #[test]
    fn the_environment_forces_a_kernel() {
        let kernels = Kernel::supported();
        for kernel in &kernels {
            let log = log_of_a_process_with(Some(kernel.name()));
            assert_eq!(log, format!("chose {}\n", kernel.name()));
        }
        for value in [None, Some(""), Some(" AUTO ")] {
            assert_eq!(log_of_a_process_with(value), format!("chose {}\n", kernels[0].name()));
        }
    }

    #[test]
    fn a_bad_value_in_the_environment_warns_once_and_gives_the_fastest() {
        let log = log_of_a_process_with(Some("mmx"));
        let [warning, choice] = log.lines().collect::<Vec<_>>()[..] else { panic!("{log}") };
        for part in ["WARN", "DOUBLER_KERNEL=\"mmx\"", "allowed: auto, ", "scalar"] {
            assert!(warning.contains(part), "{warning}");
        }
        assert_eq!(choice, format!("chose {}", Kernel::supported()[0].name()));
    }
}
