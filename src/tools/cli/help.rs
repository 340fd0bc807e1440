//! `-h` and `--help`, written out from the commands' declarations.

use super::command::{Command, Commands, EVERYWHERE, VERSION};
use super::flag::Flag;

/// The manual of one command.
pub fn manual(commands: Commands, command: &Command) -> String {
    let mut text = title(command) + "\n" + command.details;
    if command.name.is_empty() {
        text += &list(commands);
    }
    let mut above = "";
    for &(heading, flags) in command.options.iter().chain(&[("Help", &EVERYWHERE[..])]) {
        if heading != above {
            text += &format!("\n{heading}:\n");
        }
        for flag in flags {
            text += &line(flag);
            for (word, help) in flag.value.choices() {
                text += &format!("      {word:<14} {help}\n");
            }
        }
        above = heading;
    }
    text
}

/// One screen: a line for each option; for the lab, only their names below the other commands.
pub fn summary(commands: Commands, command: &Command) -> String {
    let mut text = title(command);
    if command.name.is_empty() {
        text += &list(commands);
        text += "\nWith no COMMAND it is the lab: it reads letters A-F until Z. Its options are\n";
        let mut names: Vec<_> = command.flags().map(|flag| flag.name).collect();
        names.push(VERSION.name);
        for row in names.chunks(6) {
            text += &format!("  {}\n", row.join("  "));
        }
    } else {
        text += "\n";
        for flag in command.flags() {
            text += &line(flag);
            let words: Vec<_> = flag.words().collect();
            if !words.is_empty() {
                text += &format!("{:23}{}\n", "", words.join(" | "));
            }
        }
    }
    text + &format!("\n{} --help is the manual.\n", command.invocation())
}

fn title(command: &Command) -> String {
    format!("{}\n\nUsage: {}\n", command.summary, command.usage())
}

/// The commands that have a name.
fn list(commands: Commands) -> String {
    let mut text = "\nCommands (huffman COMMAND -h sums up each):\n".to_owned();
    for command in &commands[1..] {
        text += &format!("  {:<12}{}\n", command.name, command.summary);
    }
    text
}

fn line(flag: &Flag) -> String {
    let mut spelling = format!("{} {}", flag.name, flag.value.placeholder().unwrap_or(""));
    if let (Some(letter), true) = (flag.short, flag.name.starts_with("--")) {
        spelling = format!("-{letter}, {spelling}");
    }
    format!("  {spelling:<19}{}\n", flag.help)
}
