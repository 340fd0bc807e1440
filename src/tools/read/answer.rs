//! Someone's answer, as it was written. Whether it makes sense is for `check` to say.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use super::document::Document;
use super::numbers::number::{parse_number, Number};
use super::slices::offset_in;
use super::table::cell::{Cell, Gap};
use super::table::choose::Columns;
use super::table::codes::{is_bit, spelled_character};
use super::table::find::{sheet_of, Table};
use super::table::headings::Values;
use super::table::layout::Column;
use super::tokens::{has_digit, is_rule, Kind, Mark, Token, Tokens};
use crate::lab::tree::Symbol;
use crate::tools::error::Noted;
use crate::tools::error::Result;
use crate::tools::problem::Problem;

/// Whom a value is given for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owner {
    /// A symbol of the problem.
    Symbol(Symbol),
    /// A name that the problem does not have.
    Stranger(Box<[u8]>),
    /// Nobody by name, in the `bare` format.
    Unnamed,
}

/// One value of an answer.
#[derive(Clone, Debug)]
pub struct Entry<'a> {
    /// Whom it is for.
    pub owner: Owner,
    /// A codeword or a frequency: a slice of the document, perhaps empty.
    pub value: &'a str,
}

impl Entry<'_> {
    /// The value as a number, if it is one.
    pub fn number(&self) -> Option<Number> {
        parse_number(self.value).ok()
    }

    /// Whether the value could be a codeword.
    pub fn is_bits(&self) -> bool {
        self.value.chars().all(is_bit)
    }
}

/// An answer in its parts.
#[derive(Default)]
pub struct Answer<'a> {
    /// The first of two lists; otherwise empty.
    pub first_list: Vec<Entry<'a>>,
    /// The second, or the only one.
    pub last_list: Vec<Entry<'a>>,
    /// Another column beside that list, and whether its heading says that it holds frequencies.
    pub beside: Option<(Vec<Entry<'a>>, bool)>,
    /// Prompts, headings and footers.
    pub passed_over: Vec<&'a str>,
}

/// The symbols of a problem by name.
struct Names<'p> {
    problem: &'p Problem,
    /// Bare codes need no names.
    symbols: OnceCell<HashMap<Cow<'p, [u8]>, Symbol>>,
    fold_case: bool,
}

impl Names<'_> {
    fn owner(&self, name: &[u8]) -> Owner {
        let symbols = self.symbols.get_or_init(|| {
            let named = |symbol| (self.problem.alphabet.name(symbol), symbol);
            self.problem.symbols().map(named).collect()
        });
        let find = |name: &[u8]| symbols.get(name).copied();
        let symbol =
            find(name).or_else(|| find(&name.to_ascii_uppercase()).filter(|_| self.fold_case));
        let symbol = symbol.or_else(|| find(&[spelled_character(name)?]));
        symbol.map_or_else(|| Owner::Stranger(name.into()), Owner::Symbol)
    }

    /// A row may put words before its symbol: `Code of A`.
    fn owner_of_row(&self, name: &[u8]) -> Owner {
        let owner = self.owner(name);
        let last_word = name.rsplit(|&byte| byte == b' ').next().unwrap_or(name);
        match (&owner, last_word.len() < name.len()) {
            (Owner::Stranger(_), true) => match self.owner(last_word) {
                Owner::Symbol(symbol) => Owner::Symbol(symbol),
                _ => owner,
            },
            _ => owner,
        }
    }

    /// Whether `text` is words, and no symbol.
    fn is_prose(&self, text: &str) -> bool {
        let name = Cell::unpacked(text.trim_matches([' ', '{', '[', '(']), Gap::Edge).name();
        text.matches(char::is_alphabetic).count() > 2
            && !text.contains(['"', '\\'])
            && matches!(self.owner(&name), Owner::Stranger(_))
    }
}

/// Reads the answer to `problem`. With `fold_case`, its names may be in lower case.
pub fn read_answer<'a>(
    document: &'a Document,
    problem: &Problem,
    fold_case: bool,
    requested: &Columns,
) -> Result<Noted<Answer<'a>>> {
    let names = Names {
        problem,
        symbols: OnceCell::new(),
        fold_case,
    };
    let (prompt, text) = split_prompt(&document.text, &names);
    let (mut answer, warnings) = match bare_values(text, &names) {
        Some(answer) => (answer, Vec::new()),
        None => named_values(document, text, &names, requested)?,
    };
    answer.passed_over.extend(prompt);
    answer.passed_over.sort_by_key(|line| line.as_ptr());
    let start = start_of_codes(&answer.last_list, problem.weights.len());
    if start > 0 {
        answer.first_list = answer.last_list.drain(..start).collect();
        answer.beside = None;
    }
    Ok((answer, warnings))
}

/// A prompt has no line end, so the first row follows it on its line.
fn split_prompt<'a>(text: &'a str, names: &Names) -> (Option<&'a str>, &'a str) {
    let mut start = 0;
    for line in text.split_inclusive('\n').take(8) {
        let marked = marked_prompt(line, names);
        let end = marked + bare_prompt(&line[marked..], names);
        let (rest, below) = (line[end..].trim(), text[start + line.len()..].trim_start());
        let has_row = end > 0 && has_digit(rest);
        // Words that the next row begins with too are no prompt: `Symbol: A, Code: 0`.
        if has_row && first_word(line) == first_word(below) {
            break;
        }
        // Nor is a title, such as `Lab 9: Huffman`.
        let is_numbered = rest.starts_with(char::is_numeric)
            && !rest.chars().all(is_bit)
            && !below.starts_with(char::is_numeric);
        let is_worded = names.is_prose(rest.split([' ', ':']).next().unwrap_or_default());
        if has_row && !is_numbered && !is_worded {
            let (prompt, answer) = text.split_at(start + end);
            return (Some(prompt.trim()), answer.trim_start());
        } else if has_digit(line) && !line.split(' ').any(|word| names.is_prose(word)) {
            break;
        }
        start += line.len();
    }
    (None, text)
}

fn first_word(text: &str) -> Option<&str> {
    text.split(|c: char| !c.is_alphanumeric())
        .find(|word| !word.is_empty())
}

/// The length of the prompts that `line` begins with, if each ends in a mark: `Letters? > `.
fn marked_prompt(line: &str, names: &Names) -> usize {
    const ENDS: [char; 3] = [':', '?', '>'];
    let is_prompt = |&(index, part): &(usize, &str)| {
        let is_arrow = index > 0 && part.trim() == ">";
        is_arrow
            || part
                .strip_suffix(ENDS)
                .is_some_and(|words| names.is_prose(words))
    };
    let prompts = line
        .split_inclusive(ENDS)
        .take(64)
        .enumerate()
        .take_while(is_prompt);
    prompts.map(|(_, part)| part.len()).sum()
}

/// The length of a prompt that just stops, before a symbol and its value.
fn bare_prompt(line: &str, names: &Names) -> usize {
    let tokens = Tokens::new(line, false).filter(|token| !token.is_mark());
    let [ref words @ .., name, value] = Vec::from_iter(tokens.take(64))[..] else {
        return 0;
    };
    let is_word =
        |word: &Token| word.kind == Kind::Word && !word.text.starts_with(char::is_numeric);
    let is_prompt = words
        .first()
        .is_some_and(|first| names.is_prose(first.text))
        && words.iter().all(is_word)
        && value.text.starts_with(|c: char| c.is_ascii_digit())
        && matches!(names.owner(name.text.as_bytes()), Owner::Symbol(_));
    match is_prompt {
        true => offset_in(line, name.text),
        false => 0,
    }
}

/// An answer that names no symbols: a value to a line, or all on one line.
fn bare_values<'a>(text: &'a str, names: &Names) -> Option<Answer<'a>> {
    let (mut answer, mut line_count, mut numbers) = (Answer::default(), 0, 0);
    for line in text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_rule(line))
    {
        let before = answer.last_list.len();
        if line.split([' ', ':']).any(|word| names.is_prose(word)) && !line.starts_with(is_bit) {
            answer.passed_over.push(line);
            continue;
        }
        for token in Tokens::new(line, false) {
            let cell = Cell::unpacked(token.text, Gap::Edge);
            match token.kind {
                Kind::Mark(Mark::Tie) => return None,
                Kind::Mark(_) => {}
                _ if !cell.is_number && matches!(names.owner(&cell.name()), Owner::Symbol(_)) => {
                    return None
                }
                _ => {
                    numbers += usize::from(cell.is_number);
                    answer.last_list.push(Entry {
                        owner: Owner::Unnamed,
                        value: cell.value(),
                    });
                }
            }
        }
        line_count += usize::from(answer.last_list.len() > before);
        if line_count > 1 && answer.last_list.len() > line_count {
            return None;
        }
    }
    let count = answer.last_list.len();
    let is_list = count == line_count || count > 2 || count == names.problem.weights.len();
    (is_list && 2 * numbers > count).then_some(answer)
}

fn named_values<'a>(
    document: &'a Document,
    text: &'a str,
    names: &Names,
    requested: &Columns,
) -> Result<Noted<Answer<'a>>> {
    let sheet = sheet_of(document, text, 2)?;
    let table = Table::find(document, &sheet, Values::Answer, requested)?;
    // The table borrows from the sheet, but its text is the document's.
    let own = |part: &str| &document.text[document.offset_of(part)..][..part.len()];
    let entry = |name: &Cell, value: &Cell| Entry {
        owner: names.owner_of_row(&table.name(name)),
        value: match value.is_filled() {
            true => own(value.value()),
            false => &own(name.text)[..0],
        },
    };
    // A word that stands once is a footer, as in `Cost: 83`; one that recurs names inner nodes.
    let mut words = HashMap::<_, usize>::new();
    for (name, _) in table
        .pairs
        .iter()
        .filter(|(name, _)| table.margins.is_odd(name))
    {
        *words.entry(name.text).or_default() += 1;
    }
    let (mut answer, mut frequencies) = (Answer::default(), Vec::new());
    let beside = frequency_column(&table);
    answer.passed_over = table.margins.passed_over.iter().copied().map(own).collect();
    for (index, &(name, value)) in table.pairs.iter().enumerate() {
        if words.get(name.text) == Some(&1) && names.is_prose(name.text) {
            let line = sheet.row_with(name).line;
            answer.passed_over.push(own(line).trim());
        } else {
            answer.last_list.push(entry(name, value));
            frequencies.extend(beside.map(|column| entry(name, column.cells[index])));
        }
    }
    answer.beside = beside.map(|column| (frequencies, Values::Weights.score(column.heading) > 0));
    Ok((answer, table.warnings))
}

/// The column beside the codes that is most likely their frequencies, and not their lengths.
fn frequency_column<'t, 's>(table: &'t Table<'s>) -> Option<&'t Column<'s>> {
    let score = |column: &&Column| Values::Weights.score(column.heading);
    let holds_lengths = |column: &Column| {
        let mut rows = column.cells.iter().zip(&table.pairs);
        rows.all(|(cell, (_, code))| cell.text.parse() == Ok(code.value().len()))
    };
    let may_be =
        |column: &&Column| score(column) > 0 || (score(column) == 0 && !holds_lengths(column));
    table.others.iter().filter(may_be).rev().max_by_key(score)
}

/// A whole output lists the symbols twice. A row or two given again is only a slip.
fn start_of_codes(entries: &[Entry], symbol_count: usize) -> usize {
    if entries.iter().all(|entry| entry.owner == Owner::Unnamed) {
        let is_whole = entries.len() == 2 * symbol_count
            && entries[..symbol_count]
                .iter()
                .all(|entry| entry.number().is_some());
        return if is_whole { symbol_count } else { 0 };
    }
    let symbol = |entry: &Entry| match entry.owner {
        Owner::Symbol(symbol) => Some(symbol),
        _ => None,
    };
    let mut seen = vec![false; symbol_count];
    let is_repeat = |entry| {
        symbol(entry).is_some_and(|symbol| std::mem::replace(&mut seen[symbol.index()], true))
    };
    let Some(mut start) = entries.iter().position(is_repeat) else {
        return 0;
    };
    let in_second = BTreeSet::from_iter(entries[start..].iter().filter_map(symbol));
    let listed_again = in_second
        .iter()
        .filter(|symbol| seen[symbol.index()])
        .count();
    if 2 * listed_again <= entries[..start].iter().filter_map(symbol).count() {
        return 0;
    }
    // The codes may open with symbols that the frequencies left out for being unused.
    let opens_codes = |entry: &Entry, next: &Entry| {
        symbol(entry).is_some_and(|own| !in_second.contains(&own) && Some(own) < symbol(next))
    };
    while entries[start - 1].is_bits() && opens_codes(&entries[start - 1], &entries[start]) {
        start -= 1;
    }
    start
}
