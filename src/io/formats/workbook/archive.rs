//! The zip archive of a workbook. It is measured before calamine gets it, which holds whole parts of it in memory.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use zip::ZipArchive;

use crate::io::text::flaw::Flaw;
use crate::io::text::source::{Stream, Watch};
use crate::runtime::List;

/// What an archive may unpack to: so many bytes, and so many for each of its own. Real sheets stay below 30.
const SPARE_BYTES: u64 = 64 << 20;
const MOST_RATIO: u64 = 100;
const BLOCK_BYTES: usize = 64 << 10;
/// The memory that calamine takes for each byte of the shared strings, at most.
const MEMORY_PER_STRING_BYTE: u64 = 4;

pub(crate) fn is_archive(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

pub(super) fn whole(mut stream: Stream<'_>) -> io::Result<List<u8>> {
    let (mut bytes, mut block) = (List::new(), vec![0; BLOCK_BYTES]);
    while let count @ 1.. = stream.read(&mut block)? {
        bytes.extend_from_slice(&block[..count]);
    }
    Ok(bytes)
}

/// The bytes of an archive, which cannot be read once a limit is reached.
pub(super) struct Archive<'a>(pub(super) Cursor<&'a [u8]>, pub(super) &'a Watch);

impl Read for Archive<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.budget().check().map_err(|_| io::Error::other("interrupted"))?;
        self.0.read(buffer)
    }
}

impl Seek for Archive<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

/// The bytes that the workbook may stand for. Fails if it unpacks to more, or is no workbook.
pub(super) fn measure(archive: Archive<'_>) -> Result<u64, Flaw> {
    let limit = SPARE_BYTES + MOST_RATIO * archive.0.get_ref().len() as u64;
    let damaged = |cause: &dyn std::fmt::Display| format!("the zip archive is truncated or damaged ({cause})");
    let mut zip = ZipArchive::new(archive).map_err(|cause| damaged(&cause))?;
    let mut has = |ending: &str| {
        (0..zip.len()).any(|index| zip.by_index_raw(index).is_ok_and(|part| ends_with(part.name_raw(), ending)))
    };
    if has("workbook.bin") {
        return Err("this is a binary workbook, .xlsb; save it as .xlsx or as CSV".into());
    } else if !has("workbook.xml") && has("content.xml") {
        return Err("this is an OpenDocument file; save it as .xlsx or as CSV".into());
    } else if !has("workbook.xml") {
        return Err("this is a zip archive, but no workbook; unpack it".into());
    }
    let mut left = limit;
    for index in 0..zip.len() {
        let mut part = zip.by_index(index).map_err(|cause| damaged(&cause))?;
        // The size that a part declares need not be true.
        let size = match part.size() {
            declared if declared > left => declared,
            _ => io::copy(&mut part.by_ref().take(left + 1), &mut io::sink()).map_err(|cause| damaged(&cause))?,
        };
        left = left.checked_sub(size).ok_or_else(too_large)?;
        if ends_with(part.name_raw(), "sharedStrings.xml") {
            // Calamine would abort where this fails with an error.
            drop(List::<u8>::with_capacity((MEMORY_PER_STRING_BYTE * size) as usize));
        }
    }
    Ok(limit)
}

fn ends_with(name: &[u8], ending: &str) -> bool {
    name[name.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(ending.as_bytes())
}

pub(super) fn too_large() -> Flaw {
    Flaw::TooLarge(format!(
        "the workbook unpacks to more than the limit of {MOST_RATIO} times its size; export it as CSV"
    ))
}
