//! Accounts for all that the reader of a table leaves out.
//!
//! Whatever could have been a vertex or an edge gets a notice. Where it more likely was one than
//! not, the file is refused. Weights, times and dictionaries pass in silence, and so does
//! everything if the caller has named the columns.

use rustc_hash::FxHashMap;

use super::columns::{Column, MISSING, is_value};
use super::headings::is_end_heading;
use super::layout::{Layout, TITLE_ROWS};
use super::plain_lines::Tail;
use super::rows::{Break, Rows, SampleRow};
use super::separator::Separator;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Intake, NamedEdges};
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::numbers::{self, is_numeric};
use crate::runtime::Ticker;

/// The two ends, a weight and a time. More columns of whole numbers may be neighbours.
const USUAL_COLUMNS: usize = 4;

/// The breaks between rows at which a new section is looked for.
const MOST_BREAKS: u32 = 4;

/// Headings that would begin a section of edges further down.
const SECTION_HEADINGS: [[&[u8]; 2]; 6] = [
    [b"source", b"target"],
    [b"Source", b"Target"],
    [b"SOURCE", b"TARGET"],
    [b"from", b"to"],
    [b"From", b"To"],
    [b"src", b"dst"],
];

const AS_THEY_ARE: &str = "--columns 1,2 reads the rows as they are";

pub(super) struct Audit<'a> {
    layout: &'a Layout,
    /// The first rows that are edges.
    sample: &'a [SampleRow],
    separator: Separator,
    /// The cells that every row of the sample has.
    narrowest: usize,
    widest: usize,
    /// The notice about the first ignored cell that may be a name.
    stray: Option<String>,
    breaks: u32,
    /// Whether an end was `NA` in quotes, and whether one was any other word without quotes.
    has_quoted_missing: bool,
    has_bare_word: bool,
    notices: Vec<String>,
}

/// The cells of a row after its ends, up to a dictionary or a comment.
fn after_ends<'c>(cells: impl Iterator<Item = &'c [u8]>, ends: [usize; 2]) -> impl Iterator<Item = (usize, &'c [u8])> {
    let after = cells.enumerate().skip(ends[0].max(ends[1]) + 1);
    after.take_while(|(_, cell)| !matches!(cell, [b'{' | b'#', ..] | [b'%'] | [b'/', b'/', ..]))
}

impl<'a> Audit<'a> {
    pub(super) fn new(
        layout: &'a Layout,
        sample: &'a [SampleRow],
        separator: Separator,
        lines: &Lines<'_>,
    ) -> Result<Self> {
        let widths =
            || sample.iter().map(|row| after_ends(row.iter(), layout.ends).last().map_or(2, |(last, _)| last + 1));
        let (narrowest, widest) = (widths().min().unwrap_or(2), widths().max().unwrap_or(2));
        let (stray, notices) = (None, Vec::new());
        let mut audit = Self {
            layout,
            sample,
            separator,
            narrowest,
            widest,
            stray,
            breaks: 0,
            has_quoted_missing: false,
            has_bare_word: false,
            notices,
        };
        sample.iter().try_for_each(|row| audit.check_cells(row.iter(), row.number, lines))?;
        Ok(audit)
    }

    /// What may follow the ends on a line that this need not see.
    pub(super) fn harmless_tail(&self) -> Tail {
        if self.stray.is_some() { Tail::Anything } else { Tail::Values(self.widest - 2) }
    }

    /// Looks at the present row, before its edge is added.
    pub(super) fn check_row(&mut self, rows: &Rows, edges: &mut Intake, lines: &mut Lines<'_>) -> Result<()> {
        if self.layout.is_quoted {
            for end in self.layout.ends {
                let (is_missing, is_quoted) = (rows.cell(end) == MISSING[0], rows.is_quoted(end));
                self.has_quoted_missing |= is_missing && is_quoted;
                self.has_bare_word |= !is_missing && !is_quoted && !is_numeric(rows.cell(end));
            }
        }
        if rows.after_break != Break::None && self.breaks < MOST_BREAKS && edges.so_far().edges.len() > 1 {
            self.breaks += 1;
            self.check_break(rows, edges.so_far(), lines)?;
        }
        self.check_cells(rows.cells(), rows.number, lines)
    }

    fn check_cells<'c>(
        &mut self,
        mut cells: impl Iterator<Item = &'c [u8]>,
        number: u64,
        lines: &Lines<'_>,
    ) -> Result<()> {
        if self.stray.is_some() {
            return Ok(());
        }
        if self.layout.headings.is_none() {
            let may_be_name = |&(column, cell): &(usize, &[u8])| {
                !is_value(cell) || column >= self.narrowest.min(USUAL_COLUMNS) && numbers::whole(cell).is_some()
            };
            self.stray = after_ends(cells, self.layout.ends).find(may_be_name).map(|(_, cell)| {
                let advice = "a name with a space or a separator needs quotes, and an adjacency list --format adjlist";
                format!(
                    "on line {number}, {} after the two names was ignored, like all such cells; {advice}",
                    excerpt(cell)
                )
            });
        } else if let Some(beyond) =
            cells.nth(self.layout.width).filter(|cell| !matches!(cell, [] | [b'{', ..]) && !is_numeric(cell))
        {
            // A name that was cut in two pushes a word past the headings.
            let cause =
                format!("{} stands past the last heading; a name with a separator in it needs quotes", excerpt(beyond));
            if self.separator != Separator::Blanks && !self.layout.doubtful {
                return Err(lines.at(number).fault(format_args!("{cause}, and --columns reads the rows as they are")));
            }
            self.stray = Some(format!("on line {number}, {cause}"));
        }
        Ok(())
    }

    /// Finds a list of vertices with their labels above the break, and edges between them below it.
    fn check_break(&mut self, rows: &Rows, edges: &NamedEdges, lines: &mut Lines<'_>) -> Result<()> {
        let mut is_listed = list![false; edges.names.len()];
        if edges.edges.iter().any(|&[vertex, _]| std::mem::replace(&mut is_listed[vertex as usize], true))
            || edges.edges.iter().any(|&[vertex, label]| label != vertex && is_listed[label as usize])
        {
            return Ok(());
        }
        let is_vertex = |name: &[u8]| edges.names.find(name).is_some_and(|vertex| is_listed[vertex as usize]);
        let below = Rows::sample(self.separator, lines)?;
        if self
            .layout
            .ends
            .iter()
            .all(|&end| is_vertex(rows.cell(end)) && below.iter().all(|row| is_vertex(row.cell(end))))
        {
            let cause = "the rows above look like a section of vertices with their labels, as in TGF";
            if rows.after_break == Break::Marked {
                return Err(lines
                    .at(rows.number)
                    .fault(format_args!("{cause}; keep only the edges, or {AS_THEY_ARE}")));
            }
            self.notices.push(format!("on line {}, {cause}, but were read as edges", rows.number));
        }
        Ok(())
    }

    /// Looks at what was left out in the light of all names, and takes out what is no part of the graph.
    pub(super) fn finish(
        mut self,
        rows: &Rows,
        edges: &mut NamedEdges,
        lines: &Lines<'_>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Vec<String>> {
        self.check_other_columns(edges, lines)?;
        self.check_sections(edges, lines)?;
        self.notices.extend(self.stray.take().or_else(|| self.rival_ends()));
        self.notices.extend(self.list_in_a_cell(edges));
        let hidden =
            rows.comments.iter().find(|row| !self.layout.has_cell_before_ends() && self.may_be_edge(row, edges));
        self.notices.extend(hidden.map(SampleRow::skipped_as_comment));
        self.settle_missing(edges, ticker)?;
        match self.title_as_edges(edges) {
            Some(notice) => self.notices.push(notice),
            None => self.settle_first_row(edges, ticker)?,
        }
        Ok(self.notices)
    }

    /// Finds a column of words that are mostly names of vertices.
    fn check_other_columns(&mut self, edges: &NamedEdges, lines: &Lines<'_>) -> Result<()> {
        for column in (0..self.widest.min(16)).filter(|column| !self.layout.ends.contains(column)) {
            let words: Vec<_> =
                Column::of(self.sample, column).values.into_iter().filter(|cell| !is_value(cell)).collect();
            let names = words.iter().filter(|word| edges.has_vertex(word)).count();
            let heading = self.layout.heading(column);
            if heading.is_some_and(|heading| is_end_heading(heading) && words.is_empty())
                || names > 0 && 2 * names >= words.len()
            {
                if heading.is_none() && self.layout.headings.is_none() && column < self.narrowest {
                    return Err(lines.fault(format_args!(
                        "column {} holds names of vertices too; give --columns A,B for the two ends, or --format adjlist for \
                         an adjacency list, or put names with spaces in quotes",
                        column + 1
                    )));
                }
                let what = heading.map_or_else(|| (column + 1).to_string(), excerpt);
                self.stray.get_or_insert_with(|| {
                    format!("column {what} was ignored, but may hold vertices (--columns changes that)")
                });
            }
        }
        Ok(())
    }

    /// Finds two columns of words that draw on one set, beside ends that are numbers, such as years or
    /// scores. They are quiet if they only say more about the ends.
    fn rival_ends(&self) -> Option<String> {
        let (ends, column) = (self.layout.ends, |index| Column::of(self.sample, index));
        let is_words = |&index: &usize| !column(index).values.into_iter().any(is_value);
        if !ends.iter().all(|&end| column(end).values.into_iter().all(is_value)) {
            return None;
        }
        let worded: Vec<_> = (0..self.layout.width.min(16)).filter(is_words).collect();
        let describes_ends = |pair: &[usize]| {
            let mut word_of = FxHashMap::default();
            let mut cells =
                self.sample.iter().flat_map(|row| [0, 1].map(|side| (row.cell(ends[side]), row.cell(pair[side]))));
            column(ends[0]).likeness(&column(ends[1])) > 0.0
                && cells.all(|(end, word)| *word_of.entry(end).or_insert(word) == word)
        };
        let pair =
            worded.windows(2).find(|pair| column(pair[0]).likeness(&column(pair[1])) > 0.0 && !describes_ends(pair))?;
        let [one, other] = [self.layout.heading(pair[0])?, self.layout.heading(pair[1])?].map(excerpt);
        Some(format!("the columns {one} and {other} were ignored, but may be the ends (--columns changes that)"))
    }

    /// Finds headings further down, which have become an edge on its own.
    fn check_sections(&self, edges: &NamedEdges, lines: &Lines<'_>) -> Result<()> {
        for headings in SECTION_HEADINGS {
            if let [Some(first), Some(second)] = headings.map(|heading| edges.names.find(heading))
                && first > 1
                && is_alone(edges, [first, second])
            {
                let [first, second] = headings.map(excerpt);
                let cause = format!(
                    "the headings {first} and {second} stand between the rows, so the file has several sections"
                );
                return Err(lines.fault(format_args!("{cause}; keep only the one with the edges, or {AS_THEY_ARE}")));
            }
        }
        Ok(())
    }

    /// Finds an end such as `b;c;d`, whose parts are vertices.
    fn list_in_a_cell(&self, edges: &NamedEdges) -> Option<String> {
        let starts = Column::of(self.sample, self.layout.ends[0]).values;
        let is_list = |cell: &&[u8]| {
            let parts = || cell.split(|byte| b",;| []'".contains(byte)).filter(|part| !part.is_empty());
            parts().count() > 1 && !starts.contains(cell) && parts().all(|part| edges.has_vertex(part))
        };
        let cell = self.sample.iter().map(|row| row.cell(self.layout.ends[1])).find(is_list)?;
        Some(format!("{} was read as one name, but looks like a list of vertices; give each edge a row", excerpt(cell)))
    }

    /// Whether a row that starts with `#` or `%` is more than a remark or an edge that was commented out.
    fn may_be_edge(&self, row: &SampleRow, edges: &NamedEdges) -> bool {
        let (marked, other) = (row.cell(0), row.cell(1));
        let bare = marked[1..].trim_ascii_start();
        let is_name = !bare.is_empty() && !is_numeric(bare) && !edges.has_vertex(bare) && row.width() == self.narrowest;
        edges.has_vertex(marked) && marked.len() > 1 || is_name && edges.has_vertex(other)
    }

    /// A mark for a missing value is no vertex where it cannot be a name: among numbers, or without
    /// quotes in a file that quotes all its words, as R does.
    fn settle_missing(&mut self, edges: &mut NamedEdges, ticker: &mut Ticker<'_>) -> Result<()> {
        let marks: Vec<Vertex> = MISSING.iter().filter_map(|mark| edges.names.find(mark)).collect();
        let Some(&first) = marks.first() else { return Ok(()) };
        let mark = excerpt(edges.names.get(first));
        let is_among_numbers = edges.names.len() > marks.len()
            && edges.names.iter().filter(|name| !is_numeric(name)).count() == marks.len();
        let is_of_r =
            self.layout.is_quoted && !self.has_quoted_missing && !self.has_bare_word && edges.has_vertex(MISSING[0]);
        if is_among_numbers || is_of_r {
            edges.forget(0, if is_among_numbers { &marks } else { &marks[..1] }, ticker)?;
            self.notices.push(format!(
                "{mark} was taken for a missing value, so its rows are no edges (--columns changes that)"
            ));
        } else if !self.has_quoted_missing {
            self.notices.push(format!("{mark} was read as the name of a vertex, but may stand for a missing value"));
        }
        Ok(())
    }

    /// Finds rows at the top that share no name with any other, of which the last has just words: a title and headings.
    fn title_as_edges(&self, edges: &NamedEdges) -> Option<String> {
        (self.layout.may_have_headings && self.separator != Separator::Blanks).then_some(())?;
        let is_words =
            |ends: &[Vertex; 2]| ends.iter().all(|&end| !edges.names.get(end).iter().any(u8::is_ascii_digit));
        let top = &edges.edges[..edges.edges.len().min(TITLE_ROWS)];
        top.iter().any(is_words).then_some(())?;
        let apart = top.iter().position(|&ends| !is_alone(edges, ends))?;
        let last = top[..apart].iter().rposition(is_words).filter(|&last| last > 0)?;
        let [first, second] = top[last].map(|end| excerpt(edges.names.get(end)));
        Some(format!(
            "the rows down to {first} and {second} were read as edges, but may be a title and headings (--columns with those \
             two skips them)"
        ))
    }

    /// A first row of words that no other row has may be headings.
    fn settle_first_row(&mut self, edges: &mut NamedEdges, ticker: &mut Ticker<'_>) -> Result<()> {
        let is_plain = |name: &[u8]| !name.iter().any(u8::is_ascii_digit);
        let may_be_headings = self.layout.may_have_headings && edges.edges.len() > 2 && edges.edges[0] == [0, 1];
        if !may_be_headings || !edges.names.iter().take(2).all(is_plain) || !is_alone(edges, [0, 1]) {
            return Ok(());
        }
        ticker.tick(edges.edges.len())?;
        // Among many edges that stand alone, one more is no sign.
        if edges.names.len() <= edges.edges.len() + 2 || !is_alone(edges, edges.edges[1]) {
            let [first, second] = [0, 1].map(|vertex| excerpt(edges.names.get(vertex)));
            self.notices.push(format!(
                "{first} and {second} in the first row were read as an edge, but may be headings (--header skips them)"
            ));
        }
        Ok(())
    }
}

/// Whether `ends` are an edge, and no other touches it.
fn is_alone(edges: &NamedEdges, ends: [Vertex; 2]) -> bool {
    let mut touching = edges.edges.iter().filter(|edge| ends.contains(&edge[0]) || ends.contains(&edge[1]));
    touching.next() == Some(&ends) && touching.next().is_none()
}
