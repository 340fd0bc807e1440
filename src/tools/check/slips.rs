//! Common slips in building the tree, made on purpose to see whether they give an answer.

use super::standard::Standard;
use crate::lab::tree::NodeId;
use crate::lab::tree::Weight;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::Problem;

/// Slips are made in labs, whose alphabets are small, and some take quadratic time to make.
const LARGEST_ALPHABET: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    HeaviestFirst,
    MergedAtBack,
    MergedAtFront,
}

impl Slip {
    fn cause(self) -> &'static str {
        match self {
            Self::HeaviestFirst => {
                "the two heaviest trees are merged each time. Take the two lightest: your queue \
                 is upside down."
            }
            Self::MergedAtBack => {
                "the merged tree is not put back in order: it goes to the end of the queue. \
                 Insert it by its weight."
            }
            Self::MergedAtFront => {
                "the merged tree is not put back in order: it stays at the front of the queue. \
                 Insert it by its weight."
            }
        }
    }
}

/// The tree that a sorted list makes of `weights`, with `slip` in it.
fn faulty_tree(weights: &[Weight], slip: Slip) -> CodeTree {
    let mut trees = Vec::from_iter(weights.iter().copied().zip((0..).map(NodeId)));
    let mut pairs = Vec::new();
    trees.sort();
    while trees.len() > 1 {
        if slip == Slip::HeaviestFirst {
            trees.sort_by_key(|&(weight, id)| (std::cmp::Reverse(weight), id));
        }
        let (left, right) = (trees.remove(0), trees.remove(0));
        let place = if slip == Slip::MergedAtFront {
            0
        } else {
            trees.len()
        };
        trees.insert(
            place,
            (
                left.0 + right.0,
                NodeId((weights.len() + pairs.len()) as u32),
            ),
        );
        pairs.push((left.1, right.1));
    }
    CodeTree::joining(weights, pairs)
}

impl Standard {
    /// The first slip in merging whose tree `gives` the answer, as a sentence.
    pub fn merging_slip(&self, gives: impl Fn(&CodeTree) -> bool) -> Option<&'static str> {
        let weights = &self.problem.weights;
        let tree = |slip| faulty_tree(weights, slip);
        let is_made = |&slip: &Slip| weights.len() <= LARGEST_ALPHABET && gives(&tree(slip));
        let slips = [Slip::HeaviestFirst, Slip::MergedAtBack, Slip::MergedAtFront];
        slips.into_iter().find(is_made).map(Slip::cause)
    }

    /// Whether a tree that is right for other `weights`, under some tie rule, `gives` the answer.
    /// Weights beyond the problem's are those of further symbols.
    pub fn follows_from(&self, weights: Vec<Weight>, gives: impl Fn(&CodeTree) -> bool) -> bool {
        let problem = Problem {
            first_seen: self.problem.first_seen.clone(),
            ..Problem::new(Alphabet::Lettered, weights, self.problem.notation)
        };
        let is_small = problem.weights.len() <= LARGEST_ALPHABET;
        let mut recipes = self.recipe.relatives(&problem);
        recipes.retain(|other| {
            *other == self.recipe
                || (is_small && other.convention.zero == self.recipe.convention.zero)
        });
        recipes.iter().any(|recipe| gives(&recipe.tree(&problem)))
    }

    /// The slip in counting, if any, for which the right tree `gives` the answer.
    pub fn counting_slip(&self, gives: impl Fn(&CodeTree) -> bool) -> Option<&'static str> {
        let weights = Some(&self.problem.weights).filter(|weights| {
            weights.len() <= LARGEST_ALPHABET && self.problem.notation.scale == 1
        })?;
        let wrapped = Vec::from_iter(weights.iter().map(|weight| Weight(weight.0 % 256)));
        if wrapped != *weights && self.follows_from(wrapped, &gives) {
            return Some(WRAPPED);
        }
        (self.is_lettered && self.follows_from([weights, &[Weight(1)][..]].concat(), gives))
            .then_some(Z_COUNTED)
    }
}

/// `codeword` with 0 and 1 swapped.
pub fn swapped(codeword: &str) -> String {
    let other = |bit| if bit == '0' { '1' } else { '0' };
    codeword.chars().map(other).collect()
}

/// Whether `tree` gives the symbols of `code` those codewords, perhaps with 0 and 1 swapped.
pub fn gives(tree: &CodeTree, code: &Code) -> bool {
    let Ok(own) = Code::from_tree(tree) else {
        return false;
    };
    let agrees = |read: fn(&str) -> String| {
        let mut given = code.iter();
        given.all(|(symbol, codeword)| read(&codeword) == own.codeword(symbol))
    };
    agrees(str::to_owned) || agrees(swapped)
}

/// The cause of counts that are right but for their high bits.
pub const WRAPPED: &str = "the counts wrap around at 256. Keep them in a wider type than a byte.";

/// The cause of a seventh leaf.
pub const Z_COUNTED: &str = "the Z is counted as a letter. It only ends the input.";
