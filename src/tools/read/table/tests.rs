//! Tests that random tables in many formats are read correctly, and that each heuristic reads its
//! example. The seeds are arbitrary, and fixed so that failures can be reproduced.

use std::io::{BufWriter, Write};

use super::codes::read_code_table;
use super::layout::ColumnSelection;
use super::weights::read_table;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::TieRule;
use crate::tools::coding::tree::CodeTree;
use crate::tools::print::listing::{print_codes, print_frequencies, ListFormat};
use crate::tools::print::Output;
use crate::tools::problem::notation::Notation;
use crate::tools::problem::Problem;
use crate::tools::random::Random;
use crate::tools::read::document::Document;

/// A symbol and its value for each row, as text.
pub(super) type Rows = Vec<[String; 2]>;

/// Templates for tables written pair by pair. Each has the opening text, a row with `S` for the
/// symbol and `V` for the value, the separator between rows, and the closing text.
const VERTICAL_TEMPLATES: [[&str; 4]; 24] = [
    ["", "S V", "\n", "\n"],
    ["", "S: V", "\n", ""],
    ["", "S:V", ", ", "\n"],
    ["", "S = V", "; ", ".\n"],
    ["", "S V", " ", ""],
    ["", "S(V)", ", ", ""],
    ["", "S -> V", "\n\n", ""],
    ["", "- S: V", "\n", ""],
    ["", "S\tV", "\n", ""],
    ["", "   V S", "\n", ""],
    ["Symbol,Count\n", "S,V", "\n", "\n"],
    ["Zeichen;Anteil\n", "S;V", "\n", "\n"],
    ["Znak Liczba\n", "S V", "\n", "\n"],
    ["Symbol\tNote\tWeight\n", "S\tsee above\tV", "\n", "\n"],
    ["\"name\",\"weight\"\n", "\"S\",\"V\"", "\n", ""],
    [
        "| Letter | Frequency |\n|---|--:|\n",
        "| S | V |",
        "\n",
        "\n",
    ],
    ["┌──┬──┐\n", "│ S │ V │", "\n", "\n└──┴──┘"],
    [
        "\\begin{tabular}{cc}\n",
        "S & V",
        " \\\\\n",
        "\n\\end{tabular}",
    ],
    ["{", "'S': V", ", ", "}"],
    ["freq = {\n", "    \"S\": V", ",\n", "\n}"],
    ["[", "('S', V)", ", ", "]"],
    ["[", "{\"symbol\": \"S\", \"weight\": V}", ",\n", "]"],
    ["map[", "S:V", " ", "]"],
    ["Frequencies: ", "S=V", ", ", ""],
];

/// Templates for horizontal tables. Each has the line of symbols and the line of values, with `*`
/// for the list, and the separator between items.
const HORIZONTAL_TEMPLATES: [[&str; 3]; 6] = [
    ["*", "*", " "],
    ["Symbol *", "Frequency *", " "],
    ["Symbols: *", "Counts: *", ", "],
    ["S = {*}", "P = {*}", ", "],
    ["| Letter | * |", "| Weight | * |", " | "],
    ["\t*", "Anteil\t*", "\t"],
];

/// How many templates there are in all.
pub(super) const SHAPE_COUNT: usize = VERTICAL_TEMPLATES.len() + HORIZONTAL_TEMPLATES.len();

/// Formats `rows` with the template at index `shape`, counting through `VERTICAL_TEMPLATES` and
/// then `HORIZONTAL_TEMPLATES`.
pub(super) fn format_table(rows: &Rows, shape: usize) -> String {
    let Some([open, row, separator, close]) = VERTICAL_TEMPLATES.get(shape) else {
        let [symbols, values, separator] = HORIZONTAL_TEMPLATES[shape - VERTICAL_TEMPLATES.len()];
        let list = |side: usize| Vec::from_iter(rows.iter().map(|row| &*row[side])).join(separator);
        return format!(
            "{}\n{}\n",
            symbols.replace('*', &list(0)),
            values.replace('*', &list(1))
        );
    };
    let lines = rows
        .iter()
        .map(|[symbol, value]| row.replace('V', value).replace('S', symbol));
    format!("{open}{}{close}", Vec::from_iter(lines).join(separator))
}

/// Generates 3 to 7 rows with one kind of name and one notation for the weights.
pub(super) fn random_rows(random: &mut Random) -> Rows {
    let pools = [
        "a b c d e f p s x",
        "A B C D E F _ É Ω",
        "s1 s2 s3 s4 s5 s6 s7 s8",
        "the of fig pear plum int void if",
    ];
    let mut names = Vec::from_iter(pools[random.below(pools.len())].split(' '));
    names.sort_by_cached_key(|_| random.next_u64());
    names.truncate(3 + random.below(5));
    let style = random.below(4);
    let value = |count: usize| match style {
        0 => format!("0.{count:02}"),
        1 => format!("{count}%"),
        2 => format!("{count}/101"),
        _ => count.to_string(),
    };
    names
        .into_iter()
        .map(|name| [name.to_owned(), value(1 + random.below(99))])
        .collect()
}

fn document(text: String) -> Document {
    Document::new("table".to_owned(), text)
}

/// Reads `text` as a table of weights. Returns `None` if there was a warning or an error.
fn read_without_warnings(text: &str) -> Option<Rows> {
    let (problem, warnings) =
        read_table(&document(text.to_owned()), &ColumnSelection::Unset).ok()?;
    let row = |symbol| {
        [
            problem.alphabet.label(symbol),
            problem.notation.format(problem.weight(symbol)),
        ]
    };
    warnings
        .is_empty()
        .then(|| problem.symbols().map(row).collect())
}

#[test]
fn random_tables_read_back_with_no_warning() {
    let mut random = Random::new(9);
    for shape in (0..SHAPE_COUNT).cycle().take(6000) {
        let rows = random_rows(&mut random);
        let text = format_table(&rows, shape);
        assert_eq!(read_without_warnings(&text), Some(rows), "\n{text}");
    }
}

#[test]
fn every_printed_list_reads_back() {
    let mut random = Random::new(11);
    let singles = (0..=255u8).map(|byte| vec![byte]).chain(
        "é€😀␣\u{a0}\u{2028}\u{feff}“”│→½"
            .chars()
            .map(|c| c.to_string().into()),
    );
    let singles = Vec::from_iter(singles);
    let words = "symbol~code~weight~a b~a:~'a'~\"a\", b~10~1.5~a,b~a=1~\
                 \\n~a\\~--~f(x)~->~\\hline~```~***~a\tb"
        .split('~');
    let words = Vec::from_iter(words.map(|word| word.as_bytes().to_vec()));
    for round in 0..9000 {
        // Every third round uses awkward words, mixed with the characters from `Z` to `m`.
        let mut names = if round % 3 == 0 {
            [&words[..], &singles[90..110]].concat()
        } else {
            singles.clone()
        };
        names.sort_by_cached_key(|_| random.next_u64());
        names.truncate(1 + random.below(6));
        let weights = names
            .iter()
            .map(|_| Weight(1 + random.below(12) as u128))
            .collect();
        let problem = Problem::new(names.iter().collect(), weights, Notation::WHOLE);
        let tree = CodeTree::with_ties(&problem.weights, TieRule::default());
        let code = Code::from_tree(&tree).unwrap();
        let format = [ListFormat::Plain, ListFormat::Colon, ListFormat::Json][round / 3 % 3];
        let printed = |print: &dyn Fn(&mut Output) -> std::io::Result<()>| {
            let mut bytes = Vec::new();
            let mut out: Output = BufWriter::new(&mut bytes);
            print(&mut out).and_then(|()| out.flush()).unwrap();
            drop(out);
            document(String::from_utf8(bytes).unwrap())
        };

        let codes = printed(&|out| print_codes(out, &problem.alphabet, &code, format));
        let (table, _) = read_code_table(&codes, &ColumnSelection::Unset).expect(&codes.text);
        let read = Vec::from_iter(
            table
                .code
                .symbols()
                .map(|symbol| table.alphabet.name(symbol)),
        );
        assert!(read == names && table.code == code, "\n{}", codes.text);

        let freqs = printed(&|out| print_frequencies(out, &problem, &tree, format));
        let read = match read_table(&freqs, &ColumnSelection::Unset) {
            Ok((read, _)) => read,
            // One word among letters, with a number after it, may as well be a title.
            Err(error) if round % 3 == 0 && error.to_string().contains("only a title") => continue,
            Err(error) => panic!("{error}\n{}", freqs.text),
        };
        let row = |problem: &Problem, symbol: Symbol| {
            (problem.alphabet.label(symbol), problem.weight(symbol))
        };
        let rows = tree.leaves().into_iter().map(|leaf| row(&problem, leaf));
        assert!(
            read.symbols().map(|symbol| row(&read, symbol)).eq(rows),
            "\n{}",
            freqs.text
        );
    }
}

/// The name of each heuristic, an input, and the expected result, in which `!` stands for an error
/// and `?` for a warning. An input is read as codewords if the name ends in `code`.
#[rustfmt::skip]
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("cells under a header", "Sign\nTimes seen\nu\n7\nv\n4", "u=7 v=4"),
    ("lists in a sentence", "The signs u and v occur 7 and 4 times.", "u=7 v=4"),
    ("tabs that align", "sign\tcount\tcode\nu\t\t7\t0\nv\t4\t\t1", "u=7 v=4"),
    ("lists on one line", "u v w 7 4 2", "u=7 v=4 w=2"),
    ("records", "{sym: u, count: 7}, {sym: v, count: 4}", "u=7 v=4"),
    ("across", "u v w\n7 4 2", "u=7 v=4 w=2"),
    ("down", "u 7\nv 4", "u=7 v=4"),
    ("among the rows", "u 7\nsee the book\nv 4", "!"),
    ("broken row", "u 7\nv 4\nw two", "!"),
    ("like its neighbour", "the occurs often\nof occurs 7\nand occurs 4", "!"),
    ("header", "Sana Luku\nyksi 7\nkaksi 4", "yksi=7 kaksi=4"),
    ("title or sentence", "u 7\nv 4\nTaken from the book", "u=7 v=4"),
    ("any other line", "u 7\nv 4\n\nTaken from page 12", "u=7 v=4 ?"),
    ("count of the rows", "n = 2\nu 7\nv 4", "u=7 v=4 ?"),
    ("total with no value", "Sign,Count,Bits\nu,7,7\nv,4,4\nTotal,,11", "u=7 v=4"),
    ("no room in the code", "u 0\nv 1\nPage 10", "u=0 v=1 ?"),
    ("caption", "u 7\nv 4\nFigure 3", "u=7 v=4 ?"),
    ("total", "u 7\nv 4\nTotal 11", "u=7 v=4"),
    ("total by its sum", "u 7\nv 4\nYhteensä 11", "!"),
    ("total of something else", "u: 7\nv: 4\nTotal bits: 12", "u=7 v=4 ?"),
    ("wrong total", "u 7\nv 4\nTotal 12", "!"),
    ("a name of two words", "u 7\nv 4\nnew line 2", "!"),
    ("a blank total", "| u | 7 |\n| v | 4 |\n|  | 11 |", "!"),
    ("marks around each name", "P(u) = 7, P(v) = 4", "u=7 v=4 ?"),
    ("words before each name", "Count of u: 7\nCount of v: 4", "u=7 v=4 ?"),
    ("a ruled header", "| s | n |\n|:-|-:|\n| u | 7 |\n| v | 4 |", "u=7 v=4"),
    ("a comment", "u: 7\n# w: 5\n// x: 1\nv: 4", "u=7 v=4 ?"),
    ("comments throughout", "# u: 7\n# v: 4", "u=7 v=4"),
    ("a stray word", "u 7\nSlide 3\nv 4", "!"),
    ("a stray word in a code", "u 0\nSlide 10\nv 11", "u=0 Slide=10 v=11"),
    ("a blank after a label", "Sign:  \tCount: 7\nSign: v\tCount: 4", r"\x20=7 v=4"),
    ("a comma among bullets", "- u 7\n- , 4\nTotal 11", "u=7 ,=4"),
    ("marks on one row", "u: 7\n>: 4\n\": 2\n-: 1\n$: 3\n*: 5", "u=7 >=4 \"=2 -=1 $=3 *=5"),
    ("a mark that begins a line", "> 7, u 4", ">=7 u=4"),
    ("a quote in a code span", "`'` 7\n`' '` 4\n`u` 2", r"'=7 \x20=4 u=2"),
];

#[test]
fn each_rule_reads_its_example() {
    for &(name, text, reading) in EXAMPLES {
        let document = document(text.to_owned());
        let read = if name.ends_with("code") {
            read_code_table(&document, &ColumnSelection::Unset).map(|(table, warnings)| {
                let row = |(symbol, code)| format!("{}={code}", table.alphabet.label(symbol));
                (Vec::from_iter(table.code.iter().map(row)), warnings)
            })
        } else {
            read_table(&document, &ColumnSelection::Unset).map(|(table, warnings)| {
                let row = |symbol| {
                    format!(
                        "{}={}",
                        table.alphabet.label(symbol),
                        table.weight(symbol).0
                    )
                };
                (Vec::from_iter(table.symbols().map(row)), warnings)
            })
        };
        let read = match read {
            Ok((rows, warnings)) if warnings.is_empty() => rows.join(" "),
            Ok((rows, _)) => rows.join(" ") + " ?",
            Err(_) => "!".to_owned(),
        };
        assert_eq!(read, reading, "{name}");
    }
}

/// Returns a template that nests up to three of `wrappers`, with `@` for the content. A wrapper
/// with a closing mark is skipped if its first character is already in the template or in `text`,
/// because marks such as `$` cannot nest.
fn nest_wrappers(random: &mut Random, text: &str, wrappers: &[&str]) -> String {
    let mut nest = "@".to_owned();
    for _ in 0..random.below(4) {
        let wrapper = wrappers[random.below(wrappers.len())];
        let mark = wrapper.chars().next().unwrap();
        if wrapper.ends_with('@') || !(nest.contains(mark) || text.contains(mark)) {
            nest = wrapper.replace('@', &nest);
        }
    }
    nest
}

#[test]
fn a_table_in_any_nesting_of_wrappers_reads_as_the_plain_one() {
    let of_cells = [
        "`@`",
        "**@**",
        "*@*",
        "$@$",
        r"\(@\)",
        r"\( @ \)",
        r"\textbf{@}",
    ];
    let of_rows = ["`@`", "**@**", "$@$", "$$@$$", r"\( @ \)", r"\[@\]"];
    let of_blocks = ["@", "@.", "```\n@\n```", "$$\n@\n$$"];
    let mut random = Random::new(12);
    for shape in (0..SHAPE_COUNT).cycle().take(6000) {
        let rows = random_rows(&mut random);
        let plain = format_table(&rows, shape);
        let mut wrapped = rows.clone();
        // A template with its own quotes or frames gets no markup around its cells.
        let is_bare = !plain.contains(['\'', '"', '\\', '(', '│']) && !plain.starts_with(' ');
        if is_bare {
            let name = ["@", "'@'"][random.below(2)];
            let [around_name, around_value] =
                [0; 2].map(|_| nest_wrappers(&mut random, "", &of_cells));
            for [symbol, value] in &mut wrapped {
                *symbol = around_name.replace('@', &name.replace('@', symbol));
                *value = around_value.replace('@', value);
            }
        }
        let mut text = format_table(&wrapped, shape).trim_end().to_owned();
        let mut around = "@".to_owned();
        if is_bare && !text.contains(['|', '\t', '-']) {
            around = nest_wrappers(&mut random, &text, &of_rows);
        }
        around = nest_wrappers(&mut random, "", &["> @", "- @", "• @"]).replace('@', &around);
        let lines = text.lines().map(|line| match line {
            "" => String::new(),
            _ => around.replace('@', line),
        });
        text = Vec::from_iter(lines).join("\n");
        let block = of_blocks[random.below(of_blocks.len())];
        // A full stop right after a name may be its own, as in `etc.`, and gets a warning.
        let ends_with_name = text.ends_with(&rows[rows.len() - 1][0]);
        let has_own_ending = plain.trim_end().ends_with(['.', '|', '┘']);
        if !text.contains('$') && !has_own_ending && !ends_with_name {
            text = block.replace('@', &text);
        }
        assert_eq!(read_without_warnings(&text), Some(rows), "\n{text}");
    }
}

#[test]
fn an_error_location_refers_to_the_original_text() {
    let text = "> - $u$: 7\n> - $v$: 4O";
    let error = read_table(&document(text.to_owned()), &ColumnSelection::Unset).unwrap_err();
    assert!(error.to_string().starts_with("table:2:10: "), "{error}");
}
