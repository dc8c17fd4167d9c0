//! Writes the tables of GF(2^8) and the version stamp.

use std::{env, fs, path::Path};

/// x^8 + x^4 + x^3 + x^2 + 1, the polynomial of Hadoop's coders and of ISA-L.
const POLYNOMIAL: u16 = 0x11D;

fn main() {
    let out_dir = env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&out_dir).join("field_tables.rs"), field_tables())
        .expect("OUT_DIR is writable");

    let target = env::var("TARGET").expect("Cargo sets TARGET");
    let version = env!("CARGO_PKG_VERSION");
    println!("cargo::rustc-env=DOUBLER_STAMP=libdoubler {version} for {target}");
    println!("cargo::rerun-if-changed=build.rs");
}

fn field_tables() -> String {
    // Two periods, so that the sum of two logarithms needs no reduction.
    let mut exp = [0u8; 510];
    let mut log = [0u8; 256];
    let mut power = 1u16;
    for exponent in 0..255 {
        exp[exponent] = power as u8;
        exp[exponent + 255] = power as u8;
        log[usize::from(power)] = exponent as u8;
        power <<= 1;
        if power > 255 {
            power ^= POLYNOMIAL;
        }
    }
    format!("static EXP: [u8; 510] = {exp:?};\nstatic LOG: [u8; 256] = {log:?};\n")
}
