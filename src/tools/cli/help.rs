//! `--help`, written out from the commands' declarations.

use super::command::{Command, Commands};
use super::flag::Flag;

/// The manual of one command; for the lab, one screen with the list of the others.
pub fn help(commands: Commands, command: &Command) -> String {
    let mut text = format!(
        "{}\n\nUsage: {}\n\n{}",
        command.summary,
        command.usage(),
        command.details
    );
    if command.name.is_empty() {
        text += "\nCommands (huffman COMMAND --help explains each, with its options):\n";
        text.extend(
            commands[1..]
                .iter()
                .map(|other| format!("  {:<12}{}\n", other.name, other.summary)),
        );
        return text;
    }
    let mut above = "";
    for &(heading, flags) in command.options {
        if heading != above {
            text += &format!("\n{heading}:\n");
        }
        text.extend(flags.iter().copied().map(describe));
        above = heading;
    }
    text
}

fn describe(flag: &Flag) -> String {
    let short = flag
        .short
        .map_or(String::new(), |letter| format!("-{letter}, "));
    let spelling = format!("{short}{} {}", flag.name, flag.value.name().unwrap_or(""));
    let mut text = format!("  {spelling:<19}{}\n", flag.help);
    let words = flag.value.words().into_iter();
    text.extend(words.map(|(word, help)| format!("      {word:<15}{help}\n")));
    text
}
