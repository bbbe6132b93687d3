//! Directed links that lie on no chordless cycle. Some maximum packing has no other cycles; see
//! [`listing`](crate::cycles::listing).
//! A link that has an opposite one always stays, since the two are such a cycle.

use super::minor::Minor;
use super::star::MOST_READ;
use super::strong_components::delete_between;
use crate::cycles::listing::is_chord;
use crate::graph::{Direction, NONE};
use crate::runtime::{Interrupted, List};

/// For each [slot](Minor::first_slot) in one direction, the length of the shortest opposite link, or `NONE`.
fn opposites(minor: &mut Minor<'_>, direction: Direction) -> Result<List<u32>, Interrupted> {
    let (mut lengths, mut back) = (list![NONE; minor.slot_count()], list![NONE; minor.node_count()]);
    for v in minor.nodes() {
        minor.tick(2 + 2 * minor.node_degree(v))?;
        minor.steps(v, direction.opposite()).for_each(|(u, length)| back[u as usize] = length.min(back[u as usize]));
        for ((u, _), slot) in minor.steps(v, direction).zip(minor.first_slot(minor.list(v, direction))..) {
            lengths[slot] = back[u as usize];
        }
        minor.steps(v, direction.opposite()).for_each(|(u, _)| back[u as usize] = NONE);
    }
    Ok(lengths)
}

/// A chordless cycle of three nodes or more has no link whose opposite is a chord. So it stays within a strong
/// component of the other links.
pub(super) fn delete_beside_pairs(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    let opposites = opposites(minor, Direction::Out)?;
    if !opposites.iter().any(|&length| is_chord(length)) {
        return Ok(());
    }
    delete_between(minor, |slot| !is_chord(opposites[slot]), |slot| opposites[slot] != NONE)
}

/// A link from u to v is of no use if u has a chord to each node that can come after v. So is one from v to u, if each
/// node that can come before v has a chord to u.
pub(super) fn delete_bypassed(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    for &direction in minor.directions() {
        let opposites = opposites(minor, direction)?;
        let opposites_at = |minor: &Minor<'_>, v| &opposites[minor.first_slot(minor.list(v, direction))..];
        // The nodes that can be next to each node on a longer chordless cycle: the first few.
        let (mut starts, mut nexts) = (list![0], List::new());
        for v in minor.nodes() {
            minor.tick(1 + minor.node_degree(v))?;
            let steps = minor.steps(v, direction).zip(opposites_at(minor, v));
            nexts.extend(steps.filter(|(_, back)| !is_chord(**back)).map(|((u, _), _)| u).take(MOST_READ + 1));
            starts.push(nexts.len());
        }
        let (mut chord_from, mut doomed) = (list![NONE; minor.node_count()], List::new());
        for u in minor.nodes() {
            minor.tick(1 + 3 * minor.node_degree(u))?;
            minor
                .steps(u, direction)
                .filter(|&(_, length)| is_chord(length))
                .for_each(|(v, _)| chord_from[v as usize] = u);
            for (((v, _), &back), place) in minor.steps(u, direction).zip(opposites_at(minor, u)).zip(0..) {
                let next = &nexts[starts[v as usize]..starts[v as usize + 1]];
                if back == NONE && next.len() <= MOST_READ && next.iter().all(|&w| chord_from[w as usize] == u) {
                    doomed.push((minor.list(u, direction), place));
                }
            }
        }
        minor.delete_all(&doomed)?;
    }
    Ok(())
}
