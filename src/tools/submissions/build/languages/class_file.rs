//! Parses a compiled Java class far enough to tell whether and how it can be started. The format is
//! defined in chapter 4 of the Java Virtual Machine Specification.

/// The first bytes of every class file.
const MAGIC: &[u8] = b"\xca\xfe\xba\xbe";

/// The access flags of a method.
const PUBLIC: usize = 0x1;
const PRIVATE: usize = 0x2;
const STATIC: usize = 0x8;
const ABSTRACT: usize = 0x400;

/// The tags that mark these types of entry in the constant pool.
const TAG_UTF8: usize = 1;
const TAG_LONG: usize = 5;
const TAG_DOUBLE: usize = 6;
const TAG_CLASS: usize = 7;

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
        let pool = ConstantPool::read(&mut reader)?;
        let _access_flags = reader.read_number(2)?;
        let name = pool.class_name(reader.read_number(2)?)?;
        let _superclass = reader.read_number(2)?;
        let interfaces = reader.read_number(2)?;
        // Skip the interfaces, each of which is a two-byte index.
        reader.take(2 * interfaces)?;
        let _fields = read_members(&mut reader, &pool)?;
        let methods = read_members(&mut reader, &pool)?;
        let mut source_file = None;
        for (attribute, value) in read_attributes(&mut reader, &pool)? {
            if attribute == b"SourceFile" {
                let file = pool.text(ByteReader(value).read_number(2)?)?;
                source_file = Some(String::from_utf8_lossy(file).into_owned());
            }
        }
        Some(Self {
            name: String::from_utf8_lossy(name).into_owned(),
            source_file,
            release: major.saturating_sub(MAJOR_OFFSET),
            uses_preview: minor == PREVIEW_MINOR,
            main: methods.iter().filter_map(Member::as_main).max(),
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
}

/// An entry of the constant pool. Only strings and classes are needed here.
enum Constant<'a> {
    Text(&'a [u8]),
    /// A class, with the index of its name.
    Class(usize),
    Other,
}

/// The table of constants, to which the rest of the file refers by index.
struct ConstantPool<'a>(Vec<Constant<'a>>);

impl<'a> ConstantPool<'a> {
    /// Reads the pool, in which each entry starts with a one-byte tag that gives its type.
    fn read(reader: &mut ByteReader<'a>) -> Option<Self> {
        let count = reader.read_number(2)?;
        // Index 0 is not used.
        let mut constants = vec![Constant::Other];
        while constants.len() < count {
            let constant = match reader.read_number(1)? {
                TAG_UTF8 => {
                    let length = reader.read_number(2)?;
                    Constant::Text(reader.take(length)?)
                }
                TAG_CLASS => Constant::Class(reader.read_number(2)?),
                // A `long` or a `double` takes up two indexes.
                TAG_LONG | TAG_DOUBLE => {
                    reader.take(8)?;
                    constants.push(Constant::Other);
                    Constant::Other
                }
                tag => {
                    reader.take(constant_size(tag)?)?;
                    Constant::Other
                }
            };
            constants.push(constant);
        }
        Some(Self(constants))
    }

    /// Returns the string at `index`, or `None` if that entry is not a string.
    fn text(&self, index: usize) -> Option<&'a [u8]> {
        match self.0.get(index)? {
            Constant::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Returns the name of the class at `index`, or `None` if that entry is not a class.
    fn class_name(&self, index: usize) -> Option<&'a [u8]> {
        match self.0.get(index)? {
            Constant::Class(name) => self.text(*name),
            _ => None,
        }
    }
}

/// Returns how many bytes follow the `tag` of a constant that is skipped, or `None` for an unknown
/// tag. The tags are listed in table 4.4-B of the specification.
fn constant_size(tag: usize) -> Option<usize> {
    match tag {
        // String, MethodType, Module and Package.
        8 | 16 | 19 | 20 => Some(2),
        // MethodHandle.
        15 => Some(3),
        // Integer, Float, the three kinds of member reference, NameAndType and the dynamic
        // constants.
        3 | 4 | 9..=12 | 17 | 18 => Some(4),
        _ => None,
    }
}

/// A field or a method.
struct Member<'a> {
    flags: usize,
    name: &'a [u8],
    /// The encoded type. `([Ljava/lang/String;)V` is a method that takes `String[]` and returns
    /// `void`.
    descriptor: &'a [u8],
}

impl Member<'_> {
    /// Returns the form of `main` that this method is, or `None` if Java cannot start it.
    fn as_main(&self) -> Option<MainMethod> {
        if self.name != b"main" || self.flags & (PRIVATE | ABSTRACT) != 0 {
            return None;
        }
        let is_public_static = self.flags & (PUBLIC | STATIC) == PUBLIC | STATIC;
        match self.descriptor {
            b"([Ljava/lang/String;)V" if is_public_static => Some(MainMethod::Classic),
            b"([Ljava/lang/String;)V" | b"()V" => Some(MainMethod::Modern),
            _ => None,
        }
    }
}

/// Reads a list of fields or of methods. Both have the same layout.
fn read_members<'a>(
    reader: &mut ByteReader<'a>,
    pool: &ConstantPool<'a>,
) -> Option<Vec<Member<'a>>> {
    let mut members = Vec::new();
    for _ in 0..reader.read_number(2)? {
        members.push(Member {
            flags: reader.read_number(2)?,
            name: pool.text(reader.read_number(2)?)?,
            descriptor: pool.text(reader.read_number(2)?)?,
        });
        read_attributes(reader, pool)?;
    }
    Some(members)
}

/// Reads a list of attributes, and returns the name and the value of each.
fn read_attributes<'a>(
    reader: &mut ByteReader<'a>,
    pool: &ConstantPool<'a>,
) -> Option<Vec<(&'a [u8], &'a [u8])>> {
    let mut attributes = Vec::new();
    for _ in 0..reader.read_number(2)? {
        let name = pool.text(reader.read_number(2)?)?;
        let length = reader.read_number(4)?;
        attributes.push((name, reader.take(length)?));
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
