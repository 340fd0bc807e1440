//! The slips that students make, made on purpose to see whether they give an answer.

use std::cmp::Reverse;

use super::question::Question;
use super::recipe::Recipe;
use super::rows::Lists;
use crate::lab::tree::{NodeId, Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::{Convention, Zero};
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;
use crate::tools::read::answer::{Entry, Owner};

/// Slips are made in labs, whose alphabets are small, and some take quadratic time to make.
const LARGEST_ALPHABET: usize = 1000;

/// With fewer symbols there are so few trees that a wrong merge can fit by chance.
const FEWEST_FOR_MERGING: usize = 5;

/// The step that a slip is made in, and what it does there.
#[derive(Clone, Copy)]
enum Step {
    /// Changes the weights, and may add leaves after them.
    Counting(fn(&mut Vec<Weight>)),
    /// Takes the weights that the answer states.
    OwnCounts,
    /// Puts a merged tree back into a queue that began sorted, and is taken from at its front.
    Merging(Queue),
    /// Changes the rows.
    Walking(fn(&mut Rows, &CodeTree)),
    /// Changes only their order.
    Listing(fn(&mut Rows)),
}

#[derive(Clone, Copy, PartialEq)]
enum Queue {
    HeaviestFirst,
    MergedAtBack,
    MergedAtFront,
}

const INNER_NODES: &str = "the inner nodes are printed too. Print a node only if it is a leaf.";
const ROOT_BIT: &str = "every code has a bit for the root. A code begins below the root.";
const BY_WEIGHT: &str = "the rows are sorted by weight, which is not the order that is asked for.";

/// What is said of each slip, and how it is made. Of several that give an answer, the first leads.
#[rustfmt::skip]
const SLIPS: &[(&str, Step)] = &[
    ("the codes are right, but in tree order. Print them in alphabet order.",
        Step::Listing(|rows| rows.codes = rows.frequencies.clone())),
    ("the frequencies are sorted by letter. Print each leaf as the walk comes to it.",
        Step::Listing(|rows| rows.frequencies = rows.codes.clone())),
    (BY_WEIGHT, Step::Listing(|rows| rows.frequencies.sort_by_key(|row| row.weight))),
    (BY_WEIGHT, Step::Listing(|rows| rows.frequencies.sort_by_key(|row| Reverse(row.weight)))),
    (BY_WEIGHT, Step::Listing(|rows| rows.codes.sort_by_key(|row| row.weight))),
    (BY_WEIGHT, Step::Listing(|rows| rows.codes.sort_by_key(|row| Reverse(row.weight)))),
    ("the codes are right, but in reverse alphabet order.", Step::Listing(|rows| rows.codes.reverse())),
    ("each code is written backwards. Read it from the root down to the leaf.",
        Step::Walking(|rows, _| rows.recode(|code| code.chars().rev().collect()))),
    (ROOT_BIT, Step::Walking(|rows, _| rows.recode(|code| format!("0{code}")))),
    (ROOT_BIT, Step::Walking(|rows, _| rows.recode(|code| format!("1{code}")))),
    ("each code has lost its leading zeros, as a number does. Keep it as a string.",
        Step::Walking(|rows, _| rows.recode(|code| code[code.find('1').unwrap_or(code.len() - 1)..].into()))),
    (INNER_NODES, Step::Walking(|rows, tree| rows.add_branches(tree, 0))),
    (INNER_NODES, Step::Walking(|rows, tree| rows.add_branches(tree, 1))),
    ("the counts wrap around at 256. Keep them in a wider type than a byte.",
        Step::Counting(|weights| weights.iter_mut().for_each(|weight| weight.0 %= 1 << 8))),
    ("the counts wrap around at 65,536. Keep them in a wider type than 16 bits.",
        Step::Counting(|weights| weights.iter_mut().for_each(|weight| weight.0 %= 1 << 16))),
    ("the tree has one leaf too many, of weight 1, as when the Z or a line end is counted.",
        Step::Counting(|weights| weights.push(Weight(1)))),
    ("the counts are wrong, and the rest is right for those counts. Mend the counting.", Step::OwnCounts),
    ("the queue is upside down: it gives the two heaviest trees each time, not the lightest.",
        Step::Merging(Queue::HeaviestFirst)),
    ("a merged tree is not put back in order: it goes to the end of the queue.",
        Step::Merging(Queue::MergedAtBack)),
    ("a merged tree is not put back in order: it stays at the front of the queue.",
        Step::Merging(Queue::MergedAtFront)),
];

/// A node as a program prints it. Only the problem's own leaves have a symbol.
#[derive(Clone)]
struct Row {
    symbol: Option<Symbol>,
    weight: Weight,
    code: String,
}

/// Both lists of a solution.
struct Rows {
    frequencies: Vec<Row>,
    codes: Vec<Row>,
}

impl Rows {
    /// The lists for `tree`, whose first leaves stand for `symbols`.
    fn of(tree: &CodeTree, code: &Code, symbols: &[Symbol]) -> Self {
        let row = |leaf: Symbol| Row {
            symbol: symbols.get(leaf.index()).copied(),
            weight: tree.weight(NodeId(leaf.index() as u32)),
            code: code.codeword(leaf),
        };
        Self {
            frequencies: tree.leaves().into_iter().map(row).collect(),
            codes: code.symbols().map(row).collect(),
        }
    }

    fn recode(&mut self, change: impl Fn(&str) -> String) {
        for row in &mut self.codes {
            row.code = change(&row.code);
        }
    }

    /// Adds a row for each branch at the depth `from` or below.
    fn add_branches(&mut self, tree: &CodeTree, from: usize) {
        let mut paths = vec![String::new(); tree.size()];
        for branch in tree.branches() {
            let (weight, code) = (tree.weight(branch), paths[branch.index()].clone());
            for (digit, child) in tree.children(branch) {
                paths[child.index()] = format!("{code}{}", digit.character());
            }
            if code.len() >= from {
                let symbol = None;
                self.frequencies.push(Row {
                    symbol,
                    weight,
                    code,
                });
                self.codes.extend(self.frequencies.last().cloned());
            }
        }
    }
}

/// One list of an answer: each row's symbol if it names one, and its value.
type List<Value> = Vec<(Option<Symbol>, Value)>;

/// An answer as a replay must give it.
#[derive(Clone, PartialEq)]
pub struct Printed {
    frequencies: List<Option<Weight>>,
    codes: List<String>,
    has_names: bool,
    has_order: bool,
}

impl Printed {
    /// None if the answer is empty, or too large to replay.
    pub fn of(question: &Question, lists: Lists) -> Option<Self> {
        let mut all = lists.frequencies.iter().chain(lists.codes);
        let symbols = question.problem.weights.len();
        if symbols > LARGEST_ALPHABET || !(1..=6 * symbols).contains(&all.clone().count()) {
            return None;
        }
        let symbol = |entry: &Entry| match entry.owner {
            Owner::Symbol(symbol) => Some(symbol),
            _ => None,
        };
        let frequency = |entry| (symbol(entry), question.stated_weight(entry));
        let code = |entry: &Entry| (symbol(entry), entry.value.to_owned());
        Some(Self {
            frequencies: lists.frequencies.iter().map(frequency).collect(),
            codes: lists.codes.iter().map(code).collect(),
            has_names: all.any(|entry| entry.owner != Owner::Unnamed),
            has_order: lists.has_order,
        })
    }

    /// Whether it is `rows`. Named codes may stand in any order, unless `step` is about that.
    fn is(&self, rows: &Rows, step: Option<Step>) -> bool {
        let frequencies = rows
            .frequencies
            .iter()
            .map(|row| (row.symbol, Some(row.weight)));
        let codes = rows.codes.iter().map(|row| (row.symbol, row.code.clone()));
        let mut given_codes = self.codes.clone();
        // The root's code is empty, so its row may not be seen.
        given_codes.retain(|(symbol, code)| symbol.is_some() || !code.is_empty());
        let codes = codes.filter(|(_, code)| !code.is_empty());
        let is_listing = matches!(step, Some(Step::Listing(_)));
        self.agree(
            self.frequencies.clone(),
            frequencies.collect(),
            self.has_order,
            step,
        ) && self.agree(given_codes, codes.collect(), is_listing, step)
    }

    fn agree<V: Ord>(
        &self,
        mut given: List<V>,
        mut made: List<V>,
        in_order: bool,
        step: Option<Step>,
    ) -> bool {
        // A leaf too many need not be printed.
        if matches!(step, Some(Step::Counting(_))) && given.len() < made.len() {
            made.retain(|(symbol, _)| symbol.is_some());
        }
        for list in [&mut given, &mut made] {
            if !self.has_names {
                list.iter_mut().for_each(|row| row.0 = None);
                continue;
            }
            // Rows for no symbol may stand anywhere, and so they move to the front.
            list.sort_by(|a, b| match (a.0, b.0) {
                (Some(_), Some(_)) if in_order => std::cmp::Ordering::Equal,
                _ => a.cmp(b),
            });
        }
        given.is_empty() || given == made
    }
}

/// What may be behind an answer: a slip, by its place in the table, or another convention.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// One of [`SLIPS`].
    Slip(usize),
    /// No slip, but another book's choices.
    Convention(Recipe),
}

impl Cause {
    /// Every cause that gives `answer`, where doing without it does not.
    pub fn all_behind(question: &Question, answer: &Printed) -> Vec<Self> {
        let own = question.recipe;
        let skipping = Recipe {
            skip_unused: true,
            ..own
        };
        let mut recipes = own.relatives(&question.problem);
        if question.problem.weights.contains(&Weight::ZERO) {
            recipes.extend(skipping.relatives(&question.problem));
        }
        let mut causes: Vec<Self> = recipes.into_iter().map(Self::Convention).collect();
        causes.retain(|cause| cause.gives(question, answer));
        let is_a_convention = !causes.is_empty();
        if causes.contains(&Self::Convention(own)) {
            causes.clear();
        }
        let unslipped = Rows::of(
            &question.tree,
            &question.code,
            &Vec::from_iter(question.code.symbols()),
        );
        for (place, &(_, step)) in SLIPS.iter().enumerate() {
            let is_needed = match step {
                Step::Listing(_) => !answer.is(&unslipped, Some(step)),
                Step::Merging(_) if unslipped.codes.len() < FEWEST_FOR_MERGING => false,
                _ => !is_a_convention,
            };
            if is_needed && Self::Slip(place).gives(question, answer) {
                causes.push(Self::Slip(place));
            }
        }
        causes
    }

    /// Whether making this slip on `question` gives `answer`.
    pub fn gives(self, question: &Question, answer: &Printed) -> bool {
        let (own, problem) = (question.recipe, &question.problem);
        let mut symbols: Vec<Symbol> = problem.symbols().collect();
        let step = match self {
            Self::Slip(place) => SLIPS[place].1,
            Self::Convention(recipe) => {
                symbols.retain(|&symbol| !recipe.skip_unused || question.is_used(symbol));
                let kept = problem.keeping(|symbol| symbols.binary_search(&symbol).is_ok());
                return solve(recipe, &kept, &symbols).is_some_and(|rows| answer.is(&rows, None));
            }
        };
        let is_answer = |rows: Option<Rows>| rows.is_some_and(|rows| answer.is(&rows, Some(step)));
        let mut rows = Rows::of(&question.tree, &question.code, &symbols);
        let mut miscounted = problem.clone();
        match step {
            Step::Listing(reorder) => reorder(&mut rows),
            Step::Walking(change) => change(&mut rows, &question.tree),
            Step::Merging(queue) => {
                return Zero::ALL.into_iter().any(|zero| {
                    let tree = faulty_tree(&problem.weights, queue, zero);
                    is_answer(
                        Code::from_tree(&tree)
                            .ok()
                            .map(|code| Rows::of(&tree, &code, &symbols)),
                    )
                })
            }
            Step::Counting(change) => change(&mut miscounted.weights),
            Step::OwnCounts => {
                for &(symbol, stated) in &answer.frequencies {
                    match (symbol, stated) {
                        (Some(symbol), Some(weight)) => miscounted.weights[symbol.index()] = weight,
                        (None, Some(weight)) if answer.has_names => miscounted.weights.push(weight),
                        _ => {}
                    }
                }
            }
        }
        if miscounted.weights == problem.weights {
            return is_answer(Some(rows));
        }
        // A miscount can make ties where the problem has none, and any rule may break them.
        let mut recipes = own.relatives(problem).into_iter();
        recipes.any(|recipe| {
            recipe.convention.zero == own.convention.zero
                && is_answer(solve(recipe, &miscounted, &symbols))
        })
    }

    /// What is said of `causes`, each of which gives the answer. `own` is the recipe asked for.
    pub fn sentence(causes: &[Self], own: Recipe) -> Option<String> {
        let step = |cause: &Self| match *cause {
            Self::Slip(place) => Some(SLIPS[place].1),
            Self::Convention(_) => None,
        };
        let is_merging = |cause: &Self| matches!(step(cause), Some(Step::Merging(_)));
        let (first, others) = causes.split_first()?;
        let mut sentence = match *first {
            Self::Slip(place) => SLIPS[place].0.to_owned(),
            Self::Convention(recipe) => departure(recipe, own),
        };
        // Of conventions the first has the fewest options, and of miscounts it says most.
        let is_rival = |other: &&Self| match (step(first), step(other)) {
            (None, None) | (Some(Step::Counting(_)), Some(Step::OwnCounts)) => false,
            _ => !matches!(**other, Self::Slip(place) if SLIPS[place].0 == sentence),
        };
        let rivals: Vec<_> = others.iter().filter(is_rival).collect();
        if !is_merging(first) && rivals.iter().any(|it| is_merging(it)) {
            sentence += " A wrong tree can give the same, and the output cannot tell which it is.";
        } else if let Some(&&Self::Slip(place)) = rivals.first() {
            sentence += &format!(
                " Or else, for the output cannot tell which: {}",
                SLIPS[place].0
            );
        }
        Some(sentence)
    }
}

fn departure(recipe: Recipe, own: Recipe) -> String {
    let mirrored = Convention {
        zero: recipe.convention.zero,
        ..own.convention
    };
    let what = if recipe.skip_unused != own.skip_unused {
        "the unused letters are dropped, where the lab keeps them with weight 0"
    } else if recipe.convention == mirrored {
        "left and right are the other way round throughout, with 0 and 1 swapped"
    } else {
        "it follows another convention"
    };
    format!(
        "{what}. It is what huffman prints {}.",
        recipe.with_options()
    )
}

fn solve(recipe: Recipe, problem: &Problem, symbols: &[Symbol]) -> Option<Rows> {
    let tree = (!problem.weights.is_empty()).then(|| recipe.tree(problem))?;
    Some(Rows::of(&tree, &recipe.code(&tree)?, symbols))
}

/// The tree that a faulty `queue` makes of `weights`. `zero` says which tree taken goes left.
fn faulty_tree(weights: &[Weight], queue: Queue, zero: Zero) -> CodeTree {
    let mut trees: Vec<_> = weights.iter().copied().zip((0..).map(NodeId)).collect();
    let mut pairs = Vec::new();
    trees.sort();
    while trees.len() > 1 {
        if queue == Queue::HeaviestFirst {
            trees.sort_by_key(|&(weight, _)| Reverse(weight));
        }
        let (first, second) = (trees.remove(0), trees.remove(0));
        let merged = (
            first.0 + second.0,
            NodeId((weights.len() + pairs.len()) as u32),
        );
        trees.insert(
            if queue == Queue::MergedAtBack {
                trees.len()
            } else {
                0
            },
            merged,
        );
        pairs.push(match zero {
            Zero::Lighter => (first.1, second.1),
            Zero::Heavier => (second.1, first.1),
        });
    }
    CodeTree::joining(weights, pairs)
}
