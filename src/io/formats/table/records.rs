//! What the rows of a table say beside the ends of their edges: a direction, and weights and the other cells if the caller
//! wants them.

use super::columns::MISSING;
use super::headings::{is_of_neo4j, letters};
use super::layout::Layout;
use super::opening::Opening;
use super::rows::SampleRow;
use super::weights::WeightCells;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Evidence, Sign, Way};
use crate::io::formats::arrows;
use crate::io::named::Table;
use crate::runtime::List;

/// A column of directions is looked for among so many.
const MOST_COLUMNS: usize = 256;

type Meaning = fn(&[u8]) -> Way;

pub(super) struct Records<'a> {
    weights: WeightCells<'a>,
    table: Option<Table>,
    /// The column of directions, and what its cells mean.
    directions: Option<(usize, Meaning)>,
    /// That of each row.
    ways: List<Way>,
    evidence: Evidence,
}

impl<'a> Records<'a> {
    /// `sample` has the first rows, with those that the `layout` skips.
    pub(super) fn new(
        layout: &Layout,
        sample: &[SampleRow],
        opening: &Opening,
        weights: WeightCells<'a>,
        options: &ReadOptions,
    ) -> Self {
        let (above, sample) = sample.split_at(layout.skipped);
        let title = &above[..above.len() - usize::from(layout.headings.is_some())];
        let is_titled =
            title.iter().flat_map(SampleRow::iter).map(Way::in_prose).fold(Way::Unsaid, Way::or) == Way::Arc;
        let width = sample.iter().map(SampleRow::width).max().unwrap_or(0).min(MOST_COLUMNS);
        let mut others = (0..width).filter(|column| !layout.ends.contains(column));
        let directions = others.find_map(|column| Some((column, meaning(layout.titles.get(column), sample, column)?)));
        let table = options.keeps_cells.then(|| Table::new(&layout.titles, layout.ends, directions.map(|own| own.0)));
        let evidence = match layout.end_headings() {
            Some([start, _]) if is_of_neo4j(start) => Evidence::showing(Way::Arc, Sign::Relationships),
            _ if is_titled && directions.is_none() => Evidence::showing(Way::Arc, Sign::Title),
            _ => Evidence::showing(opening.way, Sign::Comment),
        };
        Self { weights, table, directions, ways: List::new(), evidence }
    }

    /// Whether it must see every row.
    pub(super) fn is_needed(&self) -> bool {
        self.table.is_some() || self.directions.is_some() || self.weights.values.is_wanted()
    }

    /// Notes a row, and returns its number if it [is needed](Self::is_needed).
    pub(super) fn push<'c>(&mut self, line: u64, cells: impl Iterator<Item = &'c [u8]> + Clone) -> Option<u32> {
        self.is_needed().then_some(())?;
        let way = self.directions.and_then(|(column, meaning)| cells.clone().nth(column).map(meaning));
        self.ways.push(way.unwrap_or_default());
        self.table.iter_mut().for_each(|table| table.push_row(cells.clone()));
        self.weights.push(line, cells);
        Some(self.ways.len() as u32 - 1)
    }

    /// Adds all this to the `draft` of the edges.
    pub(super) fn finish(mut self, draft: Draft) -> Draft {
        for (index, &row) in draft.rows.iter().enumerate() {
            self.evidence.show(index, self.ways[row as usize], Sign::Column);
        }
        Draft { evidence: self.evidence, values: self.weights.finish(), table: self.table.map(Box::new), ..draft }
    }
}

/// What the cells of `column` mean, if they are directions. Its heading says so, or else all its values do.
fn meaning(heading: Option<&Vec<u8>>, sample: &[SampleRow], column: usize) -> Option<Meaning> {
    let cells = || sample.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let meaning: Meaning = match heading.map(|heading| letters(heading)).as_deref() {
        Some("directed" | "isdirected") => Way::flagged,
        Some("direction" | "dir") => |cell| of_word(cell).or(of_type(cell)),
        Some("arrows") => |cell| of_arrows(cell).or(of_type(cell)),
        // Maps list a street that is not one-way in both directions.
        Some("oneway") => {
            return cells().any(|cell| Way::flagged(cell) == Way::Arc).then_some(|cell| Way::flagged(cell).if_headed());
        }
        Some("type" | "edgetype") => of_type,
        _ if cells().all(|cell| of_type(cell) != Way::Unsaid) => of_type,
        _ => return None,
    };
    // Dashes and "none" also stand for empty cells.
    let is_telling =
        |cell| meaning(cell).has_head() || Way::flagged(cell) == Way::Undirected && meaning(cell) != Way::Unsaid;
    let is_known = |cell| meaning(cell) != Way::Unsaid || cell == b"-" || MISSING.contains(&cell);
    (cells().any(is_telling) && cells().all(is_known)).then_some(meaning)
}

/// The arrowheads of vis.js.
fn of_arrows(cell: &[u8]) -> Way {
    match &*letters(cell) {
        "to" | "middle" => Way::Arc,
        "from" => Way::Back,
        "tofrom" | "fromto" => Way::Both,
        _ => Way::Unsaid,
    }
}

fn of_type(cell: &[u8]) -> Way {
    if cell == b"-" { Way::Unsaid } else { Way::called(cell).or(arrows::way(cell)) }
}

fn of_word(cell: &[u8]) -> Way {
    match &*letters(cell) {
        "forward" | "oneway" => Way::Arc,
        "back" | "backward" | "reverse" => Way::Back,
        "both" | "bidirectional" | "twoway" => Way::Both,
        "none" => Way::Undirected,
        _ => Way::Unsaid,
    }
}
