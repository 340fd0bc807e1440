//! Generates the text of `-h` and `--help` from the commands' declarations.
//!
//! The command with an empty name is the default one, which solves the lab. Its help is also the
//! help of the whole program, so it lists the other commands.

use super::command::{Command, Commands, GLOBAL_FLAGS, VERSION};
use super::flag::Flag;

/// The heading of the options that a second page explains. They are listed here only by name.
pub const OTHER_PAGE_HEADING: &str = "For graders (see --help-class)";

/// Returns the `--help` text of `command`: its usage, its manual, and its options under headings.
pub fn long_help(commands: Commands, command: &Command) -> String {
    let mut text = title(command) + "\n" + command.details;
    if command.name.is_empty() {
        text += &command_list(commands);
    }
    let mut previous_heading = "";
    for &(heading, flags) in command.options.iter().chain(&[("Help", &GLOBAL_FLAGS[..])]) {
        if heading != previous_heading {
            text += &format!("\n{heading}:\n");
        }
        previous_heading = heading;
        if heading == OTHER_PAGE_HEADING {
            text += &name_lines(flags.iter().map(|flag| flag.name).collect());
            continue;
        }
        for flag in flags {
            text += &flag_line(flag);
            for (word, help) in flag.value.choices() {
                text += &format!("      {word:<14} {help}\n");
            }
        }
    }
    text
}

/// Returns the one-screen `-h` text of `command`, with a line for each option. The default command
/// needs the room for the list of commands, so it shows only the names of its options.
pub fn short_help(commands: Commands, command: &Command) -> String {
    let mut text = title(command);
    if command.name.is_empty() {
        text += &command_list(commands);
        text += "\nWith no COMMAND it is the lab: it reads letters A-F until Z. Its options are\n";
        let mut names: Vec<_> = command.flags().map(|flag| flag.name).collect();
        names.push(VERSION.name);
        text += &name_lines(names);
    } else {
        text += "\n";
        for &(heading, flags) in command.options {
            if heading == OTHER_PAGE_HEADING {
                text += &format!(
                    "{heading}:\n{}",
                    name_lines(flags.iter().map(|flag| flag.name).collect())
                );
                continue;
            }
            for flag in flags {
                text += &flag_line(flag);
                let words: Vec<_> = flag.choice_names().collect();
                if !words.is_empty() {
                    text += &format!("{:21}{}\n", "", words.join(" | "));
                }
            }
        }
    }
    text + &format!("\n{} --help is the manual.\n", command.invocation())
}

/// Lists the `names` of options, six to a line, which keeps the text within 80 columns.
fn name_lines(names: Vec<&str>) -> String {
    let mut text = String::new();
    for row in names.chunks(6) {
        text += &format!("  {}\n", row.join("  "));
    }
    text
}

/// Returns the command's one-line description and its usage line.
fn title(command: &Command) -> String {
    format!("{}\n\nUsage: {}\n", command.summary, command.usage())
}

/// Returns the list of commands with their descriptions, leaving out the default command.
fn command_list(commands: Commands) -> String {
    let mut text = "\nCommands (huffman COMMAND -h lists a command's options):\n".to_owned();
    for command in &commands[1..] {
        text += &format!("  {:<12}{}\n", command.name, command.summary);
    }
    text
}

/// Returns the help line of `flag`: its names, its value's placeholder and its description.
fn flag_line(flag: &Flag) -> String {
    let mut spelling = format!("{} {}", flag.name, flag.value.placeholder().unwrap_or(""));
    // `-h` has no long name, and must not be shown as `-h, -h`.
    if let (Some(letter), true) = (flag.short, flag.name.starts_with("--")) {
        spelling = format!("-{letter}, {spelling}");
    }
    format!("  {spelling:<19}{}\n", flag.help)
}
