//! Matching the rows of an answer to the symbols of its problem.

use super::report::Findings;
use super::slips::Z_COUNTED;
use super::standard::Standard;
use crate::lab::tree::Symbol;
use crate::tools::problem::escape::escape;
use crate::tools::read::answer::{Entry, Owner};
use crate::tools::read::document::Document;
use crate::tools::spelling::counted;
use crate::tools::spelling::describe;
use crate::tools::spelling::quote;

const INNER_NODES: &str =
    "the inner nodes of the tree are printed too. Print a node only if it is a leaf.";
const LINE_END: &str = "a line end or a space is counted as a letter. Skip white space.";

/// One list of an answer, by symbol.
pub struct Matched<'a> {
    /// The text that the values are slices of.
    pub document: &'a Document,
    /// For each symbol, the entry that is given for it.
    entries: Vec<Option<&'a Entry<'a>>>,
    /// The symbols that have one, as they are listed.
    pub order: Vec<Symbol>,
    /// The entries for names that the problem does not have.
    pub strangers: Vec<&'a Entry<'a>>,
}

impl<'a> Matched<'a> {
    /// Matches by name, or to `unnamed` in turn. Notes extra and repeated symbols.
    pub fn new(
        standard: &Standard,
        document: &'a Document,
        entries: &'a [Entry],
        mut unnamed: impl Iterator<Item = Symbol>,
        findings: &mut Findings,
    ) -> Self {
        let count = standard.problem.weights.len();
        let mut matched = Self {
            document,
            entries: vec![None; count],
            order: Vec::new(),
            strangers: Vec::new(),
        };
        for entry in entries {
            let symbol = match entry.owner {
                Owner::Symbol(symbol) => Some(symbol),
                Owner::Stranger(_) => None,
                Owner::Unnamed => unnamed.next(),
            };
            let Some(symbol) = symbol else {
                findings.add_at(document, entry.value, || extra(entry, count));
                matched.strangers.push(entry);
                continue;
            };
            match matched.entry(symbol) {
                Some(first) => findings.add_at(document, entry.value, || {
                    let line = document.position_of(first.value).line;
                    format!(
                        "{} is repeated; it already stands on line {line}.",
                        standard.label(symbol)
                    )
                }),
                None => {
                    matched.entries[symbol.index()] = Some(entry);
                    matched.order.push(symbol);
                }
            }
        }
        matched
    }

    /// The entry for `symbol`, if there is one.
    pub fn entry(&self, symbol: Symbol) -> Option<&'a Entry<'a>> {
        self.entries[symbol.index()]
    }

    /// What the extra rows come from, if that can be told.
    pub fn cause_of_strangers(&self, standard: &Standard) -> Option<&'static str> {
        let names = Vec::from_iter(self.strangers.iter().map(|entry| match &entry.owner {
            Owner::Stranger(name) => &name[..],
            _ => &[],
        }));
        let has = |known: &[&[u8]]| names.iter().any(|name| known.contains(name));
        // A tree has one branch fewer than leaves; the root may go unprinted.
        let are_branches = (1..=2).contains(&self.order.len().wrapping_sub(names.len()));
        match names[..] {
            [] => None,
            [first, ref rest @ ..]
                if !first.is_empty()
                    && !rest.is_empty()
                    && (are_branches || rest.iter().all(|&name| name == first)) =>
            {
                Some(INNER_NODES)
            }
            _ if standard.is_lettered && has(&[b"Z", b"z"]) => Some(Z_COUNTED),
            _ if has(&[b" ", b":", b"\n", b"\r"]) => Some(LINE_END),
            _ => (are_branches && has(&[b"$", b"\0", b"*", b"#"])).then_some(INNER_NODES),
        }
    }
}

fn extra(entry: &Entry, symbol_count: usize) -> String {
    let Owner::Stranger(name) = &entry.owner else {
        return format!(
            "{} is extra: the problem has only {}.",
            quote(entry.value),
            counted(symbol_count, "symbol")
        );
    };
    // A letter of another script can look just like the one that is missing.
    let label = escape(name);
    let shown = label.parse().map_or_else(|_| quote(&label), describe);
    format!("{shown} is extra: the problem has no such symbol.")
}
