//! Adjacency lists: a name and then its neighbours, with or without a colon between. An edge may
//! stand at one of its ends, as NetworkX writes it, or at both.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::is_value;
use super::opening::Opening;
use super::rows::{Rows, SampleRow};
use super::separator::Separator;
use crate::error::Result;
use crate::io::draft::{Draft, Evidence, Intake, Sign};
use crate::io::text::edge_lines::{is_comment, names};
use crate::io::text::lines::{Lines, SAMPLE_LINES, Sample, excerpt, trim};
use crate::io::text::numbers;

/// How sure it is that a file is an adjacency list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    None,
    /// It could be one, as any edge list could in which no vertex starts two edges.
    Possible,
    /// It has the shape, but so has a damaged METIS file.
    Likely,
    /// Each edge stands at both its ends.
    Symmetric,
    Marked,
}

/// The name before the colon of a line, and the rest.
fn split_at_colon(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_one = |name: &&[u8]| matches!(text, [b'"' | b'(', ..]) || !name.iter().any(|byte| b",;|".contains(byte));
    let name = names(text).next().filter(is_one)?;
    let after = &text[text.element_offset(name.first()?)? + name.len()..];
    let after = after.strip_prefix(b"\"").unwrap_or(after).trim_ascii_start();
    name.strip_suffix(b":")
        .filter(|name| !name.is_empty())
        .map(|name| (name, after))
        .or_else(|| Some((name, after.strip_prefix(b":").filter(|_| !name.starts_with(b":"))?)))
}

fn has_colons(sample: &Sample) -> bool {
    let mut rows = sample.iter().map(|line| trim(line)).filter(|line| !is_comment(line));
    rows.clone().count() > 1 && rows.all(|row| split_at_colon(row).is_some())
}

/// A colon may also be part of each first name in a table, as in `Alien: Romulus,Tom`.
fn signs_with_colons(sample: &Sample) -> Signs {
    let rows = sample.iter().map(|line| trim(line)).filter(|line| !is_comment(line));
    let rows: Vec<_> = rows.filter_map(split_at_colon).collect();
    let tails: FxHashSet<_> = rows.iter().map(|&(tail, _)| tail).collect();
    let mut heads = rows.iter().flat_map(|(_, rest)| rest.split(|byte| b" \t,[]{}".contains(byte)));
    if heads.any(|head| tails.contains(head)) {
        Signs::Marked
    } else if tails.len() < rows.len() && matches!(Separator::detect(sample), Ok(Separator::Byte(_)) | Err(_)) {
        Signs::None
    } else {
        Signs::Likely
    }
}

/// Rows with one name would hide the separator of the others.
fn separator(sample: &Sample) -> Separator {
    let is_lone = |line: &[u8]| !trim(line).iter().any(|byte| b" \t,;|".contains(byte));
    Separator::detect(&sample.iter().filter(|line| !is_lone(line)).cloned().collect()).unwrap_or(Separator::Blanks)
}

pub(crate) fn signs(lines: &mut Lines<'_>, sample: &Sample) -> Result<Signs> {
    if has_colons(sample) {
        return Ok(signs_with_colons(sample));
    }
    let rows = Rows::sample(separator(sample), lines)?;
    let (mut row_of, is_whole_file) = (FxHashMap::default(), rows.len() < SAMPLE_LINES);
    let is_distinct = rows.iter().all(|row| row_of.insert(row.cell(0), row).is_none());
    let entries = || rows.iter().flat_map(|row| neighbours(row).map(move |name| (row.cell(0), name)));
    let is_weight = |name: &[u8]| {
        name.starts_with(b"{") || is_value(name) && numbers::whole(name).is_none() && !row_of.contains_key(name)
    };
    if !is_distinct || rows.iter().any(|row| neighbours(row).skip(1).any(is_weight)) {
        return Ok(Signs::None);
    }
    let mut widths: Vec<_> = rows.iter().map(SampleRow::width).collect();
    widths.sort_unstable();
    widths.dedup();
    let is_complete = is_whole_file && entries().all(|(_, name)| row_of.contains_key(name));
    let mut inner = entries().filter_map(|(tail, head)| Some((tail, *row_of.get(head)?)));
    let is_symmetric = (is_complete || !is_whole_file && inner.clone().count() >= 16)
        && inner.all(|(tail, row)| neighbours(row).any(|name| name == tail));
    let is_numbers = || entries().all(|(_, name)| numbers::whole(name).is_some());
    Ok(match widths[..] {
        // NetworkX gives every vertex a row of its own.
        _ if (is_complete || !is_whole_file) && lines.peek(Opening::read)?.has_time => Signs::Marked,
        // Three rows of three numbers are as likely a triangle with weights.
        [.., (3..)] if is_symmetric && (widths.len() > 1 || rows.len() > 3) => Signs::Symmetric,
        [1, .., (3..)] if is_complete => Signs::Likely,
        [_, _, .., (5..)] if rows.len() >= 8 && is_numbers() && (is_complete || !is_whole_file) => Signs::Likely,
        _ => Signs::Possible,
    })
}

fn neighbours(row: &SampleRow) -> impl Iterator<Item = &[u8]> + Clone {
    row.iter().skip(1).filter(|name| !name.is_empty()).take_while(|&name| name != b"#")
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (sample, mut edges) = (lines.sample()?, Intake::default());
    let evidence = Evidence::showing(lines.peek(Opening::read)?.way, Sign::Comment);
    if has_colons(&sample) {
        while let Some(line) = lines.next()? {
            if is_comment(line.text) {
                continue;
            }
            let (tail, rest) = split_at_colon(line.text)
                .ok_or_else(|| line.fault(format_args!("{} has no colon after its name", excerpt(line.text))))?;
            let rest = match trim(rest) {
                [b'[', inner @ .., b']'] | [b'{', inner @ .., b'}'] => trim(inner),
                rest => rest,
            };
            if rest.contains(&b',') && !matches!(rest[0], b'(' | b'"') {
                let heads = rest.split(|&byte| byte == b',').map(trim).filter(|head| !head.is_empty());
                edges.add_star(&line, tail, heads)?;
            } else {
                edges.add_star(&line, tail, names(rest))?;
            }
        }
    }
    let mut rows = Rows::new(separator(&sample));
    while rows.next(lines)? {
        let (line, tail) = (lines.at(rows.number), rows.cell(0));
        if tail.is_empty() {
            return Err(line.fault("the row has neighbours, but no name of its own"));
        }
        let heads = rows.cells().skip(1).filter(|head| !head.is_empty()).take_while(|&head| head != b"#");
        edges.add_star(&line, tail, heads)?;
    }
    let edges = edges.finish();
    let is_odd = |name: &&[u8]| matches!(name, [b'[' | b'{' | b'"', ..] | [.., b']' | b'}' | b',' | b':' | b';']);
    let odd = edges
        .names
        .iter()
        .find(is_odd)
        .map(|name| format!("{} was read as a name, with its punctuation", excerpt(name)));
    Ok(Draft { doubts: odd.into_iter().collect(), evidence, ..edges.into_draft() })
}
