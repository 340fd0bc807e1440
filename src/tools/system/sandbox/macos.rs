//! Enforces the sandbox on macOS, by starting the program through `sandbox-exec`.
//!
//! Every system but Linux uses this file. Where there is no `sandbox-exec`, as on Windows, the
//! proof at start-up fails, and so there is no sandbox.

use std::io;
use std::path::Path;
use std::process::Command;

/// The rules that do not depend on the paths. Everything else is denied, which includes the network.
///
/// `system.sb` is Apple's list of what any process needs in order to start. `xcrun`, through which
/// the compilers are started, asks `dirhelper` for the user's temporary folder, and keeps its cache
/// there whatever `TMPDIR` says.
const FIXED_RULES: &str = r#"(version 1)
(deny default)
(import "system.sb")
(allow process-fork process-exec sysctl-read file-read-metadata)
(allow signal process-info* (target same-sandbox))
(allow mach-lookup (global-name "com.apple.bsd.dirhelper"))
(allow file-read* file-write* (regex #"^/private/var/folders/[^/]+/[^/]+/[CT]/xcrun_db"))
"#;

/// Returns a command that runs `command` with access to only these trees. The standard streams of
/// `command` are not carried over.
pub fn confine(command: Command, readable: &[&Path], writable: &[&Path]) -> io::Result<Command> {
    let mut wrapper = Command::new("/usr/bin/sandbox-exec");
    wrapper.arg("-p").arg(profile(readable, writable));
    wrapper.arg(command.get_program()).args(command.get_args());
    wrapper.current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    wrapper.env_clear();
    for (name, value) in command.get_envs() {
        wrapper.env(name, value.unwrap_or_default());
    }
    Ok(wrapper)
}

/// Writes the rules in the Scheme dialect that `sandbox-exec` reads.
fn profile(readable: &[&Path], writable: &[&Path]) -> String {
    let mut text = FIXED_RULES.to_owned();
    for (rights, trees) in [
        ("file-read*", readable),
        ("file-read* file-write*", writable),
    ] {
        for tree in trees {
            let escaped = tree
                .to_string_lossy()
                .replace('\\', "\\\\")
                .replace('"', "\\\"");
            text += &format!("(allow {rights} (subpath \"{escaped}\"))\n");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_profile_denies_by_default_and_a_path_cannot_add_a_rule() {
        let mut command = Command::new("cc");
        command.arg("a.c").env("HOME", "/w").current_dir("/w");
        let odd = Path::new(r#"/w\"))(allow default"#);
        let wrapper = confine(command, &[Path::new("/usr")], &[odd]).unwrap();
        let words = Vec::from_iter(wrapper.get_args().map(|word| word.to_str().unwrap()));
        assert_eq!([words[0], words[2], words[3]], ["-p", "cc", "a.c"]);
        assert!(words[1].starts_with("(version 1)\n(deny default)\n"));
        assert!(!words[1].contains("network"));
        let rules = r#"(allow file-read* (subpath "/usr"))
(allow file-read* file-write* (subpath "/w\\\"))(allow default"))
"#;
        assert_eq!(words[1].strip_prefix(FIXED_RULES), Some(rules));
        assert_eq!(wrapper.get_current_dir(), Some(Path::new("/w")));
        assert_eq!(wrapper.get_envs().count(), 1);
    }
}
