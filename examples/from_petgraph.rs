//! Packs the cycles of a petgraph graph: `cargo run --release --example from_petgraph`.
//!
//! petgraph numbers nodes and edges from 0, as cyclepack does, so the answer needs no table to be read.

use cyclepack::{Graph, Solver};
use petgraph::graph::DiGraph;

fn main() -> cyclepack::Result<()> {
    // An arc says that its tail has something to give to its head.
    let mut offers = DiGraph::new();
    let [ada, ben, cy, di, eve] = ["Ada", "Ben", "Cy", "Di", "Eve"].map(|name| offers.add_node(name));
    offers.extend_with_edges([(ada, ben, "a lamp"), (ben, cy, "a desk"), (cy, ada, "a rug"), (cy, di, "a rug")]);
    offers.extend_with_edges([(di, eve, "a bike"), (eve, di, "a tent")]);

    let mut graph = Graph::new(offers.node_count() as u32)?;
    graph.set_directed(offers.is_directed());
    for arc in offers.raw_edges() {
        graph.add_edge(arc.source().index() as u32, arc.target().index() as u32)?;
    }

    let solution = Solver::new().solve(&graph)?;
    println!("{} cycles, at most {}", solution.count(), solution.upper_bound());
    for cycle in solution.cycles() {
        for &id in cycle.edges {
            let arc = &offers.raw_edges()[id as usize];
            println!("  {} gives {} to {}", offers[arc.source()], arc.weight, offers[arc.target()]);
        }
    }
    Ok(())
}
