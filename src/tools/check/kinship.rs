//! Recognising an answer as the lab's code after one or two common departures.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::lab::weights::Weight;
use crate::tools::coding::canonical::canonical_code;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Radix;
use crate::tools::coding::convention::Ties;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;
use crate::tools::read::answer::Entry;
use crate::tools::read::table::codes::is_bit;

/// The choices that decide a code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Recipe {
    /// The tie rule.
    pub ties: Ties,
    /// Whether symbols of weight zero are left out.
    pub skip_unused: bool,
    /// Whether the codewords are canonical.
    pub canonical: bool,
}

/// A slip in reading codewords off the right tree.
#[derive(PartialEq)]
struct Slip {
    swapped: bool,
    reversed: bool,
}

impl Slip {
    const ALL: [Self; 4] = [
        Self {
            swapped: false,
            reversed: false,
        },
        Self {
            swapped: true,
            reversed: false,
        },
        Self {
            swapped: false,
            reversed: true,
        },
        Self {
            swapped: true,
            reversed: true,
        },
    ];

    fn turns(&self, codeword: &str, into: &str) -> bool {
        let agree = |(a, b): (u8, u8)| (a != b) == self.swapped;
        let is_bits = into.len() == codeword.len() && into.chars().all(is_bit);
        is_bits
            && match self.reversed {
                true => codeword.bytes().rev().zip(into.bytes()).all(agree),
                false => codeword.bytes().zip(into.bytes()).all(agree),
            }
    }
}

/// The fewest departures from the `asked` recipe that give exactly these `entries`, each as
/// a phrase with its cure. `problem` still has its unused symbols.
pub fn departures(problem: &Problem, asked: Recipe, entries: &[Entry]) -> Option<Vec<String>> {
    let by_name: HashMap<Cow<[u8]>, &Entry> = entries
        .iter()
        .filter_map(|entry| Some((Cow::from(entry.name.as_deref()?), entry)))
        .collect();
    let used = problem
        .weights
        .iter()
        .filter(|&&weight| weight > Weight::ZERO)
        .count();
    let skip_unused = match entries.len() {
        count if count == used && count == problem.weights.len() => asked.skip_unused,
        count if count == used => true,
        count if count == problem.weights.len() => false,
        _ => return None,
    };
    let problem = if skip_unused {
        Cow::Owned(problem.without_unused())
    } else {
        Cow::Borrowed(problem)
    };
    let given = problem.symbols().map(|symbol| match by_name.is_empty() {
        true => entries.get(symbol.index()),
        false => by_name.get(&problem.alphabet.name(symbol)).copied(),
    });
    let given: Vec<&Entry> = given.collect::<Option<_>>()?;

    let mut matches = Vec::new();
    for ties in Ties::ALL {
        let tree = CodeTree::with_ties(&problem.weights, ties);
        let codes = [
            Code::from_tree(&tree),
            canonical_code(&tree.code_lengths(), Radix::BINARY),
        ];
        for (code, canonical) in codes.iter().zip([false, true]) {
            let Ok(code) = code else { continue };
            let fits = |slip: &&Slip| {
                code.iter()
                    .zip(&given)
                    .all(|((_, codeword), entry)| slip.turns(&codeword, &entry.value))
            };
            let found = Recipe {
                ties,
                skip_unused,
                canonical,
            };
            matches.extend(Slip::ALL.iter().find(fits).map(|slip| (found, slip)));
        }
    }
    // Of equally short accounts, one that keeps to the options is the likelier.
    let &(found, slip) = matches.iter().min_by_key(|(found, slip)| {
        let (recoded, retied) = (found.canonical != asked.canonical, found.ties != asked.ties);
        let count = [recoded, retied, slip.swapped, slip.reversed]
            .map(u8::from)
            .iter()
            .sum::<u8>();
        (count, recoded, retied)
    })?;
    let gives_it_too = |&ties: &Ties| matches.contains(&(Recipe { ties, ..found }, slip));
    let rules = Vec::from_iter(Ties::ALL.into_iter().filter(gives_it_too).map(Ties::name));
    Some(phrases(asked, found, slip, &rules))
}

fn phrases(asked: Recipe, found: Recipe, slip: &Slip, rules: &[&str]) -> Vec<String> {
    let ties = format!(
        "under the tie rule '{}' instead of '{}': huffman steps shows each tie and how it is broken.",
        rules.join("' or '"),
        asked.ties.name()
    );
    let unused = match found.skip_unused {
        true => "with the unused letters dropped: keep them in the tree with weight 0, or check with --skip-unused.",
        false => "with the unused letters kept: leave them out, or check without --skip-unused.",
    };
    let form = match found.canonical {
        true => {
            "in canonical form: read each code off its path in the tree, or check with --canonical."
        }
        false => "as read off the tree: make it canonical, or check without --canonical.",
    };
    let all = [
        (slip.swapped, "with 0 and 1 swapped: of the two trees merged, the first taken (the lighter) goes left and gets 0."),
        (slip.reversed, "with each code backwards: a code is read from the root down to the leaf."),
        (found.ties != asked.ties, &ties),
        (found.skip_unused != asked.skip_unused, unused),
        (found.canonical != asked.canonical, form),
    ];
    all.into_iter()
        .filter(|&(applies, _)| applies)
        .map(|(_, phrase)| phrase.to_owned())
        .collect()
}
