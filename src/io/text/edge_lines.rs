//! The comments and names on the lines of an edge list. Tables and detection go by the same rules.

use super::lines::fields;

pub(crate) fn is_comment(text: &[u8]) -> bool {
    matches!(text, [] | [b'#' | b'%', ..])
}

/// The first word of a KONECT file, if `text` is its first line.
pub(crate) fn konect_kind(text: &[u8]) -> Option<&[u8]> {
    let mut words = fields(text.strip_prefix(b"%")?);
    let kind = words.next().filter(|&kind| matches!(kind, b"sym" | b"asym" | b"bip"))?;
    words.nth(1).is_none().then_some(kind)
}

/// The names on a line. One in double quotes may hold blanks, and so may a tuple such as `(0, 1)`.
pub(crate) fn names(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let closed_by = |mark| {
            let ends_word = |&end: &usize| end > 1 && rest.get(end + 1).is_none_or(u8::is_ascii_whitespace);
            memchr::memchr_iter(mark, &rest[..rest.len().min(4096)]).find(ends_word)
        };
        let (name, after) = match *rest.first()? {
            b'"' if let Some(end) = closed_by(b'"').filter(|&end| !rest[1..end].contains(&b'"')) => {
                (&rest[1..end], &rest[end + 1..])
            }
            b'(' if let Some(end) =
                closed_by(b')').filter(|&end| memchr::memmem::find(&rest[..end], b", ").is_some()) =>
            {
                rest.split_at(end + 1)
            }
            _ => rest.split_at(rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len())),
        };
        rest = after.trim_ascii_start();
        Some(name)
    })
}
