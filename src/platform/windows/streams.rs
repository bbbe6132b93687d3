//! Reading and writing where another process is at the far end.
//!
//! Pipes and files carry bytes as they are. The console has UTF-16, which the standard library's streams translate.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{ptr, thread};

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

#[derive(Debug)]
pub(crate) enum Source {
    Plain(File),
    Pipe(File),
    /// It shows what is typed only during a read, so a read waits for the end of the line.
    Console,
}

impl Source {
    pub(crate) fn new(file: File) -> Self {
        // SAFETY: the handle is open.
        if unsafe { GetFileType(file.as_raw_handle()) } == FILE_TYPE_PIPE {
            Self::Pipe(file)
        } else {
            Self::Plain(file)
        }
    }

    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        // Of a folder, Windows says that access is denied.
        let is_folder = |error: &io::Error| error.kind() == ErrorKind::PermissionDenied && path.is_dir();
        File::open(path)
            .map(Self::new)
            .map_err(|error| if is_folder(&error) { ErrorKind::IsADirectory.into() } else { error })
    }

    pub(crate) fn standard_input() -> io::Result<Self> {
        // The terminals of MSYS and Cygwin are pipes.
        Ok(match Self::new(io::stdin().as_handle().try_clone_to_owned()?.into()) {
            Self::Plain(file) if file.is_terminal() => Self::Console,
            source => source,
        })
    }

    /// Fails with [`ErrorKind::WouldBlock`] if nothing comes from a pipe within `patience`.
    pub(crate) fn read_within(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        match self {
            Self::Plain(file) => file.read(buffer),
            Self::Pipe(pipe) => wait_for(pipe, patience).and_then(|()| pipe.read(buffer)),
            Self::Console => io::stdin().read(buffer),
        }
    }
}

/// A pipe cannot be waited on, so it is asked again and again. It is small, and a busy writer fills it sooner than a sleep ends.
fn wait_for(pipe: &File, patience: Duration) -> io::Result<()> {
    const EAGER: Duration = Duration::from_micros(200);
    const NAP: Duration = Duration::from_millis(1);
    let began = Instant::now();
    while is_silent(pipe) {
        match began.elapsed() {
            waited if waited < EAGER => thread::yield_now(),
            waited if waited < patience => thread::sleep(NAP),
            _ => return Err(ErrorKind::WouldBlock.into()),
        }
    }
    Ok(())
}

/// Whether a read would wait. If the question fails, as it does at the end of the pipe, the read says why.
fn is_silent(pipe: &File) -> bool {
    let (handle, mut waiting) = (pipe.as_raw_handle(), 0);
    // SAFETY: the handle is open, and all that is not asked for may be NULL.
    let status =
        unsafe { PeekNamedPipe(handle, ptr::null_mut(), 0, ptr::null_mut(), &raw mut waiting, ptr::null_mut()) };
    status != 0 && waiting == 0
}

#[derive(Debug)]
pub(crate) enum Sink {
    File(File),
    Output,
    Errors,
}

impl Sink {
    pub(crate) fn new(file: File) -> Self {
        Self::File(file)
    }

    /// Opens a device or a pipe.
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        File::options().write(true).open(path).map(Self::File)
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::Output => io::stdout().write(bytes),
            Self::Errors => io::stderr().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if matches!(self, Self::Output) { io::stdout().flush() } else { Ok(()) }
    }
}

/// The standard stream that `path` names, if it is spelled as on Unix.
pub(crate) fn shared_stream(path: &Path) -> Option<io::Result<Sink>> {
    match path.to_str()? {
        "/dev/stdout" => Some(Ok(Sink::Output)),
        "/dev/stderr" => Some(Ok(Sink::Errors)),
        _ => None,
    }
}

pub(crate) fn is_open_elsewhere(_: &Path) -> bool {
    false
}
