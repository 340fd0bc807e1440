//! `--help`, written out from the table of commands.

use super::flags::{Flag, Takes, HELP, VERSION};
use super::table::{Command, COMMANDS};

/// The manual of one command; for the lab, also the list of the others.
pub fn help(command: &Command) -> String {
    let is_lab = command.name.is_empty();
    let mut text = format!("{}\n\nUsage: {}\n\n", command.summary, command.usage());
    text += command.details;
    if is_lab {
        text += "\nCommands (huffman COMMAND --help explains each):\n";
        text.extend(
            COMMANDS
                .iter()
                .map(|other| format!("  {:<12}{}\n", other.name, other.summary)),
        );
        text += "\nOptions with no command:\n";
    } else {
        text += "\nOptions:\n";
    }
    let flags = command
        .flags()
        .chain([&HELP])
        .chain(is_lab.then_some(&VERSION));
    text.extend(flags.map(describe));
    text
}

fn describe(flag: &Flag) -> String {
    let short = flag
        .short
        .map_or(String::new(), |letter| format!("-{letter}, "));
    let spelling = format!("{short}{} {}", flag.name, flag.value_name().unwrap_or(""));
    let mut text = format!("  {spelling:<19}{}\n", flag.help);
    if let Takes::OneOf(_, choices) = flag.takes {
        text.extend(
            choices
                .iter()
                .map(|choice| format!("      {:<15}{}\n", choice.name, choice.help)),
        );
    }
    text
}
