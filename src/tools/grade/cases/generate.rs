//! Generates random lab inputs without ties, so that every correct program prints the same answer.
//!
//! A tie is two trees of equal weight, which correct programs may merge in different orders.
//! Graders keep seeds in order to recreate their cases, so the input that a seed gives must never
//! change. That includes the order in which random numbers are drawn.

use std::io::{self, Write};

use crate::lab::letters::LETTERS;
use crate::lab::tree::{Tree, Weight};
use crate::tools::coding::properties::has_ties;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;

/// The length of the shortest input of six letters without a tie. Its counts are, for example, 1,
/// 2, 4, 5, 6 and 8.
pub const MIN_LENGTH: usize = 26;

/// The settings for generating a set of inputs.
pub struct InputGenerator {
    /// The kind of input to write: `Letters`, `Weights` or `Counted`.
    pub input: InputKind,
    /// The number of letters, or the sum of the weights, which must be at least [`MIN_LENGTH`].
    /// With `None`, the size, the shape of the tree and the line breaks vary from input to input.
    pub length: Option<usize>,
    /// Whether every second input is an extreme one, such as one that overflows a typical buffer or
    /// counter.
    pub is_thorough: bool,
}

impl InputGenerator {
    /// The number of consecutive varied inputs that covers every combination of the four sizes and
    /// the three tree shapes.
    pub const CYCLE_LENGTH: usize = 12;

    /// The seed of the thorough set that `huffman grade` uses when it is given no cases.
    pub const BUILTIN_SEED: u64 = 1;

    /// The number of inputs in that built-in set: one cycle of varied inputs, and as many extreme
    /// ones.
    pub const BUILTIN_COUNT: u64 = 2 * Self::CYCLE_LENGTH as u64;

    /// Writes input number `index` of a set, counting from 0.
    pub fn write(
        &self,
        out: &mut dyn Write,
        random: &mut Random,
        mut index: usize,
    ) -> io::Result<()> {
        if self.is_thorough && index % 2 == 1 {
            let (counts, width) = self.extreme_counts(random, index / 2);
            return self.write_counts(out, random, counts, width);
        } else if self.is_thorough {
            index /= 2;
        }
        // Draw until the counts have no ties. Even at the shortest length, about one draw in a
        // hundred succeeds.
        let counts = loop {
            let counts = match self.length {
                Some(length) => random_partition(random, length, LETTERS.len()),
                None => self.varied_counts(random, index),
            };
            if is_free_of_ties(&counts) {
                break counts;
            }
        };
        // The number of letters on a line. `usize::MAX` puts them all on one line.
        let widths = [usize::MAX, 60, usize::MAX, 1, 10];
        let width = match self.length {
            Some(_) => usize::MAX,
            None => widths[index % widths.len()],
        };
        self.write_counts(out, random, counts, width)
    }

    /// Writes an input with the given `counts`. Letters are shuffled, and written `width` to a
    /// line.
    pub fn write_counts(
        &self,
        out: &mut dyn Write,
        random: &mut Random,
        counts: Vec<usize>,
        width: usize,
    ) -> io::Result<()> {
        match self.input {
            InputKind::Weights => {}
            InputKind::Counted => writeln!(out, "{}", counts.len())?,
            _ => return write_letters(out, random, counts, width),
        }
        counts.iter().try_for_each(|count| writeln!(out, "{count}"))
    }

    /// Returns the counts and the line width of extreme input number `index`.
    ///
    /// Counts lie close together, so that a program that loses a few letters gets wrong codes as
    /// well as wrong frequencies. The sum of the counts always fits a signed 32-bit integer.
    fn extreme_counts(&self, random: &mut Random, index: usize) -> (Vec<usize>, usize) {
        let jitter = random.below(40);
        // One large count, and five consecutive counts that start at `least`.
        let one_large = |heaviest, least| [vec![heaviest], consecutive_counts(5, least)].concat();
        let (mut counts, width) = match (index % 6, self.input) {
            // A count that overflows 16 bits, on one very long line.
            (0, _) => (one_large((1 << 16) + jitter, 7000 + jitter), usize::MAX),
            // More symbols than a byte can number, or else many short lines.
            (1, InputKind::Counted) => (consecutive_counts(300, 300 + jitter), 1),
            (1, _) => (consecutive_counts(6, 5000 + jitter), 2),
            // A count that overflows a byte.
            (2, _) => (one_large((1 << 8) + jitter, 50 + jitter), usize::MAX),
            // Doubling weights, which give codes of more than 16 bits.
            (3, InputKind::Counted) => ((0..24).map(|rank| (2 + jitter % 9) << rank).collect(), 1),
            // A count that overflows a signed 16-bit integer.
            (3, _) => (one_large((1 << 15) + jitter, 100 + jitter), 70),
            // More than 64 symbols, weights above a million, or a line of over 6,000 letters.
            (4, InputKind::Counted) => (consecutive_counts(65 + 2 * jitter, 150), 1),
            (4, InputKind::Weights) => (consecutive_counts(6, 1_000_000 + jitter), 1),
            (4, _) => (consecutive_counts(6, 1000 + jitter), usize::MAX),
            // The shortest possible input.
            _ => (vec![1, 2, 4, 5, 6, 8], usize::MAX),
        };
        random.shuffle(&mut counts);
        (counts, width)
    }

    /// Draws random counts for varied input number `index`, which selects the number of symbols,
    /// the size of the counts and the shape of the tree. The counts may have ties.
    fn varied_counts(&self, random: &mut Random, index: usize) -> Vec<usize> {
        let symbols = match self.input {
            InputKind::Counted => [6, 2, 10, 3, 40][index % 5],
            _ => LETTERS.len(),
        };
        // With more symbols, the counts need a wider range to avoid ties. The two larger sizes give
        // counts that overflow a byte.
        let size = [12, 40, 300, 900][index % 4] * symbols.div_ceil(LETTERS.len()).pow(2);
        let mut counts = Vec::new();
        for rank in 0..symbols {
            let doubled = size.div_ceil(16) << (rank % 10);
            // Each count is drawn from `least..least + spread`.
            let (least, spread) = match index % 3 {
                0 => (1, 2 * size),
                // Counts within a factor of two make a balanced tree.
                1 => (size, size),
                // Counts that double make a tree in which each merge adds one leaf.
                _ => (doubled, doubled),
            };
            counts.insert(random.below(rank + 1), least + random.below(spread));
        }
        counts
    }
}

/// Writes the letters in random order, `width` to a line, and then `Z` and a line end.
fn write_letters(
    out: &mut dyn Write,
    random: &mut Random,
    mut counts: Vec<usize>,
    width: usize,
) -> io::Result<()> {
    let length = counts.iter().sum();
    let mut left_on_line = width;
    for left in (1..=length).rev() {
        // Draw one of the remaining letters, each with the same probability.
        let mut pick = random.below(left);
        let mut letter = 0;
        while pick >= counts[letter] {
            pick -= counts[letter];
            letter += 1;
        }
        counts[letter] -= 1;
        out.write_all(&[LETTERS[letter] as u8])?;
        left_on_line -= 1;
        if left_on_line == 0 {
            out.write_all(b"\n")?;
            left_on_line = width;
        }
    }
    out.write_all(b"Z\n")
}

/// Returns one count for each symbol: `least`, `least + 1` and so on. These have no ties if `least`
/// is at least `symbols`, because each merged tree is then heavier than every leaf and than the
/// tree that was merged before it.
pub fn consecutive_counts(symbols: usize, least: usize) -> Vec<usize> {
    (least..least + symbols).collect()
}

/// Splits `length` into `parts` random numbers that add up to it. Some may be zero.
pub fn random_partition(random: &mut Random, length: usize, parts: usize) -> Vec<usize> {
    let mut ends = vec![0, length];
    ends.extend((1..parts).map(|_| random.below(length)));
    ends.sort_unstable();
    ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// Returns whether all the nodes of the Huffman tree for `counts` have different weights.
pub fn is_free_of_ties(counts: &[usize]) -> bool {
    let weights = Vec::from_iter(counts.iter().map(|&count| Weight(count as u128)));
    !has_ties(&Tree::build(&weights))
}
