//! Banded linear systems, by Gauss's elimination with row exchanges.

/// A matrix with up to `REACH` entries on either side of its diagonal.
pub struct Banded<const REACH: usize> {
    /// Each row has room for the `REACH` more entries that exchanges bring to its right.
    values: Vec<f64>,
    exchanges: Vec<usize>,
}

impl<const REACH: usize> Banded<REACH> {
    const WIDTH: usize = 3 * REACH + 1;

    fn index(row: usize, column: usize) -> usize {
        row * Self::WIDTH + column + REACH - row
    }

    /// The factors of the matrix with these (row, column, value) entries; `None` if it is singular.
    pub fn factorise(size: usize, entries: &[(usize, usize, f64)]) -> Option<Self> {
        let mut values = vec![0.0f64; size * Self::WIDTH];
        let mut exchanges = Vec::with_capacity(size);
        for &(row, column, value) in entries {
            values[Self::index(row, column)] += value;
        }
        for k in 0..size {
            let rows = k..size.min(k + REACH + 1);
            let columns = k..size.min(k + 2 * REACH + 1);
            let size_in = |row: &usize| values[Self::index(*row, k)].abs();
            let largest = rows.clone().max_by(|a, b| size_in(a).total_cmp(&size_in(b)))?;
            for column in columns.clone() {
                values.swap(Self::index(k, column), Self::index(largest, column));
            }
            exchanges.push(largest);
            let pivot = values[Self::index(k, k)];
            if !pivot.is_normal() {
                return None;
            }
            for row in rows.skip(1) {
                let multiple = values[Self::index(row, k)] / pivot;
                values[Self::index(row, k)] = multiple;
                if multiple == 0.0 {
                    continue;
                }
                for column in columns.clone().skip(1) {
                    values[Self::index(row, column)] -= multiple * values[Self::index(k, column)];
                }
            }
        }
        Some(Self { values, exchanges })
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, vector: &mut [f64]) {
        let size = vector.len();
        let entry = |row, column| self.values[Self::index(row, column)];
        for (k, exchanged) in self.exchanges.iter().enumerate() {
            vector.swap(k, *exchanged);
            for row in k + 1..size.min(k + REACH + 1) {
                vector[row] -= entry(row, k) * vector[k];
            }
        }
        for k in (0..size).rev() {
            let known: f64 = (k + 1..size.min(k + 2 * REACH + 1)).map(|column| entry(k, column) * vector[column]).sum();
            vector[k] = (vector[k] - known) / entry(k, k);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zero_on_the_diagonal_is_exchanged_away() {
        let entries = [(0, 1, 2.0), (1, 0, 1.0), (1, 2, 4.0), (2, 1, 1.0), (2, 2, 1.0)];
        let mut vector = [4.0, 13.0, 5.0];
        Banded::<1>::factorise(3, &entries).unwrap().solve(&mut vector);
        assert_eq!(vector, [1.0, 2.0, 3.0]);
        assert!(Banded::<1>::factorise(2, &[(0, 0, 1.0), (1, 0, 1.0)]).is_none());
    }
}
