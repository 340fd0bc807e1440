//! Finds the programs among Python sources.

use std::io;
use std::path::{Path, PathBuf};

use super::build::Builder;
use super::toolchains::Toolchain;
use crate::tools::spelling::shell_word;
use crate::tools::system::folders::file_name;
use crate::tools::system::program::Program;

impl Builder<'_> {
    /// Every source that is well formed is a program. So is a package with a `__main__`.
    pub fn scripts(
        &mut self,
        toolchain: &Toolchain,
        sources: &[PathBuf],
    ) -> io::Result<Vec<Program>> {
        let tool = toolchain.tool();
        let mut programs = Vec::new();
        for source in sources {
            let path = self.workspace.root.join(source);
            if source.ends_with("__init__.py") || self.compile(toolchain, source, source)?.is_none()
            {
                continue;
            }
            let line = format!("{tool} {}", self.workspace.students_word(source));
            programs.push(self.workspace.program(
                source,
                line,
                vec![tool.into(), path.clone().into()],
            ));
            if source.ends_with("__main__.py") {
                let package = path.parent().unwrap_or(&path);
                let name = file_name(package);
                let line = format!("{tool} -m {}", shell_word(&name));
                let words = vec![tool.into(), "-m".into(), name.clone().into()];
                let mut program = self.workspace.program(name.as_ref(), line, words);
                program.library = package.parent().map(Path::to_owned);
                programs.push(program);
            }
        }
        Ok(programs)
    }
}
