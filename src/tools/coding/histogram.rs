//! Counting bytes.

/// How often each byte value occurs.
pub type ByteCounts = [u32; 256];

/// Counts `bytes`, of which there are fewer than 2^32.
pub fn count_bytes(bytes: &[u8]) -> ByteCounts {
    // Neighbours go to different tables, so that a run of one byte is not a chain of
    // increments that each wait for the last.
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
    std::array::from_fn(|byte| lanes.iter().map(|lane| lane[byte]).sum())
}
