//! Which of two equally heavy trees is taken first.

use super::weights::Symbol;

/// A tie rule. Every rule gives an optimal code, but not the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ties {
    /// The tree that holds the earliest symbol: the lab's rule.
    #[default]
    Earliest,
    /// The tree whose leftmost leaf is the earlier symbol.
    Leftmost,
    /// The tree made first: leaves in alphabet order, then merged trees.
    Oldest,
}

/// A tree's standing in a tie; the lower rank goes first. No two trees of a forest share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u32);

impl Rank {
    /// Under every rule, leaves rank in alphabet order.
    pub fn of_leaf(symbol: Symbol) -> Self {
        Self(symbol.index() as u32)
    }
}

impl Ties {
    /// Every rule.
    pub const ALL: [Self; 3] = [Self::Earliest, Self::Leftmost, Self::Oldest];

    /// What the rule is called.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Earliest => "earliest",
            Self::Leftmost => "leftmost",
            Self::Oldest => "oldest",
        }
    }

    /// The rank of the tree merged from `left` and `right` after `older` nodes were made.
    pub fn rank_of_merge(self, left: Rank, right: Rank, older: usize) -> Rank {
        match self {
            Self::Earliest => left.min(right),
            Self::Leftmost => left,
            Self::Oldest => Rank(older as u32),
        }
    }
}
