//! `-h` and `--help`, written out from the commands' declarations.

use super::command::{Command, Commands, EVERYWHERE, VERSION};
use super::flag::Flag;

/// The manual of one command.
pub fn manual(commands: Commands, command: &Command) -> String {
    let mut text = format!(
        "{}\n{}{}",
        title(command),
        command.details,
        list(commands, command)
    );
    let mut above = "";
    for &(heading, flags) in command.options.iter().chain(&[("Help", &EVERYWHERE[..])]) {
        if heading != above {
            text += &format!("\n{heading}:\n");
        }
        for flag in flags {
            let words = flag.value.words().into_iter();
            text += &line(flag);
            text.extend(words.map(|(word, help)| format!("      {word:<14} {help}\n")));
        }
        above = heading;
    }
    text
}

/// One screen: a line for each option; for the lab, only their names below the other commands.
pub fn summary(commands: Commands, command: &Command) -> String {
    let mut text = title(command) + &list(commands, command) + "\n";
    if command.name.is_empty() {
        let names: Vec<_> = command
            .flags()
            .chain([&VERSION as &Flag])
            .map(|flag| flag.name)
            .collect();
        text += "With no COMMAND it is the lab: it reads letters A-F until Z. Its options are\n";
        text.extend(
            names
                .chunks(6)
                .map(|names| format!("  {}\n", names.join("  "))),
        );
    }
    for flag in command.flags().filter(|_| !command.name.is_empty()) {
        let words: Vec<_> = flag
            .value
            .words()
            .into_iter()
            .map(|(word, _)| word)
            .collect();
        text += &line(flag);
        text.extend((!words.is_empty()).then(|| format!("{:23}{}\n", "", words.join(" | "))));
    }
    text + &format!("\n{} --help is the manual.\n", command.invocation())
}

fn title(command: &Command) -> String {
    format!("{}\n\nUsage: {}\n", command.summary, command.usage())
}

/// The named commands, if `command` is the one that has no name.
fn list(commands: Commands, command: &Command) -> String {
    if !command.name.is_empty() {
        return String::new();
    }
    let lines = commands[1..]
        .iter()
        .map(|it| format!("  {:<12}{}\n", it.name, it.summary));
    "\nCommands (huffman COMMAND -h sums up each):\n".to_owned() + &lines.collect::<String>()
}

fn line(flag: &Flag) -> String {
    let short = flag
        .short
        .map(|letter| format!("-{letter}"))
        .filter(|short| short != flag.name);
    let short = short.map_or(String::new(), |short| short + ", ");
    let spelling = format!("{short}{} {}", flag.name, flag.value.name().unwrap_or(""));
    format!("  {spelling:<19}{}\n", flag.help)
}
