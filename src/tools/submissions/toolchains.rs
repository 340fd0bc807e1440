//! The table of the languages and build systems that the grader supports, with the commands that
//! build each.
//!
//! A manifest is the file that drives a build system: a Makefile or a `Cargo.toml`.

use std::path::Path;

use super::traces::{read_c_trace, read_java_trace, read_python_trace, read_rust_trace, Trace};
use crate::tools::system::folders::{file_name, has_extension, is_on_path};

/// How a toolchain turns files into programs.
#[derive(Clone, Copy, PartialEq)]
pub enum BuildMethod {
    /// The tool is run in the folder of a manifest, and builds whatever the manifest says.
    Manifest,
    /// The tool compiles each source to an object file, and then links the objects (C and C++).
    Objects,
    /// The tool compiles one source to an executable, and finds the other modules itself (Rust).
    Executable,
    /// The tool compiles the sources to class files (Java).
    Classes,
    /// The tool only checks the syntax of a source, and later interprets it (Python).
    Script,
}

/// A build system or a language.
pub struct Toolchain {
    /// The name of the toolchain in messages.
    pub name: &'static str,
    /// The file names of the manifests, or the extensions of the sources with their dot.
    pub files: &'static [&'static str],
    /// The names under which the tool may be installed, in order of preference.
    pub tools: &'static [&'static str],
    /// How the tool turns files into programs.
    pub method: BuildMethod,
    /// The arguments with which the grader runs the tool. They may contain these placeholders:
    ///
    /// - `SOURCES` and `OUT`: the input and output paths.
    /// - `HEADERS`: an `-iquote` option for each folder of the submission that has code.
    /// - `FOLDERS`: the same folders as one search path, for Java.
    /// - `DEPENDENCIES`: the file in which the compiler lists the files that it read.
    pub arguments: &'static str,
    /// The arguments with which a student would build the same program by hand, for reports. The
    /// extra placeholder `CHDIR` becomes make's `-C` option if the Makefile is in a subfolder.
    pub students_arguments: &'static str,
    /// Options that select a version of the language. Each is tried in turn until the source
    /// compiles, and an empty one means the compiler's default.
    pub dialects: &'static [&'static str],
    /// The names and contents of the files of a known-good sample, which tests the grading machine.
    /// If the sample builds a program, that program prints `ok`.
    pub sample: &'static [(&'static str, &'static str)],
    /// Reads what a program in this language prints when it stops abnormally.
    pub read_trace: fn(&str) -> Option<Trace>,
}

/// On Windows, `python3` is often only a shortcut to the Microsoft Store, so it comes last there.
const PYTHON_NAMES: &[&str] = if cfg!(windows) {
    &["py", "python", "python3"]
} else {
    &["python3", "python"]
};

const RUST_SAMPLE: &str = r#"fn main() { println!("ok"); }"#;

/// All toolchains, in the order in which they are tried. Loose sources are compiled without
/// optimisation, as a student would compile them in a lab.
#[rustfmt::skip]
pub const TOOLCHAINS: &[Toolchain] = &[
    Toolchain {
        name: "Cargo", files: &["Cargo.toml"], tools: &["cargo"], method: BuildMethod::Manifest,
        arguments: "build --quiet --release --target-dir target", dialects: &[""],
        students_arguments: "build --quiet --release --manifest-path SOURCES",
        sample: &[("Cargo.toml", "[package]\nname = 'ok'\nversion = '1.0.0'"), ("src/main.rs", RUST_SAMPLE)],
        read_trace: read_rust_trace,
    },
    Toolchain {
        name: "make", files: &["Makefile", "makefile", "GNUmakefile"], tools: &["make", "mingw32-make"], method: BuildMethod::Manifest,
        arguments: "", dialects: &[""],
        students_arguments: "-s CHDIR",
        sample: &[("Makefile", "all:\n\techo ok")],
        read_trace: read_c_trace,
    },
    Toolchain {
        name: "C++", files: &[".cpp", ".cc", ".cxx", ".c++", ".C"], tools: &["g++", "c++", "clang++"], method: BuildMethod::Objects,
        arguments: "-w HEADERS -MMD -MF DEPENDENCIES -x c++ -c SOURCES -o OUT", dialects: &["", "-std=gnu++11", "-std=gnu++2a"],
        students_arguments: "HEADERS -o OUT SOURCES",
        sample: &[("ok.cpp", "#include <iostream>\nint main() { std::cout << \"ok\"; }")],
        read_trace: read_c_trace,
    },
    Toolchain {
        name: "C", files: &[".c"], tools: &["gcc", "cc", "clang"], method: BuildMethod::Objects,
        // `-fcommon` accepts a global variable that is defined in a header, as older compilers did.
        // Since GCC 14 a missing header is an error, and since GCC 15 `bool` is a keyword. The second
        // dialect accepts both again.
        arguments: "-w -fcommon HEADERS -MMD -MF DEPENDENCIES -c SOURCES -o OUT", dialects: &["", "-std=gnu17 -fpermissive", "-std=gnu89"],
        students_arguments: "-fcommon HEADERS -o OUT SOURCES -lm",
        sample: &[("ok.c", "#include <stdio.h>\nint main(void) { puts(\"ok\"); }")],
        read_trace: read_c_trace,
    },
    Toolchain {
        name: "Java", files: &[".java"], tools: &["javac"], method: BuildMethod::Classes,
        // A short compilation gains nothing from the JVM's optimising compiler, so that is turned off.
        // With `-g`, a NullPointerException names the variable that was null.
        arguments: "-J-Xms16m -J-Xmx512m -J-XX:TieredStopAtLevel=1 -g -nowarn -encoding UTF-8 -sourcepath FOLDERS -d OUT SOURCES", dialects: &[""],
        students_arguments: "-d OUT SOURCES",
        sample: &[("Ok.java", r#"class Ok { public static void main(String[] a) { System.out.print("ok"); } }"#)],
        read_trace: read_java_trace,
    },
    Toolchain {
        name: "Rust", files: &[".rs"], tools: &["rustc"], method: BuildMethod::Executable,
        arguments: "-A warnings --emit=link,dep-info=DEPENDENCIES --crate-name main SOURCES -o OUT", dialects: &["--edition=2021", "--edition=2024", "--edition=2015"],
        students_arguments: "--crate-name main -o OUT SOURCES",
        sample: &[("ok.rs", RUST_SAMPLE)],
        read_trace: read_rust_trace,
    },
    Toolchain {
        name: "Python", files: &[".py"], tools: PYTHON_NAMES, method: BuildMethod::Script,
        // Without `-I`, a student's `token.py` would be imported in place of the standard module.
        arguments: "-I -m py_compile SOURCES", dialects: &[""],
        students_arguments: "SOURCES",
        sample: &[("ok.py", "print('ok')")],
        read_trace: read_python_trace,
    },
];

impl Toolchain {
    /// Returns the toolchain that builds `file`, if any. The case of an extension is ignored,
    /// except that `.C` is C++ and `.c` is C.
    pub fn for_file(file: &Path) -> Option<&'static Self> {
        let name = file_name(file);
        let extension = &name[name.rfind('.').unwrap_or(0)..];
        let find_by = |key: &str| {
            TOOLCHAINS
                .iter()
                .find(|toolchain| toolchain.files.contains(&key))
        };
        find_by(&name)
            .or(find_by(extension))
            .or(find_by(&extension.to_lowercase()))
    }

    /// Returns the name under which the tool is installed, or its usual name if it is not
    /// installed.
    pub fn tool(&self) -> &'static str {
        let installed = self.tools.iter().find(|name| is_on_path(name));
        installed.unwrap_or(&self.tools[0])
    }
}

/// Checks whether `file` has the extension of a C or C++ header.
pub fn is_header(file: &Path) -> bool {
    has_extension(file, &["h", "hpp", "hh", "hxx", "tpp", "inl"])
}

/// Checks whether Java can use `path` as a class path in any locale. A colon (on Windows a
/// semicolon) would split the path in two, and under `LC_ALL=C` Java cannot open a path that is not
/// ASCII.
pub fn is_java_safe_path(path: &Path) -> bool {
    let has_separator = |text: &str| text.contains(if cfg!(windows) { ';' } else { ':' });
    path.to_str()
        .is_some_and(|text| text.is_ascii() && !has_separator(text))
}
