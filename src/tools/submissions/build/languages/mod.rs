//! Builds the files of one toolchain, by handing them to the file that knows that toolchain.
//!
//! `link` builds C and C++, and `java`, `python` and `rust` their own languages. `manifest` runs
//! the student's Makefile or `Cargo.toml`. `compile` runs a compiler on one source for all of them.

mod class_file;
mod compile;
mod dependencies;
mod java;
mod java_sources;
mod link;
pub mod manifest;
mod python;
mod rust;

use std::io;

use self::java::build_java_programs;
use self::link::compile_and_link;
use self::manifest::build_with_manifests;
use self::python::find_python_programs;
use self::rust::build_rust_programs;
use super::builder::{Builder, MAX_SOURCES};
use crate::tools::submissions::error::StudentError;
use crate::tools::submissions::toolchains::{BuildMethod, Toolchain};
use crate::tools::system::program::Program;

/// Builds the files that belong to `toolchain`, of which there must be at least one. If that
/// gives no program, an error is recorded.
pub fn build_with_toolchain(
    builder: &mut Builder,
    toolchain: &Toolchain,
) -> io::Result<Vec<Program>> {
    let mut files = match &builder.workspace.entry_point {
        Some(source) => vec![source.clone()],
        None => builder.workspace.files_of(toolchain),
    };
    if files.len() > MAX_SOURCES {
        files.truncate(MAX_SOURCES);
        builder.errors.push(StudentError::TooMany);
    }
    let errors_before = builder.errors.len();
    let programs = match toolchain.method {
        BuildMethod::Manifest => build_with_manifests(builder, toolchain, &files)?,
        BuildMethod::Objects => {
            let executables = compile_and_link(builder, toolchain, &files)?;
            builder.make_programs(executables)
        }
        BuildMethod::Executable => build_rust_programs(builder, toolchain, &files)?,
        BuildMethod::Classes => build_java_programs(builder, toolchain, &files)?,
        BuildMethod::Script => find_python_programs(builder, toolchain, &files)?,
    };
    builder.drop_errors_of_included_files();
    if programs.is_empty() && builder.errors.len() == errors_before {
        builder
            .errors
            .push(StudentError::NoProgramBuilt(files[0].display().to_string()));
    }
    Ok(programs)
}
