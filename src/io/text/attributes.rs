//! Attributes at the end of a line, as in `{'weight': 3, 'by': 'bus'}` or `[weight=3 by=bus]`.

use super::lines::trim;

/// The length of the key or the value that `text` starts with. It ends at one of `marks` outside of quotes and brackets.
fn length(text: &[u8], marks: &[u8]) -> usize {
    let (mut quote, mut depth, mut is_escaped) = (None, 0usize, false);
    let is_end = |&byte: &u8| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(own), _) => quote = quote.filter(|_| own != byte),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') if depth > 0 => depth -= 1,
            (None, _) => return depth == 0 && marks.contains(&byte),
        }
        false
    };
    text.iter().position(is_end).unwrap_or(text.len())
}

/// `text` without its quotes, or the `np.float64(...)` that NumPy prints around a number.
fn bare(text: &[u8]) -> &[u8] {
    match trim(text) {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner,
        [b'n', b'p', b'.', call @ .., b')'] if let Some(open) = memchr::memchr(b'(', call) => &call[open + 1..],
        plain => plain,
    }
}

/// The keys and their values.
pub(crate) fn pairs(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = if let [b'{' | b'[', inner @ ..] = text { inner } else { text };
    std::iter::from_fn(move || {
        rest = &rest[rest.iter().position(|byte| !b" \t,;".contains(byte))?..];
        let (key, [b':' | b'=', after @ ..]) = rest.split_at(length(rest, b":=}]")) else { return None };
        let (after, value) = (after.trim_ascii_start(), length(after.trim_ascii_start(), b" \t,;}]"));
        // A comma between digits is within the number.
        let has_comma = matches!(after[value..], [b',', b'0'..=b'9', ..]);
        let value = if has_comma { value + 1 + length(&after[value + 1..], b" \t,;}]") } else { value };
        rest = &after[value..];
        Some((bare(key), bare(&after[..value])))
    })
}
