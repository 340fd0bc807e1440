//! Finds the students in a gradebook to whom a submission's mark belongs.

use super::{Gradebook, GradebookStudent};
use crate::tools::submissions::download::sites::Site;
use crate::tools::submissions::download::SiteRecord;

/// Whose a submission is. Each number is an index in [`Gradebook::students`].
pub enum Owners {
    /// One student, all the members of a group, or nobody in the gradebook.
    Students(Vec<usize>),
    /// The ID is that of one student, but the name is plainly that of another.
    Conflict { by_id: usize, by_name: usize },
}

impl Gradebook {
    /// Returns the owners of the submission that the site's download describes as `record`.
    pub fn owners_of(&self, record: &SiteRecord) -> Owners {
        let name = letters_of(&record.full_name);
        let by_id = record.student_id.as_deref().and_then(|id| self.find(id));
        let by_name = self.students_where(|student| is_same_name(&name, &student.name));
        if let Some(index) = by_id.filter(|index| by_name.contains(index)) {
            return Owners::Students(vec![index]);
        }
        if self.layout.site == Site::Moodle && by_name.is_empty() {
            // If the heading `Group` is translated, any column before the grade may be the one.
            let group_column = self.table.rows[self.layout.header_row].position("Group");
            let columns = group_column.map_or(0..self.column, |column| column..column + 1);
            let members = self.students_where(|student| {
                let row = &self.table.rows[student.row];
                !name.is_empty()
                    && columns
                        .clone()
                        .any(|column| letters_of(row.cell(column)) == name)
            });
            // In a group assignment the ID is the group's, and must not be taken for a student's.
            if group_column.is_some() || !members.is_empty() {
                return Owners::Students(members);
            }
        }
        match (by_id, by_name.first()) {
            (Some(by_id), Some(&by_name)) => Owners::Conflict { by_id, by_name },
            _ => Owners::Students(Vec::from_iter(by_id)),
        }
    }

    /// Returns the index of the student with this `id`, ignoring letter case. A spreadsheet may have
    /// shortened `0042` to `42`, which is accepted if only one row fits.
    pub fn find(&self, id: &str) -> Option<usize> {
        let id = id.to_lowercase();
        let mut found = self.students_where(|student| student.id.to_lowercase() == id);
        if found.is_empty() && id.parse::<u128>().is_ok() {
            found = self.students_where(|student| {
                student.id.trim_start_matches('0') == id.trim_start_matches('0')
            });
        }
        match found[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    fn students_where(&self, is_wanted: impl Fn(&GradebookStudent) -> bool) -> Vec<usize> {
        (0..self.students.len())
            .filter(|&index| is_wanted(&self.students[index]))
            .collect()
    }
}

/// Returns the letters and digits of `name` in lower case: `ashann` for `Ash, Ann`.
pub fn letters_of(name: &str) -> String {
    name.to_lowercase().matches(char::is_alphanumeric).collect()
}

/// Checks whether `letters` spell `name`, with the family name first or last.
pub fn is_same_name(letters: &str, name: &str) -> bool {
    let name = letters_of(name);
    !name.is_empty() && name.len() == letters.len() && name.repeat(2).contains(letters)
}
