//! Which library this is, and whether it suits the jar.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use super::guard::Failure;
use crate::VERSION;

static STAMP: &str = env!("DOUBLER_STAMP");

pub fn require(jar_version: &str) -> Result<(), Failure> {
    if jar_version == VERSION {
        return Ok(());
    }
    Err(Failure::Linkage(format!(
        "doubler.jar {jar_version} cannot use {}. Install both files from one release",
        description()
    )))
}

/// The stamp and the file, since a stale copy earlier on the search path is the usual mistake.
pub fn description() -> String {
    own_path().map_or(STAMP.into(), |path| format!("{STAMP} ({path})"))
}

fn own_path() -> Option<String> {
    let mut info = MaybeUninit::<libc::Dl_info>::zeroed();
    // SAFETY: `dladdr` only looks the address up, and writes to `info`, which is valid as zeros.
    let info = unsafe {
        libc::dladdr(STAMP.as_ptr().cast(), info.as_mut_ptr());
        info.assume_init()
    };
    if info.dli_fname.is_null() {
        return None;
    }
    // SAFETY: the loader keeps this C string for as long as the library is loaded.
    Some(unsafe { CStr::from_ptr(info.dli_fname) }.to_string_lossy().into_owned())
}
