//! `cyclepack draw`: each packed cycle and chain in its own colour, over the rest of the graph in grey.

use std::time::{Duration, Instant};

use cyclepack::io::Picture;
use cyclepack::{Outcome, Packing};

use crate::arguments::DrawArguments;
use crate::failure::{Failure, say};
use crate::output::{self, Output};
use crate::{answer, input, problem, progress, setup};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub fn run(arguments: &DrawArguments, began: Instant) -> Result<(), Failure> {
    let path = &*arguments.output;
    let as_dot = match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        None | Some("svg") => false,
        Some("dot" | "gv") => true,
        Some(other) => return Err(Failure::Usage(format!("a picture is written as .svg or .dot, not as .{other}"))),
    };
    let (graph, solution, problem) = (&*arguments.graph, arguments.solution.as_deref(), &arguments.problem);
    output::check_ahead(
        &[Some(path)],
        &[Some(graph), solution, problem.shared.as_deref(), problem.sources.as_deref()],
    )?;
    let named = input::graph(graph, &input::options(&arguments.reading, problem, &[Some(graph), solution])?)?;
    if let (false, Err(error)) = (as_dot, Picture::check_size(named.graph())) {
        return Err(Failure::Fault(format!(
            "{error}; write -o FILE.dot, and run Graphviz: sfdp -Tsvg FILE.dot -o FILE.svg"
        )));
    }
    let write = |packing: &Packing| {
        let picture = Picture::new(&named, problem.constraints(), packing)?;
        Output::whole(Some(path), |out| if as_dot { picture.write_dot(out) } else { picture.write_svg(out) })
    };
    let given = solution.map(|solution| input::packing(solution, &named, problem.constraints())).transpose()?;
    // From here on a signal ends the solve, and lets the picture be finished.
    let cancel = setup::cancel_flag()?;
    if let Some(packing) = given {
        return write(&packing);
    }
    let mut solver = setup::solver(&arguments.search, problem, &cancel)?;
    let limit = arguments.search.time_limit.or(Some(DEFAULT_TIME_LIMIT));
    problem::notices(problem, &named).iter().for_each(say);
    let solution = progress::solve(&mut solver, named.graph(), began, limit)
        .map_err(|error| problem::failure(problem, &named, error))?;
    solution.skipped_stages().iter().for_each(say);
    if solution.outcome() != Outcome::Optimal {
        say(answer::summary(&solution));
    }
    write(solution.packing())
}
