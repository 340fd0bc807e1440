//! The choices in which books differ. All give an optimal code, but not the same one.

use crate::lab::tree::{NodeId, Symbol};

/// A rule for which of two equally heavy trees is taken first.
#[derive(Clone, Copy, Debug)]
pub struct TieRule {
    /// What the rule is called.
    pub name: &'static str,
    /// What it compares in two trees, as a sentence calls that.
    pub compares: &'static str,
    /// The rank of a new branch, given its children's ranks from left to right.
    pub rank: fn(NodeId, &[Rank]) -> Rank,
}

/// A rule's name, the tree that it takes first, and the rule.
type NamedRule = (&'static str, &'static str, TieRule);

const fn rule(
    name: &'static str,
    winner: &'static str,
    compares: &'static str,
    rank: fn(NodeId, &[Rank]) -> Rank,
) -> NamedRule {
    (
        name,
        winner,
        TieRule {
            name,
            compares,
            rank,
        },
    )
}

/// Every rule, beginning with the lab's.
#[rustfmt::skip]
pub const TIE_RULES: &[NamedRule] = &[
    rule("earliest", "the one with the earliest symbol (default)", "earliest symbols",
        |_, ranks| ranks.iter().copied().fold(ranks[0], Rank::min)),
    rule("leftmost", "the one whose leftmost leaf is the earlier symbol", "leftmost leaves",
        |_, ranks| ranks[0]),
    rule("oldest", "the one made first, for the code of least variance", "ages",
        |branch, _| Rank(FIRST_LEAF + branch.0)),
    rule("newest", "the one merged last, and merged trees before leaves", "ages",
        |branch, _| Rank(FIRST_LEAF - branch.0)),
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

/// Which of two symbols is the earlier in a tie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolOrder {
    /// The first in the alphabet.
    #[default]
    Given,
    /// The last in the alphabet.
    Reversed,
    /// The first to appear in the message; unused symbols follow in alphabet order.
    Seen,
}

impl SymbolOrder {
    /// Every order.
    pub const ALL: [Self; 3] = [Self::Given, Self::Reversed, Self::Seen];

    /// What the order is called.
    pub const fn name(self) -> &'static str {
        ["given", "reversed", "seen"][self as usize]
    }
}

/// Which of the merged trees goes left and gets 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ZeroSide {
    /// The first taken.
    #[default]
    Lighter,
    /// The last taken.
    Heavier,
}

impl ZeroSide {
    /// Both sides.
    pub const ALL: [Self; 2] = [Self::Lighter, Self::Heavier];

    /// What the choice is called.
    pub const fn name(self) -> &'static str {
        ["lighter", "heavier"][self as usize]
    }
}

/// How many trees are merged at a time, and so how many digits the code has: 2 to 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Radix(pub usize);

impl Radix {
    /// Bits.
    pub const BINARY: Self = Self(2);

    /// How many weightless leaves must join `symbol_count` others for every merge to be full.
    pub fn padding(self, symbol_count: usize) -> usize {
        let merged_away = symbol_count.saturating_sub(1);
        merged_away.next_multiple_of(self.0 - 1) - merged_away
    }

    /// The digits that a fixed-length code needs for `symbol_count` symbols; at least 1.
    pub fn fixed_length(self, symbol_count: usize) -> usize {
        (symbol_count.max(2) - 1).ilog(self.0) as usize + 1
    }

    /// Whether `c` is one of its digits.
    pub fn has_digit(self, c: char) -> bool {
        c.is_digit(self.0 as u32)
    }

    /// What one digit is called.
    pub fn noun(self) -> &'static str {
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
    /// Which tree wins a tie.
    pub ties: TieRule,
    /// Which symbol is the earlier.
    pub order: SymbolOrder,
    /// Which tree goes left.
    pub zero: ZeroSide,
    /// How many trees make a merge.
    pub radix: Radix,
}

impl Convention {
    /// In how many choices it departs from the lab's.
    pub fn departures(self) -> usize {
        let lab = Self::default();
        usize::from(self.ties != lab.ties)
            + usize::from(self.order != lab.order)
            + usize::from(self.zero != lab.zero)
    }
}

/// A tree's standing in a tie; the lower rank goes first. No two trees of a forest share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u32);

/// The rank of the earliest leaf. The newest trees need room below it.
const FIRST_LEAF: u32 = 1 << 30;

/// A convention applied to an alphabet.
pub struct Ranking {
    /// The convention.
    pub convention: Convention,
    /// How many leaves there are, with the padding.
    pub leaf_count: usize,
    /// The first leaves, earliest first. The others, padding among them, keep their places.
    reordered: Vec<NodeId>,
}

impl Ranking {
    /// `first_seen` has the symbols that appeared in the message, in that order.
    pub fn new(convention: Convention, symbol_count: usize, first_seen: &[Symbol]) -> Self {
        let symbols = (0..symbol_count as u32).map(NodeId);
        let reordered = match convention.order {
            SymbolOrder::Given => Vec::new(),
            SymbolOrder::Reversed => symbols.rev().collect(),
            SymbolOrder::Seen => {
                let mut appearance = vec![usize::MAX; symbol_count];
                for (place, symbol) in first_seen.iter().enumerate() {
                    appearance[symbol.index()] = place;
                }
                let mut leaves = Vec::from_iter(symbols);
                leaves.sort_by_key(|leaf| appearance[leaf.index()]);
                leaves
            }
        };
        Self {
            convention,
            leaf_count: symbol_count + convention.radix.padding(symbol_count),
            reordered,
        }
    }

    /// The leaf that `place` others come before, and its rank.
    #[inline]
    pub fn leaf(&self, place: usize) -> (NodeId, Rank) {
        let id = self.reordered.get(place).copied();
        let place = place as u32;
        (id.unwrap_or(NodeId(place)), Rank(FIRST_LEAF + place))
    }

    /// The leaf whose rank this is. A rank that comes from a tree's age is no leaf's.
    pub fn leaf_of(&self, rank: Rank) -> Option<NodeId> {
        let place = rank.0.checked_sub(FIRST_LEAF)? as usize;
        (place < self.leaf_count).then(|| self.leaf(place).0)
    }
}
