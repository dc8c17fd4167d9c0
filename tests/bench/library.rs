//! A shared library that is loaded at run time, so that no build needs it.

use std::ffi::{CStr, CString, c_void};
use std::mem::transmute_copy;

/// It is never unloaded, so its functions stay valid.
pub struct Library(*mut c_void);

impl Library {
    pub fn load(path: &str) -> Result<Self, String> {
        let path = CString::new(path).map_err(|error| error.to_string())?;
        // SAFETY: The path is a C string, and so is the message that follows a failure.
        unsafe {
            let handle = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
            if handle.is_null() {
                return Err(CStr::from_ptr(libc::dlerror()).to_string_lossy().into_owned());
            }
            Ok(Self(handle))
        }
    }

    /// Panics if there is no such function. `Function` must be a pointer to its type.
    pub unsafe fn function<Function>(&self, name: &str) -> Function {
        let c_name = CString::new(name).expect("a symbol holds no NUL");
        // SAFETY: The handle is open, the name is a C string, and the caller vouches for the type.
        unsafe {
            let address = libc::dlsym(self.0, c_name.as_ptr());
            assert!(!address.is_null(), "the library lacks {name}; use a newer release");
            transmute_copy(&address)
        }
    }
}
