//! Parses the file names in a class's download from Canvas, Blackboard or Moodle.
//!
//! Each site encodes the student and the original file name in the name of each entry (a file or a
//! folder) of the download. For example, Canvas calls Ann's `main.c` `ann_11_901_main.c`, where 11
//! is her user ID and 901 is the ID of the file.

use crate::tools::phrasing::is_digit;
use crate::tools::read::numbers::number::is_digits;
use crate::tools::system::folders::{file_name, first_bytes};
use std::collections::HashSet;
use std::path::Path;

/// A course site from which a class's submissions are downloaded.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Canvas,
    Blackboard,
    Moodle,
}

/// Each site's name on the command line, and a description of its entries for the help.
#[rustfmt::skip]
pub const SITES: &[(&str, &str, Site)] = &[
    ("canvas", "NAME[_LATE]_USERID_FILEID_FILE; the row is NAME_USERID", Site::Canvas),
    ("blackboard", "TITLE_USER_attempt_DATE_FILE; the last attempt counts", Site::Blackboard),
    ("moodle", "NAME_ID_assignsubmission_KIND...; the row is NAME_ID", Site::Moodle),
];

/// The shape of a Blackboard date, in which each `0` stands for any digit.
const BLACKBOARD_DATE: &str = "0000-00-00-00-00-00";

/// The shape of a UUID, in which each `0` stands for any hexadecimal digit.
const UUID: &str = "00000000-0000-0000-0000-000000000000";

/// The information in the name of one entry of a download.
#[derive(Default)]
pub struct EntryName {
    /// The name of the student's row in the results, such as `ann_11`.
    pub student: String,
    /// The ID that identifies the student in the site's gradebook. Anonymous grading hides it.
    pub student_id: Option<String>,
    /// The name of the student, or of a Moodle group. Blackboard gives none.
    pub full_name: String,
    /// The name that the site's bulk upload needs for a feedback file, if it has such an upload.
    pub feedback_name: Option<String>,
    /// The date of the attempt, on Blackboard. Only a student's latest attempt counts.
    pub attempt: String,
    /// Canvas's file ID, which is greater for a later upload. It is 0 if there is none.
    pub upload_id: u64,
    /// Whether Canvas marks the submission as late.
    pub is_late: bool,
    /// The name of the student's file. It is empty for the receipt that Blackboard adds to an
    /// attempt, and for a Moodle folder that contains the student's files.
    pub file: String,
    /// `file` without the suffix that Canvas adds to a repeated upload, such as `tree.h` for
    /// `tree-1.h`. It is `None` if there is no such suffix.
    pub file_without_suffix: Option<String>,
}

impl Site {
    /// Parses the name of an `entry`, or returns `None` if this site would not have written it.
    /// `title` is the result of [`blackboard_title`] for the whole download.
    pub fn parse_entry(self, entry: &str, title: &str) -> Option<EntryName> {
        match self {
            Self::Canvas => parse_canvas(entry),
            Self::Blackboard => parse_blackboard(entry, title),
            Self::Moodle => parse_moodle(entry),
        }
    }
}

/// Parses a name such as `ann_LATE_11_901_main.c`, `ann_11_text.html` (text that was typed into the
/// site), `LATE_anon_aB3xZ_901_main.c` (anonymous grading) or `ann11_question_7_901_main.c` (a quiz).
fn parse_canvas(entry: &str) -> Option<EntryName> {
    let words: Vec<&str> = entry.split('_').collect();
    let is_late = |word: &str| word.eq_ignore_ascii_case("late");
    let first_name_word = usize::from(is_late(words[0]));
    let is_anonymous = words.get(first_name_word) == Some(&"anon");
    // A name may contain underscores and digits, so the user ID is recognised by what follows it.
    let has_file_after = |id: usize| match words.get(id + 1..) {
        Some(["text.html" | "link.html"]) => true,
        Some([file_id, _, ..]) => is_digits(file_id),
        _ => false,
    };
    let id = if is_anonymous && has_file_after(first_name_word + 1) {
        first_name_word + 1
    } else {
        (1..words.len()).find(|&index| is_digits(words[index]) && has_file_after(index))?
    };

    if let [before @ .., last, "question"] = &words[..id] {
        // A quiz joins the user ID to the name, and the number that was found is the question's.
        let (name, user) = last.split_at(last.trim_end_matches(is_digit).len());
        if !user.is_empty() {
            return parse_canvas(&[before, &[name, user], &words[id + 1..]].concat().join("_"));
        }
    }

    let mut name = words[..id].to_vec();
    name.retain(|word| !is_late(word));
    let (upload, file) = match words[id + 1..] {
        [text_or_link] => (0, text_or_link.to_owned()),
        _ => (words[id + 1].parse().ok()?, words[id + 2..].join("_")),
    };
    let student = format!("{}_{}", name.join("_"), words[id]);
    Some(EntryName {
        feedback_name: (upload > 0)
            .then(|| format!("{student}_{upload}_feedback.{}", feedback_extension(&file))),
        full_name: name.concat(),
        student,
        student_id: (name != ["anon"]).then(|| words[id].to_owned()),
        upload_id: upload,
        // The name is shorter exactly if a `LATE` was removed from it.
        is_late: name.len() < id,
        file_without_suffix: without_upload_suffix(&file),
        file,
        ..EntryName::default()
    })
}

/// Returns the extension for feedback on the upload `file`. Canvas shows the feedback under the name of
/// that upload, but takes its type from our name, so feedback on an archive must be an archive too.
fn feedback_extension(file: &str) -> &'static str {
    match file.to_lowercase().rsplit('.').next() {
        Some("gz") => "tar.gz",
        Some("tgz") => "tgz",
        Some("tar") => "tar",
        Some("zip") => "zip",
        _ => "txt",
    }
}

/// Removes the number or UUID that Canvas puts in front of the extensions of a repeated upload,
/// so that `tree-1.impl.h` gives `tree.impl.h`. Returns `None` if `file` has no such suffix.
fn without_upload_suffix(file: &str) -> Option<String> {
    // The suffix is usually before the first dot, but not in a name such as `v1.2 tree-1.h`.
    let mut stem_ends = Vec::from_iter(file.match_indices('.').map(|(index, _)| index));
    stem_ends.push(file.len());
    for end in stem_ends {
        let (stem, extensions) = file.split_at(end);
        let uuid_start = stem.len().saturating_sub(UUID.len());
        let rest = match stem.get(uuid_start..) {
            Some(uuid) if has_shape(uuid, UUID, u8::is_ascii_hexdigit) => &stem[..uuid_start],
            _ => stem.trim_end_matches(is_digit),
        };
        match rest.strip_suffix('-') {
            Some(own_stem) if !own_stem.is_empty() && rest != stem => {
                return Some(format!("{own_stem}{extensions}"));
            }
            _ => {}
        }
    }
    None
}

/// Parses a name such as `Lab 9_ann_attempt_2025-03-01-10-00-00_main.c`.
fn parse_blackboard(entry: &str, title: &str) -> Option<EntryName> {
    let (title_and_user, date, rest) = split_at_date(entry)?;
    let user = match title_and_user.strip_prefix(title) {
        Some(user) if !title.is_empty() => user,
        _ => title_and_user.rsplit_once('_')?.1,
    };
    Some(EntryName {
        student: user.to_owned(),
        student_id: Some(user.to_owned()),
        attempt: date.to_owned(),
        file: rest.strip_prefix('_').unwrap_or_default().to_owned(),
        ..EntryName::default()
    })
}

/// Splits a Blackboard entry into `TITLE_USER`, the date, and the rest. The word before the date
/// is `attempt` in the language of the site, so it is dropped without being read.
fn split_at_date(entry: &str) -> Option<(&str, &str, &str)> {
    for (underscore, _) in entry.match_indices('_') {
        let (before, after) = (&entry[..underscore], &entry[underscore + 1..]);
        let date = after.get(..BLACKBOARD_DATE.len()).unwrap_or_default();
        if has_shape(date, BLACKBOARD_DATE, u8::is_ascii_digit) {
            if let Some((title_and_user, _attempt)) = before.rsplit_once('_') {
                return Some((title_and_user, date, &after[date.len()..]));
            }
        }
    }
    None
}

/// Returns the title of the assignment in a Blackboard download with these `entries`, including its
/// closing `_`.
///
/// Both a title and a user name may contain `_`, so the title is a prefix that all the entries
/// share. It is the one after which most of the `known_users` appear. If none does, it is the
/// longest.
pub fn blackboard_title(entries: &[String], known_users: &HashSet<String>) -> String {
    let heads = Vec::from_iter(
        entries
            .iter()
            .filter_map(|entry| Some(split_at_date(entry)?.0)),
    );
    let first = heads.first().copied().unwrap_or_default();
    let (mut best, mut most_known) = ("", 0);
    for (underscore, _) in first.match_indices('_') {
        let title = &first[..=underscore];
        let users = Vec::from_iter(heads.iter().filter_map(|head| head.strip_prefix(title)));
        let known = users
            .iter()
            .filter(|user| known_users.contains(&user.to_lowercase()))
            .count();
        if users.len() == heads.len() && (known > most_known || most_known == 0) {
            (best, most_known) = (title, known);
        }
    }
    best.to_owned()
}

/// Returns the user name in the Blackboard receipt at `path`, whose first line reads like
/// `Name: Ann Lee (ann_lee)`. Returns `None` for any other file.
pub fn user_in_receipt(path: &Path) -> Option<String> {
    if split_at_date(&file_name(path))?.2 != ".txt" || !path.is_file() {
        return None;
    }
    let start = first_bytes(path).ok()?;
    let text = String::from_utf8_lossy(&start);
    let (_, user) = text
        .lines()
        .next()?
        .trim_end()
        .strip_suffix(')')?
        .rsplit_once('(')?;
    Some(user.to_owned())
}

/// Parses a name such as `Ann Lee_31_assignsubmission_file_`, which may be followed by a file name.
fn parse_moodle(entry: &str) -> Option<EntryName> {
    let (student, kind_and_file) = entry.split_once("_assignsubmission_")?;
    let (_kind, file) = kind_and_file.split_once('_').unwrap_or_default();
    let name_and_id = student.rsplit_once('_');
    Some(EntryName {
        student: student.to_owned(),
        student_id: name_and_id.map(|(_, id)| id.to_owned()),
        full_name: name_and_id.unwrap_or_default().0.to_owned(),
        feedback_name: Some(format!("{student}_assignsubmission_file_feedback.txt")),
        file: file.to_owned(),
        ..EntryName::default()
    })
}

/// Checks whether `text` matches `shape`, in which each `0` stands for any byte that `is_digit`
/// accepts.
fn has_shape(text: &str, shape: &str, is_in_base: fn(&u8) -> bool) -> bool {
    let fits = |(byte, wanted): (u8, u8)| byte == wanted || (wanted == b'0' && is_in_base(&byte));
    text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits)
}
