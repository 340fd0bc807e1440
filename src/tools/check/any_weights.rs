//! Whether some weights have a given code as their Huffman code.

use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::checks::{clashes, unused_branch, Clash};
use crate::tools::coding::code::Code;
use crate::tools::problem::alphabet::Alphabet;

/// Such weights as a table, or else why there are none; in whole lines.
pub fn weights_for(alphabet: &Alphabet, code: &Code) -> Result<String, String> {
    let named = |symbol| {
        format!(
            "{}'s code {}",
            alphabet.label(symbol),
            code.codeword(symbol)
        )
    };
    let lengths = code.lengths();
    if let Some(&Clash { prefix, longer }) = clashes(code).first() {
        let is_same = code.length(prefix) == code.length(longer);
        let relation = if is_same {
            "the same as"
        } else {
            "a prefix of"
        };
        return Err(format!(
            "{} is {relation} {}.\n",
            named(prefix),
            named(longer)
        ));
    } else if let Some((symbol, unused)) = unused_branch(code) {
        let own = &code.codeword(symbol)[..unused.len()];
        let within = if own.len() < code.length(symbol) {
            format!("the {own} in ")
        } else {
            String::new()
        };
        return Err(format!(
            "{within}{} has no sibling, since no code begins with {unused}.\nEach merge makes a branch with two children.\n",
            named(symbol)
        ));
    } else if matches!(lengths[..], [length] if length > 1) {
        return Err(format!(
            "{} has no sibling, and a lone symbol needs one bit.\n",
            named(Symbol::at(0))
        ));
    }
    // Powers of a half always do, but with a tie at every merge.
    let halves = || {
        lengths
            .iter()
            .map(|length| format!("2^-{length}"))
            .collect()
    };
    let weights: Vec<String> =
        without_ties(code).map_or_else(halves, |all| all.iter().map(u128::to_string).collect());
    let row = |(symbol, weight)| format!("{} {weight}\n", alphabet.label(symbol));
    Ok(code.symbols().zip(weights).map(row).collect())
}

/// Whole weights for which the lab builds just the tree of `code`, unless they pass the limit.
///
/// It does so if the weights rise along each level from left to right, and from each level to
/// the one above. Where a leaf finds no room between its neighbours, all below it are doubled.
fn without_ties(code: &Code) -> Option<Vec<u128>> {
    let order = code.tree_order();
    // For each level, its nodes: the place of the first leaf below each, and its symbol if it is that leaf.
    let mut levels = vec![Vec::new(); code.lengths().into_iter().max()? + 1];
    for (place, &symbol) in order.iter().enumerate() {
        levels[code.length(symbol)].push((place, Some(symbol)));
    }
    let (mut weights, mut below) = (vec![0; order.len()], Vec::<u128>::new());
    while let Some(mut level) = levels.pop().filter(|_| !levels.is_empty()) {
        level.sort_unstable();
        let row = loop {
            let mut sums = below.chunks(2).map(|children| children.iter().sum());
            let mut row = vec![below
                .last()
                .copied()
                .unwrap_or(level.len().saturating_sub(2) as u128)];
            for (_, leaf) in &level {
                row.push(if leaf.is_some() {
                    row[row.len() - 1] + 1
                } else {
                    sums.next()?
                });
            }
            let (row_rises, last) = (row.windows(2).all(|two| two[0] < two[1]), row[level.len()]);
            if last > Weight::MAX.0 {
                return None;
            } else if row_rises && (level.len() < 2 || last < row[1] + row[2]) {
                break row.split_off(1);
            }
            weights
                .iter_mut()
                .chain(&mut below)
                .for_each(|weight| *weight *= 2);
        };
        for (&(_, leaf), &weight) in level.iter().zip(&row) {
            leaf.into_iter()
                .for_each(|leaf| weights[leaf.index()] = weight);
        }
        levels
            .last_mut()?
            .extend(level.chunks(2).map(|children| (children[0].0, None)));
        below = row;
    }
    Some(weights)
}
