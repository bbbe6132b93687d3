//! Tells the format from the content.
//!
//! Nearly any text is a valid edge list, so that is the last resort: every format with a mark of
//! its own goes first, and files that are plainly something else are refused by name.

mod detected;
mod extension;
mod foreign;
mod metis_or_edges;

pub(super) use detected::Detected;

use super::{Format, ReadOptions};
use crate::error::Result;
use crate::io::formats::table::adjacency_list::{self, Signs};
use crate::io::formats::table::{Separator, has_headings, matrix, relations};
use crate::io::formats::{
    arrows, dfvs, dot, gml, graph6, kep, matrix_market, mermaid, node_link, pace, pajek, sparse6, wants, wmd, xml,
};
use crate::io::text::bytes::Bytes;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, Sample, fields};
use crate::io::text::{edge_lines, numbers};

pub(super) fn format(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Detected> {
    // A pipe of graph6 lines must not be asked for more than its first.
    for detect in [by_first_bytes, by_first_line, by_problem_line, by_first_words] {
        if let Some(format) = lines.peek(detect)? {
            return Ok(format.into());
        }
    }
    let extension = extension::of(&lines.label);
    let named = extension::format(&extension);
    if options.columns.is_none()
        && options.header.is_none()
        && let Some(detected) = of_exchange(lines, named)?
    {
        return Ok(detected);
    }
    let is_open = options.columns.is_none()
        && options.header.is_none()
        && named.is_none_or(|named| matches!(named, Format::Dfvs | Format::Metis));
    if is_open && lines.peek(|lines| dfvs::fits(lines, named == Some(Format::Dfvs)))? {
        return Ok(match named {
            Some(Format::Dfvs) => Format::Dfvs.into(),
            _ => Detected::guessed(Format::Dfvs, "dfvs, with the arcs from one vertex a line"),
        });
    }
    let detected = by_content(lines, options, &extension, named)?;
    if is_open && named == Some(Format::Dfvs) {
        let what = format!("{}, since it does not begin as dfvs does, with \"VERTICES ARCS 0\"", detected.format);
        return Ok(Detected::guessed(detected.format, &what));
    }
    Ok(detected)
}

/// The files of exchanges that are lines of text. `named` is the format that the extension names.
fn of_exchange(lines: &mut Lines<'_>, named: Option<Format>) -> Result<Option<Detected>> {
    if lines.peek(wmd::is_marked)? {
        return Ok(Some(Format::Wmd.into()));
    }
    Ok(match (lines.peek(wants::signs)?, named) {
        (wants::Signs::Marked, _) | (_, Some(Format::Wants)) => Some(Format::Wants.into()),
        (wants::Signs::Likely, None) => Some(Detected::guessed(Format::Wants, "a want list, going by its names")),
        _ => None,
    })
}

/// For the text that a sheet of a workbook has become.
pub(super) fn in_sheet(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Detected> {
    let sample = lines.sample()?;
    if options.columns.is_some() {
        return Ok(Format::Xlsx.into());
    } else if options.format.is_none() && foreign::is_bare_matrix(&sample) {
        return Err(lines.fault("this looks like an adjacency matrix with no names; give --format matrix, or --format xlsx if it lists edges"));
    }
    let detected = by_shape(lines, &sample, Some(Format::Csv), options.header)?;
    Ok(detected
        .filter(|own| matches!(own.format, Format::Matrix | Format::AdjacencyList))
        .unwrap_or(Format::Xlsx.into()))
}

/// The formats with no mark. `named` is the one that the `extension` names.
fn by_content(
    lines: &mut Lines<'_>,
    options: &ReadOptions,
    extension: &str,
    named: Option<Format>,
) -> Result<Detected> {
    let sample = lines.sample()?;
    if let Some(cause) = foreign::describe(&sample, extension, options.columns.is_some()) {
        return Err(lines.fault(cause));
    }
    let is_open = options.columns.is_none() && options.header.is_none() && named != Some(Format::Sif);
    if is_open && arrows::is_marked(&sample, !has_headings(&sample)) {
        return Ok(Format::Arrows.into());
    }
    // Columns and headings are what tables of edges have.
    if options.columns.is_none()
        && let Some(detected) = by_shape(lines, &sample, named, options.header)?
    {
        return Ok(detected);
    }
    match (Separator::detect(&sample), named) {
        (Ok(Separator::Blanks), _) | (Err(_), Some(Format::EdgeList)) => Ok(Format::EdgeList.into()),
        (Ok(Separator::Byte(b'\t')), _) => Ok(Format::Tsv.into()),
        (Ok(Separator::Byte(_)), _) | (Err(_), Some(Format::Csv)) => Ok(Format::Csv.into()),
        (Err(mark), _) => Err(lines.fault(format_args!(
            "the names may be separated by blanks or by '{}'; give --format edgelist or --format csv",
            char::from(mark)
        ))),
    }
}

/// Those of them that are no tables of edges.
fn by_shape(
    lines: &mut Lines<'_>,
    sample: &Sample,
    named: Option<Format>,
    header: Option<bool>,
) -> Result<Option<Detected>> {
    if header != Some(false) && matrix::is_labelled(lines, sample)? {
        return Ok(Some(Format::Matrix.into()));
    } else if header.is_some() {
        return Ok(None);
    }
    let signs = if named == Some(Format::Sif) { Signs::None } else { adjacency_list::signs(lines, sample)? };
    let guessed = || Some(Detected::guessed(Format::AdjacencyList, "an adjacency list"));
    match (signs, named) {
        (Signs::Marked, Some(Format::EdgeList)) => return Ok(guessed()),
        (Signs::Marked, _) | (Signs::Possible | Signs::Likely | Signs::Symmetric, Some(Format::AdjacencyList)) => {
            return Ok(Some(Format::AdjacencyList.into()));
        }
        (Signs::Symmetric, _) => return Ok(guessed()),
        _ => {}
    }
    if let Some(detected) = metis_or_edges::metis(lines, named)? {
        Ok(Some(detected))
    } else if signs == Signs::Likely {
        Ok(guessed())
    } else if !relations::is_sif(lines, sample, named == Some(Format::Sif))? {
        Ok(None)
    } else if named == Some(Format::Sif) {
        Ok(Some(Format::Sif.into()))
    } else {
        Ok(Some(Detected::guessed(Format::Sif, "SIF, with a relation after the first name")))
    }
}

/// XML and JSON, which may be all on one line.
fn by_first_bytes(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    let look = |bytes: &mut Bytes<'_, '_>| {
        bytes.skip_blanks()?;
        if !bytes.next_is(b'<')? {
            return Ok((false, node_link::is_marked(bytes)?));
        }
        let mut word = list![];
        bytes.take_while(&mut word, |byte| byte.is_ascii_alphabetic() || b"?!-:".contains(&byte))?;
        let name = word.rsplit(|&byte| byte == b':').next().unwrap_or_default();
        Ok::<_, Flaw>((
            word.starts_with(b"!--") || matches!(name, b"?xml" | b"!DOCTYPE" | b"graphml" | b"gexf" | b"graph"),
            false,
        ))
    };
    let (is_xml, is_json) = match lines.peek(|lines| look(&mut Bytes::new(lines))) {
        Err(Flaw::Whole(error)) => return Err(error),
        marks => marks.unwrap_or_default(),
    };
    if is_json && lines.peek(kep::is_marked)? {
        return Ok(Some(Format::Kep));
    } else if !is_xml {
        return Ok(is_json.then_some(Format::NodeLink));
    }
    let what = match &xml::root(lines)?[..] {
        "graphml" => return Ok(Some(Format::GraphMl)),
        "gexf" => return Ok(Some(Format::Gexf)),
        "html" | "HTML" => "a web page".into(),
        "graph" => "XGMML".into(),
        root => format!("XML whose outermost element is {root:?}"),
    };
    Err(lines.fault(format_args!("this is {what}, which is not read; export the graph as GraphML or as CSV")))
}

/// DOT, GML and Mermaid.
fn by_first_words(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    Ok(if lines.peek(dot::is_marked)? {
        Some(Format::Dot)
    } else if lines.peek(gml::is_marked)? {
        Some(Format::Gml)
    } else {
        mermaid::is_marked(lines)?.then_some(Format::Mermaid)
    })
}

/// The formats that the opening comments or the first line after them give away.
fn by_first_line(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    let (mut banner, mut sizes_in_comment) = (false, false);
    while let Some(line) = lines.next()? {
        let text = line.text;
        if matrix_market::is_dense(text) {
            return Ok(Some(Format::MatrixMarket));
        }
        if edge_lines::konect_kind(text).is_some() {
            let commas = lines.sample()?.last().is_some_and(|line| fields(line).count() == 1 && line.contains(&b','));
            return Ok((!commas).then_some(Format::EdgeList));
        }
        banner |= matrix_market::banner(text).is_some();
        sizes_in_comment |= text.strip_prefix(b"%").and_then(matrix_market::sizes).is_some();
        if edge_lines::is_comment(text) {
            continue;
        }
        if banner {
            // Some collections comment out the size line, which leaves an edge list.
            let square = matrix_market::sizes(text).is_some_and(|[rows, columns, _]| rows == columns);
            return Ok(Some(if sizes_in_comment && !square { Format::EdgeList } else { Format::MatrixMarket }));
        }
        if pajek::is_marked(text) {
            return Ok(Some(Format::Pajek));
        }
        if graph6::is_digraph(text) {
            return Ok(Some(Format::Digraph6));
        }
        let sparse = text.starts_with(b">>sparse6<<") || sparse6::is_graph(text);
        let dense = text.starts_with(b">>graph6<<") || graph6::is_graph(text);
        return Ok(if sparse { Some(Format::Sparse6) } else { dense.then_some(Format::Graph6) });
    }
    Ok(banner.then_some(Format::MatrixMarket))
}

/// PACE and DIMACS, whose `p` line may follow any number of comments. But `c`, `p` and `e` are
/// also names, so an unknown word in the `p` line needs the next line to agree.
fn by_problem_line(lines: &mut Lines<'_>) -> Result<Option<Format>> {
    let mut comments = pace::Comments::default();
    // After the `p` line: the format that its word stands for, if that is known.
    let mut presumed: Option<Option<Format>> = None;
    while let Some(line) = lines.next()? {
        if comments.include(&line) {
            continue;
        }
        let words: Vec<_> = fields(line.text).take(4).collect();
        let is_number = |word: &&[u8]| numbers::whole(word).is_some();
        match (presumed, &words[..]) {
            // The reader refuses these by name.
            (None, [_, word, ..]) if pace::is_no_graph(word) && pace::problem(line.text).is_some() => {
                return Ok(Some(Format::Pace));
            }
            (None, [b"p" | b"P", b"edge" | b"edges" | b"col" | b"sp", _, ..]) => presumed = Some(Some(Format::Dimacs)),
            (None, [b"p" | b"P", b"tw", _, ..]) => presumed = Some(Some(Format::Pace)),
            (None, _) if pace::problem(line.text).is_some() => presumed = Some(None),
            (None, _) => return Ok(None),
            (Some(_), [first, second, ..]) if is_number(first) && is_number(second) => return Ok(Some(Format::Pace)),
            (Some(_), [b"n", vertex, b"s" | b"t"] | [b"n", vertex]) if is_number(vertex) => {
                return Ok(Some(Format::Dimacs));
            }
            (Some(_), [b"n", vertex, supply]) if is_number(vertex) && numbers::is_numeric(supply) => {
                return Ok(Some(Format::Dimacs));
            }
            (Some(_), [b"e" | b"a" | b"n", first, second, ..]) if is_number(first) && is_number(second) => {
                return Ok(Some(Format::Dimacs));
            }
            (Some(format), [_, _, _, ..]) => return Ok(format),
            (Some(format), _) => return Ok(format.or(Some(Format::Pace))),
        }
    }
    Ok(presumed.map(|format| format.unwrap_or(Format::Pace)))
}
