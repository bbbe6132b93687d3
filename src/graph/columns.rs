//! Cycles as an LP knows them: by the vertices that they use up, and by what they earn.

use std::ops::Deref;

use super::{CycleList, Network, Packing, Vertex};
use crate::runtime::List;

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub(crate) vertices: &'a [Vertex],
    /// What stands for it in a packing.
    pub(crate) route: &'a [Vertex],
    /// One for each objective, or none where only cycles count.
    pub(crate) values: &'a [i64],
}

impl<'a> From<&'a [Vertex]> for Column<'a> {
    #[inline]
    fn from(vertices: &'a [Vertex]) -> Self {
        Self { vertices, route: vertices, values: &[] }
    }
}

impl Column<'_> {
    /// What it earns in the last objective.
    #[inline]
    pub(crate) fn value(self) -> i64 {
        self.values.last().copied().unwrap_or(1)
    }
}

/// As a [`CycleList`], it has the vertices of each.
#[derive(Clone, Default)]
pub(crate) struct Columns {
    cycles: CycleList,
    /// Both are empty where only cycles count.
    routes: CycleList,
    values: List<i64>,
    objectives: usize,
}

impl Deref for Columns {
    type Target = CycleList;

    #[inline]
    fn deref(&self) -> &CycleList {
        &self.cycles
    }
}

impl From<CycleList> for Columns {
    fn from(cycles: CycleList) -> Self {
        Self { cycles, ..Self::default() }
    }
}

impl Columns {
    /// Those of a packing of `graph`.
    pub(crate) fn of(graph: &Network, packing: &Packing) -> Self {
        let mut columns = Self::default();
        packing.iter().for_each(|route| columns.push_route(graph, route));
        columns
    }

    #[inline]
    pub(crate) fn column(&self, index: usize) -> Column<'_> {
        let vertices = self.cycles.cycle(index);
        if self.objectives == 0 {
            return vertices.into();
        }
        Column { vertices, route: self.routes.cycle(index), values: self.values(index) }
    }

    /// Those of one column.
    #[inline]
    pub(crate) fn values(&self, index: usize) -> &[i64] {
        &self.values[index * self.objectives..][..self.objectives]
    }

    pub(crate) fn columns(&self) -> impl ExactSizeIterator<Item = Column<'_>> + Clone {
        (0..self.len()).map(|index| self.column(index))
    }

    #[inline]
    pub(crate) fn push(&mut self, column: Column<'_>) {
        self.cycles.push(column.vertices);
        if !column.values.is_empty() {
            self.routes.push(column.route);
            self.values.extend_from_slice(column.values);
            self.objectives = column.values.len();
        }
    }

    /// Appends what a packing of `graph` lists as `route`.
    pub(crate) fn push_route(&mut self, graph: &Network, route: &[Vertex]) {
        self.cycles.push_iter(graph.vertices_of(route));
        if let Some(values) = graph.values() {
            let known = self.values.len();
            self.routes.push(route);
            self.objectives = values.links.len();
            self.values.resize(known + self.objectives, 0);
            graph.add_values(route, &mut self.values[known..]);
        }
    }

    pub(crate) fn pop(&mut self) {
        let count = self.len() - 1;
        self.cycles.truncate(count);
        self.routes.truncate(count);
        self.values.truncate(count * self.objectives);
    }
}

impl<'a> FromIterator<Column<'a>> for Columns {
    fn from_iter<I: IntoIterator<Item = Column<'a>>>(columns: I) -> Self {
        let mut list = Self::default();
        columns.into_iter().for_each(|column| list.push(column));
        list
    }
}
