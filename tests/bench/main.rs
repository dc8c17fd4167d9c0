//! DoubleR beside ISA-L, in one run. `make bench` fetches what this needs and runs each suite.

// ISA-L and the JVM are reached through C.
#![allow(unsafe_code)]

mod cases;
mod checked;
mod coder;
mod codes;
mod hadoop;
mod isal;
mod kernel;
mod library;
mod report;
mod stripes;
mod timing;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use doubler::kernel::Kernel;

use crate::isal::Isal;

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|word| word == "--bench");
    // `cargo test --all-targets` runs this too, without the flag, and must not need ISA-L.
    if flags.is_empty() {
        return ExitCode::SUCCESS;
    }
    if let Err(error) = run(&words.iter().map(String::as_str).collect::<Vec<_>>()) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(words: &[&str]) -> Result<(), Box<dyn Error>> {
    let isal = Isal::load()?;
    let choice = isal.automatic_choice().unwrap_or_else(|| "a function of its choice".into());
    println!("ISA-L {}, whose ec_encode_data runs {choice}", isal.version());
    match words {
        ["kernel"] => kernel::compare(&isal, &Kernel::supported()),
        ["kernel", names @ ..] => {
            let kernels: Result<Vec<_>, _> = names.iter().map(|name| Kernel::named(name)).collect();
            kernel::compare(&isal, &kernels?);
        }
        ["checked"] => checked::compare(&isal),
        ["coder"] => coder::compare(&isal)?,
        ["codes", names @ ..] => codes::compare(&isal, names)?,
        _ => {
            return Err(format!(
                "got {words:?}, but expected `kernel`, `checked`, `coder` or `codes`"
            )
            .into());
        }
    }
    Ok(())
}
