//! Simulates a student's recursive walk that reads the codes off a correct tree, but has a known
//! bug: it starts below the root, or leaves stale bits in the code string.
//!
//! `known_bugs.rs` describes each such bug as a `WalkStart` and a `Backtracking`.

use crate::lab::tree::{Kind, NodeId, Symbol};
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::coding::tree::CodeTree;

/// Where a walk starts. If the merging stops one step early, the root is never made, and the two
/// trees that remain are the children that it would have had.
#[derive(Clone, Copy)]
pub enum WalkStart {
    /// At the root, as it should.
    Root,
    /// At the remaining tree that would be taken first, which is the front of the queue.
    FirstRemaining,
    /// At the other remaining tree.
    SecondRemaining,
    /// At the tree that the last merge made, which is the last node of an arena.
    LastMerged,
    /// At each of the two remaining trees in turn.
    BothRemaining,
}

/// What happens to the code string when the walk comes back from a child.
#[derive(Clone, Copy)]
pub enum Backtracking {
    /// The child's bit is removed, as it should be.
    Correct,
    /// All calls share one string, and nothing is ever removed from it.
    Never,
    /// All calls share one string, and its last bit is removed only after a left child.
    OnlyAfterLeft,
    /// All calls share one string, and its last bit is removed only after a right child.
    OnlyAfterRight,
    /// Each call has its own copy, but appends the 1 without removing the 0:
    /// `code += "0"; walk(left, code); code += "1"; walk(right, code);`
    OnlyOnReturn,
}

/// One statement of the recursive walk that is being simulated.
enum WalkAction {
    Visit(NodeId),
    Append(char),
    RemoveLast,
}

/// Walks the binary `tree`, and returns the leaves in the order reached, each with the code that it
/// gets. Returns `None` if a code grows beyond `MAX_CODE_LENGTH`.
pub fn walk_tree(
    tree: &CodeTree,
    start: WalkStart,
    backtracking: Backtracking,
) -> Option<Vec<(Symbol, String)>> {
    let mut leaves = Vec::new();
    let mut code = String::new();
    // The stack is explicit because a tree can be as deep as the alphabet is large.
    let mut pending = Vec::from_iter(start.nodes(tree).into_iter().rev().map(WalkAction::Visit));
    while let Some(action) = pending.pop() {
        match action {
            WalkAction::Append(_) if code.len() == MAX_CODE_LENGTH => return None,
            WalkAction::Append(bit) => code.push(bit),
            WalkAction::RemoveLast => {
                code.pop();
            }
            WalkAction::Visit(node) => match tree.arena.node(node).kind {
                Kind::Leaf(symbol) => leaves.push((symbol, code.clone())),
                Kind::Branch { left, right } => {
                    pending.extend(backtracking.actions(left, right).into_iter().rev());
                }
            },
        }
    }
    Some(leaves)
}

impl WalkStart {
    /// Returns the nodes of `tree` at which the walk starts, in order.
    fn nodes(self, tree: &CodeTree) -> Vec<NodeId> {
        let root = tree.arena.root();
        let Kind::Branch { left, right } = tree.arena.node(root).kind else {
            return vec![root];
        };
        match self {
            Self::Root => vec![root],
            Self::FirstRemaining => vec![left],
            Self::SecondRemaining => vec![right],
            Self::LastMerged => vec![NodeId(root.0 - 1)],
            Self::BothRemaining => vec![left, right],
        }
    }
}

impl Backtracking {
    /// Returns what the walk does at an inner node with the children `left` and `right`, in order.
    fn actions(self, left: NodeId, right: NodeId) -> Vec<WalkAction> {
        let (removed_after_left, removed_after_right) = match self {
            Self::Correct => (1, 1),
            Self::Never => (0, 0),
            Self::OnlyAfterLeft => (1, 0),
            Self::OnlyAfterRight => (0, 1),
            // Returning discards the call's copy, and with it both of the bits that it appended.
            Self::OnlyOnReturn => (0, 2),
        };
        let mut actions = Vec::new();
        for (bit, child, removed) in [
            ('0', left, removed_after_left),
            ('1', right, removed_after_right),
        ] {
            actions.extend([WalkAction::Append(bit), WalkAction::Visit(child)]);
            for _ in 0..removed {
                actions.push(WalkAction::RemoveLast);
            }
        }
        actions
    }
}
