//! How each kind of submission is built.

use std::path::Path;

use crate::tools::system::folders::{file_name, has_ending, is_on_path};

/// What a toolchain's command does.
#[derive(Clone, Copy, PartialEq)]
pub enum BuildMethod {
    /// Run beside a manifest, it builds whatever that says.
    Manifest,
    /// It compiles one source to an object. The same tool links objects.
    Objects,
    /// It makes a program of one source, and finds the others itself.
    Executable,
    /// It compiles Java.
    Classes,
    /// It only checks a source, which the same tool then runs.
    Script,
}

/// A build system or a language.
pub struct Toolchain {
    /// What messages call it.
    pub name: &'static str,
    /// The names of its manifests, or the endings of its sources with their dot.
    pub files: &'static [&'static str],
    /// The names that its tool may have.
    pub tools: &'static [&'static str],
    /// What the tool does.
    pub method: BuildMethod,
    /// What the tool is given. `SOURCES` and `OUT` stand for paths. `HEADERS` and `FOLDERS` are
    /// the submission's folders, as options for C and as a list for Java. `DEPENDENCIES` is the
    /// file in which the compiler lists the files that it read.
    pub arguments: &'static str,
    /// The arguments with which a student would build the same program by hand. `CHDIR` is make's
    /// option for a Makefile in another folder.
    pub students_arguments: &'static str,
    /// More options, each tried in turn until the source builds.
    pub dialects: &'static [&'static str],
    /// The names and texts of files that are known to be good. Their program, if they make one,
    /// prints `ok`.
    pub sample: &'static [(&'static str, &'static str)],
}

/// On Windows, `python3` is often only a shortcut to the Microsoft Store, so it comes last there.
const PYTHON_NAMES: &[&str] = if cfg!(windows) {
    &["py", "python", "python3"]
} else {
    &["python3", "python"]
};

const RUST_SAMPLE: &str = r#"fn main() { println!("ok"); }"#;

/// In the order in which they are tried. Sources are not optimised, as in a lab.
#[rustfmt::skip]
pub const TOOLCHAINS: &[Toolchain] = &[
    Toolchain {
        name: "Cargo", files: &["Cargo.toml"], tools: &["cargo"], method: BuildMethod::Manifest,
        arguments: "build --quiet --release --target-dir target", dialects: &[""],
        students_arguments: "build --quiet --release --manifest-path SOURCES",
        sample: &[("Cargo.toml", "[package]\nname = 'ok'\nversion = '1.0.0'"), ("src/main.rs", RUST_SAMPLE)],
    },
    Toolchain {
        name: "make", files: &["Makefile", "makefile", "GNUmakefile"], tools: &["make", "mingw32-make"], method: BuildMethod::Manifest,
        arguments: "", dialects: &[""],
        students_arguments: "-s CHDIR",
        sample: &[("Makefile", "all:\n\techo ok")],
    },
    Toolchain {
        name: "C++", files: &[".cpp", ".cc", ".cxx", ".c++", ".C"], tools: &["g++", "c++", "clang++"], method: BuildMethod::Objects,
        arguments: "-w HEADERS -MMD -MF DEPENDENCIES -x c++ -c SOURCES -o OUT", dialects: &["", "-std=gnu++11", "-std=gnu++2a"],
        students_arguments: "HEADERS -o OUT SOURCES",
        sample: &[("ok.cpp", "#include <iostream>\nint main() { std::cout << \"ok\"; }")],
    },
    Toolchain {
        name: "C", files: &[".c"], tools: &["gcc", "cc", "clang"], method: BuildMethod::Objects,
        arguments: "-w -fcommon HEADERS -MMD -MF DEPENDENCIES -c SOURCES -o OUT", dialects: &["", "-std=gnu89"],
        students_arguments: "-fcommon HEADERS -o OUT SOURCES -lm",
        sample: &[("ok.c", "#include <stdio.h>\nint main(void) { puts(\"ok\"); }")],
    },
    Toolchain {
        name: "Java", files: &[".java"], tools: &["javac"], method: BuildMethod::Classes,
        arguments: "-J-Xmx512m -nowarn -encoding UTF-8 -sourcepath FOLDERS -d OUT SOURCES", dialects: &[""],
        students_arguments: "-d OUT SOURCES",
        sample: &[("Ok.java", r#"class Ok { public static void main(String[] a) { System.out.print("ok"); } }"#)],
    },
    Toolchain {
        name: "Rust", files: &[".rs"], tools: &["rustc"], method: BuildMethod::Executable,
        arguments: "-A warnings --emit=link,dep-info=DEPENDENCIES --crate-name main SOURCES -o OUT", dialects: &["--edition=2021", "--edition=2024"],
        students_arguments: "--crate-name main -o OUT SOURCES",
        sample: &[("ok.rs", RUST_SAMPLE)],
    },
    Toolchain {
        name: "Python", files: &[".py"], tools: PYTHON_NAMES, method: BuildMethod::Script,
        // Without `-I`, a student's `token.py` would be imported in place of the standard module.
        arguments: "-I -m py_compile SOURCES", dialects: &[""],
        students_arguments: "SOURCES",
        sample: &[("ok.py", "print('ok')")],
    },
];

impl Toolchain {
    /// The one that `file` is for, if any. Only `.C` and `.c` differ by their case.
    pub fn of(file: &Path) -> Option<&'static Self> {
        let name = file_name(file);
        let ending = &name[name.rfind('.').unwrap_or(0)..];
        let claiming = |key: &str| TOOLCHAINS.iter().find(|it| it.files.contains(&key));
        claiming(&name)
            .or(claiming(ending))
            .or(claiming(&ending.to_lowercase()))
    }

    /// The name that its tool has on this machine, or else its usual name.
    pub fn tool(&self) -> &'static str {
        let installed = self.tools.iter().find(|name| is_on_path(name));
        installed.unwrap_or(&self.tools[0])
    }
}

/// Whether `file` is named like a C or C++ header.
pub fn is_header(file: &Path) -> bool {
    has_ending(file, &["h", "hpp", "hh", "hxx", "tpp", "inl"])
}
