//! Finds the arrows on a line.

use crate::io::draft::Way;
use crate::io::text::lines;

const SYMBOLS: [(&str, Way); 3] =
    [("→⇒⟶⟹➔➡➜➝➞➙➛⇨⇾⭢↦⟼⇢↝", Way::Arc), ("←⇐⟵⟸⬅⇦⇽⭠↤⟻⇠↜", Way::Back), ("↔⇔⟷⟺⬌⇄⇆⇌⇋", Way::Both)];

/// What asks for a symbol to be drawn as an emoji, and for it not to be.
const SELECTORS: [char; 2] = ['\u{fe0f}', '\u{fe0e}'];

/// The longest shaft of an arrow, and the farthest that a bracket, a quote or a label is closed.
const LONGEST_SHAFT: usize = 8;
const LONGEST_BRACKET: usize = 1024;
const LONGEST_LABEL: usize = 64;

fn first_char(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

fn last_char(text: &[u8]) -> Option<char> {
    let start = text.iter().rev().take(4).position(|byte| byte & 0xC0 != 0x80)?;
    first_char(&text[text.len() - 1 - start..])
}

/// `text` without spaces of any kind at its ends. Word processors put narrow ones around arrows.
pub(super) fn trim(text: &[u8]) -> &[u8] {
    let mut text = lines::trim(text);
    while let Some(space) = first_char(text).filter(|letter| letter.is_whitespace()) {
        text = lines::trim(&text[space.len_utf8()..]);
    }
    while let Some(space) = last_char(text).filter(|letter| letter.is_whitespace()) {
        text = lines::trim(&text[..text.len() - space.len_utf8()]);
    }
    text
}

/// The length and the meaning of the arrow or the dashes that `text` starts with.
fn arrow_at(text: &[u8]) -> Option<(usize, Way)> {
    if !matches!(text.first()?, b'<' | b'>' | b'-' | b'=' | b'.' | b'~' | 0xE2) {
        return None;
    }
    let first = first_char(text)?;
    if let Some(&(_, way)) = SYMBOLS.iter().find(|(symbols, _)| !first.is_ascii() && symbols.contains(first)) {
        let selector = first_char(&text[first.len_utf8()..]).filter(|next| SELECTORS.contains(next));
        return Some((first.len_utf8() + selector.map_or(0, char::len_utf8), way));
    }
    let left = if text.starts_with(b"<<") { 2 } else { usize::from(first == '<') };
    let (mut end, mut is_dashes) = (left, true);
    for _ in 0..LONGEST_SHAFT {
        let Some(letter) = first_char(&text[end..]).filter(|&letter| "-=.~–—−".contains(letter)) else { break };
        (end, is_dashes) = (end + letter.len_utf8(), is_dashes && !"=.~".contains(letter));
    }
    is_dashes &= end > left;
    let right = match text[end..] {
        [b'>', b'>', ..] => 2,
        [b'>', ..] => 1,
        // Biologists write `-|` for an inhibition.
        [b'|', ..] => usize::from(is_dashes),
        _ => 0,
    };
    (left + right > 0 || is_dashes).then(|| (end + right, Way::between([left > 0, right > 0])))
}

/// The length, the meaning and the label of the arrow at `at`, if it is like `-knows->` or `<-[:KNOWS]-`.
fn labelled_arrow_at(text: &[u8], at: usize) -> Option<(usize, Way, &[u8])> {
    let left = usize::from(text[at] == b'<');
    let dash = *text.get(at + left).filter(|byte| matches!(byte, b'-' | b'='))?;
    let dashes = text[at + left..].iter().take(LONGEST_SHAFT).take_while(|&&byte| byte == dash).count();
    let rest = &text[at + left + dashes..];
    let is_bracketed = rest.starts_with(b"[");
    // One dash within a word is a hyphen.
    let is_apart = dashes > 1 || left == 1 || last_char(&text[..at]).is_some_and(char::is_whitespace);
    (is_bracketed || is_apart && at > 0).then_some(())?;
    let closes = |place: &usize| {
        let shaft = rest[*place..].iter().take(LONGEST_SHAFT).take_while(|&&byte| byte == dash).count();
        let after = &rest[place + shaft..];
        let ends_word = first_char(after).is_some_and(|next| next.is_whitespace() || next == '(');
        shaft > 0 && (after.starts_with(b">") || is_bracketed || left == 1 && ends_word)
    };
    let length = match is_bracketed {
        true => Some(memchr::memchr(b']', &rest[..rest.len().min(LONGEST_BRACKET)])? + 1).filter(closes),
        false => (1..rest.len().min(LONGEST_LABEL)).find(closes),
    }?;
    let label = if is_bracketed { trim(&rest[1..length - 1]) } else { &rest[..length] };
    let is_word = trim(label) == label && !label.iter().any(|byte| b"<>".contains(byte)) && !label.starts_with(b".");
    let shaft = rest[length..].iter().take(LONGEST_SHAFT).take_while(|&&byte| byte == dash).count();
    let right = usize::from(rest.get(length + shaft) == Some(&b'>'));
    (is_bracketed || is_word)
        .then(|| (left + dashes + length + shaft + right, Way::between([left == 1, right == 1]), label))
}

/// What `word` means if it is an arrow with a shaft, or dashes.
pub(crate) fn way(word: &[u8]) -> Way {
    let is_whole = |&(length, _): &(usize, Way)| length == word.len() && !matches!(word, b"<" | b">" | b"<=" | b"<>");
    arrow_at(word).filter(is_whole).map_or(Way::Unsaid, |(_, way)| way)
}

/// The places in `text` that are outside of quotes and brackets, or open them.
pub(super) fn open_places(text: &[u8]) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| {
        let closer = b"\"([{".iter().position(|&opener| opener == text[at]).map(|kind| b"\")]}"[kind]);
        let within = &text[at + 1..text.len().min(at + LONGEST_BRACKET)];
        let skipped = closer.and_then(|closer| memchr::memchr(closer, within)).map_or(0, |inner| inner + 1);
        Some(at + 1 + skipped).filter(|&next| next < text.len())
    };
    std::iter::successors((!text.is_empty()).then_some(0), next)
}

pub(super) fn has_any(text: &[u8], marks: &[u8]) -> bool {
    open_places(text).any(|at| marks.contains(&text[at]))
}

/// A name, and the arrow after it with its label and whether it stands between blanks.
pub(super) struct Step<'a> {
    pub(super) name: &'a [u8],
    pub(super) way: Way,
    pub(super) label: &'a [u8],
    pub(super) is_spaced: bool,
    pub(super) rest: &'a [u8],
}

/// The first step of `text`. Dashes, and heads with no shaft, count only between blanks, and one dash only as a last resort.
pub(super) fn first_step(text: &[u8]) -> Option<Step<'_>> {
    let mut single_dash = None;
    for at in open_places(text) {
        let plain = || arrow_at(&text[at..]).map(|(length, way)| (length, way, &[][..]));
        let Some((length, way, label)) = labelled_arrow_at(text, at).or_else(plain) else { continue };
        let (arrow, rest) = text[at..].split_at(length);
        let is_spaced = last_char(&text[..at]).map_or(at == 0, char::is_whitespace)
            && first_char(rest).map_or(rest.is_empty(), char::is_whitespace);
        let step = Step { name: trim(&text[..at]), way, label, is_spaced, rest: trim(rest) };
        let is_dash = way == Way::Undirected && first_char(arrow).is_some_and(|dash| dash.len_utf8() == length);
        let is_clear = way.has_head() && length > 1 && !matches!(arrow, [b'.', ..] | [.., b'|'] | b"<>" | b"<=");
        if is_spaced && is_dash {
            single_dash.get_or_insert(step);
        } else if is_spaced || is_clear || !label.is_empty() {
            return Some(step);
        }
    }
    single_dash
}
