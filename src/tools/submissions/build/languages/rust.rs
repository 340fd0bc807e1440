//! Builds loose Rust sources with `rustc`.

use std::io;
use std::path::PathBuf;
use std::slice;

use super::compile::compile;
use crate::tools::submissions::build::builder::{Builder, Executable};
use crate::tools::submissions::build::student_commands;
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::system::program::Program;

/// Compiles each of the Rust `sources` as the root of a crate, and returns those that build.
pub fn build_rust_programs(
    builder: &mut Builder,
    toolchain: &Toolchain,
    sources: &[PathBuf],
) -> io::Result<Vec<Program>> {
    let mut built = Vec::new();
    for source in sources {
        let out = builder.workspace.executable_name(source);
        if let Some(compiled) = compile(builder, toolchain, source, &out)? {
            builder
                .workspace
                .included
                .borrow_mut()
                .extend(compiled.included);
            let sources = slice::from_ref(source);
            built.push(Executable {
                source: source.clone(),
                build_command: student_commands::command(
                    builder.workspace,
                    toolchain,
                    &compiled.dialect,
                    sources,
                    &out,
                ),
                file: out,
                is_speculative: false,
                warnings: compiled.warnings,
            });
        }
    }
    Ok(builder.make_programs(built))
}
