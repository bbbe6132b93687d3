//! From the bytes of a file to its text: decompression, decoding, and the limits on waiting.
//!
//! A file with no mark of an encoding passes through as it is. Only names need decoding, and
//! that is done once the graph is read, so that comments may be in any encoding.

use std::borrow::Cow;
use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::compression::Compression;
use crate::error::{Error, Result};
use crate::runtime::Budget;
use crate::runtime::parallel::lock;

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// The bytes that go through a decoder at a time.
const BLOCK_BYTES: usize = 32 << 10;

/// The deadline and the cancel flag of one file, shared by the layers that read it.
#[derive(Debug)]
pub(crate) struct Watch {
    deadline: Mutex<Option<Instant>>,
    cancel: Option<Arc<AtomicBool>>,
    stopped: AtomicBool,
}

impl Watch {
    pub(crate) fn new(time_limit: Option<Duration>, cancel: Option<Arc<AtomicBool>>) -> Arc<Self> {
        let watch = Self { deadline: Mutex::new(None), cancel, stopped: AtomicBool::new(false) };
        watch.set_time_limit(time_limit);
        Arc::new(watch)
    }

    pub(crate) fn set_time_limit(&self, limit: Option<Duration>) {
        *lock(&self.deadline) = limit.and_then(|limit| Instant::now().checked_add(limit));
    }

    pub(crate) fn budget(&self) -> Budget<'_> {
        Budget::new(*lock(&self.deadline), &self.stopped, self.cancel.as_deref())
    }
}

/// The lowest layer: looks at the limits before each read, and retries one that was interrupted.
struct Watched<'a>(Stream<'a>, Arc<Watch>);

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.1.budget().check().map_err(|_| io::Error::other(Error::Interrupted))?;
            match self.0.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                ending => return ending,
            }
        }
    }
}

pub(crate) fn encoding(label: &str) -> Result<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace(['-', '_'], ""), label.replace('_', "-")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        Error::InvalidArgument(format!(
            "there is no encoding {label:?}; examples are utf-8, utf-16le, latin1, windows-1251 and shift_jis"
        ))
    })
}

/// `text` as UTF-8 if it is that, else as Windows-1252, of which Latin-1 is a part. That gives each
/// byte a character of its own, so names in any other code page are garbled, but stay distinct.
pub(crate) fn as_text(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(text).0, Cow::Borrowed)
}

/// Words a failure of any layer.
pub(crate) fn failure(label: &str, watch: &Watch, error: io::Error) -> Error {
    if watch.budget().expired() {
        Error::Interrupted
    } else if error.kind() == ErrorKind::OutOfMemory {
        Error::OutOfMemory
    } else if error.get_ref().is_some_and(|inner| inner.is::<Error>()) {
        Error::Parse(format!("{label}: {error}"))
    } else {
        Error::Io(format!("cannot read {label}: {error}"))
    }
}

fn malformed(cause: String) -> io::Error {
    io::Error::other(Error::Parse(cause))
}

/// The first bytes of `stream`, and all of it, held to the limits.
pub(crate) fn begin<'a>(stream: Stream<'a>, watch: &Arc<Watch>) -> io::Result<(Vec<u8>, Stream<'a>)> {
    peek(Box::new(Watched(stream, watch.clone())))
}

/// The text of `stream`, and whether that is known to be UTF-8.
pub(crate) fn text<'a>(
    stream: Stream<'a>,
    encoding: Option<&'static Encoding>,
    watch: &Arc<Watch>,
) -> io::Result<(Stream<'a>, bool)> {
    let (mut start, mut stream) = begin(stream, watch)?;
    // Browsers and scripts sometimes compress a compressed file again.
    for _ in 0..2 {
        let Some(kind) = Compression::of(&start) else { break };
        (start, stream) = peek(Box::new(kind.undo(stream)))?;
    }
    let unread = match start[..] {
        [b'P', b'K', 3, 4, ..] => Some("a zip archive or a spreadsheet; unpack it, or export it as CSV"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Some("a spreadsheet in the old format .xls, or with a password; save it as .xlsx or as CSV")
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("compressed with zstd; pipe it through zstdcat"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32; save it as UTF-8"),
        _ => Compression::of(&start).map(|_| "compressed more than twice; unpack it"),
    };
    if let Some(what) = unread {
        return Err(malformed(format!("this is {what}")));
    }
    let unmarked = match start[..] {
        [1..=255, 0, ..] | [_, _, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] | [_, _, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut known = Encoding::for_bom(&start).map(|(marked, _)| marked).or(encoding).or(unmarked);
    if known.is_none() && start.starts_with(b"<?xml") {
        (known, stream) = declared_in_xml(stream)?;
    }
    // A UTF-8 mark is left to the splitter of lines, since comments after it may be anything.
    Ok(match known {
        Some(encoding) if encoding != encoding_rs::UTF_8 => (Box::new(Decoded::new(stream, encoding)), true),
        known => (stream, known.is_some()),
    })
}

/// The encoding that the XML declaration at the start of `stream` names, and all of the stream.
fn declared_in_xml(mut stream: Stream<'_>) -> io::Result<(Option<&'static Encoding>, Stream<'_>)> {
    let mut start = Vec::new();
    stream.by_ref().take(200).read_to_end(&mut start)?;
    let declaration = start.split(|&byte| byte == b'>').next().unwrap_or_default();
    let label = memchr::memmem::find(declaration, b"encoding")
        .and_then(|at| declaration[at..].split(|byte| b"\"'".contains(byte)).nth(1));
    // A file that says UTF-16 in single bytes has been saved again.
    let declared = label.and_then(|label| encoding(&as_text(label)).ok()).filter(|found| found.is_ascii_compatible());
    Ok((declared, Box::new(Cursor::new(start).chain(stream))))
}

/// The first bytes of `stream`, and all of it. A slow pipe is not asked for more than one line.
fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    const MARK_BYTES: usize = 8;
    let (mut read, mut filled) = (vec![0; 1024], 0);
    let length = loop {
        let line = read[..filled].iter().skip(1).position(|&byte| byte == b'\n').map(|end| end + 2);
        if line.is_some() || filled >= MARK_BYTES {
            break line.unwrap_or(filled).min(MARK_BYTES);
        }
        match stream.read(&mut read[filled..])? {
            // A terminal would wait again after its end.
            0 => {
                stream = Box::new(io::empty());
                break filled;
            }
            count => filled += count,
        }
    };
    read.truncate(filled);
    Ok((read[..length].to_vec(), Box::new(Cursor::new(read).chain(stream))))
}

/// Text in another encoding, as UTF-8. Malformed text is refused: a replacement character could
/// make two names one.
struct Decoded<'a> {
    stream: Stream<'a>,
    decoder: Decoder,
    raw: Vec<u8>,
    text: Cursor<Vec<u8>>,
    line: usize,
    ended: bool,
}

impl<'a> Decoded<'a> {
    fn new(stream: Stream<'a>, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder_with_bom_removal();
        Self { stream, decoder, raw: vec![0; BLOCK_BYTES], text: Cursor::default(), line: 1, ended: false }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let count = self.stream.read(&mut self.raw)?;
        self.ended = count == 0;
        self.text.set_position(0);
        let text = self.text.get_mut();
        // No encoding grows more than threefold, counting a character that straddles two blocks.
        text.resize(3 * count + 32, 0);
        let (ending, _, written) =
            self.decoder.decode_to_utf8_without_replacement(&self.raw[..count], text, self.ended);
        text.truncate(written);
        self.line += memchr::memchr_iter(b'\n', text).count();
        if ending == DecoderResult::InputEmpty {
            return Ok(());
        }
        let (line, name) = (self.line, self.decoder.encoding().name());
        Err(malformed(format!("line {line} is not valid {name}; the file is damaged, or needs another --encoding")))
    }
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.position() == self.text.get_ref().len() as u64 && !self.ended {
            self.decode_block()?;
        }
        self.text.read(buffer)
    }
}
