//! Lists with arrows between the names, such as `a -> b`, `b <- a` or `a -> b -> c`. A name may have blanks in it, so what
//! follows the last one must be marked off, unless it is a number on every line.

use crate::error::Result;
use crate::io::draft::{Draft, Evidence, Intake, NamedEdges, Way, Ways};
use crate::io::named::names::{NameList, Names};
use crate::io::text::edge_lines;
use crate::io::text::lines::{Line, Lines, Sample, excerpt, fields, trim};
use crate::io::text::numbers::is_numeric;

const SYMBOLS: [(&str, Way); 11] = [
    ("→", Way::Arc),
    ("⇒", Way::Arc),
    ("⟶", Way::Arc),
    ("←", Way::Back),
    ("⇐", Way::Back),
    ("⟵", Way::Back),
    ("↔", Way::Both),
    ("⇔", Way::Both),
    ("⟷", Way::Both),
    ("–", Way::Undirected),
    ("—", Way::Undirected),
];

/// The arrows that are looked for among the names of other formats.
const COMMON: [&str; 8] = ["->", "<-", "<->", "-->", "<--", "=>", "→", "←"];

/// The longest shaft of an arrow, and the farthest that a bracket or a quote is closed.
const LONGEST_SHAFT: usize = 8;
const LONGEST_BRACKET: usize = 1024;

/// The length and the meaning of the arrow or the dashes that `text` starts with.
fn arrow_at(text: &[u8]) -> Option<(usize, Way)> {
    if !text.first()?.is_ascii() {
        let symbol = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol.as_bytes()));
        return symbol.map(|&(symbol, way)| (symbol.len(), way));
    }
    let left = usize::from(text[0] == b'<');
    let length = text[left..].iter().take(LONGEST_SHAFT).take_while(|byte| b"-=.~".contains(byte)).count();
    let is_dashes = length > 0 && text[left..left + length].iter().all(|&byte| byte == b'-');
    // Biologists write `-|` for an inhibition.
    let right = usize::from(text.get(left + length).is_some_and(|&byte| byte == b'>' || byte == b'|' && is_dashes));
    (left + right > 0 || is_dashes).then(|| (left + length + right, Way::between([left == 1, right == 1])))
}

/// What `word` means if it is an arrow with a shaft, or dashes.
pub(crate) fn way(word: &[u8]) -> Way {
    let is_whole = |&(length, _): &(usize, Way)| length == word.len() && !matches!(word, b"<" | b">" | b"<=" | b"<>");
    arrow_at(word).filter(is_whole).map_or(Way::Unsaid, |(_, way)| way)
}

/// The places in `text` that are outside of quotes and brackets, or open them.
fn open_places(text: &[u8]) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| {
        let closer = b"\"([{".iter().position(|&opener| opener == text[at]).map(|kind| b"\")]}"[kind]);
        let within = &text[at + 1..text.len().min(at + LONGEST_BRACKET)];
        let skipped = closer.and_then(|closer| memchr::memchr(closer, within)).map_or(0, |inner| inner + 1);
        Some(at + 1 + skipped).filter(|&next| next < text.len())
    };
    std::iter::successors((!text.is_empty()).then_some(0), next)
}

/// A name, and the arrow after it with whether that stands between blanks.
struct Step<'a> {
    name: &'a [u8],
    way: Way,
    is_spaced: bool,
    rest: &'a [u8],
}

/// The first step of `text`. Dashes, and heads with no shaft, count only between blanks, and one dash only as a last resort.
fn first_step(text: &[u8]) -> Option<Step<'_>> {
    let mut single_dash = None;
    for at in open_places(text) {
        let Some((length, way)) = arrow_at(&text[at..]) else { continue };
        let (arrow, rest) = text[at..].split_at(length);
        let is_spaced = text[..at].last().into_iter().chain(rest.first()).all(u8::is_ascii_whitespace);
        let step = Step { name: trim(&text[..at]), way, is_spaced, rest: trim(rest) };
        let is_dash = way == Way::Undirected && (length == 1 || !arrow.is_ascii());
        if is_spaced && is_dash {
            single_dash.get_or_insert(step);
        } else if is_spaced || way.has_head() && length > 1 && !matches!(arrow, [b'.', ..] | [.., b'|'] | b"<>" | b"<=")
        {
            return Some(step);
        }
    }
    single_dash
}

/// The last name of a line, without the label, the attributes or the comment after it.
fn last_name(text: &[u8]) -> &[u8] {
    let is_mark = |&at: &usize| {
        matches!(text[at..], [b'\t', ..] | [b':', b' ', ..] | [b' ', b'[' | b'{' | b':', ..] | [b' ', b'#', b' ', ..])
            || text[at..].starts_with(b" //")
    };
    trim(&text[..open_places(text).find(is_mark).unwrap_or(text.len())])
}

/// `name` without its last word, if that is a number.
fn without_number(name: &[u8]) -> Option<&[u8]> {
    let (start, last) = name.split_at(memchr::memrchr(b' ', name)?);
    is_numeric(last.trim_ascii()).then(|| trim(start))
}

fn is_comment(text: &[u8]) -> bool {
    edge_lines::is_comment(text) || text.starts_with(b"//")
}

fn has_any(text: &[u8], marks: &[u8]) -> bool {
    open_places(text).any(|at| marks.contains(&text[at]))
}

fn rows(sample: &Sample) -> impl Iterator<Item = &[u8]> + Clone {
    sample.iter().map(|line| trim(line)).filter(|row| !is_comment(row))
}

/// Whether the lines are such a list. If it `may_be_mixed`, one arrow in second place is enough, and the reader refuses the rest.
pub(crate) fn is_marked(sample: &Sample, may_be_mixed: bool) -> bool {
    fn step(row: &[u8]) -> Option<Step<'_>> {
        first_step(row).filter(|step| !step.name.is_empty() && !step.rest.is_empty() && !has_any(step.name, b",;|\t"))
    }
    let is_word = |text: &[u8]| !has_any(text, b" \t,;|");
    // An edge list may have names such as `p->next`.
    let is_clear =
        |row| step(row).is_some_and(|own| own.is_spaced || !has_any(row, b" \t") || first_step(own.rest).is_none());
    let is_second = |row| step(row).is_some_and(|own| own.is_spaced && own.way.has_head() && is_word(own.name));
    rows(sample).any(is_clear) && rows(sample).all(|row| is_clear(row) || is_word(row))
        || may_be_mixed && rows(sample).any(is_second) && rows(sample).all(|row| is_clear(row) || !has_any(row, b",;|"))
}

/// Refuses a graph in another format that has an arrow for a vertex.
pub(crate) fn check_names(draft: &Draft, lines: &Lines<'_>) -> Result<()> {
    let Names::Listed(names) = &draft.names else { return Ok(()) };
    COMMON.iter().find(|arrow| names.find(arrow.as_bytes()).is_some()).map_or(Ok(()), |arrow| {
        Err(lines.fault(format_args!(
            "some lines have arrows, and {arrow} would be a vertex; write all edges in one way, or give --format edgelist \
             if it is a name"
        )))
    })
}

#[derive(Default)]
struct ArrowList {
    edges: Intake,
    evidence: Evidence,
    /// Whether each line ends in a number that is no part of a name.
    has_weights: bool,
    /// The last names of lines that have a blank and no quotes.
    loose_ends: NameList,
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let sample = lines.sample()?;
    let is_weighted =
        |step: Step<'_>| without_number(step.name).is_none() && without_number(last_name(step.rest)).is_some();
    let has_weights = rows(&sample).filter_map(first_step).all(is_weighted);
    let (mut list, watch) = (ArrowList { has_weights, ..ArrowList::default() }, lines.watch.clone());
    let mut ticker = watch.budget().ticker();
    while let Some(line) = lines.next()? {
        let (mut start, text) = (0, if is_comment(line.text) { &[] } else { line.text });
        for end in open_places(text).filter(|&at| text[at] == b';').chain([text.len()]) {
            ticker.tick(end - start)?;
            list.add_chain(&line, trim(&text[start..end]))?;
            start = end + 1;
        }
    }
    let ArrowList { edges, mut evidence, loose_ends, .. } = list;
    let edges = edges.finish();
    if let Some(name) = first_doubtful(&loose_ends, &edges) {
        return Err(lines.fault(format_args!(
            "{} may be one name, or a name and more; give each arc a line, or put the name in quotes",
            excerpt(name)
        )));
    }
    evidence.whole.declared = Way::of(evidence.each.iter().any(|ways| ways.declared.has_head()));
    Ok(Draft { evidence, ..edges.into_draft() })
}

impl ArrowList {
    fn add_chain(&mut self, line: &Line<'_>, text: &[u8]) -> Result<()> {
        if is_comment(text) {
            return Ok(());
        }
        let Some(mut step) = first_step(text) else {
            if has_any(text, b" \t") {
                let cause = format!("there is no arrow in {}, as on other lines", excerpt(text));
                return Err(line.fault(format_args!("{cause}; a lone name with blanks needs quotes, and a title a #")));
            }
            return self.edges.add_star(line, name(line, text)?, std::iter::empty());
        };
        loop {
            // An arrow within a label is no step, and a name with one dash is no chain.
            let is_dashed = |next: &Step<'_>| {
                next.way == Way::Undirected && step.way != Way::Undirected && !text.windows(2).any(|pair| pair == b"--")
            };
            let next = first_step(step.rest).filter(|next| last_name(next.name) == next.name && !is_dashed(next));
            let head = next.as_ref().map_or_else(|| self.last(step.rest), |next| next.name);
            self.edges.add(line, [name(line, step.name)?, name(line, head)?])?;
            self.evidence.each.push(Ways { declared: step.way, shown: Way::Unsaid });
            match next {
                Some(next) => step = next,
                None => return Ok(()),
            }
        }
    }

    fn last<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        let last = last_name(text);
        let last = without_number(last).filter(|_| self.has_weights).unwrap_or(last);
        if has_any(last, b" ") {
            self.loose_ends.intern(last);
        }
        last
    }
}

/// The name that `text` stands for.
fn name<'t>(line: &Line<'_>, text: &'t [u8]) -> Result<&'t [u8]> {
    match text {
        [] | b"\"\"" => Err(line.fault("an arrow needs a name on each side")),
        [b'"', inner @ .., b'"'] if !inner.contains(&b'"') => Ok(inner),
        [b'"' | b'{' | b'[', ..] | [.., b'"'] => Err(several(line, text)),
        _ if has_any(text, b",|\t") => Err(several(line, text)),
        _ => Ok(text),
    }
}

fn several(line: &Line<'_>, text: &[u8]) -> crate::Error {
    line.fault(format_args!("{} is not one name; give each arc a line, or put the whole name in quotes", excerpt(text)))
}

/// One of the `loose_ends` that stands before no arrow, while its first word is a vertex.
fn first_doubtful<'n>(loose_ends: &'n NameList, edges: &NamedEdges) -> Option<&'n [u8]> {
    let mut is_first = list![false; edges.names.len()];
    edges.edges.iter().for_each(|&[first, _]| is_first[first as usize] = true);
    loose_ends.iter().find(|name| {
        edges.names.find(name).is_some_and(|vertex| !is_first[vertex as usize])
            && fields(name).next().is_some_and(|word| edges.has_vertex(word))
    })
}
