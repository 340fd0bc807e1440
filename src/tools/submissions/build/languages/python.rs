//! Finds the programs among a submission's Python sources. Nothing needs building, so each source
//! is only checked for syntax errors.
//!
//! A module of a package may fail when it is run as a script, although the package works. Such a
//! program is marked as speculative, which means that its crash is not held against the student.

use std::io;
use std::path::{Path, PathBuf};

use super::compile::compile;
use crate::tools::quoting::quote_argument;
use crate::tools::submissions::build::builder::Builder;
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::system::folders::file_name;
use crate::tools::system::program::Program;

/// Python code that runs the package whose path is the first argument, as `python3 -m` does from
/// the folder above it. The package's own folder is added to the end of the search path, so that a
/// `__main__.py` which says `import tree` works too.
const RUN_PACKAGE: &str = "import os, runpy, sys; package = sys.argv.pop(1); \
    sys.path[0], name = os.path.split(package); sys.path.append(package); \
    runpy.run_module(name, run_name='__main__', alter_sys=True)";

/// Returns a program for each of `sources` that has no syntax error, apart from `__init__.py`,
/// and one for each package that has a `__main__.py`.
pub fn find_python_programs(
    builder: &mut Builder,
    toolchain: &Toolchain,
    sources: &[PathBuf],
) -> io::Result<Vec<Program>> {
    let tool = toolchain.tool();
    let mut programs = Vec::new();
    for source in sources {
        if source.ends_with("__init__.py") || compile(builder, toolchain, source, source)?.is_none()
        {
            continue;
        }
        let line = format!("{tool} {}", builder.workspace.quoted_students_path(source));
        let words = vec![tool.into(), builder.workspace.root.join(source).into()];
        let mut script = builder.workspace.program(source, line, words);
        if source.ends_with("__main__.py") {
            let package = package_program(builder, tool, source);
            script.is_speculative = package.is_some();
            programs.push(script);
            programs.extend(package);
        } else {
            script.is_speculative = is_in_package(builder, source);
            programs.push(script);
        }
    }
    Ok(programs)
}

/// Returns the program that runs the folder of `main`, a `__main__.py`, as a package. Returns
/// `None` if the folder cannot be imported because its name has a dot, as an extracted
/// `lab.zip` does.
fn package_program(builder: &Builder, tool: &str, main: &Path) -> Option<Program> {
    let path = builder.workspace.root.join(main);
    let package = path.parent()?;
    let name = file_name(package);
    if name.contains('.') {
        return None;
    }
    let line = format!("{tool} -m {}", quote_argument(&name));
    let words = vec![tool.into(), "-c".into(), RUN_PACKAGE.into(), package.into()];
    Some(builder.workspace.program(name.as_ref(), line, words))
}

/// Checks whether `source` is a module of a package. An `__init__.py` in the student's top
/// folder does not count, because editors put one there beside ordinary scripts.
fn is_in_package(builder: &Builder, source: &Path) -> bool {
    source.ancestors().skip(1).any(|folder| {
        let has = |name| builder.workspace.root.join(folder).join(name).is_file();
        has("__main__.py") || (has("__init__.py") && folder != Path::new(""))
    })
}
