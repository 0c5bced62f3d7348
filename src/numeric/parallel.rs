//! Parallel maps for coarse work. Rayon's own are compiled again for each closure; these share one copy.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Calls `work` with each index below `count`, on rayon's current pool.
pub fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(work);
}

/// The result of `work` for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut slots: Vec<Mutex<Option<T>>> = Vec::new();
    slots.resize_with(count, Mutex::default);
    for_each(count, &|index| {
        let found = work(index);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(found);
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    results
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_come_in_the_order_of_their_indices() {
        assert_eq!(super::map(1000, |index| 2 * index), (0..2000).step_by(2).collect::<Vec<_>>());
    }
}
