//! The headings by which tables commonly name the two ends of an edge, such as `source` and `target`.

/// Headings of the two ends, as [`stem`] leaves them. The first [`CERTAIN`] pairs name nothing else.
pub(super) const ENDS: [(&[&str], &[&str]); 9] = [
    (&["startid"], &["endid"]),
    (&["source", "src", "origin"], &["target", "tgt", "dst", "dest", "destination", "sink"]),
    (&["from"], &["to"]),
    (&["1", "v1"], &["2", "v2"]),
    (&["u"], &["v"]),
    (&["a"], &["b"]),
    (&["tail"], &["head"]),
    (&["parent"], &["child"]),
    (&["start"], &["end"]),
];
pub(super) const CERTAIN: usize = 3;
pub(super) const NUMBERED: usize = 3;

/// Pairs that say less, and count only where none of the others is there.
const LIKELY: [(&str, &str); 17] = [
    ("sender", "recipient"),
    ("sender", "receiver"),
    ("subject", "object"),
    ("caller", "callee"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("citing", "cited"),
    ("regulator", "target"),
    ("tf", "target"),
    ("bait", "prey"),
    ("exporter", "importer"),
    ("donor", "recipient"),
    ("winner", "loser"),
    ("home", "away"),
    ("ego", "alter"),
    ("predator", "prey"),
    ("presynaptic", "postsynaptic"),
];

/// Words that tell the two ends apart when the rest of their headings is the same, as in
/// `from_address` or `Interactor A`, unless that rest is about time, place or amount.
const OPPOSITES: [(&str, &str); 5] =
    [("source", "target"), ("src", "dst"), ("from", "to"), ("start", "end"), ("a", "b")];
const NO_VERTICES: [&str; 15] = [
    "time",
    "date",
    "year",
    "day",
    "at",
    "timestamp",
    "x",
    "y",
    "lat",
    "lon",
    "type",
    "labels",
    "score",
    "weight",
    "value",
];

/// Words that go with a heading, as in `FromNodeId`.
const AFFIXES: [&str; 4] = ["id", "name", "node", "vertex"];

pub(super) fn letters(cell: &[u8]) -> String {
    let kept = cell.iter().take(64).filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    kept.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// A heading without case, punctuation and affixes. A bare `a` or `b` is no heading.
fn stem(cell: &[u8]) -> Option<String> {
    // Neo4j writes `:START_ID`, `person:START_ID(Person)`, `~start_node_id` or `_start`.
    let whole = letters(
        split_id_space(cell)
            .0
            .rsplit(|&byte| byte == b':')
            .next()
            .filter(|last| last.ends_with(b"_ID"))
            .unwrap_or(cell),
    );
    if let "startid" | "endid" | "startnodeid" | "endnodeid" = &whole[..] {
        return Some(whole.replace("node", ""));
    } else if let b"_start" | b"_end" = cell {
        return Some(whole + "id");
    }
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
                .filter(|word| word.len() > 2 && !word.ends_with(char::is_numeric) && !NO_VERTICES.contains(word))?;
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

/// A heading of Neo4j without the `(Person)` that says which set of ids it draws on, and that word.
pub(super) fn split_id_space(cell: &[u8]) -> (&[u8], Option<&[u8]>) {
    match memchr::memmem::rfind(cell, b"_ID(").zip(cell.strip_suffix(b")")) {
        Some((at, inner)) => (&cell[..at + 3], inner.get(at + 4..)),
        None => (cell, None),
    }
}

/// Whether `cell` is Neo4j's heading for the start of a relationship.
pub(super) fn is_of_neo4j(cell: &[u8]) -> bool {
    split_id_space(cell).0.ends_with(b":START_ID") || matches!(cell, b"_start" | b"~start_node_id")
}

/// Whether `cell` is the usual heading of one end, such as `source`.
pub(super) fn is_end_heading(cell: &[u8]) -> bool {
    stem(cell).is_some_and(|stem| {
        ENDS[..CERTAIN].iter().any(|(first, second)| first.contains(&&*stem) || second.contains(&&*stem))
    })
}

/// The words of a heading, in lower case.
pub(super) fn words(cell: &[u8]) -> Vec<String> {
    let words = cell[..cell.len().min(128)].chunk_by(|a, b| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
    });
    words.map(letters).filter(|word| !word.is_empty()).collect()
}

/// The first two of `cells` that are likely the headings of the ends.
pub(super) fn likely_ends<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<[usize; 2]> {
    let cells: Vec<_> =
        cells.take(64).map(|cell| if cell.iter().any(u8::is_ascii_alphabetic) { cell } else { &[] }).collect();
    let (stems, worded): (Vec<_>, Vec<_>) = cells.iter().map(|cell| (stem(cell), words(cell))).unzip();
    let find = |word: &str| stems.iter().position(|stem| stem.as_deref() == Some(word));
    let opposite = |(column, words): (usize, &Vec<String>)| {
        let (place, (_, second)) = words
            .iter()
            .enumerate()
            .find_map(|(place, word)| Some((place, OPPOSITES.iter().find(|pair| pair.0 == word)?)))?;
        let mut other = words.clone();
        other[place] = (*second).into();
        let is_useful = words.len() > 1 && !words.iter().any(|word| NO_VERTICES.contains(&&**word));
        Some([column, worded.iter().position(|words| *words == other).filter(|_| is_useful)?])
    };
    LIKELY
        .iter()
        .find_map(|(first, second)| Some([find(first)?, find(second)?]))
        .or_else(|| worded.iter().enumerate().find_map(opposite))
}
