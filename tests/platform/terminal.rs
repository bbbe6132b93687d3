//! A terminal for standard error, since the command shows its progress nowhere else.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::OpenOptionsExt;

use rustix::pty;

pub struct Terminal(BufReader<File>);

impl Terminal {
    /// The terminal, and the device that a command writes to.
    pub fn open() -> (Self, File) {
        let open = |path: &str| File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap();
        let screen = open("/dev/ptmx");
        pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
        let device = open(pty::ptsname(&screen, []).unwrap().to_str().unwrap());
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
