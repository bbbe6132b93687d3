//! The best packing that can be made from the cycles of two.
//!
//! The overlaps between two packings form a bipartite graph, in which a maximum matching gives a
//! maximum independent set (König). On a large graph one packing is better here and the other
//! there, and the merge keeps the gains of both.

use crate::graph::{NONE, Packing};
use crate::runtime::{Interrupted, List, Ticker};

/// The most disjoint cycles of `old` and `new`, with as few from `old` as can be.
pub(crate) fn merge(
    vertex_count: usize,
    old: &Packing,
    new: &Packing,
    ticker: &mut Ticker<'_>,
) -> Result<Packing, Interrupted> {
    let mut owners = list![NONE; vertex_count];
    for (index, cycle) in (0..).zip(new.iter()) {
        cycle.iter().for_each(|&v| owners[v as usize] = index);
    }
    let (mut old_mates, mut new_mates) = (list![NONE; old.len()], list![NONE; new.len()]);
    // Alternating trees grow from all unmatched old cycles at once; each tree augments at most once.
    let mut reached_from = list![NONE; new.len()];
    let mut queue: List<(u32, u32)> = List::new();
    let mut roots: List<u32> = (0..old.len() as u32).collect();
    let mut touched: List<u32> = List::new();
    loop {
        touched.drain(..).for_each(|rival| reached_from[rival as usize] = NONE);
        queue.clear();
        queue.extend(roots.iter().map(|&root| (root, root)));
        let mut head = 0;
        while let Some(&(index, root)) = queue.get(head) {
            head += 1;
            let cycle = old.cycle(index as usize);
            ticker.tick(4 + 2 * cycle.len())?;
            for rival in cycle.iter().map(|&v| owners[v as usize]).filter(|&rival| rival != NONE) {
                if old_mates[root as usize] != NONE {
                    break;
                }
                if reached_from[rival as usize] != NONE {
                    continue;
                }
                reached_from[rival as usize] = index;
                touched.push(rival);
                if new_mates[rival as usize] != NONE {
                    queue.push((new_mates[rival as usize], root));
                    continue;
                }
                let mut end = rival;
                while end != NONE {
                    let mate = reached_from[end as usize];
                    new_mates[end as usize] = mate;
                    end = std::mem::replace(&mut old_mates[mate as usize], end);
                }
            }
        }
        let before = roots.len();
        roots.retain(|&root| old_mates[root as usize] == NONE);
        if roots.len() == before {
            break;
        }
    }
    let mut merged = Packing::with_capacity(new.len() + roots.len(), new.vertices().len());
    new.iter().zip(&reached_from).filter(|&(_, &from)| from == NONE).for_each(|(cycle, _)| merged.push(cycle));
    queue.iter().for_each(|&(index, _)| merged.push(old.cycle(index as usize)));
    Ok(merged)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;

    #[test]
    fn no_choice_of_cycles_is_larger() {
        let (mut rng, mut gains) = (fastrand::Rng::with_seed(7), 0);
        for _ in 0..2000 {
            let [old, new] = [(); 2].map(|()| {
                let (mut vertices, mut packing) = ((0..24).collect::<Vec<u32>>(), Packing::new());
                rng.shuffle(&mut vertices);
                vertices.chunks(3).take(rng.usize(..9)).for_each(|chunk| packing.push(&chunk[rng.usize(..3)..]));
                packing
            });
            let mask = |cycle: &[u32]| cycle.iter().map(|&v| 1u32 << v).sum::<u32>();
            let with_choice = |choice: u32| {
                let used: u32 = (0..old.len()).filter(|i| choice >> i & 1 == 1).map(|i| mask(old.cycle(i))).sum();
                choice.count_ones() as usize + new.iter().filter(|cycle| mask(cycle) & used == 0).count()
            };
            let merged = merge(24, &old, &new, &mut Budget::UNLIMITED.ticker()).unwrap();
            assert_eq!(Some(merged.len()), (0..1 << old.len()).map(with_choice).max());
            assert!(merged.iter().all(|cycle| old.iter().chain(new.iter()).any(|other| other == cycle)));
            let used = merged.iter().fold(0, |used, cycle| used | mask(cycle));
            assert_eq!(used.count_ones() as usize, merged.vertices().len());
            gains += usize::from(merged.len() > old.len().max(new.len()));
        }
        assert!(gains > 200);
    }
}
