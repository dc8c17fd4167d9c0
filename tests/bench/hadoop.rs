//! Hadoop's raw coders, in a JVM inside this process, so that they race on the same buffers.

use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};
use std::error::Error;
use std::ffi::{CString, c_void};
use std::process::Command;
use std::{env, ptr};

use jni::errors::Result as JniResult;
use jni::objects::{JMethodID, JObject, JValue};
use jni::signature::{Primitive, ReturnType};
use jni::{JNIEnv, JavaVM, sys};

use crate::cases::Case;
use crate::library::Library;

const PACKAGE: &str = "org/apache/hadoop/io/erasurecode";

type CreateJvm = unsafe extern "system" fn(
    *mut *mut sys::JavaVM,
    *mut *mut c_void,
    *mut sys::JavaVMInitArgs,
) -> sys::jint;

/// The JVM. This thread never returns to Java, so its local references last until deleted.
pub struct Hadoop(JavaVM);

/// A `RawErasureEncoder` or a `RawErasureDecoder`.
pub struct Coder<'a> {
    jvm: &'a JavaVM,
    case: Case,
    coder: JObject<'a>,
    method: JMethodID,
    rewind: JMethodID,
    /// By the address and the length of the first input.
    calls: RefCell<HashMap<(usize, usize), Call<'a>>>,
}

/// One stripe, as Java sees it.
struct Call<'a> {
    arguments: Vec<sys::jvalue>,
    inputs: Vec<JObject<'a>>,
}

impl Hadoop {
    /// Starts the JVM of the `java` command, on the jars that `CLASSPATH` lists.
    pub fn start() -> Result<Self, Box<dyn Error>> {
        let class_path = env::var("CLASSPATH")
            .map_err(|_| "CLASSPATH must list doubler.jar and Hadoop's jars; run `make bench`")?;
        let option = CString::new(format!("-Djava.class.path={class_path}"))?;
        let mut option = sys::JavaVMOption {
            optionString: option.as_ptr().cast_mut(),
            extraInfo: ptr::null_mut(),
        };
        let mut arguments = sys::JavaVMInitArgs {
            version: sys::JNI_VERSION_1_8,
            nOptions: 1,
            options: &raw mut option,
            ignoreUnrecognized: sys::JNI_FALSE,
        };
        let library = Library::load(&jvm_path()?)?;
        let (mut jvm, mut env) = (ptr::null_mut(), ptr::null_mut());
        // SAFETY: This is the function's type in `jni.h`, and on success it gives a live JVM.
        unsafe {
            let create: CreateJvm = library.function("JNI_CreateJavaVM");
            match create(&mut jvm, &mut env, &mut arguments) {
                sys::JNI_OK => Ok(Self(JavaVM::from_raw(jvm)?)),
                status => Err(format!("the JVM did not start: status {status}").into()),
            }
        }
    }

    /// The `rs` coder of this name. Unlike Hadoop's own lookup, it never falls back to another.
    pub fn coder(&self, name: &str, case: Case) -> Result<Coder<'_>, String> {
        self.find_coder(name, case).map_err(|error| failure(&self.0, name, error))
    }

    fn find_coder(&self, name: &str, case: Case) -> JniResult<Coder<'_>> {
        let mut env = self.0.get_env()?;
        let registry = format!("{PACKAGE}/CodecRegistry");
        let registry = env
            .call_static_method(&registry, "getInstance", format!("()L{registry};"), &[])?
            .l()?;
        let (codec, name) = (env.new_string("rs")?, env.new_string(name)?);
        let signature = format!(
            "(Ljava/lang/String;Ljava/lang/String;)L{PACKAGE}/rawcoder/RawErasureCoderFactory;"
        );
        let names = [(&codec).into(), (&name).into()];
        let factory = env.call_method(registry, "getCoderByName", signature, &names)?.l()?;

        let (kind, method, parameters) = if case.decodes {
            ("Decoder", "decode", "([Ljava/nio/ByteBuffer;[I[Ljava/nio/ByteBuffer;)V")
        } else {
            ("Encoder", "encode", "([Ljava/nio/ByteBuffer;[Ljava/nio/ByteBuffer;)V")
        };
        let class = format!("{PACKAGE}/rawcoder/RawErasure{kind}");
        let options = format!("{PACKAGE}/ErasureCoderOptions");
        let signature = format!("(L{options};)L{class};");
        let shape = [case.data, case.parity].map(|count| JValue::Int(count as i32));
        let options = env.new_object(options, "(II)V", &shape)?;
        let coder =
            env.call_method(factory, format!("create{kind}"), signature, &[(&options).into()])?;
        Ok(Coder {
            jvm: &self.0,
            case,
            coder: coder.l()?,
            method: env.get_method_id(class, method, parameters)?,
            rewind: env.get_method_id("java/nio/Buffer", "rewind", "()Ljava/nio/Buffer;")?,
            calls: RefCell::default(),
        })
    }
}

impl<'a> Coder<'a> {
    /// As [`doubler::kernel::Transform::apply`]. A stripe is known by its first input.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        if let Err(error) = self.call(inputs, outputs) {
            panic!("{}", failure(self.jvm, "a coder", error));
        }
    }

    fn call(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) -> JniResult<()> {
        let mut env = self.jvm.get_env()?;
        let mut calls = self.calls.borrow_mut();
        let call = match calls.entry((inputs[0].as_ptr().addr(), inputs[0].len())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(self.wrap(&mut env, inputs, outputs)?),
        };
        // SAFETY: The methods take these arguments, whose buffers are the ones borrowed now.
        unsafe {
            let void = ReturnType::Primitive(Primitive::Void);
            env.call_method_unchecked(&self.coder, self.method, void, &call.arguments)?;
            // Hadoop's coders consume their inputs.
            for input in &call.inputs {
                let same =
                    env.call_method_unchecked(input, self.rewind, ReturnType::Object, &[])?;
                env.delete_local_ref(same.l()?)?;
            }
        }
        Ok(())
    }

    fn wrap(
        &self,
        env: &mut JNIEnv<'a>,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
    ) -> JniResult<Call<'a>> {
        let length = inputs[0].len();
        // SAFETY: Java uses a buffer only during `call`, and does not write to an input.
        let mut direct = |start: *mut u8| unsafe {
            env.new_direct_byte_buffer(start, length).map(JObject::from)
        };
        let inputs: Vec<_> = inputs
            .iter()
            .map(|input| direct(input.as_ptr().cast_mut()))
            .collect::<JniResult<_>>()?;
        let outputs: Vec<_> = outputs
            .iter_mut()
            .map(|output| direct(output.as_mut_ptr()))
            .collect::<JniResult<_>>()?;

        let Case { data, parity, decodes } = self.case;
        let outputs = array(env, outputs.len(), 0, &outputs)?;
        let arguments = if decodes {
            // A new array holds 0, which is the erased block.
            vec![array(env, data + parity, 1, &inputs)?, env.new_int_array(1)?.into(), outputs]
        } else {
            vec![array(env, data, 0, &inputs)?, outputs]
        };
        let arguments = arguments.iter().map(|object| JValue::Object(object).as_jni()).collect();
        Ok(Call { arguments, inputs })
    }
}

/// An array of `length` nulls, with `buffers` put in from index `first`.
fn array<'a>(
    env: &mut JNIEnv<'a>,
    length: usize,
    first: i32,
    buffers: &[JObject],
) -> JniResult<JObject<'a>> {
    let array = env.new_object_array(length as i32, "java/nio/ByteBuffer", JObject::null())?;
    for (index, buffer) in (first..).zip(buffers) {
        env.set_object_array_element(&array, index, buffer)?;
    }
    Ok(array.into())
}

fn jvm_path() -> Result<String, Box<dyn Error>> {
    let java = Command::new("java").args(["-XshowSettings:properties", "-version"]).output();
    let settings = String::from_utf8(java.map_err(|error| format!("java: {error}"))?.stderr)?;
    let folder =
        settings.lines().find_map(|line| line.trim().strip_prefix("sun.boot.library.path = "));
    Ok(format!("{}/server/libjvm.so", folder.ok_or("java does not say where its libraries are")?))
}

/// Prints the Java exception, if there is one, and returns a message for the rest.
fn failure(jvm: &JavaVM, what: &str, error: jni::errors::Error) -> String {
    let _ = jvm.get_env().and_then(|env| env.exception_describe());
    format!("{what} failed: {error}")
}
