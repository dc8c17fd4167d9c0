//! The native methods of `org.doubler.engine.Native`.
//!
//! Java holds no pointer into Rust, so there is nothing to close and nothing to use after a close.
//! What is costly to make is kept in small caches instead.
#![allow(unsafe_code)]

mod buffers;
mod caches;
mod encoding;
mod fingerprints;
mod guard;
mod logging;
mod reports;
mod version;

use std::rc::Rc;

use jni::JNIEnv;
use jni::objects::{
    JByteArray, JByteBuffer, JClass, JDoubleArray, JIntArray, JObjectArray, JString,
};
use jni::sys::{jboolean, jdouble, jint, jlong};

use crate::analysis;
use crate::checksum::{self, sums_bytes};
use crate::kernel::Kernel;
use crate::operation::Operation;
use crate::planner::{self, Request};
use buffers::{Lent, Region};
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
    method: JString,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let code = caches::code(&text(env, &code)?)?;
        let stripe = encoding::stripe(&code, &ints(env, &places)?)?;
        let request = Request {
            wanted: sizes(env, &wanted)?,
            target_rack: target_rack.cast_unsigned(),
            rotation: rotation.cast_unsigned(),
            method: text(env, &method)?.parse()?,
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
extern "system" fn Java_org_doubler_engine_Native_mttdl<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    code: JString,
    method: JString,
    cross_rack: jdouble,
    rates: JDoubleArray,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let (name, method) = (text(env, &code)?.parse()?, text(env, &method)?.parse()?);
        let given = (!cross_rack.is_nan()).then_some(cross_rack);
        let mttdl = analysis::mttdl(name, method, given, &reports::rates(reals(env, &rates)?)?)?;
        Ok(env.byte_array_from_slice(&reports::mttdl(name, &mttdl))?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_survey<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    needs: JIntArray,
    max_storage: jdouble,
    rates: JDoubleArray,
    listing: JString,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let needs = reports::needs(sizes(env, &needs)?, max_storage)?;
        let rates = reports::rates(reals(env, &rates)?)?;
        let choices = analysis::survey(&needs, &rates, text(env, &listing)?.parse()?)?;
        Ok(env.byte_array_from_slice(&reports::choices(&choices))?)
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
    parallel: jboolean,
) {
    guard(&mut env, |env| {
        let operation = operation(env, id, &description)?;
        let sub_strip_bytes = size(sub_strip_bytes)?;
        let bytes_per_width = sub_strip_bytes.saturating_mul(size(strips)?);
        let mut lent = Lent::new(env, &operation, &buffers, &positions, bytes_per_width, None)?;
        let apply = if parallel != 0 { Operation::apply_in_parallel } else { Operation::apply };
        Ok(apply(&operation, &lent.inputs, &mut lent.outputs, sub_strip_bytes)?)
    });
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_applyChecked(
    mut env: JNIEnv,
    _: JClass,
    id: jlong,
    description: JByteArray,
    buffers: JObjectArray,
    positions: JIntArray,
    sub_strip_bytes: jint,
    strips: jint,
    chunk_bytes: jint,
) -> jint {
    guard(&mut env, |env| {
        let operation = operation(env, id, &description)?;
        let sub_strip_bytes = size(sub_strip_bytes)?;
        let bytes_per_width = sub_strip_bytes.saturating_mul(size(strips)?);
        // Without any sums it may have any value, and with some, zero is refused.
        let chunk_bytes = size(chunk_bytes.max(0))?;
        let Lent { inputs, mut outputs, sums } =
            Lent::new(env, &operation, &buffers, &positions, bytes_per_width, Some(chunk_bytes))?;
        index(operation.apply_checked(
            &inputs,
            &sums,
            chunk_bytes,
            &mut outputs,
            sub_strip_bytes,
        )?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_isCopy(
    mut env: JNIEnv,
    _: JClass,
    id: jlong,
    description: JByteArray,
) -> jboolean {
    guard(&mut env, |env| Ok(operation(env, id, &description)?.is_copy().into()))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_computeSums(
    mut env: JNIEnv,
    _: JClass,
    data: JByteBuffer,
    position: jint,
    length: jint,
    chunk_bytes: jint,
    sums: JByteBuffer,
    sums_position: jint,
) {
    guard(&mut env, |env| {
        let (length, chunk_bytes) = (size(length)?, size(chunk_bytes)?);
        let data = Region::new(env, &data, position, length)?;
        let sums = Region::new(env, &sums, sums_position, sums_bytes(length, chunk_bytes)?)?;
        if sums.overlaps(data) {
            return Err(Failure::Argument("the sums overlap the data".into()));
        }
        // SAFETY: Both buffers are arguments, Java has found the sums writable, and they are apart.
        let (data, sums) = unsafe { (data.lend(), sums.lend_mut()) };
        Ok(checksum::compute(data, chunk_bytes, sums)?)
    });
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_firstMismatch(
    mut env: JNIEnv,
    _: JClass,
    data: JByteBuffer,
    position: jint,
    length: jint,
    chunk_bytes: jint,
    sums: JByteBuffer,
    sums_position: jint,
) -> jint {
    guard(&mut env, |env| {
        let (length, chunk_bytes) = (size(length)?, size(chunk_bytes)?);
        let data = Region::new(env, &data, position, length)?;
        let sums = Region::new(env, &sums, sums_position, sums_bytes(length, chunk_bytes)?)?;
        // SAFETY: Both buffers are arguments, and nothing writes.
        let (data, sums) = unsafe { (data.lend(), sums.lend()) };
        index(checksum::first_mismatch(data, chunk_bytes, sums)?)
    })
}

fn operation(env: &JNIEnv, id: jlong, description: &JByteArray) -> Result<Rc<Operation>, Failure> {
    caches::operation(id, || encoding::operation(&env.convert_byte_array(description)?))
}

/// Java's form of an index that may be absent.
fn index(found: Option<usize>) -> Result<jint, Failure> {
    found.map_or(Ok(-1), jint::try_from).map_err(|error| Failure::Internal(error.to_string()))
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

fn sizes(env: &JNIEnv, array: &JIntArray) -> Result<Vec<usize>, Failure> {
    ints(env, array)?.into_iter().map(size).collect()
}

fn reals(env: &JNIEnv, array: &JDoubleArray) -> Result<Vec<f64>, Failure> {
    let mut values = vec![0.0; size(env.get_array_length(array)?)?];
    env.get_double_array_region(array, 0, &mut values)?;
    Ok(values)
}

fn size(value: jint) -> Result<usize, Failure> {
    value.try_into().map_err(|_| Failure::Argument(format!("{value} is negative")))
}
