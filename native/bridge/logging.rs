//! Sends Rust's log to Hadoop's, or to standard error where there is no Hadoop.

use jni::objects::{GlobalRef, JClass};
use jni::sys::jint;
use jni::{JNIEnv, JavaVM};
use log::{LevelFilter, Record};

use super::guard::Failure;

/// `level` counts from 1 for errors to 5 for traces. Below 0 it means that Java has no logger.
/// `DOUBLER_LOG` can name another level, in the syntax of `env_logger`.
pub fn start(env: &mut JNIEnv, native_class: &JClass, level: jint) -> Result<(), Failure> {
    let mut builder = env_logger::Builder::new();
    let filter = usize::try_from(level).ok().and_then(|level| LevelFilter::iter().nth(level));
    // Only our own records: the `jni` crate logs from inside the calls that forward them.
    builder.filter_module("doubler", filter.unwrap_or(LevelFilter::Warn));
    builder.parse_env("DOUBLER_LOG").filter_module("jni", LevelFilter::Off);
    if filter.is_some() {
        let (vm, class) = (env.get_java_vm()?, env.new_global_ref(native_class)?);
        builder.format(move |_, record| {
            // A record that cannot be logged is no reason to fail the work that made it.
            let _ = forward(&vm, &class, record);
            Ok(())
        });
    }
    // This fails only where a Rust program that embeds the JVM has its own logger, which then serves.
    let _ = builder.try_init();
    Ok(())
}

fn forward(vm: &JavaVM, class: &GlobalRef, record: &Record) -> jni::errors::Result<()> {
    vm.attach_current_thread()?.with_local_frame(2, |env| {
        let message = env.new_string(record.args().to_string())?;
        let arguments = [(record.level() as jint).into(), (&message).into()];
        if env.call_static_method(class, "log", "(ILjava/lang/String;)V", &arguments).is_err() {
            env.exception_clear()?;
        }
        Ok(())
    })
}
