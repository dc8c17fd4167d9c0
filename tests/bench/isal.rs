//! Intel's ISA-L, the peer in every benchmark.

use std::env;
use std::ffi::{CStr, c_char, c_int};
use std::mem::MaybeUninit;
use std::ops::Range;

use doubler::field::Matrix;
use doubler::kernel::Kernel;

use crate::library::Library;

/// The environment variable with the path of `libisal.so`.
const VARIABLE: &str = "ISAL_LIBRARY";

type InitTables = unsafe extern "C" fn(c_int, c_int, *const u8, *mut u8);
type EncodeData =
    unsafe extern "C" fn(c_int, c_int, c_int, *const u8, *const *const u8, *const *mut u8);

pub struct Isal(Library);

/// One of ISA-L's encoding functions, with the function that makes its tables.
#[derive(Clone, Copy)]
pub struct Routine {
    pub name: &'static str,
    init_tables: InitTables,
    encode_data: EncodeData,
}

/// A matrix made ready for one routine.
pub struct IsalTransform {
    encode_data: EncodeData,
    height: usize,
    width: usize,
    tables: Vec<u8>,
}

/// One of ISA-L's functions for CRC32C.
#[derive(Clone, Copy)]
pub struct IsalCrc {
    pub name: &'static str,
    function: unsafe extern "C" fn(*const u8, c_int, u32) -> u32,
}

impl IsalCrc {
    /// The checksum of `chunk`, as HDFS stores it.
    pub fn sum(self, chunk: &[u8]) -> [u8; 4] {
        // SAFETY: It reads no more than the chunk.
        (!unsafe { (self.function)(chunk.as_ptr(), chunk.len() as _, !0) }).to_be_bytes()
    }
}

impl Isal {
    pub fn load() -> Result<Self, String> {
        let path = env::var(VARIABLE)
            .map_err(|_| format!("{VARIABLE} must be the path of libisal.so; run `make bench`"))?;
        Library::load(&path).map(Self)
    }

    pub fn version(&self) -> String {
        // SAFETY: This is the function's type in `isal_api.h`, and it returns a static string.
        unsafe {
            let version: extern "C" fn() -> *const c_char = self.0.function("isal_get_version_str");
            CStr::from_ptr(version()).to_string_lossy().into_owned()
        }
    }

    /// What ISA-L's users call: it chooses the instruction set itself.
    pub fn automatic(&self) -> Routine {
        self.routine("ec_encode_data", "ec_init_tables")
    }

    /// First what ISA-L's users call. On short chunks its choice may be slower than the second, which
    /// is exported but in no header.
    pub fn crcs(&self) -> Vec<IsalCrc> {
        #[cfg(target_arch = "x86_64")]
        let runs_second =
            is_x86_feature_detected!("sse4.2") && is_x86_feature_detected!("pclmulqdq");
        #[cfg(not(target_arch = "x86_64"))]
        let runs_second = false;
        let names = ["crc32_iscsi"].into_iter().chain(runs_second.then_some("crc32_iscsi_01"));
        // SAFETY: This is the type of `crc32_iscsi` in `crc.h`, and so of each of its versions.
        names.map(|name| IsalCrc { name, function: unsafe { self.0.function(name) } }).collect()
    }

    /// ISA-L's routine for the instruction set of `kernel`, which proves that it can run here.
    pub fn counterpart(&self, kernel: Kernel) -> Routine {
        match kernel.name() {
            "avx512-gfni" => self.routine("ec_encode_data_avx512_gfni", "ec_init_tables_gfni"),
            "avx2-gfni" => self.routine("ec_encode_data_avx2_gfni", "ec_init_tables_gfni"),
            "avx512" => self.routine("ec_encode_data_avx512", "ec_init_tables_base"),
            "avx2" => self.routine("ec_encode_data_avx2", "ec_init_tables_base"),
            "ssse3" => self.routine("ec_encode_data_sse", "ec_init_tables_base"),
            "scalar" => self.routine("ec_encode_data_base", "ec_init_tables_base"),
            _ => self.automatic(),
        }
    }

    /// The name of the function that [`Self::automatic`] ends up in, if it can be found.
    pub fn automatic_choice(&self) -> Option<String> {
        // The first call makes the choice.
        self.automatic().prepare(&Matrix::identity(1)).apply(&[&[0; 64]], &mut [&mut [0; 64]]);
        // SAFETY: Each address is that of code, and `dladdr` gives a C string or null.
        unsafe {
            let mut choice = jump_target(self.0.function("ec_encode_data"))?;
            while let Some(next) = jump_target(choice) {
                choice = next;
            }
            let mut found: libc::Dl_info = std::mem::zeroed();
            let is_named =
                libc::dladdr(choice.cast(), &mut found) != 0 && !found.dli_sname.is_null();
            is_named.then(|| CStr::from_ptr(found.dli_sname).to_string_lossy().into_owned())
        }
    }

    fn routine(&self, name: &'static str, init_tables: &str) -> Routine {
        // SAFETY: These are the functions' types in `erasure_code.h`.
        unsafe {
            Routine {
                name,
                init_tables: self.0.function(init_tables),
                encode_data: self.0.function(name),
            }
        }
    }
}

/// Where `code` leads, if it is an x86-64 jump through a pointer, as ISA-L's dispatcher is.
unsafe fn jump_target(code: *const u8) -> Option<*const u8> {
    const ENDBR64: [u8; 4] = [0xF3, 0x0F, 0x1E, 0xFA];
    const JUMP: [u8; 2] = [0xFF, 0x25];
    // SAFETY: Code is readable, and the pointer is read only if the code jumps through it.
    unsafe {
        let code = if code.cast::<[u8; 4]>().read() == ENDBR64 { code.add(4) } else { code };
        (cfg!(target_arch = "x86_64") && code.cast::<[u8; 2]>().read() == JUMP).then(|| {
            let distance = code.add(2).cast::<i32>().read_unaligned() as isize;
            code.add(6).offset(distance).cast::<*const u8>().read_unaligned()
        })
    }
}

impl Routine {
    pub fn prepare(self, matrix: &Matrix) -> IsalTransform {
        let (height, width) = (matrix.height(), matrix.width());
        let dense: Vec<u8> =
            matrix.rows().iter().flat_map(|row| (0..width).map(|j| row.get(j))).collect();
        let mut tables = vec![0; 32 * dense.len()];
        // SAFETY: ISA-L reads a byte for each entry, and writes at most 32.
        unsafe {
            (self.init_tables)(width as _, height as _, dense.as_ptr(), tables.as_mut_ptr());
        }
        IsalTransform { encode_data: self.encode_data, height, width, tables }
    }
}

impl IsalTransform {
    /// The most inputs, and the most outputs. Fixed arrays keep set-up out of ISA-L's time.
    const MAX_BUFFERS: usize = 32;

    /// As [`doubler::kernel::Transform::apply`].
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        self.apply_to(inputs, outputs, 0..inputs[0].len());
    }

    /// The same, on only `range` of each buffer.
    pub fn apply_to(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]], range: Range<usize>) {
        assert_eq!((outputs.len(), inputs.len()), (self.height, self.width));
        let length = range.len();
        let mut sources = [MaybeUninit::uninit(); Self::MAX_BUFFERS];
        let mut sinks = [MaybeUninit::uninit(); Self::MAX_BUFFERS];
        for (j, input) in inputs.iter().enumerate() {
            sources[j].write(input[range.clone()].as_ptr());
        }
        for (i, output) in outputs.iter_mut().enumerate() {
            sinks[i].write(output[range.clone()].as_mut_ptr());
        }
        // SAFETY: The tables are for this shape, and every buffer has `length` bytes.
        unsafe {
            (self.encode_data)(
                length.try_into().expect("ISA-L takes under 2 GiB"),
                self.width as _,
                self.height as _,
                self.tables.as_ptr(),
                sources.as_ptr().cast(),
                sinks.as_ptr().cast(),
            );
        }
    }
}
