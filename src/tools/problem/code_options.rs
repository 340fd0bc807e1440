//! All the choices that lead from a problem to its code.

use super::Problem;
use crate::tools::coding::canonical::canonical_code;
use crate::tools::coding::code::{Code, CodeError};
use crate::tools::coding::convention::{Convention, SymbolOrder, ZeroSide, TIE_RULES};
use crate::tools::coding::length_limited::limited_lengths;
use crate::tools::coding::queues::Method;
use crate::tools::coding::tree::CodeTree;

/// Which code is wanted. The default is the lab's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CodeOptions {
    /// What decides the tree.
    pub convention: Convention,
    /// How the lightest tree is found.
    pub method: Method,
    /// Whether symbols of weight zero are left out of the problem.
    pub skip_unused: bool,
    /// Whether the codewords are canonical.
    pub canonical: bool,
    /// A limit on their length, which makes them canonical too.
    pub max_length: Option<usize>,
}

impl CodeOptions {
    /// `problem`, without its unused symbols if those are skipped.
    pub fn pruned(self, problem: Problem) -> Problem {
        if self.skip_unused {
            problem.without_unused()
        } else {
            problem
        }
    }

    /// The Huffman tree for `problem`, which is already pruned and not empty.
    pub fn tree(self, problem: &Problem) -> CodeTree {
        let ranking = problem.ranking(self.convention);
        CodeTree::build(&problem.weights, &ranking, self.method)
    }

    /// That tree, and the code that is wanted.
    pub fn solve(self, problem: &Problem) -> Result<(CodeTree, Code), CodeError> {
        let tree = self.tree(problem);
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

    /// The recipes that differ from this one in convention at most, as far as that can matter
    /// to `problem`.
    pub fn relatives(self, problem: &Problem) -> Vec<Self> {
        let mut all = Vec::new();
        for order in SymbolOrder::ALL {
            if order == SymbolOrder::Seen && problem.first_seen.is_empty() {
                continue;
            }
            for zero in ZeroSide::ALL {
                for &(_, _, ties) in TIE_RULES {
                    let mut relative = self;
                    relative.convention = Convention {
                        ties,
                        order,
                        zero,
                        ..self.convention
                    };
                    all.push(relative);
                }
            }
        }
        all.sort_by_key(|relative| relative.convention.departures());
        all
    }
}
