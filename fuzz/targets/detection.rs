//! Detection of the format, the encoding and the compression: none may change the graph.
#![no_main]

use std::io::Write;

use cyclepack::io::ReadOptions;
use cyclepack_fuzz::{check, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = ReadOptions::new();
    let graphs = check(&options, data);
    let plain = str::from_utf8(data).ok().filter(|text| !text.contains('\0') && !text.starts_with("BZh"));
    if let Some(text) = plain {
        assert_eq!(read(&options, &saved_again(text)[..]), graphs);
    }
    // Naming the format also says that a first line which may hold counts is an edge.
    if let (Some(_), Ok(mut opened)) = (&graphs, options.open_reader(data, "input"))
        && opened.next().is_none_or(|_| !opened.notice().unwrap_or_default().contains("numbers of vertices and edges"))
    {
        assert_eq!(read(options.set_format(Some(opened.format())), data), graphs);
    }
});

/// `text` compressed, or in another encoding. The slow compressors get few turns.
fn saved_again(text: &str) -> Vec<u8> {
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let mut bytes = Vec::new();
    match text.bytes().map(usize::from).sum::<usize>() % 32 {
        0 => {
            let mut writer = lzma_rust2::XzWriter::new(&mut bytes, lzma_rust2::XzOptions::with_preset(0)).unwrap();
            writer.write_all(text.as_bytes()).and_then(|()| writer.finish()).map(drop)
        }
        1 => bzip2::write::BzEncoder::new(&mut bytes, bzip2::Compression::fast()).write_all(text.as_bytes()),
        2 => flate2::write::GzEncoder::new(&mut bytes, flate2::Compression::fast()).write_all(text.as_bytes()),
        3..12 => units().try_for_each(|unit| bytes.write_all(&unit.to_le_bytes())),
        12..20 => units().try_for_each(|unit| bytes.write_all(&unit.to_be_bytes())),
        _ => write!(bytes, "\u{feff}{text}"),
    }
    .unwrap();
    bytes
}
