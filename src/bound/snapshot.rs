//! What is worth keeping of a solved master problem: its basis, the columns close to it, and the
//! tight cuts.

use std::sync::Arc;

use super::master::Master;
use crate::cycles::dual::Cut;
use crate::graph::{Column, Columns, Scale, Vertex};
use crate::lp::Density;
use crate::runtime::List;

pub(crate) struct Snapshot {
    /// The basic columns come first.
    pub(super) columns: Columns,
    scale: Option<Arc<Scale>>,
    objective: f64,
    basic_count: usize,
    pub(super) cuts: List<Cut>,
    pub(super) basic_vertices: List<bool>,
    pub(super) density: Density,
}

impl Snapshot {
    /// Of the columns outside the basis, keeps only those that are `wanted`.
    pub(crate) fn of(master: &Master, mut wanted: impl FnMut(Column<'_>) -> bool) -> Self {
        let ((basic, rows), n) = (master.basis(), master.vertex_count());
        // The simplex method fills the place of a basic column that was fixed.
        let in_basis = || (0..basic.len()).filter(|&column| basic[column] && !master.is_fixed(column));
        let close = (0..basic.len()).filter(|&column| master.may_enter(column));
        let cycle = |column| master.columns().column(column);
        Self {
            columns: in_basis().map(cycle).chain(close.map(cycle).filter(|&cycle| wanted(cycle))).collect(),
            scale: master.scale().cloned(),
            objective: master.objective(),
            basic_count: in_basis().count(),
            cuts: master
                .cuts()
                .iter()
                .zip(&rows[n..])
                .filter(|&(_, &basic)| !basic)
                .map(|(cut, _)| cut.clone())
                .collect(),
            basic_vertices: List::from(&rows[..n]),
            density: master.density(),
        }
    }

    pub(crate) fn objective(&self) -> f64 {
        self.objective
    }

    /// The same LP at the same basis, in which only the `allowed` cycles may be used.
    pub(crate) fn restore(&self, allowed: impl Fn(&[Vertex]) -> bool) -> Master {
        let (mut master, basic) = (Master::new(self.basic_vertices.len(), self.scale.clone()), self.basic_count);
        master.add_cuts(self.cuts.clone());
        // The basis needs its columns, allowed or not, until the dual method has pivoted them out.
        let kept =
            self.columns.columns().enumerate().filter(|&(column, cycle)| column < basic || allowed(cycle.vertices));
        let count = master.add_columns(kept.map(|(_, cycle)| cycle));
        let barred = self.columns.iter().take(basic).enumerate().filter(|(_, cycle)| !allowed(cycle));
        barred.for_each(|(column, _)| master.fix(column, Some(false)));
        let mut rows = self.basic_vertices.clone();
        rows.resize(rows.len() + self.cuts.len(), false);
        master.set_basis(&(0..count).map(|column| column < basic).collect::<List<_>>(), &rows, self.density);
        master
    }
}
