//! Reads back a written archive, whole and with each of its bytes damaged.

use std::fs::{self, File};

use super::read::list_members;
use super::write::zip_of;
use crate::tools::system::scratch::ScratchSpace;

#[test]
fn damage_never_causes_a_panic_or_gives_other_contents() {
    let scratch = ScratchSpace::new().unwrap();
    let folder = scratch.create_folder().unwrap();
    let read = |bytes: &[u8]| {
        fs::write(folder.join("a.zip"), bytes).unwrap();
        let file = File::open(folder.join("a.zip")).unwrap();
        let member = list_members(&file).ok()?.pop()?;
        let mut contents = Vec::new();
        member.extract(&file, &mut contents).ok()?;
        Some((member.name, contents))
    };
    let archive = zip_of(&[("é.txt".to_owned(), b"text".to_vec())]);
    assert_eq!(read(&archive), Some(("é.txt".to_owned(), b"text".to_vec())));
    for index in 0..archive.len() {
        for byte in [0, 8, 0xFF] {
            let mut damaged = archive.clone();
            damaged[index] = byte;
            for (_, contents) in [read(&damaged), read(&damaged[..index])]
                .into_iter()
                .flatten()
            {
                assert_eq!(contents, b"text");
            }
        }
    }
}
