//! The mistakes that real want lists are full of. Each kind is counted, and gets one notice.

use crate::io::text::lines::excerpt;

#[derive(Clone, Copy)]
pub(super) enum Skip {
    SecondList,
    UnofficialList,
    DummyList,
    UnknownWant,
    ListlessWant,
    RepeatedWant,
    OwnWant,
    BadPriority,
}

/// For each kind: what is skipped, and why.
const WORDS: [(&str, &str); 8] = [
    ("list", "for an item that already has one"),
    ("list", "for an item that is not among the official names"),
    ("list", "for a dummy without ALLOW-DUMMIES or a username"),
    ("want", "of an unknown item"),
    ("want", "of an official item that has no list"),
    ("want", "that the list already has"),
    ("want", "of the item itself, or of another of the same user"),
    ("want", "with a priority that is not positive, or without EXPLICIT-PRIORITIES"),
];

/// For each kind: how many there are, and the first.
#[derive(Default)]
pub(super) struct Skips([(u64, String); WORDS.len()]);

impl Skips {
    pub(super) fn add(&mut self, kind: Skip, name: &[u8], line: u64) {
        let (count, first) = &mut self.0[kind as usize];
        if *count == 0 {
            *first = format!("{} on line {line}", excerpt(name));
        }
        *count += 1;
    }

    pub(super) fn notices(&self) -> impl Iterator<Item = String> {
        self.0.iter().zip(WORDS).filter(|((count, _), _)| *count > 0).map(|((count, first), (what, why))| match count {
            1 => format!("1 {what} {why} was skipped: {first}"),
            _ => format!("{count} {what}s {why} were skipped, such as {first}"),
        })
    }
}
