//! Of vertices with the same edges to the same set N of neighbours, keeps |N|.
//!
//! Twins stand in for one another, and a cycle has no more of them than it has vertices of N.
//! Without double edges a chordless one has two at most, and two of N, so 2⌊|N|/2⌋ are enough.

use super::minor::Minor;
use crate::graph::Vertex;
use crate::runtime::{Interrupted, List, Table};

pub(super) fn apply(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    // Count fingerprints in a small array first, so that only likely twins reach the table.
    let mut prints: List<(Vertex, u32)> = List::new();
    for v in minor.nodes() {
        minor.tick(1 + minor.degree(v))?;
        if minor.degree(v) > 0 {
            prints.push((v, (minor.neighbors(v).map(scatter).fold(0, u64::wrapping_add) >> 32) as u32));
        }
    }
    let mask = (4 * prints.len()).next_power_of_two() - 1;
    let mut counts = list![0u8; mask + 1];
    for &(_, print) in &prints {
        minor.tick(1)?;
        counts[print as usize & mask] = counts[print as usize & mask].saturating_add(1);
    }
    // For each fingerprint, its first vertex and the number of twins kept.
    let mut classes: Table<u32, (Vertex, usize)> = Table::new();
    let (mut own, mut model) = (List::new(), List::new());
    for &(v, print) in prints.iter().filter(|&&(_, print)| counts[print as usize & mask] > 2) {
        minor.tick(8 + 4 * minor.degree(v))?;
        let (first, kept) = classes.entry(print).or_insert((v, 0));
        if minor.degree(*first) != minor.degree(v) {
            continue;
        }
        for (list, of) in [(&mut own, v), (&mut model, *first)] {
            list.clear();
            list.extend(minor.neighbors(of));
            list.sort_unstable();
        }
        if own == model {
            own.dedup();
            if *kept < if own.len() == model.len() { own.len() / 2 * 2 } else { own.len() } {
                *kept += 1;
            } else {
                minor.delete_node(v)?;
            }
        }
    }
    Ok(())
}

fn scatter(v: Vertex) -> u64 {
    let mixed = (u64::from(v) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
