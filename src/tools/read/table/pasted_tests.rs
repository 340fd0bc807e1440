//! Property tests on tables as people paste them, with titles, totals, captions, odd names and typos.
//! Such a table may be refused, but it must never be read as another table, even with a warning.

use super::layout::ColumnSelection;
use super::tests::{format_table, random_rows, Rows, SHAPE_COUNT};
use super::weights::read_table;
use crate::tools::random::Random;
use crate::tools::read::document::Document;

const TITLES: [&str; 9] = [
    "Table 2\n",
    "Exercise 4.1\n\n",
    "Letter frequencies\n",
    "# from the lecture\n",
    "Lab 5: Huffman coding\n",
    "Slide 12\n\n",
    "Find a Huffman code for this source.\n",
    "Aufgabe 3\n",
    "Week 7\n",
];

const CAPTIONS: [&str; 6] = [
    "\nFigure 3\n",
    "\n\nSource: Cormen et al. 2009\n",
    "\nPage 14\n",
    "\nDraw the tree.\n",
    "\n\n(10 marks)\n",
    "\nSeite 9\n",
];

/// Names that do not look like their neighbours.
const ODD_NAMES: [&str; 8] = [
    "space",
    "EOF",
    "Other",
    "new line",
    "Background",
    "NUL",
    "7",
    "?",
];

/// Returns an item of `list` one time in `odds`, and otherwise an empty string.
fn sometimes<'a>(random: &mut Random, odds: usize, list: &[&'a str]) -> &'a str {
    list.get(random.below(odds * list.len())).unwrap_or(&"")
}

/// Returns random rows, and a text that shows them in the template `shape`.
fn pasted_table(random: &mut Random, shape: usize) -> (Rows, String) {
    let mut rows = random_rows(random);
    let odd_name = sometimes(random, 6, &ODD_NAMES);
    if !odd_name.is_empty() {
        let index = random.below(rows.len());
        rows[index][0] = odd_name.to_owned();
    }
    let mut shown = rows.clone();
    let sum: Result<u64, _> = rows.iter().map(|[_, value]| value.parse::<u64>()).sum();
    let label = sometimes(
        random,
        2,
        &["Total", "Sum", "TOTAL", "Total", "Summe", "Yhteensä"],
    );
    // In a list of records, every entry is a symbol.
    let has_total = !label.is_empty() && !format_table(&rows, shape).contains("\"symbol\"");
    if let (Ok(sum), true) = (sum, has_total) {
        shown.push([label.to_owned(), sum.to_string()]);
    }
    let table = format_table(&shown, shape);
    let text = [
        sometimes(random, 3, &TITLES),
        table.trim_end(),
        sometimes(random, 4, &CAPTIONS),
    ]
    .concat();
    (rows, text)
}

/// Reads `text` as a table of weights, or returns `None` if it is refused.
fn read(text: &str) -> Option<Rows> {
    let document = Document::new("table".to_owned(), text.to_owned());
    let (problem, _) = read_table(&document, &ColumnSelection::Unset).ok()?;
    let row = |symbol| {
        let name = String::from_utf8_lossy(&problem.alphabet.name(symbol)).into_owned();
        [name, problem.notation.format(problem.weight(symbol))]
    };
    Some(problem.symbols().map(row).collect())
}

#[test]
fn a_pasted_table_is_read_rightly_or_refused() {
    const TABLES: usize = 6000;
    let mut random = Random::new(13);
    let mut refused = 0;
    for shape in (0..SHAPE_COUNT).cycle().take(TABLES) {
        let (rows, text) = pasted_table(&mut random, shape);
        match read(&text) {
            Some(read) => assert_eq!(read, rows, "\n{text}"),
            None => refused += 1,
        }
    }
    // Refusing everything would also be safe, but of no use.
    assert!(refused < TABLES / 6, "{refused} tables were refused");
}

#[test]
fn a_damaged_cell_is_refused_or_changes_only_its_own_row() {
    let mut random = Random::new(10);
    for shape in (0..SHAPE_COUNT).cycle().take(30_000) {
        let mut rows = random_rows(&mut random);
        let (row, side) = (random.below(rows.len()), random.below(2));
        let typos = ["", "?", "q", "7", "five", "l@", "@O", "@ 5", "-@"];
        rows[row][side] = typos[random.below(typos.len())].replace('@', &rows[row][side]);
        let text = format_table(&rows, shape);
        if let Some(mut read) = read(&text) {
            assert_eq!(read.len(), rows.len(), "\n{text}");
            read[row] = rows[row].clone();
            // The damaged value may change how many decimals the others are printed with.
            for [_, value] in read
                .iter_mut()
                .chain(&mut rows)
                .filter(|[_, value]| value.contains('.'))
            {
                *value = value.trim_end_matches('0').to_owned();
            }
            assert_eq!(read, rows, "\n{text}");
        }
    }
}
