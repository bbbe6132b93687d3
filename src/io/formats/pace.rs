//! PACE's `.gr`: `p WORD n m`, then `m` lines of two numbers, with `c` lines anywhere.

use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{self, Draft, Edges, Evidence, Sign, Values, Way};
use crate::io::text::lines::{Line, Lines, excerpt, fields};
use crate::io::text::numbers;

/// Recognizes blank lines and comments, here and in DIMACS.
#[derive(Default)]
pub(crate) struct Comments {
    /// The line after a comment that a bare CR ended.
    broken_before: u64,
}

impl Comments {
    /// Text pasted into a comment may hold a stray CR. What follows one is still the comment,
    /// unless it reads as data, as it does in a file whose lines all end so.
    pub(crate) fn include(&mut self, line: &Line<'_>) -> bool {
        let is_data = || {
            problem(line.text).is_some() || fields(line.text).skip(1).take(2).any(|word| numbers::whole(word).is_some())
        };
        let included = matches!(line.text, [] | [b'c' | b'C' | b'#' | b'%', ..])
            || line.number == self.broken_before && !is_data();
        if included && line.bare_return {
            self.broken_before = line.number + 1;
        }
        included
    }
}

/// The word and the two sizes of a `p` line.
pub(crate) fn problem(text: &[u8]) -> Option<(&[u8], u64, u64)> {
    let mut fields = fields(text);
    let (b"p" | b"P", word) = (fields.next()?, fields.next()?) else { return None };
    let sizes = (numbers::whole(fields.next()?)?, numbers::whole(fields.next()?)?);
    word[0].is_ascii_alphabetic().then_some((word, sizes.0, sizes.1))
}

/// Whether the word of a `p` line stands for formulas or hypergraphs, whose lines may look like edges.
pub(crate) fn is_no_graph(word: &[u8]) -> bool {
    matches!(word, b"cnf" | b"wcnf" | b"hs" | b"hg" | b"htd" | b"hgr" | b"fhtd")
}

/// What a `p` line declares.
pub(super) struct Problem {
    pub(super) vertices: u32,
    pub(super) edges: u32,
    /// Whether the vertices come first, one a line, as in the cutwidth track of PACE 2024.
    has_order: bool,
    /// What its word, or a comment above it, shows.
    pub(super) evidence: Evidence,
}

impl Problem {
    fn parse(line: &Line<'_>) -> Option<Result<Self>> {
        let (word, first, second) = problem(line.text)?;
        let more: Vec<_> = fields(line.text).skip(4).take(3).map_while(numbers::whole).collect();
        let (vertices, edges, has_order) = match (&word.to_ascii_lowercase()[..], &more[..]) {
            (word, _) if is_no_graph(word) => {
                return Some(Err(line.fault("this file holds a formula or a hypergraph, not a graph")));
            }
            // The two sides of a bipartite graph, numbered on from the first to the second.
            (b"ocr", [edges, cutwidth @ ..]) => (first.saturating_add(second), *edges, !cutwidth.is_empty()),
            _ => (first, second, false),
        };
        let is_directed = matches!(&word.to_ascii_lowercase()[..], b"arc" | b"arcs" | b"dfvs" | b"dag");
        let evidence =
            Evidence::showing(if is_directed { Way::Arc } else { Way::in_prose(word).if_headed() }, Sign::Header);
        Some(numbers::sizes(line, vertices, edges).map(|(vertices, edges)| Self {
            vertices,
            edges,
            has_order,
            evidence,
        }))
    }
}

/// Reads up to the `p` line.
pub(super) fn read_header(lines: &mut Lines<'_>) -> Result<Problem> {
    let (mut comments, mut said) = (Comments::default(), Way::Unsaid);
    while let Some(line) = lines.next()? {
        if let Some(problem) = Problem::parse(&line) {
            let evidence = Evidence::showing(Way::Arc, Sign::Comment);
            return problem.map(|own| if said == Way::Arc { Problem { evidence, ..own } } else { own });
        }
        said = said.or(Way::in_prose(line.text));
        if !comments.include(&line) {
            return Err(line.fault(format_args!("expected \"p WORD VERTICES EDGES\", found {}", excerpt(line.text))));
        }
    }
    Err(lines.fault("there is no line \"p WORD VERTICES EDGES\""))
}

/// The whole numbers after the two ends. As many on every line are weights.
#[derive(Default)]
struct FurtherNumbers {
    total: usize,
    most: usize,
}

impl FurtherNumbers {
    fn add(&mut self, count: usize) {
        (self.total, self.most) = (self.total + count, self.most.max(count));
    }

    fn notice(&self, lines: usize) -> Option<String> {
        (self.total < self.most * lines)
            .then(|| "some lines have more than two numbers, as in a hypergraph, and the others were ignored".into())
    }
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let Problem { vertices: count, edges: declared, has_order, evidence } = read_header(lines)?;
    let (mut further, mut values) = (FurtherNumbers::default(), Values::new(options));
    let (mut edges, mut comments) = (Edges::new(), Comments::default());
    loop {
        if !values.is_wanted() {
            numbers::take_pairs(lines, b"", b' ', |u, v| draft::add_edge(&mut edges, [u, v], count, declared));
        }
        let Some(line) = lines.next()? else { break };
        if comments.include(&line) || has_order && edges.is_empty() && numbers::whole(line.text).is_some() {
            continue;
        }
        let mut fields = fields(line.text);
        let ends = numbers::edge(&line, &mut fields, count)?;
        values.push_fields(line.number, 3, fields.clone());
        further.add(fields.take_while(|field| numbers::whole(field).is_some()).count());
        if edges.len() == declared as usize {
            return Err(line.fault(format_args!("one edge more than the {declared} that the p line declares")));
        }
        edges.push(ends);
    }
    if edges.len() < declared as usize {
        return Err(lines.truncated(edges.len(), declared, "edges"));
    }
    Ok(Draft {
        evidence,
        values,
        doubts: further.notice(edges.len()).into_iter().collect(),
        ..Draft::numbered_from(1, count, edges)
    })
}
