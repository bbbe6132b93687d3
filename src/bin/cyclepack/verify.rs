//! `cyclepack verify`. A bound counts only if a certificate proves it: the `upper_bound` and the
//! `outcome` of a JSON solution are not taken at their word.

use std::io::Write;

use cyclepack::verify::check_edges;

use crate::arguments::VerifyArguments;
use crate::failure::Failure;
use crate::output::Output;
use crate::{answer, input};

pub fn run(arguments: &VerifyArguments) -> Result<(), Failure> {
    let files = [Some(&*arguments.graph), Some(&arguments.solution), arguments.certificate.as_deref()];
    let (options, constraints) =
        (input::options(&arguments.reading, &arguments.problem, &files)?, arguments.problem.constraints());
    let named = input::graph(&arguments.graph, &options)?;
    let (packing, edges) = input::packing_with_edges(&arguments.solution, &named, constraints)?;
    if let Some(edges) = edges {
        check_edges(named.graph(), constraints, &packing, &edges, input::quoted_name(&named))
            .map_err(|error| input::about(&arguments.solution, &error))?;
    }
    let count = packing.len();
    let found = answer::cycles(count);
    let verdict = match &arguments.certificate {
        None => format!("valid: {found}"),
        Some(path) => match input::certified_bound(path, &named, constraints)? as usize {
            bound if bound == count => format!("optimal: {found}, and there cannot be more"),
            bound => format!("valid: {found}; the maximum is between {count} and {bound}"),
        },
    };
    Output::whole(None, |out| writeln!(out, "{verdict}"))
}
