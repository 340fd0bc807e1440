//! A line for a shell that gives a program an input again.

use crate::tools::grade::cases::Case;
use crate::tools::read::input::Input;
use crate::tools::spelling::{for_printf, printable, shell_word};

/// The longest piece of an input that is looked at for repeating.
const LONGEST_PIECE: usize = 80;

/// Runs the `program` of this command line on `case`: from its file, or else from its text.
pub fn command(program: &str, case: &Case) -> String {
    let mut call = printable(program);
    for word in &case.arguments {
        call += &format!(" {}", shell_word(word));
    }
    match &case.path {
        Some(path) => format!("{call} < {}", shell_word(path)),
        None => format!("{} | {call}", printing(&case.input)),
    }
}

/// Runs it on the one of the thorough cases that has this `name`, which `generate` makes again.
pub fn generating(program: &str, input: Input, name: &str) -> String {
    let option = match input {
        Input::Weights => " --input weights",
        Input::Counted => " --input counted",
        _ => "",
    };
    format!(
        "d=$(mktemp -d); huffman generate --thorough{option} --dir $d; {} < $d/{name}.in",
        printable(program)
    )
}

/// A command that prints `input`, and is short even if that is long but regular.
fn printing(input: &[u8]) -> String {
    let text = String::from_utf8_lossy(input);
    let numbers: Vec<u64> = text.lines().map_while(|line| line.parse().ok()).collect();
    if let [count, first, .., last] = numbers[..] {
        let regular = (first..)
            .take(numbers.len() - 1)
            .map(|number| format!("{number}\n"));
        if numbers.len() > 8 && text == format!("{count}\n{}", String::from_iter(regular)) {
            return format!("{{ echo {count}; seq {first} {last}; }}");
        }
    }
    let mut shortest = format!("printf '{}'", for_printf(input));
    for length in 1..=LONGEST_PIECE.min(input.len() / 4) {
        let piece = &input[..length];
        let times = input.chunks(length).take_while(|it| *it == piece).count();
        if times * length > LONGEST_PIECE {
            let rest = for_printf(&input[times * length..]);
            let line = format!(
                "{{ printf '{}%.0s' $(seq {times}); printf '{rest}'; }}",
                for_printf(piece)
            );
            if line.len() < shortest.len() {
                shortest = line;
            }
        }
    }
    shortest
}
