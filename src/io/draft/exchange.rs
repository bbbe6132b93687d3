//! The problem that the file of an exchange poses beside its graph.

use crate::error::Result;
use crate::graph::{Objective, Vertex};
use crate::io::NamedGraph;
use crate::runtime::List;

#[derive(Default)]
pub(crate) struct Exchange {
    /// As [`Objective::list`] reads them.
    pub(crate) objectives: &'static str,
    pub(crate) sources: List<Vertex>,
    /// A flag for each vertex, or none at all.
    pub(crate) dummies: List<bool>,
    pub(crate) is_kidney_pool: bool,
}

impl Exchange {
    /// The most weight, with chains from the `altruists`.
    pub(crate) fn weighted(altruists: List<Vertex>, is_kidney_pool: bool) -> Self {
        Self { objectives: "weight", sources: altruists, is_kidney_pool, ..Self::default() }
    }

    /// Sets the problem, and says so in a notice.
    pub(super) fn pose(self, named: &mut NamedGraph) -> Result<()> {
        let what = match (self.is_kidney_pool, self.sources.len()) {
            (true, 0) => "a kidney pool with no altruists".into(),
            (true, 1) => "a kidney pool with 1 altruist, at whom a chain may begin".into(),
            (true, count) => format!("a kidney pool with {count} altruists, at whom chains may begin"),
            (false, _) if self.objectives == "weight" => "a weighted directed graph".into(),
            (false, _) => "a want list, which asks for the most items traded and then the least cost".into(),
        };
        let notice = format!("the file is {what}; --maximize is {} unless it is given", self.objectives);
        named.remarks.others.insert(0, notice);
        named.graph.set_objectives(Objective::list(self.objectives)?);
        (named.dummies, named.is_kidney_pool) = (self.dummies, self.is_kidney_pool);
        self.sources.iter().try_for_each(|&source| named.graph.set_source(source, true))
    }
}
