//! The choices in which books differ. All give an optimal code, but not the same one.

use crate::lab::tree::NodeId;
use crate::lab::tree::Symbol;

/// Which of two equally heavy trees is taken first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ties {
    /// The tree that holds the earliest symbol: the lab's rule.
    #[default]
    Earliest,
    /// The tree whose leftmost leaf is the earlier symbol.
    Leftmost,
    /// The tree made first: leaves in order, then merged trees.
    Oldest,
    /// The tree merged last: merged trees, then leaves in order.
    Newest,
}

impl Ties {
    /// Every rule.
    pub const ALL: [Self; 4] = [Self::Earliest, Self::Leftmost, Self::Oldest, Self::Newest];

    /// What the rule is called.
    pub const fn name(self) -> &'static str {
        ["earliest", "leftmost", "oldest", "newest"][self as usize]
    }
}

/// Which of two symbols is the earlier in a tie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The first in the alphabet.
    #[default]
    Given,
    /// The last in the alphabet.
    Reversed,
    /// The first to appear in the message; unused symbols follow in alphabet order.
    Seen,
}

impl Order {
    /// Every order.
    pub const ALL: [Self; 3] = [Self::Given, Self::Reversed, Self::Seen];

    /// What the order is called.
    pub const fn name(self) -> &'static str {
        ["given", "reversed", "seen"][self as usize]
    }
}

/// Which of the merged trees goes left and gets 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Zero {
    /// The first taken.
    #[default]
    Lighter,
    /// The last taken.
    Heavier,
}

impl Zero {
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Convention {
    /// Which tree wins a tie.
    pub ties: Ties,
    /// Which symbol is the earlier.
    pub order: Order,
    /// Which tree goes left.
    pub zero: Zero,
    /// How many trees make a merge.
    pub radix: Radix,
}

impl Convention {
    /// Every binary convention, beginning with the lab's.
    pub fn all() -> impl Iterator<Item = Self> {
        let of_order = |order| Zero::ALL.map(|zero| Ties::ALL.map(|ties| (ties, order, zero)));
        let choices = Order::ALL.into_iter().flat_map(of_order).flatten();
        choices.map(|(ties, order, zero)| Self {
            ties,
            order,
            zero,
            radix: Radix::BINARY,
        })
    }
}

/// A tree's standing in a tie; the lower rank goes first. No two trees of a forest share one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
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
            Order::Given => Vec::new(),
            Order::Reversed => symbols.rev().collect(),
            Order::Seen => {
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
    pub fn leaf(&self, place: usize) -> (NodeId, Rank) {
        let id = self.reordered.get(place).copied();
        let place = place as u32;
        (id.unwrap_or(NodeId(place)), Rank(FIRST_LEAF + place))
    }

    /// The rank of the branch `id`, whose children have these `ranks` from left to right.
    pub fn of_branch(&self, id: NodeId, mut ranks: impl Iterator<Item = Rank>) -> Rank {
        match self.convention.ties {
            Ties::Earliest => ranks.min().unwrap_or_default(),
            Ties::Leftmost => ranks.next().unwrap_or_default(),
            Ties::Oldest => Rank(FIRST_LEAF + id.0),
            Ties::Newest => Rank(FIRST_LEAF - id.0),
        }
    }
}
