//! The same file, however it was saved.

use std::io::{self, Read, Write};

use cyclepack::io::ReadOptions;

use crate::{edges, read, read_with};

const FILES: [&str; 7] = [
    "# é\né b\nb c\nc é\n",
    "source,target\né,b\nb,c\n",
    "c é\np tw 3 2\n1 2\n2 3\n",
    "p edge 2 1\ne 1 2\n",
    "3 1\n3\n\n1\n",
    "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
    "Bw\n",
];

/// The output of `xz` for the text `a b`.
const XZ: &[u8] = b"\xfd\x37\x7a\x58\x5a\x00\x00\x01\x69\x22\xde\x36\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\x41\x9c\
    \x01\x00\x03\x61\x20\x62\x0a\x00\xa1\xe9\x8d\x2d\x00\x01\x18\x04\x6b\xe9\xf0\xa5\x90\x42\x99\x0d\
    \x01\x00\x00\x00\x00\x01\x59\x5a";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// Gives one byte at a time, so that every mark and line end is split.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn encodings_line_ends_and_compression_change_nothing() {
    for file in FILES {
        let (expected, marked) = (read(file), format!("\u{feff}{file}"));
        let (front, back) = file.as_bytes().split_at(2);
        let saved = [
            marked.clone().into_bytes(),
            file.trim_end().into(),
            file.replace('\n', "\r\n").into(),
            file.replace('\n', "\r\r\n").into(),
            file.replace('\n', "\r").into(),
            file.replace('\n', " \n").into(),
            format!("{file}\n\x1a").into(),
            file.chars().map(|letter| letter as u8).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(file, u16::to_le_bytes),
            utf16(file, u16::to_be_bytes),
            gzip(&utf16(&marked, u16::to_le_bytes)),
            gzip(&gzip(file.as_bytes())),
            [gzip(front), vec![0; 3], gzip(back), vec![0; 70_000]].concat(),
            [bzip2(file.as_bytes()), vec![0; 5]].concat(),
            [gzip(front), gzip(back)].concat(),
            [bzip2(front), bzip2(back)].concat(),
        ];
        for bytes in saved {
            let slowly = ReadOptions::new().open_reader(Trickle(&bytes), "file").unwrap().only().unwrap();
            for named in [read(&bytes), slowly] {
                assert_eq!((named.format(), edges(&named)), (expected.format(), edges(&expected)), "{bytes:?}");
                assert_eq!(named.graph(), expected.graph());
            }
        }
    }
    assert_eq!(edges(&read([XZ, XZ].concat())), "a-b a-b");
}

#[test]
fn an_unmarked_code_page_is_a_guess_that_the_user_hears_of() {
    let joined = read(b"K\xf6ln a\nK\xc3\xb6ln b\n");
    assert_eq!((&*edges(&joined), joined.graph().vertex_count()), ("Köln-a Köln-b", 3));
    assert!(joined.notice().unwrap().contains("--encoding"));
    let told = read_with(ReadOptions::new().set_encoding(Some("windows-1251")).unwrap(), b"\xe4\xe0 a\n").unwrap();
    assert_eq!((&*edges(&told), told.notice()), ("да-a", None));
    let wrong = read_with(ReadOptions::new().set_encoding(Some("utf-8")).unwrap(), b"\xe4\xe0 a\n");
    assert!(wrong.unwrap_err().to_string().contains("not valid UTF-8"));
    assert!(ReadOptions::new().set_encoding(Some("klingon")).is_err());
}

#[test]
fn damaged_and_binary_files_are_refused() {
    let cut = |bytes: &[u8]| bytes[..bytes.len() - 3].to_vec();
    let cases = [
        (cut(&gzip(b"a b\n")), "gzip data is truncated"),
        (cut(&bzip2(b"a b\n")), "bzip2 data is truncated"),
        (cut(XZ), "xz data is truncated"),
        (cut(&utf16("\u{feff}a b\nb cd\n", u16::to_le_bytes)), "line 2 is not valid UTF-16LE"),
        (b"a b\nb c\nc\0d\n".into(), "line 3: a zero byte"),
        (b"PK\x03\x04....".into(), "zip archive"),
        (b"\x28\xb5\x2f\xfd....".into(), "zstd"),
    ];
    for (bytes, expected) in cases {
        let message = read_with(&ReadOptions::new(), bytes).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
