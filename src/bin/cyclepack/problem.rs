//! What the options and the graph's file ask for together.

use cyclepack::io::{NamedGraph, problem_notices};
use cyclepack::{Error, Objective};

use crate::arguments::ProblemArguments;
use crate::failure::Failure;

/// Those of `--maximize`, or else the file's own. There are none if they only count cycles.
pub fn objectives<'a>(problem: &'a ProblemArguments, named: &'a NamedGraph) -> &'a [Objective] {
    match if problem.maximize.is_empty() { named.graph().objectives() } else { &problem.maximize } {
        [only] if only.name() == "cycles" && !only.is_minimized() => &[],
        others => others,
    }
}

#[inline]
pub fn notices(problem: &ProblemArguments, named: &NamedGraph) -> Vec<String> {
    problem_notices(named, problem.constraints(), &problem.maximize)
}

/// What a failed solve or check means. An option that does not go with the objectives or the sources is bad usage.
pub fn failure(problem: &ProblemArguments, named: &NamedGraph, error: Error) -> Failure {
    let objectives: Vec<_> = objectives(problem, named).iter().map(ToString::to_string).collect();
    match error {
        Error::InvalidArgument(_) if problem.maximize.is_empty() && !objectives.is_empty() => Failure::Usage(format!(
            "{error} (the file asks for --maximize {}; --maximize cycles counts cycles)",
            objectives.join(",")
        )),
        Error::InvalidArgument(_) if !objectives.is_empty() || named.graph().sources().next().is_some() => {
            Failure::usage(error)
        }
        other => other.into(),
    }
}
