//! Writes the commands with which a student can build the same program again, in the student's own
//! folder.
//!
//! These commands are only printed in reports. They are shorter than those that the grader runs,
//! which compile one source at a time and hide the warnings.

use std::path::{Path, PathBuf};
use std::slice;

use crate::tools::quoting::quote_argument;
use crate::tools::submissions::toolchains::{is_header, Toolchain};
use crate::tools::submissions::workspace::Workspace;

/// Returns the command with which `toolchain` builds `out` from `sources`, such as
/// `g++ -o lab lab.cpp`, by filling in the placeholders of [`Toolchain::students_arguments`].
/// `dialect` holds extra options, such as `-std=c99`, and may be empty.
pub fn command(
    workspace: &Workspace,
    toolchain: &Toolchain,
    dialect: &str,
    sources: &[PathBuf],
    out: &Path,
) -> String {
    let mut words = vec![toolchain.tool().to_owned()];
    for argument in format!("{dialect} {}", toolchain.students_arguments).split_whitespace() {
        match argument {
            "SOURCES" => words.extend(
                sources
                    .iter()
                    .map(|source| workspace.quoted_students_path(source)),
            ),
            "OUT" => words.push(workspace.quoted_students_path(out)),
            "HEADERS" => words.extend(header_options(workspace, &sources[0])),
            "CHDIR" => {
                let folder = workspace.students_path(&sources[0]).with_file_name("");
                if folder != Path::new("") {
                    words.push(format!("-C {}", quote_argument(folder)));
                }
            }
            _ => words.push(argument.to_owned()),
        }
    }
    words.join(" ")
}

/// Works like [`command`], but links all of `sources` after the first through a static library,
/// from which the linker takes only what it needs. The result has the form
/// `g++ -c -o tree.o tree.cpp && ar rcs lab.a tree.o && g++ -o lab lab.cpp lab.a`.
pub fn command_with_library(
    workspace: &Workspace,
    toolchain: &Toolchain,
    dialect: &str,
    sources: &[PathBuf],
    out: &Path,
) -> String {
    let mut steps = Vec::new();
    let library = out.with_extension("a");
    let mut archiver = format!("ar rcs {}", workspace.quoted_students_path(&library));
    for helper in &sources[1..] {
        let object = helper.with_extension("o");
        let options = format!("{dialect} -c");
        steps.push(command(
            workspace,
            toolchain,
            &options,
            slice::from_ref(helper),
            &object,
        ));
        archiver += &format!(" {}", workspace.quoted_students_path(&object));
    }
    steps.push(archiver);
    steps.push(command(
        workspace,
        toolchain,
        dialect,
        &[sources[0].clone(), library],
        out,
    ));
    steps.join(" && ")
}

/// Returns `-iquote` options that let the compiler find the headers which are not in the same
/// folder as `source`.
fn header_options(workspace: &Workspace, source: &Path) -> Vec<String> {
    let mut options = Vec::new();
    let is_elsewhere = |file: &&PathBuf| is_header(file) && file.parent() != source.parent();
    for header in workspace.files.iter().filter(is_elsewhere) {
        // `#include "lib/tree.h"` needs the folder above the header's own.
        for folder in workspace.students_path(header).ancestors().skip(1) {
            let option = format!("-iquote {}", quote_argument(Path::new(".").join(folder)));
            if !options.contains(&option) {
                options.push(option);
            }
        }
    }
    options
}
