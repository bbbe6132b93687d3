//! Formats of graphs and hypergraphs that are not read, known by their first lines.

use crate::io::text::lines::{Sample, fields};
use crate::io::text::numbers::{self, is_numeric};

const BARE_VALUE: &str = "a Python or JSON value with no lists of nodes and links";
const DISPARSE6: &str = "disparse6";
const UCINET: &str = "UCINET's DL";

/// How files start that are never tables, in lower case.
const OPENINGS: [(&[&str], &str); 16] = [
    (&["<!doctype", "<html"], "a web page"),
    (&["version https://git-lfs"], "a Git LFS pointer"),
    (&["[[", "[(", "{'", "[{"], BARE_VALUE),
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
    (&["@start"], "PlantUML"),
    (&[">>disparse6<<"], DISPARSE6),
    (&[">>planar_code", ">>edge_code", ">>multi_code"], "a binary code of plantri"),
    (
        &[
            "sequencediagram",
            "statediagram",
            "classdiagram",
            "erdiagram",
            "requirementdiagram",
            "gitgraph",
            "c4context",
        ],
        "a Mermaid diagram other than a flowchart",
    ),
    (&["```"], "Markdown"),
];

pub(super) fn name(rows: &[&[u8]], columns_given: bool) -> Option<&'static str> {
    let first = rows.first()?.to_ascii_lowercase();
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start.as_bytes()));
    let is_disparse = |row: &&[u8]| matches!(row, [b'.', rest @ ..] if !rest.is_empty() && rest.iter().all(|byte| (63..=126).contains(byte)));
    let is_rule = |row: &&[u8]| {
        row.contains(&b'|')
            && row.windows(3).any(|part| part == b"---")
            && row.iter().all(|byte| b"|-:+ ".contains(byte))
    };
    let is_triple = |row: &&[u8]| row.ends_with(b" .") && matches!(row, [b'<' | b'_', ..]);
    let has_dictionary =
        |row: &&[u8]| matches!(words(row)[..], [[name, ..], [b'{', b'}'] | [b'{', b'\'', ..], ..] if *name != b'{');
    Some(if let Some((_, name)) = OPENINGS.iter().find(|(openings, _)| starts(openings)) {
        name
    } else if matches!(&first[..], b"{" | b"[")
        || matches!(&first[..], [b'{', b'0'..=b'9', ..]) && first.contains(&b':')
    {
        BARE_VALUE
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
    } else if rows.iter().all(is_disparse) {
        DISPARSE6
    } else if rows.iter().any(|row| row.starts_with(b"@startuml")) {
        "PlantUML"
    } else if rows.iter().any(|row| row.starts_with(b"```mermaid"))
        || !columns_given && rows.iter().take(3).any(is_rule)
    {
        "Markdown"
    } else if !columns_given && rows.iter().all(is_triple) {
        "RDF"
    } else {
        return None;
    })
}

/// A line `# name` for each vertex, above one for each neighbour, with or without a weight.
pub(super) fn is_lgl(sample: &Sample, extension: &str) -> bool {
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
pub(super) fn is_hypergraph(rows: &[&[u8]], extension: &str, is_whole_file: bool) -> bool {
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

/// The first words of a row: enough to know it by.
fn words(row: &[u8]) -> Vec<&[u8]> {
    fields(row).take(5).collect()
}
