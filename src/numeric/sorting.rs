//! Stable sorts. The standard ones are compiled again for each closure, at 10 kB apiece; these share one copy.

use std::cmp::Ordering;

pub fn sort_numbers(numbers: &mut [f64]) {
    // Numbers that this order cannot tell apart have the same bits.
    numbers.sort_unstable_by(f64::total_cmp);
}

/// The indices below `count`, in the order that `compare` gives them.
pub fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|a, b| compare(*a, *b));
    indices
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = order(items.len(), &|a, b| compare(&items[a], &items[b]));
    rearrange(sources, &mut |a, b| items.swap(a, b));
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// In rising order of a number.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    sort_by(items, |a, b| number(a).total_cmp(&number(b)));
}

/// Brings the item at `sources[i]` to `i`, by following each cycle once.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut here = start;
        loop {
            let source = std::mem::replace(&mut sources[here], here);
            if source == start {
                break;
            }
            swap(here, source);
            here = source;
        }
    }
}

#[cfg(test)]
mod tests {
    proptest::proptest! {
        #[test]
        fn it_agrees_with_the_standard_sort(keys in proptest::collection::vec(0..9, 0..60)) {
            let mut ours: Vec<(usize, i32)> = keys.into_iter().enumerate().collect();
            let mut standard = ours.clone();
            super::sort_by_key(&mut ours, |item| item.1);
            standard.sort_by_key(|item| item.1);
            assert_eq!(ours, standard);
        }
    }
}
