//! Tells a broken grading machine from a broken submission, by building a known-good sample.
//!
//! Each toolchain has a tiny sample that prints `ok`. If even the sample fails, a student whose
//! submission needs that toolchain must not lose marks.

use std::collections::BTreeMap;
use std::fs;

use super::builder::Builder;
use super::languages::build_with_toolchain;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError, ToolMessage};
use crate::tools::submissions::toolchains::{BuildMethod, Toolchain};
use crate::tools::submissions::workspace::{tool_message, BuildConfig, Workspace};
use crate::tools::system::folders::{files_in, is_on_path};

/// Caches the result of each toolchain's sample by the toolchain's name, so that no sample is built
/// twice.
#[derive(Default)]
pub struct Samples(BTreeMap<&'static str, Result<(), ToolMessage>>);

impl Samples {
    /// Checks that this machine can build and run a correct program with `toolchain`.
    pub fn check(
        &mut self,
        toolchain: &'static Toolchain,
        config: BuildConfig,
    ) -> Result<(), EnvironmentError> {
        if !is_on_path(toolchain.tool()) {
            return Err(EnvironmentError::NotInstalled(toolchain.tool()));
        }
        let build = || build_and_run(toolchain, config).map_err(BuildError::into_tool_message);
        match self.0.entry(toolchain.name).or_insert_with(build) {
            Ok(()) => Ok(()),
            Err(message) => Err(EnvironmentError::SampleFails(
                toolchain.name,
                message.clone(),
            )),
        }
    }
}

/// Builds the sample of `toolchain` in the same way as a submission, and checks that it prints
/// `ok`.
fn build_and_run(toolchain: &'static Toolchain, config: BuildConfig) -> Result<(), BuildError> {
    let mut workspace = Workspace::new(config)?;
    // The sample for Cargo has a file in `src`.
    fs::create_dir(workspace.root.join("src"))?;
    for (name, text) in toolchain.sample {
        fs::write(workspace.root.join(name), text)?;
    }
    workspace.files = files_in(&workspace.root)?;
    let mut builder = Builder::new(&workspace);
    let Some(program) = build_with_toolchain(&mut builder, toolchain)?.pop() else {
        return match builder.errors.remove(0) {
            // The sample Makefile deliberately builds nothing, so that it tests `make` without
            // needing a compiler.
            StudentError::NoProgramBuilt(_) if toolchain.method == BuildMethod::Manifest => Ok(()),
            error => Err(error.into()),
        };
    };
    // The sample runs as a student's program does, without the limit on memory for build tools. On a
    // large server, Java's starting heap alone exceeds that limit.
    workspace.limits.data = None;
    let run = workspace.run(&program.words)?;
    if run.output.starts_with(b"ok") {
        Ok(())
    } else {
        Err(StudentError::BuildFailed(program.name, tool_message(&run)).into())
    }
}
