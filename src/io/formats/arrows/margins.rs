//! What stands before the first name of a line, and after its last. A name may have blanks and stops in it, so what is not
//! clearly marked off is a margin only if every line has it.

use super::steps::{Step, first_step, open_places, trim};
use crate::io::text::numbers::{is_numeric, whole};

const BULLETS: [&str; 7] = ["-", "*", "+", "•", "◦", "▪", "–"];

pub(super) fn without_bullet(text: &[u8]) -> &[u8] {
    let after = BULLETS.iter().find_map(|bullet| text.strip_prefix(bullet.as_bytes()));
    let rest = after.filter(|after| trim(after).len() < after.len()).map(trim);
    // In `* -> a`, the star is a name.
    rest.filter(|rest| first_step(rest).is_none_or(|step| !step.name.is_empty())).unwrap_or(text)
}

/// The first `name` of a line without what numbers or labels that line, as in `1. a` or `Ada: a`.
pub(super) fn without_prefix(name: &[u8]) -> Option<&[u8]> {
    let is_end = |&at: &usize| match name[at..] {
        [b':', b' ' | b'\t', ..] => true,
        [b'.' | b')', b' ' | b'\t', ..] => at < 10 && whole(&name[..at]).is_some(),
        _ => false,
    };
    open_places(name).find(is_end).map(|at| trim(&name[at + 1..]))
}

/// The last name of a line, and the label, the attributes or the comment after it.
pub(super) fn split_last(text: &[u8]) -> (&[u8], &[u8]) {
    let is_key = |rest: &[u8]| {
        let length = rest.iter().take(32).take_while(|byte| byte.is_ascii_alphabetic() || **byte == b'_').count();
        length > 0 && matches!(rest[length..], [b'=', next, ..] if !b"=>".contains(&next))
    };
    let is_mark = |&at: &usize| match &text[at..] {
        [b'\t', ..]
        | [b':', b' ', ..]
        | [b' ', b'[' | b'{' | b':', ..]
        | [b' ', b'#', b' ', ..]
        | [b' ', b'/', b'/', ..] => true,
        [b' ', rest @ ..] => is_key(rest),
        _ => false,
    };
    let (name, after) = text.split_at(open_places(text).find(is_mark).unwrap_or(text.len()));
    (trim(name), trim(after))
}

/// What may end a last name and be no part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// As in `b 3`, `b (3)` or `b:3`.
    Number,
    FullStop,
}

impl Ending {
    pub(super) const ALL: [Self; 2] = [Self::Number, Self::FullStop];

    /// `name` without it, and the number if it is one.
    pub(super) fn split(self, name: &[u8]) -> Option<(&[u8], &[u8])> {
        let (start, number) = match self {
            Self::FullStop => (name.strip_suffix(b".")?, &[][..]),
            Self::Number => {
                let at = memchr::memrchr2(b' ', b':', name)?;
                let number = if let [b'(', inner @ .., b')'] = &name[at + 1..] { inner } else { &name[at + 1..] };
                (&name[..at], Some(number).filter(|number| is_numeric(number))?)
            }
        };
        Some((trim(start), number)).filter(|(start, _)| !start.is_empty())
    }

    /// Whether the line that begins with `step` has it, while the name before its arrow does not.
    pub(super) fn ends(self, step: &Step<'_>) -> bool {
        let first = without_prefix(step.name).unwrap_or(step.name);
        self.split(first).is_none() && self.split(split_last(step.rest).0).is_some()
    }
}
