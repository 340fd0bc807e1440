//! The options that determine which code is built for a problem, and the functions that build it.

use super::Problem;
use crate::tools::coding::canonical::canonical_code;
use crate::tools::coding::code::{Code, CodeError};
use crate::tools::coding::convention::{Convention, SymbolOrder, ZeroSide, TIE_RULES};
use crate::tools::coding::length_limited::limited_lengths;
use crate::tools::coding::queues::Method;
use crate::tools::coding::tree::CodeTree;

/// The options for building a code. The default gives the code that the lab expects.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CodeOptions {
    /// The tie rule, symbol order, 0/1 assignment and radix, which together determine the tree.
    pub convention: Convention,
    /// The algorithm that finds the lightest tree at each merge. It does not affect the result.
    pub method: Method,
    /// Whether symbols of weight zero are left out of the problem.
    pub skip_unused: bool,
    /// Whether to keep only the tree's code lengths, and assign canonical codewords to them.
    pub canonical: bool,
    /// The maximum length of a codeword. Setting it also makes the code canonical.
    pub max_length: Option<usize>,
}

impl CodeOptions {
    /// Removes the symbols of weight zero from `problem` if `skip_unused` is set.
    pub fn prune(self, problem: Problem) -> Problem {
        if self.skip_unused {
            problem.without_unused()
        } else {
            problem
        }
    }

    /// Builds the Huffman tree. `problem` must already have been through [`Self::prune`], and must
    /// not be empty.
    pub fn build_tree(self, problem: &Problem) -> CodeTree {
        let ranking = problem.ranking(self.convention);
        CodeTree::build(&problem.weights, &ranking, self.method)
    }

    /// Builds the Huffman tree and the code. If the code is canonical or length-limited, its
    /// codewords need not match the paths in the tree.
    pub fn solve(self, problem: &Problem) -> Result<(CodeTree, Code), CodeError> {
        let tree = self.build_tree(problem);
        let code = if self.canonical || self.max_length.is_some() {
            let mut lengths = tree.code_lengths();
            let limit = self.max_length.unwrap_or(usize::MAX);
            if lengths.iter().any(|&length| length > limit) {
                lengths = limited_lengths(&problem.weights, limit)?;
            }
            canonical_code(&lengths, tree.radix)?
        } else {
            Code::from_tree(&tree)?
        };
        Ok((tree, code))
    }

    /// Returns these options under every combination of tie rule, symbol order and 0/1 assignment,
    /// sorted so that those closest to the lab's convention come first. The order of first
    /// appearance is left out if `problem` has none.
    pub fn with_each_convention(self, problem: &Problem) -> Vec<Self> {
        let mut all = Vec::new();
        for order in SymbolOrder::ALL {
            if order == SymbolOrder::Seen && problem.first_seen.is_empty() {
                continue;
            }
            for zero in ZeroSide::ALL {
                for &(_, _, ties) in TIE_RULES {
                    let mut options = self;
                    options.convention = Convention {
                        ties,
                        order,
                        zero,
                        ..self.convention
                    };
                    all.push(options);
                }
            }
        }
        all.sort_by_key(|options| options.convention.differences_from_default());
        all
    }
}
