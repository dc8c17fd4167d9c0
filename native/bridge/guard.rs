//! Every error and panic leaves the library as a Java exception.

use std::panic::{AssertUnwindSafe, catch_unwind};

use jni::JNIEnv;

use crate::analysis::AnalysisError;
use crate::code::CodeError;
use crate::operation::ShapeError;
use crate::planner::{PlanError, UnknownMethod};

/// An error, by the exception that it becomes.
#[derive(Debug)]
pub enum Failure {
    Argument(String),
    Unrecoverable(String),
    Linkage(String),
    Internal(String),
}

/// Runs the body of a native method. If it fails, Java sees an exception and ignores the result.
pub fn guard<'local, T: Default>(
    env: &mut JNIEnv<'local>,
    body: impl FnOnce(&mut JNIEnv<'local>) -> Result<T, Failure>,
) -> T {
    let outcome = catch_unwind(AssertUnwindSafe(|| body(env))).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Failure::Internal(format!("libdoubler panicked: {message}")))
    });
    outcome.unwrap_or_else(|failure| {
        let (class, message) = match failure {
            Failure::Argument(message) => ("java/lang/IllegalArgumentException", message),
            Failure::Unrecoverable(message) => {
                ("org/doubler/engine/UnrecoverableException", message)
            }
            Failure::Linkage(message) => ("java/lang/UnsatisfiedLinkError", message),
            Failure::Internal(message) => ("java/lang/IllegalStateException", message),
        };
        // A pending exception says more than ours, and a throw that fails leaves its own.
        if !env.exception_check().unwrap_or(true) {
            let _ = env.throw_new(class, message);
        }
        T::default()
    })
}

impl From<jni::errors::Error> for Failure {
    fn from(error: jni::errors::Error) -> Self {
        Self::Internal(error.to_string())
    }
}

impl From<CodeError> for Failure {
    fn from(error: CodeError) -> Self {
        Self::Argument(error.to_string())
    }
}

impl From<ShapeError> for Failure {
    fn from(error: ShapeError) -> Self {
        Self::Argument(error.to_string())
    }
}

impl From<UnknownMethod> for Failure {
    fn from(error: UnknownMethod) -> Self {
        Self::Argument(error.to_string())
    }
}

impl From<AnalysisError> for Failure {
    fn from(error: AnalysisError) -> Self {
        match error {
            AnalysisError::Plan(error) => error.into(),
            _ => Self::Argument(error.to_string()),
        }
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Unrecoverable { .. } => Self::Unrecoverable(error.to_string()),
            PlanError::Proof(_) => Self::Internal(error.to_string()),
            _ => Self::Argument(error.to_string()),
        }
    }
}
