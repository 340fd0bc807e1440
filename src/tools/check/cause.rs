//! What may be behind an answer, and how that is said.

use super::known_bugs::{KnownBug, KNOWN_BUGS};
use super::replay::{BugStep, PrintedAnswer};
use super::solved_problem::SolvedProblem;
use crate::lab::tree::Weight;
use crate::tools::coding::convention::Convention;
use crate::tools::print::statement::Statement;
use crate::tools::problem::code_options::CodeOptions;

/// With fewer symbols there are so few trees that a wrong merge can fit by chance.
const FEWEST_FOR_MERGING: usize = 5;

/// How many causes of one answer a report has room for.
const MOST_NAMED: usize = 3;

/// Something that gives an answer when it is done on purpose.
#[derive(Clone, Copy)]
pub enum Cause {
    /// A slip, made in one of its ways.
    Slip(&'static KnownBug, &'static BugStep),
    /// No slip, but another book's choices.
    Convention(CodeOptions),
}

impl Cause {
    /// Every cause that gives `answer`, where doing without it does not. The conventions come
    /// first, those of the fewest options in front.
    pub fn all_behind(question: &SolvedProblem, answer: &PrintedAnswer) -> Vec<Self> {
        let mut recipes = other_recipes(question);
        recipes.retain(|&recipe| answer.follows(recipe, question));
        // Only the order of the rows can be wrong in an answer that some convention gives.
        let has_right_values = !recipes.is_empty();
        let mut causes = Vec::new();
        if !recipes.contains(&question.recipe) {
            causes.extend(recipes.into_iter().map(Self::Convention));
        }
        for slip in KNOWN_BUGS {
            for way in slip.ways {
                let cause = Self::Slip(slip, way);
                let is_possible = match way {
                    BugStep::Listing(_) => true,
                    BugStep::Merging(_) | BugStep::Building(..)
                        if question.problem.weights.len() < FEWEST_FOR_MERGING =>
                    {
                        false
                    }
                    _ => !has_right_values,
                };
                if is_possible && cause.explains(question, answer) {
                    causes.push(cause);
                }
            }
        }
        causes
    }

    /// Whether doing this on `question` gives `answer`.
    pub fn gives(self, question: &SolvedProblem, answer: &PrintedAnswer) -> bool {
        match self {
            Self::Slip(_, way) => answer.comes_of(way, question),
            Self::Convention(recipe) => answer.follows(recipe, question),
        }
    }

    /// Whether doing this on `question` gives `answer`, and doing without it does not.
    pub fn explains(self, question: &SolvedProblem, answer: &PrintedAnswer) -> bool {
        if matches!(self, Self::Slip(_, way) if way.builds_correct_tree(question)) {
            return false;
        }
        let without = match self {
            Self::Slip(_, BugStep::Listing(_)) => BugStep::Listing(|_| {}),
            _ => BugStep::Spelling(str::to_owned),
        };
        !answer.comes_of(&without, question) && self.gives(question, answer)
    }

    /// Whether it is in the counting.
    pub fn is_miscount(self) -> bool {
        matches!(self, Self::Slip(_, BugStep::Counting(_)))
    }

    /// Whether it would send a student to the same place as `other`.
    fn is_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Convention(_), Self::Convention(_)) => true,
            (Self::Slip(one, _), Self::Slip(another, _)) if std::ptr::eq(one, another) => true,
            _ => self.is_miscount() && other.is_miscount(),
        }
    }

    /// What is said of the first few `causes` that are unlike each other. Each gives the same
    /// answer. `own` is the recipe that was asked for.
    pub fn statements(causes: &[Self], own: CodeOptions) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut lead = "It is as if";
        for (place, cause) in causes.iter().enumerate() {
            if statements.len() < MOST_NAMED && !causes[..place].iter().any(|it| it.is_like(*cause))
            {
                statements.push(cause.statement(lead, own));
                lead = "Or, for the output cannot tell which, as if";
            }
        }
        statements
    }

    fn statement(self, lead: &str, own: CodeOptions) -> Statement {
        let (behaviour, places) = match self {
            Self::Slip(slip, _) => (slip.behaviour, slip.places),
            Self::Convention(recipe) if recipe.skip_unused != own.skip_unused => (
                "the unused letters were dropped, where the lab keeps them with weight 0",
                "which letters get a leaf",
            ),
            Self::Convention(recipe) if recipe.convention.zero != own.convention.zero => (
                "left and right were the other way round, with 0 and 1 swapped",
                "which tree becomes the left child, which side adds a 0, and which side the walk takes first",
            ),
            Self::Convention(recipe) if recipe.canonical != own.canonical => (
                "the codes were assigned in another way from the same lengths",
                "how a code is read off the tree",
            ),
            Self::Convention(_) => (
                "ties were broken by another rule",
                "which of two equally heavy trees is taken first",
            ),
        };
        let mut details = vec![format!("Look at {places}.")];
        if let Self::Convention(recipe) = self {
            details.push(printed_with(recipe));
        }
        Statement::new(format!("{lead} {behaviour}.")).with(details)
    }
}

/// The recipes that an answer to `question` may have followed, those of the fewest options first.
fn other_recipes(question: &SolvedProblem) -> Vec<CodeOptions> {
    let mut all = question.recipe.relatives(&question.problem);
    if question.problem.weights.contains(&Weight::ZERO) {
        for recipe in all.clone() {
            all.push(CodeOptions {
                skip_unused: true,
                ..recipe
            });
        }
    }
    for recipe in all.clone() {
        all.push(CodeOptions {
            canonical: !recipe.canonical,
            ..recipe
        });
    }
    all.sort_by_cached_key(|&recipe| options(recipe).len());
    all
}

/// The options that ask for `recipe`.
pub fn options(recipe: CodeOptions) -> Vec<String> {
    let own = recipe.convention;
    let lab = Convention::default();
    let mut all = vec![
        (own.radix != lab.radix, format!("--radix {}", own.radix.0)),
        (own.zero != lab.zero, format!("--zero {}", own.zero.name())),
        (
            own.order != lab.order,
            format!("--order {}", own.order.name()),
        ),
        (own.ties != lab.ties, format!("--ties {}", own.ties.name)),
        (recipe.skip_unused, "--skip-unused".to_owned()),
        (recipe.canonical, "--canonical".to_owned()),
    ];
    all.retain(|(is_needed, _)| *is_needed);
    all.into_iter().map(|(_, option)| option).collect()
}

/// `It is what huffman prints with --ties oldest.`
pub fn printed_with(recipe: CodeOptions) -> String {
    match &options(recipe)[..] {
        [] => "It is what huffman prints by default.".to_owned(),
        options => format!("It is what huffman prints with {}.", options.join(" ")),
    }
}
