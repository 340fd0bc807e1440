//! Writes a tar archive of one file, in the `ustar` format of POSIX.

/// A header, the contents and the end of the archive each fill whole blocks of this size.
const BLOCK: usize = 512;

/// Returns an archive that holds `bytes` as the file `name`, which must be ASCII and short.
pub fn tar_of(name: &str, bytes: &[u8]) -> Vec<u8> {
    // The fields are the mode, the owner, the group, the size and the date, all in octal. The fixed
    // date, 1 January 1980, makes the archive repeatable.
    let fields = format!("0000644 0000000 0000000 {:011o} 02263523000 ", bytes.len());
    let start = format!("{name:\0<100}{fields}");
    let end = format!("{:\0<101}ustar\x0000", "0");
    // The checksum counts its own eight bytes as spaces.
    let sum: usize = [&start, "        ", &end]
        .concat()
        .bytes()
        .map(usize::from)
        .sum();
    let mut archive = format!("{start}{sum:06o}\0 {end}").into_bytes();
    archive.resize(BLOCK, 0);
    archive.extend(bytes);
    archive.resize(archive.len().next_multiple_of(BLOCK) + 2 * BLOCK, 0);
    archive
}
