//! Sets up the sandbox of `grade` from its options, and says what to do where there is none.

use std::sync::Arc;

use super::flags::ReportFormat;
use super::options::GradeOptions;
use crate::tools::error::{io_error_message, Error, Result};
use crate::tools::gradebook::copy_path_for;
use crate::tools::submissions::toolchains::TOOLCHAINS;
use crate::tools::system::files::real_path;
use crate::tools::system::folders::future_real_path;
use crate::tools::system::sandbox::machine::PolicyRequest;
use crate::tools::system::sandbox::Sandbox;
use crate::tools::system::scratch::ScratchSpace;

/// Returns the sandbox for everything that `grade` builds. There is none under `--no-sandbox`, or if
/// nothing is built. On a machine that has none, only a user's own program may be graded.
pub fn open_sandbox(
    options: &GradeOptions,
    scratch: &ScratchSpace,
) -> Result<Option<Arc<Sandbox>>> {
    let mut secrets = options.sources.clone();
    if secrets.is_empty() || options.no_sandbox {
        return Ok(None);
    }
    for path in [
        &options.dir,
        &options.gradebook,
        &options.out,
        &options.feedback,
    ] {
        secrets.extend(path.clone());
    }
    secrets.extend(options.gradebook.as_deref().map(copy_path_for));
    let allowed = options.allow.clone();
    for path in &allowed {
        let real = real_path(path).map_err(Error::at(path))?;
        if secrets
            .iter()
            .any(|secret| future_real_path(secret) == real)
        {
            let reason = format!(
                "--allow {}: the cases, the submissions and the marks are always hidden",
                path.display()
            );
            return Err(Error::rejected(reason)
                .with_hint("put the files that students need in a folder of their own"));
        }
    }
    let tools = TOOLCHAINS.iter().map(|toolchain| toolchain.tool());
    let request = PolicyRequest {
        tools: tools.chain(["java", "tar"]).collect(),
        allowed,
        secrets,
    };
    let is_for_others = options.submissions.is_some() || options.format == ReportFormat::Gradescope;
    match Sandbox::new(request, scratch) {
        Ok(sandbox) => Ok(Some(Arc::new(sandbox))),
        Err(_) if !is_for_others => Ok(None),
        Err(cause) => {
            let (reason, remedy) = if cfg!(windows) {
                ("Windows has none".to_owned(), "in WSL")
            } else {
                (
                    io_error_message(&cause),
                    "on Linux 5.13 or later, with Landlock enabled",
                )
            };
            Err(Error::rejected(format!("students' programs need a sandbox, but this machine has none that works: {reason}"))
                .with_hint(format!("grade {remedy}; or add --no-sandbox, which lets the programs do anything that you can")))
        }
    }
}
