//! Tells a want list from other lists of names.

use rustc_hash::FxHashSet;

use super::lists::BEGIN_NAMES;
use super::settings::Settings;
use crate::error::Result;
use crate::io::text::lines::{Lines, SAMPLE_BYTES, SAMPLE_LINES, fields};
use crate::io::text::source::as_text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    None,
    /// It is an adjacency list whose names are like those of a math trade.
    Likely,
    /// It has options, official names or usernames.
    Marked,
}

pub(crate) fn signs(lines: &mut Lines<'_>) -> Result<Signs> {
    let mut rows = Vec::new();
    while rows.len() < SAMPLE_LINES
        && let Some(line) = lines.next()?
    {
        let text = &line.text[..line.text.len().min(SAMPLE_BYTES)];
        let is_option = |word| Settings::default().set(&as_text(word)) != Ok(false);
        match text {
            [b'#', b'!', options @ ..] if fields(options).any(is_option) => return Ok(Signs::Marked),
            [] | [b'#', ..] => {}
            _ if text.eq_ignore_ascii_case(BEGIN_NAMES.as_bytes()) => return Ok(Signs::Marked),
            _ => rows.push(text.to_vec()),
        }
    }
    let lists: Vec<_> = rows.iter().filter_map(|row| after_username(row)).collect();
    let is_list = |list: &&[u8]| list.contains(&b':') || words(list).count() > 2 || words(list).all(is_code);
    Ok(if 2 * lists.len() > rows.len() && lists.iter().any(is_list) {
        Signs::Marked
    } else if has_codes(&rows) {
        Signs::Likely
    } else {
        Signs::None
    })
}

fn words(row: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    row.split(|byte| b" \t:;".contains(byte)).filter(|word| !word.is_empty())
}

/// The rest of a row that starts with a username. Tuples, dictionaries and arrows are no want lists.
fn after_username(row: &[u8]) -> Option<&[u8]> {
    let (user, rest) = row.strip_prefix(b"(")?.split_at(memchr::memchr(b')', row)?);
    let is_item = |word: &[u8]| word[0].is_ascii_alphanumeric() || word[0] == b'%';
    let is_plain = !user.contains(&b',') && !rest.iter().any(|byte| b"({<>".contains(byte));
    (is_plain && words(rest).next().is_some_and(is_item)).then_some(rest)
}

/// Whether `word` is a number, a dash and letters, such as `042-CHESS`.
fn is_code(word: &[u8]) -> bool {
    let digits = word.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0
        && matches!(&word[digits..], [b'-', rest @ ..] if rest.iter().any(u8::is_ascii_alphabetic) && !rest.contains(&b','))
}

/// Whether nearly all names are such codes, nearly each row is about another, and the rows are no table.
fn has_codes(rows: &[Vec<u8>]) -> bool {
    let all = || rows.iter().flat_map(|row| words(row));
    let offered: FxHashSet<_> = rows.iter().filter_map(|row| words(row).next()).collect();
    let widths = || rows.iter().map(|row| words(row).filter(|word| is_code(word)).count());
    let is_ragged = widths().max() > Some(2) && widths().min() < widths().max();
    10 * widths().sum::<usize>() >= 9 * all().count()
        && 10 * offered.len() >= 8 * rows.len()
        && (is_ragged || rows.iter().any(|row| row.contains(&b':')))
}
