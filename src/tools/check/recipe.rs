//! Finding the options under which `huffman codes` prints a given code.

use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::canonical::canonical_code;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::{Convention, Order, Radix, Zero};
use crate::tools::coding::queues::Method;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;

/// The choices that decide a binary code. The default is the lab's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    /// What decides the tree.
    pub convention: Convention,
    /// Whether symbols of weight zero are left out.
    pub skip_unused: bool,
    /// Whether the codewords are canonical.
    pub canonical: bool,
}

impl Recipe {
    /// The options that ask for it.
    fn options(self) -> Vec<String> {
        let (own, lab) = (self.convention, Convention::default());
        let (zero, order, ties) = (own.zero, own.order, own.ties);
        let all = [
            (zero != lab.zero, format!("--zero {}", zero.name())),
            (order != lab.order, format!("--order {}", order.name())),
            (ties != lab.ties, format!("--ties {}", ties.name())),
            (self.skip_unused, "--skip-unused".to_owned()),
            (self.canonical, "--canonical".to_owned()),
        ];
        all.into_iter()
            .filter_map(|(is_needed, option)| is_needed.then_some(option))
            .collect()
    }

    /// `with --ties oldest`, or `by default`.
    pub fn with_options(self) -> String {
        match &self.options()[..] {
            [] => "by default".to_owned(),
            options => format!("with {}", options.join(" ")),
        }
    }

    /// Its tree for `problem`, whose unused symbols are already left out if need be.
    pub fn tree(self, problem: &Problem) -> CodeTree {
        CodeTree::build(
            &problem.weights,
            &problem.ranking(self.convention),
            Method::Queues,
        )
    }

    /// Its code for that `tree`, unless that is too long.
    pub fn code(self, tree: &CodeTree) -> Option<Code> {
        match self.canonical {
            true => canonical_code(&tree.code_lengths(), Radix::BINARY).ok(),
            false => Code::from_tree(tree).ok(),
        }
    }

    /// The recipes that differ from this one in convention at most and could matter to
    /// `problem`, those of the fewest options first.
    pub fn relatives(self, problem: &Problem) -> Vec<Self> {
        let matters = |convention: &Convention| {
            convention.order != Order::Seen || !problem.first_seen.is_empty()
        };
        let mut all = Vec::from_iter(
            Convention::all()
                .filter(matters)
                .map(|convention| Self { convention, ..self }),
        );
        all.sort_by_cached_key(|recipe| {
            (
                recipe.options().len(),
                recipe.convention.order != Order::Given,
            )
        });
        all
    }

    /// The relative of the fewest options that gives `code`, which is prefix-free.
    ///
    /// The first merge and the last rule out most of them, before any tree is built.
    pub fn find(self, problem: &Problem, code: &Code) -> Option<Self> {
        let on_left = |&symbol: &Symbol| code.codeword(symbol).starts_with('0');
        let left = problem.symbols().filter(on_left);
        let left: Weight = left.map(|symbol| problem.weight(symbol)).sum();
        let right = problem.weights.iter().copied().sum::<Weight>() - left;
        let has_last_merge = |recipe: &Self| match recipe.convention.zero {
            Zero::Lighter => left <= right || problem.weights.len() == 1,
            Zero::Heavier => left >= right,
        };
        let has_first_merge = Order::ALL.map(|order| begins_alike(problem, order, code));

        let relatives = |canonical| Self { canonical, ..self }.relatives(problem);
        let mut recipes = relatives(false);
        recipes.retain(|it| has_last_merge(it) && has_first_merge[it.convention.order as usize]);
        if canonical_code(&code.lengths(), Radix::BINARY).as_ref() == Ok(code) {
            recipes.extend(relatives(true));
            recipes.sort_by_cached_key(|recipe| recipe.options().len());
        }
        let gives_code = |recipe: &Self| recipe.code(&recipe.tree(problem)).as_ref() == Some(code);
        recipes.into_iter().find(gives_code)
    }
}

/// Whether the two leaves that are merged first in this `order` are siblings in `code`.
fn begins_alike(problem: &Problem, order: Order, code: &Code) -> bool {
    let ranking = problem.ranking(Convention {
        order,
        ..Convention::default()
    });
    let leaves = (0..ranking.leaf_count).map(|place| Symbol::at(ranking.leaf(place).0.index()));
    let lightest = |taken| {
        let waiting = leaves.clone().filter(|&leaf| Some(leaf) != taken);
        waiting.min_by_key(|&leaf| problem.weight(leaf))
    };
    let first = lightest(None);
    let are_siblings =
        |(first, second)| code.shared_length(first, second) + 1 == code.length(first);
    first.zip(lightest(first)).map_or(true, are_siblings)
}
