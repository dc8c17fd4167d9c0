//! Codes, operations and fingerprinters that were used lately. Each cache is bounded.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use super::guard::Failure;
use crate::code::{Code, Name};
use crate::fingerprint::Fingerprinter;
use crate::operation::Operation;

const MAX_CODES: usize = 32;
const MAX_OPERATIONS_PER_THREAD: usize = 8;

static CODES: Mutex<Recent<Name, Arc<Code>>> = Mutex::new(Recent::new(MAX_CODES));

thread_local! {
    // For each thread, so that the hot path takes no lock.
    static OPERATIONS: RefCell<Recent<i64, Rc<Operation>>> =
        const { RefCell::new(Recent::new(MAX_OPERATIONS_PER_THREAD)) };
    // A thread works on one stripe at a time.
    static FINGERPRINTER: RefCell<Recent<u64, Rc<Fingerprinter>>> =
        const { RefCell::new(Recent::new(1)) };
}

pub fn code(text: &str) -> Result<Arc<Code>, Failure> {
    let name = text.parse()?;
    let mut codes = CODES.lock().unwrap_or_else(PoisonError::into_inner);
    codes.get_or_make(name, || Ok(Arc::new(Code::new(name)?)))
}

/// Java never gives two operations the same `id`.
pub fn operation(
    id: i64,
    make: impl FnOnce() -> Result<Operation, Failure>,
) -> Result<Rc<Operation>, Failure> {
    OPERATIONS.with_borrow_mut(|operations| operations.get_or_make(id, || make().map(Rc::new)))
}

pub fn fingerprinter(seed: u64) -> Result<Rc<Fingerprinter>, Failure> {
    FINGERPRINTER
        .with_borrow_mut(|last| last.get_or_make(seed, || Ok(Rc::new(Fingerprinter::new(seed)))))
}

struct Recent<Key, Value> {
    entries: VecDeque<(Key, Value)>,
    capacity: usize,
}

impl<Key: PartialEq, Value: Clone> Recent<Key, Value> {
    const fn new(capacity: usize) -> Self {
        Self { entries: VecDeque::new(), capacity }
    }

    fn get_or_make(
        &mut self,
        key: Key,
        make: impl FnOnce() -> Result<Value, Failure>,
    ) -> Result<Value, Failure> {
        if let Some((_, value)) = self.entries.iter().find(|entry| entry.0 == key) {
            return Ok(value.clone());
        }
        let value = make()?;
        self.entries.truncate(self.capacity - 1);
        self.entries.push_front((key, value.clone()));
        Ok(value)
    }
}
