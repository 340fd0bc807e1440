//! Reading the code off the tree.

use super::tree::{Kind, Tree};

/// Each symbol's codeword, in alphabet order: the path from the root to its leaf, with 0 for
/// a step to the left and 1 for a step to the right.
///
/// No leaf lies on the way to another, so no codeword is a prefix of another.
pub fn codewords(tree: &Tree) -> Vec<String> {
    let mut paths = vec![String::new(); tree.top_down().len()];
    for parent in tree.top_down() {
        if let Kind::Branch { left, right } = tree[parent].kind {
            paths[left.index()] = format!("{}0", paths[parent.index()]);
            paths[right.index()] = format!("{}1", paths[parent.index()]);
        }
    }
    // The arena begins with the leaves, in alphabet order.
    paths.truncate(tree.leaves().len());
    paths
}
