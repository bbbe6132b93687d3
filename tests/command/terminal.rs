//! A terminal for standard error, since the command shows its progress nowhere else.
#![allow(unsafe_code, reason = "the standard library has no pseudo-terminals")]

use std::ffi::CStr;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;

pub struct Terminal(BufReader<File>);

impl Terminal {
    /// The terminal, and the device that a command writes to.
    pub fn open() -> (Self, File) {
        let open = |path| File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap();
        let (screen, mut name) = (open("/dev/ptmx"), [0u8; 64]);
        // SAFETY: the descriptor is open, and the buffer has the length that is given.
        unsafe {
            assert_eq!(libc::unlockpt(screen.as_raw_fd()), 0);
            assert_eq!(libc::ptsname_r(screen.as_raw_fd(), name.as_mut_ptr().cast(), name.len()), 0);
        }
        let device = open(CStr::from_bytes_until_nul(&name).unwrap().to_str().unwrap());
        (Self(BufReader::new(screen)), device)
    }

    /// The first count above 0 on the progress line. The wait ends with the command, so give that a time limit.
    pub fn wait_for_cycles(&mut self) -> u64 {
        let count_in = |line: &str| line.strip_prefix("count ")?.split_once(',')?.0.parse().ok();
        let lines = (&mut self.0).split(b'\r').map_while(Result::ok);
        let mut counts = lines.filter_map(|line| count_in(&String::from_utf8_lossy(&line)));
        counts.find(|&count| count > 0).expect("the command ended before its progress showed a cycle")
    }
}
