//! Parses a compiled Java class far enough to tell whether and how it can be started. The format is
//! defined in chapter 4 of the Java Virtual Machine Specification.

use std::collections::BTreeMap;

/// The first bytes of every class file.
const MAGIC: &[u8] = b"\xca\xfe\xba\xbe";

/// The access flags of a method.
const PUBLIC: usize = 0x1;
const PRIVATE: usize = 0x2;
const STATIC: usize = 0x8;
const ABSTRACT: usize = 0x400;

/// The minor version of a class that uses preview features.
const PREVIEW_MINOR: usize = 0xFFFF;

/// The major version of a class is its Java release plus this number.
const MAJOR_OFFSET: usize = 44;

/// The form of a `main` method. If a class has both forms, the greater one, `Classic`, counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum MainMethod {
    /// A form that Java 21 added: one that is not static, not public, or has no arguments.
    Modern,
    /// `public static void main(String[] args)`.
    Classic,
}

/// A compiled class.
#[derive(PartialEq, Debug)]
pub struct ClassFile {
    /// The name of the class with its package, as in `lab/Main`.
    pub name: String,
    /// The name of the source file, if the compiler recorded it.
    pub source_file: Option<String>,
    /// The Java release that the class was compiled for, such as 17.
    pub release: usize,
    /// Whether the class only runs with `--enable-preview`.
    pub uses_preview: bool,
    /// The form of the class's `main` method, if it has one.
    pub main: Option<MainMethod>,
}

impl ClassFile {
    /// Parses `bytes`, or returns `None` if they are not a whole class file.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut reader = ByteReader(bytes.strip_prefix(MAGIC)?);
        let minor = reader.read_number(2)?;
        let major = reader.read_number(2)?;
        let pool = read_constant_pool(&mut reader)?;
        let _access_flags = reader.read_number(2)?;
        let name = ByteReader(reader.read_constant(&pool)?).read_constant(&pool)?;
        let _superclass = reader.read_number(2)?;
        let interfaces = reader.read_number(2)?;
        // Skip the interfaces, each of which is a two-byte index.
        reader.take(2 * interfaces)?;
        let _fields = read_members(&mut reader, &pool)?;
        let main = read_members(&mut reader, &pool)?.into_iter().max();
        let source_file = match read_attributes(&mut reader, &pool)?.get(&b"SourceFile"[..]) {
            Some(value) => {
                Some(String::from_utf8_lossy(ByteReader(value).read_constant(&pool)?).into_owned())
            }
            None => None,
        };
        Some(Self {
            name: String::from_utf8_lossy(name).into_owned(),
            source_file,
            release: major.saturating_sub(MAJOR_OFFSET),
            uses_preview: minor == PREVIEW_MINOR,
            main,
        })
    }
}

/// A cursor that holds the bytes which have not been read yet.
struct ByteReader<'a>(&'a [u8]);

impl<'a> ByteReader<'a> {
    /// Consumes `length` bytes, or returns `None` if fewer are left.
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let taken = self.0.get(..length)?;
        self.0 = &self.0[length..];
        Some(taken)
    }

    /// Reads a big-endian number of `length` bytes.
    fn read_number(&mut self, length: usize) -> Option<usize> {
        let bytes = self.take(length)?.iter();
        Some(bytes.fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// Reads an index into the constant `pool`, and returns that constant.
    fn read_constant(&mut self, pool: &[&'a [u8]]) -> Option<&'a [u8]> {
        pool.get(self.read_number(2)?).copied()
    }
}

/// Reads the table of constants, to which the rest of the file refers by index. A string is its text,
/// and a class is the index of its name. The tags are listed in table 4.4-B of the specification.
fn read_constant_pool<'a>(reader: &mut ByteReader<'a>) -> Option<Vec<&'a [u8]>> {
    let count = reader.read_number(2)?;
    // Index 0 is not used.
    let mut pool = vec![&[][..]];
    while pool.len() < count {
        let size = match reader.read_number(1)? {
            // Utf8.
            1 => reader.read_number(2)?,
            // Class, String, MethodType, Module and Package.
            7 | 8 | 16 | 19 | 20 => 2,
            // MethodHandle.
            15 => 3,
            // Integer, Float, the three kinds of member reference, NameAndType and the dynamic
            // constants.
            3 | 4 | 9..=12 | 17 | 18 => 4,
            // Long and Double, which take up two indexes.
            5 | 6 => {
                pool.push(&[]);
                8
            }
            _ => return None,
        };
        pool.push(reader.take(size)?);
    }
    Some(pool)
}

/// Reads a list of fields or of methods, which have the same layout. Returns the form of each
/// `main` among them that Java can start.
fn read_members<'a>(reader: &mut ByteReader<'a>, pool: &[&'a [u8]]) -> Option<Vec<MainMethod>> {
    let mut mains = Vec::new();
    for _ in 0..reader.read_number(2)? {
        let flags = reader.read_number(2)?;
        let is_main = reader.read_constant(pool)? == b"main" && flags & (PRIVATE | ABSTRACT) == 0;
        // The first of these encoded types is a method that takes `String[]` and returns `void`.
        let form = match reader.read_constant(pool)? {
            b"([Ljava/lang/String;)V" if flags & (PUBLIC | STATIC) == PUBLIC | STATIC => {
                Some(MainMethod::Classic)
            }
            b"([Ljava/lang/String;)V" | b"()V" => Some(MainMethod::Modern),
            _ => None,
        };
        mains.extend(form.filter(|_| is_main));
        read_attributes(reader, pool)?;
    }
    Some(mains)
}

/// Reads a list of attributes, and returns their values by name.
fn read_attributes<'a>(
    reader: &mut ByteReader<'a>,
    pool: &[&'a [u8]],
) -> Option<BTreeMap<&'a [u8], &'a [u8]>> {
    let mut attributes = BTreeMap::new();
    for _ in 0..reader.read_number(2)? {
        let name = reader.read_constant(pool)?;
        let length = reader.read_number(4)?;
        attributes.insert(name, reader.take(length)?);
    }
    Some(attributes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The class `a/B` for Java 21 with preview features, which has the method `void main()`.
    const CLASS: &[u8] = b"\xca\xfe\xba\xbe\xff\xff\0\x41\0\x07\
        \x05\0\0\0\0\0\0\0\x09\x01\0\x03a/B\x07\0\x03\x01\0\x04main\x01\0\x03()V\
        \0\0\0\x04\0\0\0\0\0\0\
        \0\x01\0\0\0\x05\0\x06\0\0\
        \0\0";

    #[test]
    fn a_class_that_was_assembled_by_hand_is_read() {
        let expected = ClassFile {
            name: "a/B".to_owned(),
            source_file: None,
            release: 21,
            uses_preview: true,
            main: Some(MainMethod::Modern),
        };
        assert_eq!(ClassFile::parse(CLASS), Some(expected));
    }

    #[test]
    fn a_truncated_class_is_rejected() {
        for length in 0..CLASS.len() {
            assert_eq!(ClassFile::parse(&CLASS[..length]), None);
        }
    }
}
