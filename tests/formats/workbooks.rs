//! Workbooks, made here from their XML.

use std::io::{Cursor, Write};

use cyclepack::Error;
use cyclepack::io::{Format, ReadOptions};
use zip::write::SimpleFileOptions;

use crate::{edges, read, read_with};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The rows have bars between their cells. A number is stored as one, and so is a formula, but without its result.
fn sheet_xml(rows: &str) -> String {
    let row = |(text, number): (&str, u32)| {
        let cell = |(text, column): (&str, char)| match text {
            "" => String::new(),
            _ if text.starts_with('=') => format!("<c r='{column}{number}'><f>{}</f></c>", &text[1..]),
            _ if text.parse::<f64>().is_ok() => format!("<c r='{column}{number}'><v>{text}</v></c>"),
            _ => format!("<c r='{column}{number}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        format!("<row r='{number}'>{}</row>", text.split('|').zip('A'..).map(cell).collect::<String>())
    };
    format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.lines().zip(1..).map(row).collect::<String>())
}

fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let relation =
        |id, kind, target: &str| format!("<Relationship Id='r{id}' Type='{RELATIONS}/{kind}' Target='{target}'/>");
    let (mut parts, mut names, mut links) = (Vec::new(), String::new(), String::new());
    for (&(name, rows), id) in sheets.iter().zip(1..) {
        names += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        links += &relation(id, "worksheet", &format!("worksheets/sheet{id}.xml"));
        parts.push((format!("xl/worksheets/sheet{id}.xml"), sheet_xml(rows)));
    }
    let root = relation(0, "officeDocument", "xl/workbook.xml");
    parts.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")));
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook xmlns:r='{RELATIONS}'><sheets>{names}</sheets></workbook>"),
    ));
    parts
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    archive(&parts(sheets))
}

fn refusal(options: &ReadOptions, file: impl AsRef<[u8]>) -> String {
    read_with(options, file).map(|named| edges(&named)).unwrap_err().to_string()
}

#[test]
fn a_sheet_is_read_as_csv_is() {
    for (rows, expected) in [
        ("Moves of the year\n\n|name|from|to\n|Ada|Ash|Elm, north\n\n|Ben|Elm, north|Ash|", "Ash-Elm, north"),
        ("source|target\n7.0|8\n8|1E3\n0.5|7", "7-8 8-1000 0.5-7"),
        ("a|b\nb|c\nc|a", "a-b b-c c-a"),
    ] {
        let named = read(workbook(&[("Sheet1", rows)]));
        assert_eq!((named.format(), &*edges(&named)), (Some(Format::Xlsx), expected));
    }
    let matrix = read(workbook(&[("Sheet1", "|a|b|c\na|0|1|1\nb|1|0|0\nc|1|0|0")]));
    assert_eq!((matrix.format(), &*edges(&matrix)), (Some(Format::Matrix), "a-b a-c"));
    let half = refusal(&ReadOptions::new(), workbook(&[("Moves", "from|to\na|b\n\nb|")]));
    assert!(half.contains("sheet \"Moves\": line 4"), "{half}");
}

#[test]
fn the_sheet_is_found_or_asked_for() {
    let people = ("People", "name|age\nAda|31\nBen|47");
    let named = read(workbook(&[("Notes", "Read me first"), people, ("Moves", "from|to\na|b")]));
    assert_eq!(edges(&named), "a-b");
    assert!(named.notice().unwrap().contains("\"Moves\" was read, and not \"Notes\", \"People\""));
    let years = workbook(&[("Spring", "from|to\na|b"), ("Autumn", "from|to\nc|d")]);
    assert!(
        refusal(&ReadOptions::new(), &years).contains("\"Spring\", \"Autumn\" could each be the graph; give --sheet")
    );
    for sheet in ["autumn", "2"] {
        assert_eq!(edges(&read_with(ReadOptions::new().set_sheet(Some(sheet)), &years).unwrap()), "c-d");
    }
    assert!(refusal(ReadOptions::new().set_sheet(Some("Winter")), &years).contains("the sheets are \"Spring\""));
    assert!(refusal(ReadOptions::new().set_sheet(Some("1")), "a b\n").contains("has no sheets"));
}

#[test]
fn a_formula_without_a_result_is_no_name() {
    let file = workbook(&[("Sheet1", "from|to\na|b\n=B2|a")]);
    assert!(refusal(&ReadOptions::new(), file).contains("does not store the result of the formula \"=B2\""));
}

#[test]
fn other_archives_are_refused_by_name() {
    let whole = workbook(&[("Sheet1", "a|b")]);
    for (file, words) in [
        (archive(&[("content.xml".into(), String::new())]), "OpenDocument"),
        (archive(&[("xl/workbook.bin".into(), String::new())]), ".xlsb"),
        (archive(&[("graph.csv".into(), "a,b".into())]), "unpack it"),
        (whole[..whole.len() / 2].to_vec(), "truncated or damaged"),
    ] {
        assert!(refusal(&ReadOptions::new(), file).contains(words), "{words}");
    }
}

#[test]
fn a_small_archive_cannot_stand_for_endless_text() {
    let with_sheet = |xml: String| {
        let mut parts = parts(&[("Sheet1", "")]);
        parts[0].1 = format!("<worksheet><sheetData>{xml}</sheetData></worksheet>");
        archive(&parts)
    };
    let first =
        format!("<row><c><f t='shared' si='0' ref='A1:A9999'>\"{}\"</f><v>1</v></c></row>", "x".repeat(1 << 20));
    let repeated = first + &"<row><c><f t='shared' si='0'/><v>1</v></c></row>".repeat(9998);
    for file in [with_sheet(" ".repeat(80 << 20)), with_sheet(repeated)] {
        assert!(file.len() < 1 << 17);
        assert!(
            matches!(read_with(&ReadOptions::new(), file), Err(Error::TooLarge(cause)) if cause.contains("unpacks"))
        );
    }
}

#[test]
fn a_first_cell_with_a_number_sign_is_no_comment() {
    let file = workbook(&[("Moves", "# a remark\n# of rooms|from|to\n# 1|a|b\n2|b|c")]);
    let named = read_with(ReadOptions::new().set_keep_cells(true), file).unwrap();
    assert_eq!((&*edges(&named), &*named.table().unwrap().heading(0)), ("a-b b-c", "# of rooms"));
}

#[test]
fn a_merged_cell_stands_for_each_of_its_rows() {
    let mut parts = parts(&[("Moves", "from|to|km\na|b|5\n|c\nb|c|7")]);
    let areas = "<mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='C2:C3'/></mergeCells></worksheet>";
    parts[0].1 = parts[0].1.replace("</worksheet>", areas);
    let named = read_with(&crate::weighing("km"), archive(&parts)).unwrap();
    assert_eq!(crate::weighed(&named), "a-b:5 a-c:5 b-c:7");
    assert!(named.notice().unwrap().contains("merged"));
}

#[test]
fn a_matrix_may_have_a_title_and_an_offset() {
    for rows in ["Title\n|a|b\na||1\nb|1", "\n||a|b\n|a|0|1\n|b|1|0", "Exported|2024\n\n|||a|b\n||a|0|1\n||b|1|0"] {
        let named = read(workbook(&[("Links", rows)]));
        assert_eq!((named.format(), &*edges(&named)), (Some(Format::Matrix), "a-b"), "{rows}");
    }
}
