//! Random tables in random shapes and packaging read back, and damage never loses a row unsaid.

use std::io::{BufWriter, Write};

use super::choose::Columns;
use super::codes::read_code_table;
use super::find::{sheet_of, Table};
use super::headings::Values;
use super::layout::Pair;
use super::rules::{Rule, RULES};
use super::weights::read_table;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Ties;
use crate::tools::coding::tree::CodeTree;
use crate::tools::print::listing::{print_codes, print_frequencies, Format};
use crate::tools::print::Output;
use crate::tools::problem::notation::Notation;
use crate::tools::problem::Problem;
use crate::tools::random::Random;
use crate::tools::read::document::Document;

type Rows = Vec<[String; 2]>;

/// What opens the table, a row with `S` and `V` for its cells, what parts rows, and what closes it.
const DOWN: [[&str; 4]; 24] = [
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

/// The line of symbols and the line of values, with `*` for the list, and what parts its items.
const ACROSS: [[&str; 3]; 6] = [
    ["*", "*", " "],
    ["Symbol *", "Frequency *", " "],
    ["Symbols: *", "Counts: *", ", "],
    ["S = {*}", "P = {*}", ", "],
    ["| Letter | * |", "| Weight | * |", " | "],
    ["\t*", "Anteil\t*", "\t"],
];

fn written(rows: &Rows, shape: usize) -> String {
    let Some([open, row, joint, close]) = DOWN.get(shape) else {
        let [symbols, values, joint] = ACROSS[shape - DOWN.len()];
        let list = |side: usize| Vec::from_iter(rows.iter().map(|row| &*row[side])).join(joint);
        return format!(
            "{}\n{}\n",
            symbols.replace('*', &list(0)),
            values.replace('*', &list(1))
        );
    };
    let lines = rows
        .iter()
        .map(|[symbol, value]| row.replace('V', value).replace('S', symbol));
    format!("{open}{}{close}", Vec::from_iter(lines).join(joint))
}

fn random_rows(random: &mut Random) -> Rows {
    let pools = [
        "a b c d e f p s x",
        "A B C D E F _ É Ω",
        "s1 s2 s3 s4 s5 s6 s7 s8",
        "the of fig pear plum int void if",
    ];
    let mut names = Vec::from_iter(pools[random.below(pools.len())].split(' '));
    names.sort_by_cached_key(|_| random.bits());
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
    Document {
        name: "table".to_owned(),
        text,
    }
}

/// The rows that were read, unless there was a warning or an error.
fn read_in_silence(text: &str) -> Option<Rows> {
    let (problem, warnings) = read_table(&document(text.to_owned()), &Columns::Unset).ok()?;
    let row = |symbol| {
        [
            problem.alphabet.label(symbol),
            problem.notation.show(problem.weight(symbol)),
        ]
    };
    warnings
        .is_empty()
        .then(|| problem.symbols().map(row).collect())
}

#[test]
fn random_tables_read_back_with_no_warning() {
    let mut random = Random::new(9);
    for shape in (0..DOWN.len() + ACROSS.len()).cycle().take(6000) {
        let rows = random_rows(&mut random);
        let text = written(&rows, shape);
        assert_eq!(read_in_silence(&text), Some(rows), "\n{text}");
    }
}

#[test]
fn a_damaged_cell_is_reported_or_changes_alone() {
    let mut random = Random::new(10);
    for shape in (0..DOWN.len() + ACROSS.len()).cycle().take(30_000) {
        let mut rows = random_rows(&mut random);
        let (row, side) = (random.below(rows.len()), random.below(2));
        let cell = rows[row][side].clone();
        let slips = [
            String::new(),
            "?".into(),
            "q".into(),
            "7".into(),
            format!("l{cell}"),
            format!("{cell}O"),
            format!("{cell} 5"),
            format!("-{cell}"),
        ];
        rows[row][side] = slips[random.below(slips.len())].clone();
        let text = written(&rows, shape);
        let Some(read) = read_in_silence(&text) else {
            continue;
        };
        let names = |rows: &Rows| {
            Vec::from_iter(
                rows.iter()
                    .enumerate()
                    .filter(|&(at, _)| at != row)
                    .map(|(_, [name, _])| name.clone()),
            )
        };
        assert_eq!(
            (read.len(), names(&read)),
            (rows.len(), names(&rows)),
            "\n{text}"
        );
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
        let mut names = if round % 3 == 0 {
            [&words[..], &singles[90..110]].concat()
        } else {
            singles.clone()
        };
        names.sort_by_cached_key(|_| random.bits());
        names.truncate(1 + random.below(6));
        let weights = names
            .iter()
            .map(|_| Weight(1 + random.below(12) as u128))
            .collect();
        let problem = Problem::new(names.iter().collect(), weights, Notation::WHOLE);
        let tree = CodeTree::with_ties(&problem.weights, Ties::Earliest);
        let code = Code::from_tree(&tree).unwrap();
        let format = [Format::Plain, Format::Colon, Format::Json][round / 3 % 3];
        let printed = |print: &dyn Fn(&mut Output) -> std::io::Result<()>| {
            let mut bytes = Vec::new();
            let mut out: Output = BufWriter::new(&mut bytes);
            print(&mut out).and_then(|()| out.flush()).unwrap();
            drop(out);
            document(String::from_utf8(bytes).unwrap())
        };

        let codes = printed(&|out| print_codes(out, &problem.alphabet, &code, format));
        let (table, _) = read_code_table(&codes, &Columns::Unset).expect(&codes.text);
        let read = Vec::from_iter(
            table
                .code
                .symbols()
                .map(|symbol| table.alphabet.name(symbol)),
        );
        assert!(read == names && table.code == code, "\n{}", codes.text);

        let freqs = printed(&|out| print_frequencies(out, &problem, &tree, format));
        let (read, _) = read_table(&freqs, &Columns::Unset).expect(&freqs.text);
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

/// For each rule, a table and how it is read. `!` is an error, and `?` a warning.
#[rustfmt::skip]
const EXAMPLES: [(&str, &str, &str); 23] = [
    ("cells under a header", "Sign\nTimes seen\nu\n7\nv\n4", "u=7 v=4"),
    ("lists in a sentence", "The signs u and v occur 7 and 4 times.", "u=7 v=4"),
    ("tabs that align", "sign\tcount\tcode\nu\t\t7\t0\nv\t4\t\t1", "u=7 v=4"),
    ("lists on one line", "u v w 7 4 2", "u=7 v=4 w=2"),
    ("records", "{sym: u, count: 7}, {sym: v, count: 4}", "u=7 v=4"),
    ("across", "u v w\n7 4 2", "u=7 v=4 w=2"),
    ("down", "u 7\nv 4", "u=7 v=4"),
    ("among the rows", "u 7\nsee the book\nv 4", "!"),
    ("broken row", "u 7\nv 4\nw two", "!"),
    ("like its neighbour", "the occurs often\nof occurs 7\nand occurs 4", "of=7 and=4 ?"),
    ("header", "Sana Luku\nyksi 7\nkaksi 4", "yksi=7 kaksi=4"),
    ("title or sentence", "u 7\nv 4\nTaken from the book", "u=7 v=4"),
    ("any other line", "u 7\nv 4\nTaken from page 12", "u=7 v=4 ?"),
    ("count of the rows", "n = 2\nu 7\nv 4", "u=7 v=4 ?"),
    ("total with no value", "Sign,Count,Bits\nu,7,7\nv,4,4\nTotal,,11", "u=7 v=4"),
    ("no room in the code", "u 0\nv 1\nPage 10", "u=0 v=1 ?"),
    ("caption", "u 7\nv 4\nFigure 3", "u=7 v=4 ?"),
    ("total", "u 7\nv 4\nTotal 11", "u=7 v=4"),
    ("total by its sum", "u 7\nv 4\nYhteensä 11", "u=7 v=4 ?"),
    ("total of something else", "u: 7\nv: 4\nTotal bits: 12", "u=7 v=4 ?"),
    ("wrong total", "u 7\nv 4\nTotal 12", "!"),
    ("marks around each name", "P(u) = 7, P(v) = 4", "u=7 v=4 ?"),
    ("words before each name", "Count of u: 7\nCount of v: 4", "u=7 v=4 ?"),
];

#[test]
fn each_rule_reads_its_example_which_is_misread_without_it() {
    let read = |rules: &[Rule], text: &str, values| -> Option<String> {
        let document = document(text.to_owned());
        let sheet = sheet_of(&document, &document.text, 99, rules).ok()?;
        let table = Table::find(&document, &sheet, values, &Columns::Unset, rules).ok()?;
        table.require_rows().ok()?;
        let pair = |(name, value): &Pair| {
            format!(
                "{}={}",
                String::from_utf8_lossy(&table.name(name)),
                value.text
            )
        };
        let pairs = Vec::from_iter(table.pairs.iter().map(pair)).join(" ");
        Some(
            pairs
                + if table.into_warnings().is_empty() {
                    ""
                } else {
                    " ?"
                },
        )
    };
    assert!(RULES.iter().map(|rule| rule.0).eq(EXAMPLES.map(|it| it.0)));
    for (place, (name, text, reading)) in EXAMPLES.into_iter().enumerate() {
        let values = if name.ends_with("code") {
            Values::Codes
        } else {
            Values::Weights
        };
        let expected = Some(reading.to_owned()).filter(|it| it != "!");
        assert_eq!(read(RULES, text, values), expected, "{name}");
        let others = [&RULES[..place], &RULES[place + 1..]].concat();
        assert_ne!(read(&others, text, values), expected, "without {name}");
    }
}
