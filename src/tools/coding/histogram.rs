//! Counts how often each byte value occurs in a buffer.

use std::array;

/// How often each byte value occurs.
pub type ByteCounts = [u32; 256];

/// Counts each byte value in `bytes`, which must be shorter than 2^32 so that no count overflows.
pub fn count_bytes(bytes: &[u8]) -> ByteCounts {
    // Adjacent bytes are counted in different tables ("lanes"). With a single table, a run of equal
    // bytes would make each increment wait for the previous one to be stored.
    const LANES: usize = 4;
    let mut lanes = [[0; 256]; LANES];
    let words = bytes.chunks_exact(2 * LANES);
    for &byte in words.remainder() {
        lanes[0][usize::from(byte)] += 1;
    }
    for word in words {
        for (index, &byte) in word.iter().enumerate() {
            lanes[index % LANES][usize::from(byte)] += 1;
        }
    }
    array::from_fn(|byte| lanes.iter().map(|lane| lane[byte]).sum())
}
