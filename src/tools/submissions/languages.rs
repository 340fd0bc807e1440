//! How each kind of submission is built.

use std::path::Path;

/// A file that says how its project is built.
pub struct Project {
    /// Its names.
    pub files: &'static [&'static str],
    /// The command that is run beside it.
    pub build: &'static [&'static str],
    /// Whether the sources can be compiled without it. A course's template often does not fit.
    pub is_optional: bool,
}

/// The first that a submission has is used.
#[rustfmt::skip]
pub const PROJECTS: [Project; 2] = [
    Project { files: &["Cargo.toml"], build: &["cargo", "build", "--quiet", "--release", "--target-dir", "target"], is_optional: false },
    Project { files: &["Makefile", "makefile", "GNUmakefile"], build: &["make"], is_optional: true },
];

/// What a language's compiler makes.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Executable,
    Classes,
    /// Nothing: it only checks the source, which the same tool then runs.
    Script,
}

/// A language.
pub struct Language {
    /// The endings of its sources, in any case.
    pub endings: &'static [&'static str],
    /// The names that its compiler may have.
    pub compilers: &'static [&'static str],
    /// What that is given. `MAIN` is the source with the `main`, `OTHERS` are those with none,
    /// `HEADERS` are options for the folders of headers, and `OUT` is the product.
    pub arguments: &'static str,
    /// What comes of it.
    pub product: Product,
}

/// The first that a submission has sources in is used. Nothing is optimised, as in a lab.
#[rustfmt::skip]
pub const LANGUAGES: [Language; 5] = [
    Language { endings: &["cpp", "cc", "cxx", "c++"], compilers: &["g++", "c++", "clang++"], arguments: "HEADERS -x c++ MAIN OTHERS -o OUT", product: Product::Executable },
    Language { endings: &["c"], compilers: &["gcc", "cc", "clang"], arguments: "HEADERS MAIN OTHERS -o OUT -lm", product: Product::Executable },
    Language { endings: &["java"], compilers: &["javac"], arguments: "-encoding UTF-8 -d OUT MAIN OTHERS", product: Product::Classes },
    Language { endings: &["rs"], compilers: &["rustc"], arguments: "--edition 2021 --crate-name main MAIN -o OUT", product: Product::Executable },
    Language { endings: &["py"], compilers: &["python3"], arguments: "-m py_compile MAIN", product: Product::Script },
];

/// Whether the name of `file` has one of `endings`.
pub fn has_ending(file: &Path, endings: &[&str]) -> bool {
    let ending = file.extension().unwrap_or_default();
    endings.iter().any(|it| ending.eq_ignore_ascii_case(it))
}

/// Whether `file` is in one of the languages.
pub fn is_source(file: &Path) -> bool {
    LANGUAGES.iter().any(|it| has_ending(file, it.endings))
}

/// The words of `source` outside its comments, with each `(` as a word of its own.
fn words(source: &str) -> Vec<String> {
    let mut blocks = source.split("/*");
    let first = blocks.next().into_iter();
    let code: String = first
        .chain(blocks.map(|it| it.split_once("*/").map_or(it, |(_, after)| after)))
        .collect();
    let lines = code.lines().flat_map(|line| line.split("//").next());
    let spaced = lines.collect::<Vec<_>>().join("\n").replace('(', " ( ");
    let words = spaced.split(|c: char| !c.is_alphanumeric() && !"_(".contains(c));
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether `source` defines a `main`.
pub fn has_main(source: &str) -> bool {
    words(source).windows(2).any(|two| two == ["main", "("])
}

/// Whether the Python `source` imports `module`.
pub fn imports(source: &str, module: &str) -> bool {
    let is_import = |line: &&str| line.starts_with("import ") || line.starts_with("from ");
    let mut imports = source.lines().map(str::trim_start).filter(is_import);
    imports.any(|line| words(line).iter().any(|word| word == module))
}

/// The public class of a Java `source`, whose file must have its name.
pub fn public_class(source: &str) -> Option<String> {
    let mut outermost = source
        .lines()
        .filter(|line| line.starts_with("public "))
        .map(words);
    outermost.find_map(|line| line.into_iter().skip_while(|word| word != "class").nth(1))
}
