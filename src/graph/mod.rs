//! The input graph, the network that algorithms work on, and packings of either.

mod adjacency;
mod columns;
mod compact;
mod components;
mod cycle_list;
mod decimal;
mod earnings;
mod fractional;
mod incidence;
mod input;
mod listed_routes;
mod measure;
mod model;
mod network;
mod objective;
mod packing;
mod problem;
mod properties;
pub(crate) mod small;
mod symmetry;
mod valued_links;
mod values;
mod vertex_set;
mod weights;

pub(crate) use adjacency::{Adjacency, Links};
pub(crate) use columns::{Column, Columns};
pub use compact::CompactGraph;
pub(crate) use components::Component;
pub(crate) use cycle_list::CycleList;
pub use decimal::Decimal;
pub(crate) use decimal::Numeral;
pub use fractional::{Fractional, FractionalRoute};
pub(crate) use incidence::Incidence;
pub use input::{Graph, MAX_EDGES, MAX_VERTICES};
pub(crate) use measure::Measure;
pub(crate) use model::Model;
pub(crate) use network::{Direction, Network};
pub(crate) use objective::MOST_OBJECTIVES;
pub use objective::{Objective, ObjectiveValue};
pub use packing::Packing;
pub(crate) use packing::Route;
pub(crate) use problem::Problem;
pub use problem::{Constraints, Disjoint, Variants};
pub(crate) use properties::Properties;
pub(crate) use values::{Role, Scale, Values, is_gain};
pub use weights::Weights;
pub(crate) use weights::{MOST_DECIMALS, MOST_UNITS, Unfit};

/// A vertex of a graph with `n` vertices: one of `0..n`.
pub type Vertex = u32;

/// An edge of a [`Graph`]. Ids count up from 0 in the order of adding.
pub type EdgeId = u32;

/// No vertex, edge or index.
pub(crate) const NONE: u32 = u32::MAX;
