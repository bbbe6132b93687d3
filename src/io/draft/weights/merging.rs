//! Makes sure that merging repeated edges loses no weight in silence.

use super::values::Values;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::text::lines::Lines;
use crate::io::{ReadOptions, Repeats};
use crate::runtime::List;

/// Edges, and the row of each.
type Listing<'a> = (&'a [[Vertex; 2]], &'a [u32]);

impl Values {
    /// Looks for a `listed` edge whose weights no `kept` edge with its ends has. That fails with the `advice`, unless the
    /// caller asked for merging, who gets a notice. Opposite edges are the same unless `is_order_kept`.
    pub(crate) fn check_merged(
        &self,
        [listed, kept]: [Listing<'_>; 2],
        is_order_kept: bool,
        advice: &str,
        options: &ReadOptions,
        lines: &Lines<'_>,
    ) -> Result<Option<String>> {
        if !self.is_wanted() || listed.0.len() == kept.0.len() {
            return Ok(None);
        }
        let (chosen, mut ticker) = (self.chosen(lines)?, lines.watch.budget().ticker());
        let key = |&[u, v]: &[Vertex; 2]| if is_order_kept { [u, v] } else { [u.min(v), u.max(v)] };
        let cells = |row| {
            chosen.iter().map(move |&(index, _)| self.columns[index].get(row)).map(|cell| (cell.kind(), cell.numeral()))
        };
        let mut kept: List<_> = kept.0.iter().map(key).zip(kept.1.iter().copied()).collect();
        kept.sort_unstable();
        for (ends, &row) in listed.0.iter().map(key).zip(listed.1) {
            let from = &kept[kept.partition_point(|&(own, _)| own < ends)..];
            let same_ends = &from[..from.iter().take_while(|&&(own, _)| own == ends).count()];
            ticker.tick(32 + same_ends.len())?;
            if let [(_, first), ..] = *same_ends
                && !same_ends.iter().any(|&(_, other)| cells(other).eq(cells(row)))
            {
                let cause = format!("{}: this edge has another weight on {}", self.place(row), self.place(first));
                return match options.repeats {
                    Some(Repeats::Merge) => Ok(Some(format!("{cause}; merged edges have the weights of the first"))),
                    _ => Err(lines.fault(format_args!("{cause}; give {advice}, or --repeats merge to keep the first"))),
                };
            }
        }
        Ok(None)
    }
}
