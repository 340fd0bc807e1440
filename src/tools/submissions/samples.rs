//! Known-good sample programs, which tell a broken grading machine from a broken submission.

use std::collections::BTreeMap;
use std::fs;

use super::builder::Builder;
use super::error::{BuildError, EnvironmentError, StudentError, ToolMessage};
use super::toolchains::{BuildMethod, Toolchain};
use super::workspace::{tool_message, BuildConfig, Workspace};
use crate::tools::system::folders::{files_in, is_on_path};

/// Remembers the result of each toolchain's sample, so that it is built once at most.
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

fn build_and_run(toolchain: &'static Toolchain, config: BuildConfig) -> Result<(), BuildError> {
    let mut workspace = Workspace::new(config)?;
    fs::create_dir(workspace.root.join("src"))?;
    for (name, text) in toolchain.sample {
        fs::write(workspace.root.join(name), text)?;
    }
    workspace.files = files_in(&workspace.root)?;
    let mut builder = Builder::new(&workspace);
    let Some(program) = builder.by_toolchain(toolchain)?.pop() else {
        return match builder.errors.remove(0) {
            // The sample Makefile only shows that `make` works, so that it needs no other tool.
            StudentError::MadeNothing(_) if toolchain.method == BuildMethod::Manifest => Ok(()),
            error => Err(error.into()),
        };
    };
    let run = workspace.run(&program.words)?;
    if run.output.starts_with(b"ok") {
        Ok(())
    } else {
        Err(StudentError::BuildFailed(program.name, tool_message(&run)).into())
    }
}
