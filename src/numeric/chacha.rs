//! ChaCha8 (Bernstein 2008) for many blocks side by side, written so that the compiler vectorises across them.
//! It gives the words of `rand_chacha`, which stops at AVX2 and works within a block.

/// Of eight draws each.
pub const BLOCKS: usize = 32;

#[inline(always)]
fn quarter_round(x: &mut [u32; 16], [a, b, c, d]: [usize; 4]) {
    for (first, second) in [(16, 12), (8, 7)] {
        x[a] = x[a].wrapping_add(x[b]);
        x[d] = (x[d] ^ x[a]).rotate_left(first);
        x[c] = x[c].wrapping_add(x[d]);
        x[b] = (x[b] ^ x[c]).rotate_left(second);
    }
}

#[inline(always)]
fn double_round(x: &mut [u32; 16]) {
    quarter_round(x, [0, 4, 8, 12]);
    quarter_round(x, [1, 5, 9, 13]);
    quarter_round(x, [2, 6, 10, 14]);
    quarter_round(x, [3, 7, 11, 15]);
    quarter_round(x, [0, 5, 10, 15]);
    quarter_round(x, [1, 6, 11, 12]);
    quarter_round(x, [2, 7, 8, 13]);
    quarter_round(x, [3, 4, 9, 14]);
}

/// Fills `out` from block `first` of a stream on, with `convert` of each 64 bits.
#[inline(always)]
pub fn fill(key: &[u8; 32], stream: u64, first: u64, out: &mut [[f64; 8]; BLOCKS], convert: impl Fn(u64) -> f64) {
    // Four constants, then the key, the block's number and the stream's.
    let mut start = [
        0x6170_7865,
        0x3320_646e,
        0x7962_2d32,
        0x6b20_6574,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        stream as u32,
        (stream >> 32) as u32,
    ];
    for (word, bytes) in start[4..].iter_mut().zip(key.as_chunks().0) {
        *word = u32::from_le_bytes(*bytes);
    }
    let mut words = [[0; BLOCKS]; 16];
    for block in 0..BLOCKS {
        let mut initial = start;
        let low = (first as u32).wrapping_add(block as u32);
        // The block's number, with the carry from its low word.
        initial[12] = low;
        initial[13] = ((first >> 32) as u32).wrapping_add(u32::from(low < first as u32));
        let mut x = initial;
        double_round(&mut x);
        double_round(&mut x);
        double_round(&mut x);
        double_round(&mut x);
        for (word, column) in words.iter_mut().enumerate() {
            column[block] = x[word].wrapping_add(initial[word]);
        }
    }
    // In two steps, since the compiler turns a wider transposition into slow scattered stores.
    let mut pairs = [[0.0; 2]; BLOCKS];
    for (quarter, [a, b, c, d]) in words.as_chunks().0.iter().enumerate() {
        for (block, pair) in pairs.iter_mut().enumerate() {
            pair[0] = convert(u64::from(a[block]) | u64::from(b[block]) << 32);
            pair[1] = convert(u64::from(c[block]) | u64::from(d[block]) << 32);
        }
        for (draws, pair) in out.iter_mut().zip(&pairs) {
            draws[2 * quarter..][..2].copy_from_slice(pair);
        }
    }
}
