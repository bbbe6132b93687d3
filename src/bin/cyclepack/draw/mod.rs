//! `cyclepack draw`: each packed cycle in its own colour, over the rest of the graph in grey.

mod dot;
mod geometry;
mod layout;
mod scene;
mod stress;
mod svg;

use std::time::{Duration, Instant};

use cyclepack::{Outcome, Packing};

use self::scene::Scene;
use crate::arguments::DrawArguments;
use crate::failure::{Failure, say};
use crate::output::{self, Output};
use crate::{answer, input, progress, setup, signals};

/// Past these, a picture is a blur, and the layout takes quadratic time.
const MOST_VERTICES: u32 = 600;
const MOST_EDGES: u32 = 6000;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub fn run(arguments: &DrawArguments, began: Instant) -> Result<(), Failure> {
    let path = &*arguments.output;
    let as_dot = match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        None | Some("svg") => false,
        Some("dot" | "gv") => true,
        Some(other) => return Err(Failure::Usage(format!("a picture is written as .svg or .dot, not as .{other}"))),
    };
    let (graph, solution, problem) = (&*arguments.graph, arguments.solution.as_deref(), &arguments.problem);
    output::check_ahead(&[Some(path)], &[Some(graph), solution, problem.shared.as_deref()])?;
    let named = input::graph(graph, &input::options(&arguments.reading, problem, &[Some(graph), solution])?)?;
    let (vertices, edges) = (named.graph().vertex_count(), named.graph().edge_count());
    if !as_dot && (vertices > MOST_VERTICES || edges > MOST_EDGES) {
        return Err(Failure::Fault(format!(
            "the graph has {vertices} vertices and {edges} edges, but an SVG is limited to {MOST_VERTICES} and \
             {MOST_EDGES}; write -o FILE.dot, and run Graphviz: sfdp -Tsvg FILE.dot -o FILE.svg"
        )));
    }
    let write = |packing: &Packing| {
        let scene = Scene::new(&named, problem.constraints(), packing)?;
        Output::whole(Some(path), |out| if as_dot { dot::write(out, &scene) } else { svg::write(out, &scene) })
    };
    let given = solution.map(|solution| input::packing(solution, &named, problem.constraints())).transpose()?;
    // From here on a signal ends the solve, and lets the picture be finished.
    let cancel = signals::catch()?;
    if let Some(packing) = given {
        return write(&packing);
    }
    let mut solver = setup::solver(&arguments.search, problem, &cancel)?;
    let limit = arguments.search.time_limit.or(Some(DEFAULT_TIME_LIMIT));
    let solution = progress::solve(&mut solver, named.graph(), began, limit)?;
    solution.skipped_stages().iter().for_each(say);
    if solution.outcome() != Outcome::Optimal {
        say(answer::summary(&solution));
    }
    write(solution.packing())
}
