//! The choices on which textbook versions of Huffman's algorithm differ.
//!
//! A [`Convention`] says how ties between trees of equal weight are broken, which subtree gets the
//! digit 0, and how many trees are merged at a time. For a given radix, all conventions give codes
//! of the same optimal cost, but their codewords differ.
//!
//! Ties are broken by giving every tree a [`Rank`]. A [`Ranking`] assigns the ranks of the leaves,
//! and a [`TieRule`] computes the rank of each merged tree.

use crate::lab::tree::{NodeId, Symbol};

/// A rule for which of two equally heavy trees is taken first.
#[derive(Clone, Copy, Debug)]
pub struct TieRule {
    /// The rule's name, as given to `--ties`.
    pub name: &'static str,
    /// What the rule compares, as a plural noun for explaining a tie, such as "leftmost leaves".
    pub criterion: &'static str,
    /// Computes the rank of a merged tree from its root's id and its children's ranks, left to
    /// right. Ids increase with each merge, so the id tells the tree's age.
    pub rank: fn(NodeId, &[Rank]) -> Rank,
}

/// A value of the `--ties` option: its name, its help text, and the rule that it selects.
type NamedRule = (&'static str, &'static str, TieRule);

/// Builds an entry of [`TIE_RULES`]. `winner` is the help text: it says which tree is taken first.
const fn rule(
    name: &'static str,
    winner: &'static str,
    criterion: &'static str,
    rank: fn(NodeId, &[Rank]) -> Rank,
) -> NamedRule {
    (
        name,
        winner,
        TieRule {
            name,
            criterion,
            rank,
        },
    )
}

/// Every tie rule. The first is the lab's rule, which is the default.
#[rustfmt::skip]
pub const TIE_RULES: &[NamedRule] = &[
    rule("earliest", "the one with the earliest symbol (default)", "earliest symbols",
        |_, ranks| ranks.iter().copied().fold(ranks[0], Rank::min)),
    rule("leftmost", "the one whose leftmost leaf is the earlier symbol", "leftmost leaves",
        |_, ranks| ranks[0]),
    rule("oldest", "the one made first, for the code of least variance", "ages",
        |branch, _| Rank(FIRST_LEAF_RANK + branch.0)),
    rule("newest", "the one merged last, and merged trees before leaves", "ages",
        |branch, _| Rank(FIRST_LEAF_RANK - branch.0)),
];

impl TieRule {
    /// The rule that gives the shallowest tree.
    pub const OLDEST: Self = TIE_RULES[2].2;
}

impl Default for TieRule {
    fn default() -> Self {
        TIE_RULES[0].2
    }
}

impl PartialEq for TieRule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The order of symbols that a tie rule uses to decide which of two symbols is "earlier".
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SymbolOrder {
    /// Alphabet order.
    #[default]
    Given,
    /// Reverse alphabet order.
    Reversed,
    /// Order of first appearance in the message. Unused symbols follow, in alphabet order.
    Seen,
}

impl SymbolOrder {
    /// Every order.
    pub const ALL: [Self; 3] = [Self::Given, Self::Reversed, Self::Seen];

    /// Returns the order's name, as given to `--order`.
    pub const fn name(self) -> &'static str {
        ["given", "reversed", "seen"][self as usize]
    }
}

/// Which of the trees in a merge becomes the left child, whose edge is labelled 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ZeroSide {
    /// The tree that was taken from the queue first.
    #[default]
    Lighter,
    /// The tree that was taken from the queue last.
    Heavier,
}

impl ZeroSide {
    /// Both sides.
    pub const ALL: [Self; 2] = [Self::Lighter, Self::Heavier];

    /// Returns the choice's name, as given to `--zero`.
    pub const fn name(self) -> &'static str {
        ["lighter", "heavier"][self as usize]
    }
}

/// The number of distinct digits in a code, from 2 to 10. Each merge joins that many trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Radix(pub usize);

impl Radix {
    /// The radix of an ordinary code of 0s and 1s.
    pub const BINARY: Self = Self(2);

    /// Returns how many dummy leaves of weight zero ("padding") must be added to `symbol_count`
    /// symbols so that every merge joins exactly `radix` trees. For example, 4 symbols in radix 3
    /// need 1. A binary code never needs any.
    fn padding_count(self, symbol_count: usize) -> usize {
        let merged_away = symbol_count.saturating_sub(1);
        merged_away.next_multiple_of(self.0 - 1) - merged_away
    }

    /// Returns the codeword length of the shortest fixed-length code for `symbol_count` symbols.
    /// The result is at least 1.
    pub fn fixed_length(self, symbol_count: usize) -> usize {
        (symbol_count.max(2) - 1).ilog(self.0) as usize + 1
    }

    /// Checks whether `c` is a digit in this radix.
    pub fn has_digit(self, c: char) -> bool {
        c.is_digit(self.0 as u32)
    }

    /// Returns the word that messages use for one digit in this radix.
    pub fn digit_noun(self) -> &'static str {
        match self {
            Self::BINARY => "bit",
            _ => "digit",
        }
    }
}

impl Default for Radix {
    fn default() -> Self {
        Self::BINARY
    }
}

/// Everything that decides the tree, beyond the weights. The default is the lab's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Convention {
    /// Which of two trees of equal weight is taken first.
    pub ties: TieRule,
    /// Which of two symbols the tie rule treats as the earlier.
    pub order: SymbolOrder,
    /// Which tree of a merge becomes the left child.
    pub zero: ZeroSide,
    /// How many trees each merge joins.
    pub radix: Radix,
}

impl Convention {
    /// Counts how many of `ties`, `order` and `zero` differ from the lab's convention.
    pub fn differences_from_default(self) -> usize {
        let lab = Self::default();
        usize::from(self.ties != lab.ties)
            + usize::from(self.order != lab.order)
            + usize::from(self.zero != lab.zero)
    }
}

/// A tree's tie-breaking key: of two trees of equal weight, the one with the lower rank is taken
/// first. Trees that are in the queue together always have different ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u32);

/// The rank of the earliest leaf. It is far above zero because the `newest` rule ranks merged trees
/// below all leaves, by subtracting their ids from this value.
const FIRST_LEAF_RANK: u32 = 1 << 30;

/// The tie-breaking order of the leaves of one alphabet under one convention.
pub struct Ranking {
    /// The convention that determines the order.
    pub convention: Convention,
    /// The number of leaves, including the padding (see [`Radix::padding_count`]).
    pub leaf_count: usize,
    /// The symbols' leaves, earliest first; empty for alphabet order. For any leaf that is not
    /// listed, such as padding, the index in the order equals the leaf's id.
    reordered: Vec<NodeId>,
}

impl Ranking {
    /// Ranks the leaves of an alphabet of `symbol_count` symbols. `first_seen` lists the symbols of
    /// the message in order of first appearance, and is used only for [`SymbolOrder::Seen`].
    pub fn new(convention: Convention, symbol_count: usize, first_seen: &[Symbol]) -> Self {
        let symbols = (0..symbol_count as u32).map(NodeId);
        let reordered = match convention.order {
            SymbolOrder::Given => Vec::new(),
            SymbolOrder::Reversed => symbols.rev().collect(),
            SymbolOrder::Seen => {
                let mut appearance = vec![usize::MAX; symbol_count];
                for (index, symbol) in first_seen.iter().enumerate() {
                    appearance[symbol.index()] = index;
                }
                let mut leaves = Vec::from_iter(symbols);
                leaves.sort_by_key(|leaf| appearance[leaf.index()]);
                leaves
            }
        };
        Self {
            convention,
            leaf_count: symbol_count + convention.radix.padding_count(symbol_count),
            reordered,
        }
    }

    /// Returns the leaf at `index` in the tie-breaking order, and its rank. Index 0 is the
    /// earliest.
    #[inline]
    pub fn leaf_at(&self, index: usize) -> (NodeId, Rank) {
        let id = self.reordered.get(index).copied();
        let index = index as u32;
        (id.unwrap_or(NodeId(index)), Rank(FIRST_LEAF_RANK + index))
    }

    /// Returns the leaf that has `rank`, or `None` if the `oldest` or `newest` rule derived the
    /// rank from the age of a merged tree.
    pub fn leaf_with_rank(&self, rank: Rank) -> Option<NodeId> {
        let index = rank.0.checked_sub(FIRST_LEAF_RANK)? as usize;
        (index < self.leaf_count).then(|| self.leaf_at(index).0)
    }
}
