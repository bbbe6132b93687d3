//! A copy of a solved LP, from which another starts: columns, cuts, basis and centre. The other is
//! that of the same graph, or of a minor in the search tree.
//!
//! Nothing here has to be right for the answer to be. Columns are checked to be cycles of the
//! minor, any vertex set gives a valid cut, and the centre is priced before it is believed.

use super::relaxation::Relaxation;
use super::snapshot::Snapshot;
use crate::cycles::routes::Router;
use crate::cycles::weights::Cut;
use crate::graph::{CycleList, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// What is worth keeping of a solved LP.
pub(crate) struct Warm {
    snapshot: Snapshot,
    /// The centre's weight on each vertex, and on each cut of the snapshot.
    centre: List<f64>,
    cut_weights: List<f64>,
}

impl Warm {
    pub(crate) fn of(relaxation: &Relaxation) -> Self {
        let (master, n) = (&relaxation.master, relaxation.master.vertex_count());
        let (mut centre, mut cut_weights) = (List::from(&relaxation.centre.weights[..n]), List::new());
        for ((cut, &weight), &basic) in
            master.cuts().iter().zip(&relaxation.centre.weights[n..]).zip(&master.basis().1[n..])
        {
            if basic {
                cut.members.iter().for_each(|&v| centre[v as usize] += weight / f64::from(cut.divisor));
            } else {
                cut_weights.push(weight);
            }
        }
        Self { snapshot: Snapshot::of(master, |_| true), centre, cut_weights }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.centre.len()
    }

    /// The same LP again, for a caller that prices only to find columns.
    pub(crate) fn copy(&self, graph: &Network, seed: u64, ticker: &mut Ticker<'_>) -> Result<Relaxation, Interrupted> {
        let (mut relaxation, point) = self.carry(graph, None, seed, ticker)?;
        relaxation.centre.weights = point;
        Ok(relaxation)
    }

    /// The LP of `graph`, in which the parent's vertex `v` is called `names[v]`, or is gone. Without
    /// names, it is the same graph.
    pub(crate) fn start(
        &self,
        graph: &Network,
        names: Option<&[Vertex]>,
        seed: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Relaxation, Interrupted> {
        let (mut relaxation, point) = self.carry(graph, names, seed, ticker)?;
        relaxation.start_at(graph, &point);
        Ok(relaxation)
    }

    /// The renamed LP, and what becomes of the centre.
    fn carry(
        &self,
        graph: &Network,
        names: Option<&[Vertex]>,
        seed: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(Relaxation, List<f64>), Interrupted> {
        let mut relaxation = Relaxation::new(graph, seed);
        let (name_of, mut router) = (|v: Vertex| names.map_or(v, |names| names[v as usize]), None);
        let renamed = |vertices: &[Vertex], into: &mut List<Vertex>| {
            into.clear();
            into.extend(vertices.iter().map(|&v| name_of(v)).filter(|&v| v != NONE));
        };
        let (mut point, mut rows) = (list![0.0; graph.vertex_count()], list![true; graph.vertex_count()]);
        for (v, name) in (0..self.vertex_count()).map(|v| (v, name_of(v as Vertex))).filter(|&(_, name)| name != NONE) {
            point[name as usize] = self.centre[v].max(point[name as usize]);
            rows[name as usize] &= self.snapshot.basic_vertices[v];
        }
        let (mut cuts, mut vertices) = (List::new(), List::new());
        for (cut, weight) in self.snapshot.cuts.iter().zip(&self.cut_weights) {
            renamed(&cut.members, &mut vertices);
            vertices.sort_unstable();
            let members: List<Vertex> = vertices
                .chunk_by(|a, b| a == b)
                .flat_map(|run| run.iter().take(cut.divisor as usize - 1))
                .copied()
                .collect();
            let cut = Cut { members, divisor: cut.divisor };
            if cut.capacity() > 0 && !cut.members.len().is_multiple_of(cut.divisor as usize) {
                cuts.push(cut);
                point.push(*weight);
                rows.push(false);
            } else {
                cut.members.iter().for_each(|&v| point[v as usize] += weight / f64::from(cut.divisor));
            }
        }
        relaxation.add_cuts(cuts);
        let (mut columns, mut basic, mut seen) = (CycleList::new(), 0, list![usize::MAX; graph.vertex_count()]);
        for (index, cycle) in self.snapshot.columns.iter().enumerate() {
            renamed(cycle, &mut vertices);
            vertices.dedup();
            if vertices.len() > 1 && vertices.first() == vertices.last() {
                vertices.pop();
            }
            if !vertices.iter().all(|&v| std::mem::replace(&mut seen[v as usize], index) != index) {
                continue;
            }
            let mut is_cycle = names.is_none() || graph.is_cycle(&vertices);
            if !is_cycle && !graph.junctions().is_empty() {
                let route = router.get_or_insert_with(|| Router::new(graph)).route(graph, &vertices, ticker)?;
                vertices.clear();
                vertices.extend(graph.vertices_of(route.unwrap_or(&[])));
                is_cycle = route.is_some();
            }
            if is_cycle {
                columns.push(&vertices);
                basic += usize::from(index < self.snapshot.values.len());
            }
        }
        ticker.tick(10 * self.snapshot.columns.vertices().len())?;
        let basic = relaxation.master.add_columns(columns.iter().take(basic));
        relaxation.master.add_columns(columns.iter());
        let flags: List<bool> = (0..relaxation.master.columns().len()).map(|column| column < basic).collect();
        relaxation.master.set_basis(&flags, &rows, self.snapshot.density);
        Ok((relaxation, point))
    }
}
