//! The headings by which tables commonly name the two ends of an edge, such as `source` and `target`.

/// Headings of the two ends, as [`stem`] leaves them. The first [`CERTAIN`] pairs name nothing else.
pub(super) const ENDS: [(&[&str], &[&str]); 8] = [
    (&["source", "src", "origin"], &["target", "tgt", "dst", "dest", "destination", "sink"]),
    (&["from"], &["to"]),
    (&["1", "v1"], &["2", "v2"]),
    (&["u"], &["v"]),
    (&["a"], &["b"]),
    (&["tail"], &["head"]),
    (&["parent"], &["child"]),
    (&["start"], &["end"]),
];
pub(super) const CERTAIN: usize = 2;
pub(super) const NUMBERED: usize = 2;

/// Words that go with a heading, as in `FromNodeId`.
const AFFIXES: [&str; 4] = ["id", "name", "node", "vertex"];

pub(super) fn letters(cell: &[u8]) -> String {
    let kept = cell.iter().take(64).filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    kept.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// A heading without case, punctuation and affixes. A bare `a` or `b` is no heading.
fn stem(cell: &[u8]) -> Option<String> {
    let whole = letters(cell);
    let strip = |word, affix| str::strip_suffix(word, affix).or(word.strip_prefix(affix)).unwrap_or(word);
    let stem = AFFIXES.into_iter().fold(&whole[..], strip);
    (!matches!(&whole[..], "a" | "b")).then(|| stem.to_owned())
}

/// Each pair of known headings among `cells`: its place in [`ENDS`], and its columns.
pub(super) fn known_ends<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Vec<(usize, [usize; 2])> {
    // Rows of numbers are the common case, and need no closer look.
    let stems: Vec<_> =
        cells.take(256).map(|cell| cell.iter().any(u8::is_ascii_alphabetic).then(|| stem(cell))?).collect();
    let find = |words: &[&str]| stems.iter().position(|stem| stem.as_deref().is_some_and(|stem| words.contains(&stem)));
    // Any one word, numbered twice, as in `protein1` and `protein2`.
    let twins = || {
        stems.iter().enumerate().find_map(|(column, stem)| {
            let word = stem
                .as_deref()?
                .strip_suffix('1')
                .filter(|word| word.len() > 2 && !word.ends_with(char::is_numeric))?;
            Some([column, find(&[&format!("{word}2")])?])
        })
    };
    let columns = |(rank, (first, second)): (usize, &(&[&str], &[&str]))| {
        let listed = find(first).zip(find(second)).map(Into::into);
        Some((rank, listed.or_else(|| (rank == NUMBERED).then(twins)?)?))
    };
    ENDS.iter().enumerate().filter_map(columns).collect()
}

pub(crate) fn has_known_headings<'a>(cells: impl Iterator<Item = &'a [u8]>) -> bool {
    !known_ends(cells).is_empty()
}
