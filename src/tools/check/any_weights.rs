//! Whether some weights have a given code as their Huffman code.

use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::properties::{clashes, unused_branch};
use crate::tools::print::statement::Statement;
use crate::tools::problem::alphabet::Alphabet;

/// Why no weights have `code`, if none do.
pub fn objection(alphabet: &Alphabet, code: &Code) -> Option<Statement> {
    let reason = if let Some(&clash) = clashes(code).first() {
        alphabet.describe_clash(clash, code)
    } else if let Some((symbol, unused)) = unused_branch(code) {
        let mut node = alphabet.with_code(symbol, code);
        if unused.len() < code.length(symbol) {
            node = format!("the {} in {node}", &code.codeword(symbol)[..unused.len()]);
        }
        format!("{node} has no sibling, since no code begins with {unused}")
    } else if matches!(code.lengths()[..], [length] if length > 1) {
        let node = alphabet.with_code(Symbol::at(0), code);
        format!("{node} has no sibling, and a lone symbol needs one bit")
    } else {
        return None;
    };
    Some(Statement::new(format!(
        "Wrong: no weights have this Huffman code: {reason}."
    )))
}

/// The lines that show weights for `code`, to which there is no objection.
pub fn example(alphabet: &Alphabet, code: &Code) -> Vec<String> {
    let lengths = code.lengths();
    let weights: Vec<String> = if let Some(weights) = without_ties(code) {
        weights.iter().map(u128::to_string).collect()
    } else if lengths
        .iter()
        .all(|&it| it <= Weight::MAX.0.ilog2() as usize)
    {
        // Powers of a half always do, but with a tie at every merge.
        lengths
            .iter()
            .map(|length| format!("2^-{length}"))
            .collect()
    } else {
        return vec!["Right: this is a Huffman code, for instance of the weights 2^-length. Those are past the limit of 10^27, and are not listed.".to_owned()];
    };
    let mut lines =
        vec!["Right: this is a Huffman code, for instance of these weights:".to_owned()];
    for (symbol, weight) in code.symbols().zip(weights) {
        lines.push(format!("{} {weight}", alphabet.label(symbol)));
    }
    lines
}

/// A node of one level: the place of its first leaf in tree order, and its symbol if it is a leaf.
type LevelNode = (usize, Option<Symbol>);

/// Whole weights for which the lab builds just the tree of `code`, unless they pass the limit.
///
/// It does so if the weights rise along each level from left to right, and from each level to
/// the one above. Where a leaf finds no room between its neighbours, all below it are doubled.
fn without_ties(code: &Code) -> Option<Vec<u128>> {
    let order = code.tree_order();
    let mut levels: Vec<Vec<LevelNode>> = vec![Vec::new(); code.lengths().into_iter().max()? + 1];
    for (place, &symbol) in order.iter().enumerate() {
        levels[code.length(symbol)].push((place, Some(symbol)));
    }
    let mut weights = vec![0; order.len()];
    let mut below = Vec::new();
    for depth in (1..levels.len()).rev() {
        let mut level = std::mem::take(&mut levels[depth]);
        level.sort_unstable();
        below = loop {
            let mut row = least_row(&level, &below);
            let last = row[level.len()];
            let rises = row.windows(2).all(|two| two[0] < two[1]);
            if last > Weight::MAX.0 {
                return None;
            } else if rises && (level.len() < 2 || last < row[1] + row[2]) {
                break row.split_off(1);
            }
            for weight in weights.iter_mut().chain(&mut below) {
                *weight *= 2;
            }
        };
        for (&(_, leaf), &weight) in level.iter().zip(&below) {
            if let Some(symbol) = leaf {
                weights[symbol.index()] = weight;
            }
        }
        levels[depth - 1].extend(level.chunks(2).map(|children| (children[0].0, None)));
    }
    Some(weights)
}

/// The weight that `level` must begin above, and then a weight for each of its nodes: for a
/// branch the sum of its children `below`, and for a leaf one more than the weight before it.
fn least_row(level: &[LevelNode], below: &[u128]) -> Vec<u128> {
    let mut sums = below.chunks(2).map(|children| children.iter().sum());
    let mut weight = below
        .last()
        .copied()
        .unwrap_or(level.len().saturating_sub(2) as u128);
    let mut row = vec![weight];
    for (_, leaf) in level {
        weight = match leaf {
            Some(_) => weight + 1,
            None => sums.next().unwrap_or_default(),
        };
        row.push(weight);
    }
    row
}
