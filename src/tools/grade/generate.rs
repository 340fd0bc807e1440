//! Lab inputs with no tie at any merge, so that every right program prints the same.
//!
//! Graders keep seeds: what a seed gives must never change.

use std::io::{self, Write};

use crate::lab::letters::LETTERS;
use crate::lab::tree::{Tree, Weight};
use crate::tools::coding::properties::has_ties;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;

/// The fewest letters that can avoid every tie, with counts such as 1, 2, 4, 5, 6 and 8.
pub const SHORTEST: usize = 26;

/// What inputs to make.
pub struct InputGenerator {
    /// Letters, weights or counted weights.
    pub input: InputKind,
    /// The number of letters, or the sum of the weights: at least [`SHORTEST`]. With none,
    /// sizes, shapes and line breaks vary.
    pub length: Option<usize>,
    /// Whether every other input goes past a size where programs give way.
    pub is_thorough: bool,
}

impl InputGenerator {
    /// Any this many varied inputs in a row hold every size in every shape.
    pub const ROUND: usize = 12;

    /// The seed of the thorough set that `grade` uses when it is given no cases.
    pub const OWN_SEED: u64 = 1;

    /// The size of that set.
    pub const OWN_COUNT: u64 = 2 * Self::ROUND as u64;

    /// Writes the input that stands at `index` in a set.
    pub fn write(
        &self,
        out: &mut dyn Write,
        random: &mut Random,
        mut index: usize,
    ) -> io::Result<()> {
        if self.is_thorough && index % 2 == 1 {
            let (counts, width) = self.extreme(random, index / 2);
            return self.write_counts(out, random, counts, width);
        } else if self.is_thorough {
            index /= 2;
        }
        // Even at the shortest length, about one draw in a hundred will do.
        let counts = loop {
            let counts = match self.length {
                Some(length) => cut_at_random(random, length, LETTERS.len()),
                None => self.varied_counts(random, index),
            };
            if is_free_of_ties(&counts) {
                break counts;
            }
        };
        let widths = [usize::MAX, 60, usize::MAX, 1, 10];
        let width = match self.length {
            Some(_) => usize::MAX,
            None => widths[index % widths.len()],
        };
        self.write_counts(out, random, counts, width)
    }

    /// Writes an input with these `counts`. Letters stand in random order, `width` to a line.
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

    /// The counts of an extreme input, and its letters to a line. Counts lie close together, so
    /// that to lose a few letters changes the codes too. Their sum fits a signed 32-bit integer.
    fn extreme(&self, random: &mut Random, index: usize) -> (Vec<usize>, usize) {
        let more = random.below(40);
        let beside = |heaviest, least| [vec![heaviest], consecutive(5, least)].concat();
        let (mut counts, width) = match (index % 6, self.input) {
            (0, _) => (beside((1 << 16) + more, 7000 + more), usize::MAX),
            (1, InputKind::Counted) => (consecutive(300, 300 + more), 1),
            (1, _) => (consecutive(6, 5000 + more), 2),
            (2, _) => (beside((1 << 8) + more, 50 + more), usize::MAX),
            // A chain, with codes of more than 16 bits.
            (3, InputKind::Counted) => ((0..24).map(|rank| (2 + more % 9) << rank).collect(), 1),
            (3, _) => (beside((1 << 15) + more, 100 + more), 70),
            (4, InputKind::Counted) => (consecutive(65 + 2 * more, 150), 1),
            (4, InputKind::Weights) => (consecutive(6, 1_000_000 + more), 1),
            (4, _) => (consecutive(6, 1000 + more), usize::MAX),
            _ => (vec![1, 2, 4, 5, 6, 8], usize::MAX),
        };
        random.shuffle(&mut counts);
        (counts, width)
    }

    fn varied_counts(&self, random: &mut Random, index: usize) -> Vec<usize> {
        let symbols = match self.input {
            InputKind::Counted => [6, 2, 10, 3, 40][index % 5],
            _ => LETTERS.len(),
        };
        // More symbols need more room to avoid each other. The larger sizes overflow a byte.
        let size = [12, 40, 300, 900][index % 4] * symbols.div_ceil(LETTERS.len()).pow(2);
        let mut counts = Vec::new();
        for rank in 0..symbols {
            let doubled = size.div_ceil(16) << (rank % 10);
            let (least, spread) = match index % 3 {
                0 => (1, 2 * size),
                // Counts within a factor of two make a balanced tree.
                1 => (size, size),
                // Counts that double make a chain.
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
    let mut room = width;
    for left in (1..=length).rev() {
        let mut pick = random.below(left);
        let mut letter = 0;
        while pick >= counts[letter] {
            pick -= counts[letter];
            letter += 1;
        }
        counts[letter] -= 1;
        out.write_all(&[LETTERS[letter] as u8])?;
        room -= 1;
        if room == 0 {
            out.write_all(b"\n")?;
            room = width;
        }
    }
    out.write_all(b"Z\n")
}

/// `least` and the numbers after it. They meet no tie if `least` is at least `symbols`, since
/// every merged tree then outweighs every leaf, and the tree merged before it.
pub fn consecutive(symbols: usize, least: usize) -> Vec<usize> {
    (least..least + symbols).collect()
}

/// Cuts `length` into `parts` at random places.
pub fn cut_at_random(random: &mut Random, length: usize, parts: usize) -> Vec<usize> {
    let mut ends = vec![0, length];
    ends.extend((1..parts).map(|_| random.below(length)));
    ends.sort_unstable();
    ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// Whether `counts` meet no tie at any merge.
pub fn is_free_of_ties(counts: &[usize]) -> bool {
    let weights = Vec::from_iter(counts.iter().map(|&count| Weight(count as u128)));
    !has_ties(&Tree::build(&weights))
}
