//! Keeps costly work, such as a triangulation, from being repeated at every point of a sweep.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};

use super::Blueprint;

const MOST_KEPT: usize = 8;

type Entry = ([u8; 32], Arc<dyn Any + Send + Sync>);

#[derive(Default)]
pub struct Memory(Mutex<Vec<Entry>>);

impl Blueprint {
    /// The result of `compute`, which must depend on nothing but `numbers`.
    pub fn remembered<T: Any + Send + Sync>(
        &self,
        purpose: &str,
        numbers: &[&[f64]],
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        let mut hasher = Sha256::new_with_prefix(purpose);
        for list in numbers {
            hasher.update(list.len().to_le_bytes());
            list.iter().for_each(|x| hasher.update(x.to_le_bytes()));
        }
        let key: [u8; 32] = hasher.finalize().into();
        let entries = || self.memory.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) =
            entries().iter().find(|entry| entry.0 == key).and_then(|entry| entry.1.clone().downcast().ok())
        {
            return known;
        }
        let computed = Arc::new(compute());
        let mut entries = entries();
        entries.insert(0, (key, computed.clone()));
        entries.truncate(MOST_KEPT);
        computed
    }
}
