//! Carries a packing that the caller has given into the parts of a kernel.

use crate::cycles::routes::Router;
use crate::graph::{NONE, Packing, Reduced, Vertex};
use crate::runtime::{Budget, Interrupted, List};
use crate::stage::Split;

/// Gives each part a cycle for each of `start`, a packing of what was reduced, whose vertices in that part still hold
/// one. The others have been taken by the reduction, or broken by it.
pub(crate) fn hand_down<K: Reduced>(
    start: &Packing,
    split: &Split<'_, K>,
    budget: &Budget<'_>,
) -> Result<(), Interrupted> {
    let Some(&last) = start.vertices().iter().max() else { return Ok(()) };
    let (mut owners, ticker) = (list![NONE; last as usize + 1], &mut budget.ticker());
    start.iter().zip(0..).for_each(|(cycle, index)| cycle.iter().for_each(|&v| owners[v as usize] = index));
    for part in &split.parts {
        let owner =
            |v: Vertex| owners.get(split.kernel.origin(part.vertices[v as usize]) as usize).filter(|&&own| own != NONE);
        let mut owned: List<(u32, Vertex)> = part.graph.vertices().filter_map(|v| Some((*owner(v)?, v))).collect();
        ticker.tick(8 * part.graph.vertex_count())?;
        owned.sort_unstable();
        let (mut router, mut packing, mut members) = (Router::new(&part.graph), Packing::new(), List::new());
        for run in owned.chunk_by(|a, b| a.0 == b.0) {
            members.clear();
            members.extend(run.iter().map(|&(_, v)| v));
            if let Some(route) = router.route(&part.graph, &members, ticker)? {
                packing.push_iter(part.graph.vertices_of(route));
            }
        }
        part.board.adopt(packing);
    }
    Ok(())
}
