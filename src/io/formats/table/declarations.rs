//! Holds an edge list to what its opening comments declare: its size, and in KONECT files the
//! meaning of the third column.

use super::opening::{Opening, ThirdColumn};
use crate::error::Result;
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::numbers;
use crate::io::{ReadOptions, Repeats};

/// The parallel edges that multiplicities may stand for, beyond 1000 for each line. A short file
/// could otherwise ask for all memory.
const SPARE_EDGES: u64 = 1 << 24;

pub(super) struct Declarations {
    third: ThirdColumn,
    is_konect: bool,
    declared: Option<u64>,
    /// The edges beyond one for each line.
    extra: u64,
}

impl Declarations {
    /// A caller who names the columns gets the rows as they are.
    pub(super) fn new(opening: &Opening, options: &ReadOptions) -> Self {
        let is_heeded = options.columns.is_none();
        let is_moot =
            |third: &ThirdColumn| *third == ThirdColumn::Multiplicity && options.repeats == Some(Repeats::Merge);
        let third = opening.konect.filter(|third| is_heeded && !is_moot(third)).unwrap_or(ThirdColumn::Weight);
        Self {
            third,
            is_konect: opening.konect.is_some(),
            declared: opening.declared_edges.filter(|_| is_heeded),
            extra: 0,
        }
    }

    pub(super) fn needs_third_column(&self) -> bool {
        self.third != ThirdColumn::Weight
    }

    /// How many edges a line stands for, given its third `cell`.
    pub(super) fn times(&mut self, line: &Line<'_>, cell: &[u8]) -> Result<u64> {
        match self.third {
            ThirdColumn::Change if cell.starts_with(b"-") => Err(line.fault(
                "this dynamic network removes an edge, so it has no one graph; --columns 1,2 reads every line as an edge",
            )),
            ThirdColumn::Multiplicity if !cell.is_empty() => {
                let room = (SPARE_EDGES + 1000 * line.number - self.extra) as f64;
                let times = numbers::value(cell).filter(|times| times.fract() == 0.0 && (1.0..=room).contains(times));
                times.map(|times| times as u64).inspect(|times| self.extra += times - 1).ok_or_else(|| {
                    let cause = format!("column 3 counts parallel edges, but {} is no count or too large", excerpt(cell));
                    line.fault(format_args!("{cause}; --columns 1,2 reads one edge a line"))
                })
            }
            _ => Ok(1),
        }
    }

    /// The notices for a file that gave `edges`.
    pub(super) fn finish(self, lines: &Lines<'_>, edges: usize) -> Result<Vec<String>> {
        let (edges, listed) = (edges as u64, edges as u64 - self.extra);
        let mut notices = Vec::new();
        if self.extra > 0 {
            notices.push("column 3 was read as the number of parallel edges (--columns 1,2 changes that)".into());
        }
        // SNAP counts an edge that stands in both directions once or twice.
        if let Some(declared) = self.declared.filter(|&declared| ![listed, edges].contains(&declared)) {
            let cause = format!("the file declares {declared} edges, but has {listed}");
            match (listed < declared, self.is_konect) {
                (true, true) => {
                    return Err(
                        lines.fault(format_args!("{cause}, so it is truncated; --columns 1,2 reads it as it is"))
                    );
                }
                (true, false) => notices.push(format!("{cause}, so it may be truncated")),
                (false, true) => notices.push(cause),
                (false, false) => {}
            }
        }
        Ok(notices)
    }
}
