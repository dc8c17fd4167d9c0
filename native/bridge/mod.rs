//! The native methods of `org.doubler.engine.Native`.
//!
//! Java holds no pointer into Rust, so there is nothing to close and nothing to use after a close.
//! What is costly to make is kept in small caches instead.
#![allow(unsafe_code)]

mod buffers;
mod caches;
mod encoding;
mod guard;
mod logging;
mod version;

use jni::JNIEnv;
use jni::objects::{JByteArray, JClass, JIntArray, JObjectArray, JString};
use jni::sys::{jint, jlong};

use crate::kernel::Kernel;
use crate::planner::{self, Request};
use guard::{Failure, guard};

/// Jars of every version call this first, so its signature must never change.
#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_requireVersion(
    mut env: JNIEnv,
    _: JClass,
    jar_version: JString,
) {
    guard(&mut env, |env| version::require(&text(env, &jar_version)?));
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_start<'local>(
    mut env: JNIEnv<'local>,
    class: JClass,
    log_level: jint,
) -> JString<'local> {
    guard(&mut env, |env| {
        logging::start(env, &class, log_level)?;
        let kernel = Kernel::chosen().name();
        log::info!("Loaded {}, using the {kernel} kernel", version::description());
        Ok(env.new_string(kernel)?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_describe<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    code: JString,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let code = caches::code(&text(env, &code)?)?;
        Ok(env.byte_array_from_slice(&encoding::code(&code))?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_plan<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    code: JString,
    places: JIntArray,
    wanted: JIntArray,
    target_rack: jint,
    rotation: jlong,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let code = caches::code(&text(env, &code)?)?;
        let stripe = encoding::stripe(&code, &ints(env, &places)?)?;
        let request = Request {
            wanted: ints(env, &wanted)?.into_iter().map(size).collect::<Result<_, _>>()?,
            target_rack: target_rack.cast_unsigned(),
            rotation: rotation.cast_unsigned(),
            method: planner::Method::Auto,
        };
        Ok(env.byte_array_from_slice(&encoding::plan(&planner::plan(&stripe, &request)?))?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_shareAmong<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    code: JString,
    places: JIntArray,
    targets: JIntArray,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let code = caches::code(&text(env, &code)?)?;
        let stripe = encoding::stripe(&code, &ints(env, &places)?)?;
        let lists = planner::share_among(&stripe, &encoding::targets(&ints(env, &targets)?)?)?;
        Ok(env.byte_array_from_slice(&encoding::lists(&lists))?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_apply(
    mut env: JNIEnv,
    _: JClass,
    id: jlong,
    description: JByteArray,
    buffers: JObjectArray,
    positions: JIntArray,
    sub_strip_bytes: jint,
    strips: jint,
) {
    guard(&mut env, |env| {
        let operation =
            caches::operation(id, || encoding::operation(&env.convert_byte_array(description)?))?;
        let positions = ints(env, &positions)?;
        buffers::apply(env, &operation, &buffers, &positions, size(sub_strip_bytes)?, size(strips)?)
    });
}

fn text(env: &mut JNIEnv, string: &JString) -> Result<String, Failure> {
    // `get_string` leaves two local references behind.
    env.with_local_frame(4, |env| Ok(env.get_string(string)?.into()))
}

fn ints(env: &JNIEnv, array: &JIntArray) -> Result<Vec<jint>, Failure> {
    let mut values = vec![0; size(env.get_array_length(array)?)?];
    env.get_int_array_region(array, 0, &mut values)?;
    Ok(values)
}

fn size(value: jint) -> Result<usize, Failure> {
    value.try_into().map_err(|_| Failure::Argument(format!("{value} is negative")))
}
