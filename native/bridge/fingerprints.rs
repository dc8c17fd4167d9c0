//! The native methods for fingerprints. Java carries each sub-block's as a `long`.

use jni::JNIEnv;
use jni::objects::{JByteArray, JByteBuffer, JClass, JIntArray, JLongArray, JString};
use jni::sys::{jint, jlong};

use super::buffers::Region;
use super::encoding::{self, Writer};
use super::guard::{Failure, guard};
use super::{caches, ints, size, text};
use crate::fingerprint::{Evidence, Judgement, judge};
use crate::plan::Place;

#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_fingerprint(
    mut env: JNIEnv,
    _: JClass,
    seed: jlong,
    index: jlong,
    segment: JByteBuffer,
    position: jint,
    length: jint,
) -> jlong {
    guard(&mut env, |env| {
        let segment = Region::new(env, &segment, position, size(length)?)?;
        // SAFETY: The buffer is an argument, and nothing writes.
        let segment = unsafe { segment.lend() };
        let fingerprinter = caches::fingerprinter(seed.cast_unsigned())?;
        Ok(jlong::from_be_bytes(fingerprinter.of_segment(index.cast_unsigned(), segment)?))
    })
}

/// Answers with the ordinal of Java's `Judgement.Kind`, and a list of the wrong blocks.
#[unsafe(no_mangle)]
extern "system" fn Java_org_doubler_engine_Native_judge<'local>(
    mut env: JNIEnv<'local>,
    _: JClass,
    code: JString,
    places: JIntArray,
    fingerprints: JLongArray,
) -> JByteArray<'local> {
    guard(&mut env, |env| {
        let code = caches::code(&text(env, &code)?)?;
        let mut longs = vec![0; code.n() * code.sub_blocks()];
        if size(env.get_array_length(&fingerprints)?)? != longs.len() {
            return Err(Failure::Argument(format!("expected {} fingerprints", longs.len())));
        }
        env.get_long_array_region(&fingerprints, 0, &mut longs)?;
        let stripe = encoding::stripe(&code, &ints(env, &places)?)?;
        let evidence = (0..code.n()).map(|block| match stripe.places()[block] {
            Place::Lost => Evidence::Missing,
            Place::Zero => Evidence::Zero,
            Place::Held { .. } => Evidence::Found(
                longs[code.rows_of(block)].iter().map(|f| f.to_be_bytes()).collect(),
            ),
        });
        let (kind, wrong) = match judge(&code, &Vec::from_iter(evidence))? {
            Judgement::Unchecked => (0, Vec::new()),
            Judgement::Consistent => (1, Vec::new()),
            Judgement::Wrong(blocks) => (2, blocks),
            Judgement::Inconsistent => (3, Vec::new()),
        };
        let mut out = Writer::default();
        out.number(kind);
        out.list(&wrong);
        Ok(env.byte_array_from_slice(&out.0)?)
    })
}
