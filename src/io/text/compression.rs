//! Undoes gzip, xz and bzip2. A file may hold several archives in a row, and zeros between and after
//! them, as tapes and some downloaders leave.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

use crate::error::Error;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Xz,
    Bzip2,
}

impl Compression {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, 0x38, ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    pub(super) fn undo<R: Read>(self, stream: R) -> Unpacked<R> {
        Unpacked { kind: self, archive: Some(self.open(BufReader::with_capacity(32 << 10, stream))) }
    }

    fn open<R: BufRead>(self, packed: R) -> Archive<R> {
        match self {
            Self::Gzip => Archive::Gzip(Box::new(GzDecoder::new(packed))),
            Self::Xz => Archive::Xz(Box::new(XzReader::new(packed, false))),
            Self::Bzip2 => Archive::Bzip2(BzDecoder::new(packed)),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }
}

enum Archive<R: Read> {
    Gzip(Box<GzDecoder<R>>),
    Xz(Box<XzReader<R>>),
    Bzip2(BzDecoder<R>),
}

impl<R: BufRead> Archive<R> {
    fn decoder(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
        }
    }

    fn into_rest(self) -> R {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}

/// The contents of all archives, with complaints that name the compression.
pub(super) struct Unpacked<R: Read> {
    kind: Compression,
    /// `None` after the last.
    archive: Option<Archive<BufReader<R>>>,
}

impl<R: Read> Unpacked<R> {
    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(archive) = &mut self.archive {
            let count = archive.decoder().read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(mut rest) = self.archive.take().map(Archive::into_rest) else { break };
            while let ahead @ [first, ..] = rest.fill_buf()? {
                if *first != 0 {
                    self.archive = Some(self.kind.open(rest));
                    break;
                }
                let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
                rest.consume(zeros);
            }
        }
        Ok(0)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_on(buffer).map_err(|error| {
            if error.raw_os_error().is_some() || error.kind() == ErrorKind::OutOfMemory {
                return error;
            }
            io::Error::other(Error::Parse(format!("the {} data is truncated or damaged ({error})", self.kind.name())))
        })
    }
}
