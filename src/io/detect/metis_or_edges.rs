//! Tells METIS from an edge list of numbers. Both may be called `.graph`, and METIS has no mark.
//!
//! An edge list has as many columns on each line; METIS has no more lines than its first number
//! says. Most files fail one of the two early. A damaged METIS file must not pass for an edge list,
//! so the shape decides, not whether the file parses.

use super::Detected;
use crate::error::{Error, Result};
use crate::graph::MAX_VERTICES;
use crate::io::formats::metis::{self, Header};
use crate::io::text::lines::{Lines, fields};
use crate::io::text::numbers;
use crate::io::{Format, ReadOptions};

/// After this many lines the evidence so far settles it, so that a large file is not held whole.
const ENOUGH_LINES: u64 = 256;

/// Edge lists have up to this many columns of numbers: the ends, a weight and a time.
const MOST_COLUMNS: usize = 4;

/// What the lines under a possible header look like.
#[derive(Default)]
struct Shape {
    vertices: u64,
    edges: u64,
    /// Whether the header is these two numbers alone, and so announces no weights.
    is_plain: bool,
    rows: u64,
    /// Whether all rows have the same two or more numbers.
    is_uniform: bool,
    ragged: bool,
    wide: bool,
    blank: bool,
    out_of_range: bool,
    /// The first line with one number, which no edge list has.
    single: Option<u64>,
}

/// `None` leaves the file to the formats with names. `named` is the format that the extension names.
pub(super) fn metis(lines: &mut Lines<'_>, named: Option<Format>) -> Result<Option<Detected>> {
    let Some(shape) = lines.peek(survey)? else { return Ok(None) };
    // Under a line of counts stand as many edges as it says, all of one shape.
    // With as many edges as vertices, METIS would have two neighbours a line, like its header.
    if shape.is_uniform && shape.rows == shape.edges && (shape.rows != shape.vertices || shape.ragged && shape.is_plain)
    {
        return Ok(None);
    }
    if shape.ragged {
        let likely = shape.single.is_some() || shape.wide || !shape.out_of_range || shape.rows == shape.vertices;
        let doubt = match shape.single {
            Some(line) => format!("read as METIS; as an edge list, line {line} would have only one name"),
            None => "read as METIS; if it is not, give --format edgelist, adjlist or dfvs".into(),
        };
        return Ok(likely.then_some(Detected { doubt: Some(doubt), ..Format::Metis.into() }));
    }
    if shape.out_of_range || shape.rows < shape.vertices {
        return Ok(None);
    }
    match lines.peek(|lines| metis::read(lines, &ReadOptions::new())) {
        Ok(_) if shape.blank || named == Some(Format::Metis) => Ok(Some(Format::Metis.into())),
        Ok(_) if shape.vertices == 0 || named == Some(Format::EdgeList) => Ok(None),
        Ok(_) => Err(lines.fault(
            "the file is valid both as METIS and as an edge list, and the two graphs differ; \
             give --format metis or --format edgelist",
        )),
        Err(Error::Parse(_) | Error::TooLarge(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The shape of the file, or `None` as soon as it cannot be METIS.
fn survey(lines: &mut Lines<'_>) -> Result<Option<Shape>> {
    let (mut shape, mut top, mut last_width) = (Shape::default(), None, 0);
    while let Some(line) = lines.next()? {
        if line.text.starts_with(b"%") || line.text.is_empty() && (top.is_none() || shape.rows == shape.vertices) {
            continue;
        }
        let width = fields(line.text).take(MOST_COLUMNS + 1).count();
        let Some((header, header_width)) = top else {
            let fits = |header: &Header| header.vertices <= MAX_VERTICES.into();
            let Some(header) = Header::parse(line.text).filter(fits) else { return Ok(None) };
            (shape.vertices, shape.edges, top) = (header.vertices, header.edges, Some((header, width)));
            shape.is_plain = width == 2;
            continue;
        };
        if shape.rows == shape.vertices || !fields(line.text).take(1 << 10).all(numbers::is_numeric) {
            return Ok(None);
        }
        let in_range = |field| numbers::whole(field).is_some_and(|vertex| (1..=header.vertices).contains(&vertex));
        shape.is_uniform = width > 1 && (shape.rows == 0 || shape.is_uniform && width == last_width);
        (shape.rows, last_width) = (shape.rows + 1, width);
        shape.blank |= width == 0;
        shape.ragged |= width != 0 && width != header_width;
        shape.wide |= width > MOST_COLUMNS;
        shape.out_of_range |= !header.neighbours(line.text).take(1 << 10).all(in_range);
        shape.single = shape.single.or((width == 1).then_some(line.number));
        if shape.rows >= ENOUGH_LINES && (shape.wide || shape.out_of_range) {
            break;
        }
    }
    Ok(top.map(|_| shape))
}
