//! Pajek: `*Vertices n` with a label a line, then any number of sections of edges. A project file
//! may have partitions and vectors before and after that, which say nothing about edges.

use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Entries, Labels, Links, Sign, Values, Way};
use crate::io::named::names::Names;
use crate::io::text::edge_lines::{is_comment, names};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Line, Lines, excerpt, fields};
use crate::io::text::numbers;
use crate::runtime::List;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Before `*Vertices`.
    Opening,
    Vertices,
    /// Two ends a line, or with `is_list` a vertex and all its neighbours.
    Links {
        are_arcs: bool,
        is_list: bool,
    },
    /// The number of values so far. A row may take several lines.
    Matrix(u64),
    /// A partition, a vector or the like, which has a `*Vertices` line of its own.
    Ignored {
        has_size: bool,
    },
}

struct Network<'o> {
    options: &'o ReadOptions,
    section: Section,
    count: u32,
    /// In a two-mode network, the number of vertices of the first mode.
    first_mode: Option<u32>,
    labels: Labels,
    links: Links,
    entries: Entries,
    values: Values,
    rows: List<u32>,
    has_vertices: bool,
    has_links: bool,
    doubts: Vec<String>,
}

/// The word after the `*` of a line that opens a section, in lower case.
fn keyword(text: &[u8]) -> Option<Vec<u8>> {
    let rest = text.strip_prefix(b"*")?.trim_ascii_start();
    Some(rest.iter().take(16).take_while(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_lowercase).collect())
}

/// Whether `text`, the first line that is no comment, opens a network or a project.
pub(crate) fn is_marked(text: &[u8]) -> bool {
    keyword(text).is_some_and(|word| matches!(&word[..], b"vertices" | b"network") || is_ignored(&word))
}

fn is_ignored(keyword: &[u8]) -> bool {
    matches!(keyword, b"partition" | b"vector" | b"permutation" | b"cluster" | b"hierarchy" | b"description")
}

/// Whether `word` begins the parameters by which an edge is drawn, such as `c Blue`, and so is no value.
fn is_parameter(word: &[u8]) -> bool {
    let is_any = |known: &[u8]| fields(known).any(|own| own.eq_ignore_ascii_case(word));
    is_any(b"w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2")
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let watch = lines.watch.clone();
    let ticker = &mut watch.budget().ticker();
    let mut network = Network {
        options,
        section: Section::Opening,
        count: 0,
        first_mode: None,
        labels: Labels::default(),
        links: Links::default(),
        entries: Entries::new(options),
        values: Values::new(options),
        rows: List::new(),
        has_vertices: false,
        has_links: false,
        doubts: Vec::new(),
    };
    while let Some(line) = lines.next()? {
        if let Some(word) = keyword(line.text) {
            let (last, begun) = (network.section, network.begin_section(&line, &word).map_err(|flaw| flaw.at(&line)));
            network.end_section(last, lines).map_err(|flaw| flaw.at(&lines.at(lines.number())))?;
            begun?;
        } else if !is_comment(line.text) {
            network.add_line(&line).map_err(|flaw| flaw.at(&line))?;
        }
    }
    network.end_section(network.section, lines).map_err(|flaw| flaw.at(&lines.at(lines.number())))?;
    if !network.has_vertices {
        return Err(lines.fault("there is no line \"*Vertices COUNT\""));
    }
    let Network { count, labels, mut links, has_links, mut doubts, mut values, rows, .. } = network;
    doubts.extend(values.default_to_one());
    doubts.extend((!has_links).then(|| "there is no section of edges, so the file may be truncated".into()));
    let names = labels.as_names(count as usize, |vertex| Some((vertex + 1).to_string()), ticker)?;
    doubts.extend((names.is_none() && !labels.is_empty()).then(Labels::notice_of_disuse));
    links.evidence.whole.declared = Way::Undirected;
    Ok(Draft {
        evidence: links.evidence,
        doubts,
        values,
        rows,
        ..Draft::new(count, links.edges, names.map_or(Names::Numbered { first: 1 }, Names::Listed))
    })
}

impl Network<'_> {
    fn begin_section(&mut self, line: &Line<'_>, word: &[u8]) -> Result<(), Flaw> {
        self.section = match (word, self.section) {
            (b"vertices", Section::Ignored { has_size: false }) => Section::Ignored { has_size: true },
            (b"network" | b"vertices", _) if self.has_vertices => return Err(Flaw::several_graphs()),
            (b"network", _) => Section::Opening,
            (b"vertices", _) => {
                self.has_vertices = true;
                let mut sizes = fields(line.text).skip_while(|field| !field[0].is_ascii_digit()).map(numbers::whole);
                let count = sizes.next().flatten().ok_or("expected \"*Vertices COUNT\"")?;
                self.count = numbers::sizes(line, count, 0)?.0;
                self.first_mode =
                    sizes.next().flatten().filter(|&first| first > 0 && first < count).map(|first| first as u32);
                Section::Vertices
            }
            _ if is_ignored(word) => Section::Ignored { has_size: matches!(word, b"cluster" | b"description") },
            _ if !self.has_vertices => {
                return Err(format!("expected \"*Vertices COUNT\", found {}", excerpt(line.text)).into());
            }
            (b"edges" | b"arcs", _) => Section::Links { are_arcs: word == b"arcs", is_list: false },
            (b"edgeslist" | b"arcslist", _) => Section::Links { are_arcs: word == b"arcslist", is_list: true },
            (b"matrix", _) => Section::Matrix(0),
            _ => return Err(format!("{} is not a section of a Pajek network", excerpt(line.text)).into()),
        };
        self.has_links |= matches!(self.section, Section::Links { .. } | Section::Matrix(_));
        Ok(())
    }

    /// The rows of a matrix, and its columns.
    fn shape(&self) -> (u64, u64) {
        let count = u64::from(self.count);
        self.first_mode.map_or((count, count), |first| (first.into(), count - u64::from(first)))
    }

    fn add_line(&mut self, line: &Line<'_>) -> Result<(), Flaw> {
        match self.section {
            Section::Opening => {
                return Err(format!("expected \"*Vertices COUNT\", found {}", excerpt(line.text)).into());
            }
            Section::Vertices => {
                let mut words = names(line.text);
                let vertex = numbers::vertex(line, words.next().unwrap_or_default(), self.count)?;
                self.labels.set(vertex, words.next().filter(|&label| label != b"\"\"").unwrap_or_default());
            }
            Section::Links { are_arcs, is_list } => {
                // A line may begin with the number of its relation, as in `2: 1 3`.
                let mut words = fields(line.text).skip_while(|word| word.ends_with(b":") && !is_list);
                if !is_list {
                    self.links.add(numbers::edge(line, &mut words, self.count)?, Way::of(are_arcs))?;
                    self.weigh(line, words.next().filter(|word| !is_parameter(word)));
                    return Ok(());
                }
                let tail = numbers::vertex(line, words.next().unwrap_or_default(), self.count)?;
                for word in words {
                    // A minus is the sign of the edge's value.
                    let head = numbers::vertex(line, word.strip_prefix(b"-").unwrap_or(word), self.count)?;
                    self.links.add([tail, head], Way::of(are_arcs))?;
                    self.weigh(line, word.starts_with(b"-").then_some(b"-1"));
                }
            }
            Section::Matrix(mut index) => {
                let (rows, columns) = self.shape();
                for word in fields(line.text) {
                    let value = numbers::value(word).ok_or_else(|| format!("{} is not a number", excerpt(word)))?;
                    if index == rows * columns {
                        return Err(format!("the matrix has more than its {rows} x {columns} values").into());
                    }
                    self.entries.add(
                        [(index / columns) as u32, self.first_mode.unwrap_or(0) + (index % columns) as u32],
                        value,
                        || self.values.push(line.number, word),
                    )?;
                    index += 1;
                }
                self.section = Section::Matrix(index);
            }
            Section::Ignored { .. } => {}
        }
        Ok(())
    }

    fn weigh(&mut self, line: &Line<'_>, value: Option<&[u8]>) {
        self.rows.extend(match value {
            Some(value) => self.values.push(line.number, value),
            None => self.values.begin(line.number),
        });
    }

    /// A matrix stands for arcs, unless it is symmetric or joins two modes.
    fn end_section(&mut self, section: Section, lines: &Lines<'_>) -> Result<(), Flaw> {
        let (Section::Matrix(values), (rows, columns)) = (section, self.shape()) else { return Ok(()) };
        if values < rows * columns {
            return Err(format!("the matrix is truncated: it has {values} of its {rows} x {columns} values").into());
        }
        let mut entries = std::mem::replace(&mut self.entries, Entries::new(self.options));
        self.doubts.extend(entries.notice().filter(|notice| !self.doubts.contains(notice)));
        let arcs = entries.listing();
        let is_undirected =
            entries.pair_up(self.count, lines)? && self.options.directed != Some(true) || self.first_mode.is_some();
        if is_undirected {
            self.doubts.extend(entries.check_pairs(&arcs, &self.values, self.options, lines)?);
        }
        let (edges, rows) = if is_undirected { (entries.links.edges, entries.rows) } else { arcs };
        self.rows.extend(rows);
        for ends in edges {
            self.links.add(ends, Way::of(!is_undirected))?;
            self.links.show(
                if is_undirected && self.first_mode.is_none() { Way::Both } else { Way::Unsaid },
                Sign::PajekMatrix,
            );
        }
        Ok(())
    }
}
