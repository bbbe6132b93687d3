//! Files that would pass for edge lists and give a meaningless answer.

use crate::io::text::edge_lines;
use crate::io::text::lines::{SAMPLE_LINES, Sample, fields, trim};
use crate::io::text::numbers::{self, is_numeric};

const BARE_VALUE: &str = "a Python or JSON value with no lists of nodes and links";
const UCINET: &str = "UCINET's DL";

/// How files start that are never tables, in lower case.
const OPENINGS: [(&[&str], &str); 12] = [
    (&["<!doctype", "<html"], "a web page"),
    (&["version https://git-lfs"], "a Git LFS pointer"),
    (&["[[", "[(", "{'", "[{"], BARE_VALUE),
    (&[">>digraph6<<"], "digraph6"),
    (&["nodedef>", "edgedef>"], "GDF, in sections"),
    (&["*node data", "*tie data", "*node properties"], "VNA, in sections"),
    (
        &["*nodes", "*edges", "*arcs", "*directededges", "*undirectededges"],
        "NWB, or Pajek without its \"*Vertices\" line",
    ),
    (&["dl n=", "dl n =", "dl, n", "dl nr", "dl format"], UCINET),
    (&["leda.graph"], "LEDA"),
    (&["(tlp "], "Tulip"),
    (&["33d32945", "section graph", "section comment"], "SteinLib's STP, in sections"),
    (&["@prefix", "@base", "@nodes"], "RDF or LEMON"),
];

/// Why the file is refused, if it is.
pub(super) fn describe(sample: &Sample, extension: &str, columns_given: bool) -> Option<String> {
    let rows: Vec<_> = sample.iter().map(|line| trim(line)).filter(|line| !edge_lines::is_comment(line)).collect();
    if let Some(name) = other_format(&rows, columns_given).or_else(|| is_lgl(sample, extension).then_some("LGL")) {
        return Some(format!("this looks like {name}, which is not read; export the graph as GraphML or as CSV"));
    }
    let what = if is_matrix(&rows) || is_weighted_matrix(&rows) {
        "an adjacency matrix with no names, which --format matrix reads"
    } else if is_hypergraph(&rows, extension, sample.len() < SAMPLE_LINES) {
        "a hypergraph, which is not read"
    } else if !rows.is_empty()
        && rows.iter().all(
            |row| matches!(row, [b'[', inner @ .., b']'] | [b'[', inner @ .., b']', b','] if !inner.contains(&b']')),
        )
    {
        "a list of JSON arrays, which is not read"
    } else if has_late_header(sample) {
        "DIMACS, PACE, Pajek or Matrix Market with a stray line above its header"
    } else if lacks_problem_line(&rows, sample.len() < SAMPLE_LINES) {
        "DIMACS or PACE without its \"p\" line"
    } else {
        return None;
    };
    Some(format!("this looks like {what}; if it lists edges, give --format edgelist or --format csv"))
}

fn other_format(rows: &[&[u8]], columns_given: bool) -> Option<&'static str> {
    let first = rows.first()?.to_ascii_lowercase();
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start.as_bytes()));
    let is_arrow = |row: &&[u8]| matches!(words(row)[..], [_, b"--" | b"->" | b"-" | b"<->", _, ..]);
    let is_triple = |row: &&[u8]| row.ends_with(b" .") && matches!(row, [b'<' | b'_', ..]);
    let has_dictionary =
        |row: &&[u8]| matches!(words(row)[..], [[name, ..], [b'{', b'}'] | [b'{', b'\'', ..], ..] if *name != b'{');
    Some(if let Some((_, name)) = OPENINGS.iter().find(|(openings, _)| starts(openings)) {
        name
    } else if matches!(&first[..], b"{" | b"[")
        || matches!(&first[..], [b'{', b'0'..=b'9', ..]) && first.contains(&b':')
    {
        BARE_VALUE
    } else if first.starts_with(b"&") && fields(&first).count() == 1 && !first.contains(&b',') {
        "digraph6"
    } else if &first[..] == b"dl" {
        UCINET
    } else if rows
        .iter()
        .any(|row| row.starts_with(b"EDGE_DATA_SECTION") || row.starts_with(b"DIMENSION") && row.contains(&b':'))
    {
        "TSPLIB"
    } else if matches!(words(rows[0])[..], [b"s", b"td" | b"htd", _, _, _]) {
        "a tree decomposition"
    } else if matches!(words(rows[0])[..], [_, count] if is_numeric(count)) && rows.iter().any(has_dictionary) {
        "NetworkX's adjacency list of several lines a vertex"
    } else if !columns_given && rows.iter().all(is_arrow) {
        "a list with dashes or arrows between the names"
    } else if !columns_given && rows.iter().all(is_triple) {
        "RDF"
    } else {
        return None;
    })
}

/// A line `# name` for each vertex, above one for each neighbour, with or without a weight.
fn is_lgl(sample: &Sample, extension: &str) -> bool {
    let lines: Vec<_> = sample.iter().map(|line| words(line)).filter(|words| !words.is_empty()).collect();
    let is_vertex = |words: &&Vec<&[u8]>| matches!(words[..], [b"#", _]);
    let is_neighbour = |words: &Vec<&[u8]>| match words[..] {
        [name] => !name.iter().any(|byte| b",;|".contains(byte)),
        [name, weight] => {
            extension == "lgl"
                || numbers::whole(weight).is_none() && numbers::whole(name).is_some()
                || lines.iter().filter(is_vertex).any(|vertex| vertex[1] == name) && !is_numeric(name)
        }
        _ => false,
    };
    let mut others = lines.iter().filter(|words| !is_vertex(words));
    let is_plain =
        |words: &Vec<&[u8]>| matches!(words[..], [_]) || matches!(words[..], [_, weight] if is_numeric(weight));
    lines.first().as_ref().is_some_and(is_vertex)
        && (extension == "lgl" || lines.iter().skip_while(is_vertex).any(|words| is_vertex(&words)))
        && others.clone().all(is_plain)
        && others.any(is_neighbour)
}

/// HyperBench's `name(a,b,c),`; or hMETIS, whose first line counts the edges and then the vertices.
fn is_hypergraph(rows: &[&[u8]], extension: &str, is_whole_file: bool) -> bool {
    let is_atom = |row: &&[u8]| {
        row[0].is_ascii_alphabetic() && row.contains(&b'(') && (row.ends_with(b"),") || row.ends_with(b")."))
    };
    let [first, below @ ..] = rows else { return false };
    let figures = |row: &[u8]| fields(row).map(numbers::whole).collect::<Option<Vec<_>>>();
    let is_counted = figures(first).is_some_and(|header| match header[..] {
        [edges, vertices] | [edges, vertices, 1 | 10 | 11] => {
            let is_edge =
                |row: &&[u8]| figures(row).is_some_and(|ends| ends.iter().all(|end| (1..=vertices).contains(end)));
            let width = |row: &&[u8]| fields(row).count();
            // METIS has as many lines too, but numbers no higher than those.
            let is_beyond = |row: &&[u8]| figures(row).is_some_and(|ends| ends.iter().any(|&end| end > edges));
            let is_shaped = is_whole_file
                && edges == below.len() as u64
                && header.len() == 2
                && below.iter().all(is_edge)
                && below.iter().any(is_beyond);
            matches!(extension, "hgr" | "hmetis")
                || is_shaped && below.iter().any(|row| width(row) > 2 && width(row) != width(&below[0]))
        }
        _ => false,
    });
    is_counted || rows.iter().all(is_atom)
}

/// Rows of zeros and ones, as many as there are columns.
fn is_matrix(rows: &[&[u8]]) -> bool {
    let is_row = |row: &&[u8]| {
        is_as_wide(row, rows) && values(row).take(rows.len()).all(|value| matches!(value, Some(0.0 | 1.0)))
    };
    rows.len() >= 3 && rows.iter().all(is_row)
}

/// A square of numbers that has zeros on its diagonal, is symmetric, or is full of zeros.
fn is_weighted_matrix(rows: &[&[u8]]) -> bool {
    let size = rows.len();
    let square = || -> Option<Vec<Vec<f64>>> { rows.iter().map(|row| values(row).take(size).collect()).collect() };
    let is_adjacency = |square: Vec<Vec<f64>>| {
        let is_symmetric = (0..size).all(|i| (0..i).all(|j| square[i][j] == square[j][i]));
        let zeros = square.iter().flatten().filter(|&&value| value == 0.0).count();
        // Three rows are as likely three edges with weights, unless one of those would be a loop.
        let is_telling = size > 3 || square.iter().any(|row| row[0] == row[1]);
        (0..size).all(|i| square[i][i] == 0.0) && (is_symmetric || is_telling)
            || is_telling && (is_symmetric || 3 * zeros > size * size)
    };
    size >= 3 && rows.iter().all(|row| is_as_wide(row, rows)) && square().is_some_and(is_adjacency)
}

fn values(row: &[u8]) -> impl Iterator<Item = Option<f64>> {
    let cells = row.split(|byte| b" \t,;".contains(byte)).filter(|cell| !cell.is_empty());
    cells.map(|cell| str::from_utf8(cell).ok()?.parse().ok())
}

/// Whether `row` has a cell for each row of the file, of which `rows` may be only the start.
fn is_as_wide(row: &[u8], rows: &[&[u8]]) -> bool {
    let width = values(row).count();
    width == rows.len() || width > rows.len() && rows.len() > 16
}

/// A `p` line or a banner below a line that is no comment. Detection has not accepted it.
fn has_late_header(sample: &Sample) -> bool {
    let is_header = |line: &[u8]| {
        let words: Vec<_> = fields(line).take(5).collect();
        let is_problem = matches!(words[..], [b"p", b"edge" | b"edges" | b"col" | b"sp" | b"tw", n, m] if is_numeric(n) && is_numeric(m));
        is_problem
            || matches!(words[..], [b"*Vertices" | b"*vertices", count, ..] if is_numeric(count))
            || words.first().is_some_and(|word| word.to_ascii_lowercase().ends_with(b"%%matrixmarket"))
    };
    sample.iter().map(|line| trim(line)).skip_while(|line| edge_lines::is_comment(line)).any(is_header)
}

/// Nothing but `e u v` lines and comments, or a file that ends within its opening comments.
fn lacks_problem_line(rows: &[&[u8]], is_whole_file: bool) -> bool {
    let words = |row| fields(row).take(3).collect::<Vec<_>>();
    let (comments, others): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| words(row)).partition(|words| words.first() == Some(&&b"c"[..]));
    if others.is_empty() {
        let is_prose = |words: &Vec<&[u8]>| words.get(2).is_some_and(|word| word[0].is_ascii_alphabetic());
        return comments.iter().filter(|words| is_prose(words)).count() > usize::from(!is_whole_file);
    }
    others.iter().all(|words| matches!(words[..], [b"e", u, v] if is_numeric(u) && is_numeric(v)))
}

/// The first words of a row: enough to know it by.
fn words(row: &[u8]) -> Vec<&[u8]> {
    fields(row).take(5).collect()
}
