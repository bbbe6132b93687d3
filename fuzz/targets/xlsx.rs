//! The reader of workbooks. Random bytes never pass an archive's checksums, so any that are no archive become its one sheet.
#![no_main]

use std::io::{Cursor, Write};

use cyclepack::io::Format;
use zip::write::SimpleFileOptions;

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn workbook(cells: &[u8]) -> Vec<u8> {
    let relation = |kind, target| {
        format!("<Relationships><Relationship Id='r' Type='{RELATIONS}/{kind}' Target='{target}'/></Relationships>").into()
    };
    let parts: [(&str, Vec<u8>); 5] = [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet.xml")),
        ("xl/workbook.xml", "<workbook><sheets><sheet name='s' r:id='r'/></sheets></workbook>".into()),
        ("xl/sharedStrings.xml", "<sst><si><t>from</t></si><si><t>to</t></si></sst>".into()),
        ("xl/worksheets/sheet.xml", [b"<worksheet><sheetData>", cells, b"</sheetData></worksheet>"].concat()),
    ];
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    cyclepack_fuzz::check_reader(Format::Xlsx, &if data.starts_with(b"PK") { data.into() } else { workbook(data) });
});
