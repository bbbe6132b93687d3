//! Matrix Market: a banner, `rows columns entries`, then `i j [value]` lines. Each entry is an
//! edge, whatever its value.

use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{self, Draft, Edges, Evidence, Sign, Values, Way};
use crate::io::text::lines::{Lines, excerpt, fields};
use crate::io::text::numbers;

/// What follows `%%MatrixMarket`, if `text` is the banner.
pub(crate) fn banner(text: &[u8]) -> Option<&[u8]> {
    let text = text.strip_prefix(b"%")?;
    let (word, rest) = text.strip_prefix(b"%").unwrap_or(text).trim_ascii_start().split_at_checked(12)?;
    word.eq_ignore_ascii_case(b"MatrixMarket").then_some(rest)
}

/// Whether `text` is the banner of a matrix that lists every value.
pub(crate) fn is_dense(text: &[u8]) -> bool {
    banner(text).is_some_and(|rest| fields(rest).any(|word| word.eq_ignore_ascii_case(b"array")))
}

/// The rows, columns and entries of a size line.
pub(crate) fn sizes(text: &[u8]) -> Option<[u64; 3]> {
    let mut numbers = fields(text).map(numbers::whole);
    let sizes = [numbers.next()??, numbers.next()??, numbers.next()??];
    numbers.next().is_none().then_some(sizes)
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let mut values = Values::new(options);
    let ((count, declared), evidence) = read_header(lines, &mut values)?;
    let mut edges = Edges::new();
    loop {
        if !values.is_wanted() {
            numbers::take_pairs(lines, b"", b' ', |u, v| draft::add_edge(&mut edges, [u, v], count, declared));
        }
        let Some(line) = lines.next()? else { break };
        if !matches!(line.text, [] | [b'%', ..]) {
            let mut fields = fields(line.text);
            let ends = numbers::edge(&line, &mut fields, count)?;
            if let Some(row) = values.begin(line.number) {
                fields.take(1).for_each(|value| values.set(row, b"weight", value));
            }
            if edges.len() == declared as usize {
                return Err(line.fault(format_args!("one entry more than the {declared} that the size line declares")));
            }
            edges.push(ends);
        }
    }
    if edges.len() < declared as usize {
        return Err(lines.truncated(edges.len(), declared, "entries"));
    }
    Ok(Draft { evidence, values, ..Draft::numbered_from(1, count, edges) })
}

/// The numbers of vertices and of entries, and what the banner says of directions.
fn read_header(lines: &mut Lines<'_>, values: &mut Values) -> Result<((u32, u32), Evidence)> {
    let mut evidence = Evidence::default();
    while let Some(line) = lines.next()? {
        if is_dense(line.text) {
            return Err(line.fault("this is a dense \"array\" matrix; save it in \"coordinate\" form"));
        }
        if matches!(line.text, [] | [b'%', ..]) {
            for word in banner(line.text).into_iter().flat_map(fields) {
                let word = word.to_ascii_lowercase();
                if let b"complex" | b"skew-symmetric" = &word[..] {
                    values.obstacle = Some("a complex or skew-symmetric matrix has no one weight for an edge");
                }
                match &word[..] {
                    b"symmetric" | b"skew-symmetric" | b"hermitian" => evidence = Evidence::symmetric(),
                    b"general" => evidence = Evidence::showing(Way::Arc, Sign::GeneralMatrix),
                    _ => {}
                }
            }
            continue;
        }
        return match sizes(line.text) {
            Some([rows, columns, entries]) if rows == columns => Ok((numbers::sizes(&line, rows, entries)?, evidence)),
            Some([rows, columns, _]) => Err(line.fault(format_args!(
                "the matrix is not square ({rows} x {columns}), so it is not the adjacency matrix of a graph"
            ))),
            None => Err(line.fault(format_args!("expected \"ROWS COLUMNS ENTRIES\", found {}", excerpt(line.text)))),
        };
    }
    Err(lines.fault("there is no line \"ROWS COLUMNS ENTRIES\""))
}
