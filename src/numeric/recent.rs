//! The latest results of a costly function, kept by the bits of its arguments and shared between threads.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

type Generation<T> = FxHashMap<Vec<u64>, T>;

/// Holds from `KEPT` to twice as many results: when the newer generation is full, the older is dropped.
pub struct Recent<T, const KEPT: usize>(Mutex<[Generation<T>; 2]>);

impl<T, const KEPT: usize> Default for Recent<T, KEPT> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone, const KEPT: usize> Recent<T, KEPT> {
    /// The result of `compute`, which must depend on nothing but `arguments`.
    pub fn get(&self, arguments: &[f64], compute: impl FnOnce() -> T) -> T {
        self.under(arguments.iter().map(|x| x.to_bits().swap_bytes()).collect(), compute)
    }

    /// The same for arguments too long to keep, such as whole columns: they are known by their digest.
    pub fn get_by_digest(&self, arguments: &[&[f64]], compute: impl FnOnce() -> T) -> T {
        let mut hasher = Sha256::new();
        for list in arguments {
            hasher.update(list.len().to_le_bytes());
            for number in *list {
                hasher.update(number.to_le_bytes());
            }
        }
        let digest = hasher.finalize();
        self.under(digest.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect(), compute)
    }

    fn under(&self, key: Vec<u64>, compute: impl FnOnce() -> T) -> T {
        let generations = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = generations().iter().find_map(|generation| generation.get(&key).cloned());
        // The lock is not held meanwhile, so that other threads can go on.
        let found = known.unwrap_or_else(compute);
        let [newer, older] = &mut *generations();
        if newer.len() >= KEPT {
            *older = std::mem::take(newer);
        }
        newer.insert(key, found.clone());
        found
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_result_in_use_stays_and_an_old_one_goes() {
        let recent = super::Recent::<f64, 2>::default();
        let mut computed = Vec::new();
        for x in [1.0, 2.0, 1.0, 3.0, 1.0, 4.0, 1.0, 5.0, 2.0] {
            let found = recent.get(&[x], || {
                computed.push(x);
                -x
            });
            assert_eq!(found, -x);
        }
        assert_eq!(computed, [1.0, 2.0, 3.0, 4.0, 5.0, 2.0]);
    }
}
