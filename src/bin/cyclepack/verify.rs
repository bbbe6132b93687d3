//! `cyclepack verify`. A bound counts only if a certificate proves it: the bounds and the
//! `outcome` of a JSON solution are not taken at their word.

use std::io::Write;

use cyclepack::Error;
use cyclepack::io::{Format, printable};
use cyclepack::verify::check_value;

use crate::arguments::VerifyArguments;
use crate::failure::{Failure, say};
use crate::output::Output;
use crate::{answer, input, problem};

pub fn run(arguments: &VerifyArguments) -> Result<(), Failure> {
    let files = [Some(&*arguments.graph), Some(&arguments.solution), arguments.certificate.as_deref()];
    let (options, constraints) =
        (input::options(&arguments.reading, &arguments.problem, &files)?, arguments.problem.constraints());
    let mut graphs = input::open(&arguments.graph, &options)?;
    // A solution as a table repeats the people and the weights of its edges.
    let has_weights = arguments.problem.maximize.iter().any(|objective| objective.column().is_some());
    graphs.set_keep_cells(has_weights || matches!(graphs.format(), Format::Kep | Format::Wants | Format::Wmd));
    let named = graphs.only()?;
    input::tell(&arguments.graph, named.notice());
    let is_count = problem::objectives(&arguments.problem, &named).is_empty();
    if !is_count && arguments.certificate.is_some() {
        let refusal = Error::InvalidArgument("a certificate bounds only the number of cycles".into());
        return Err(problem::failure(&arguments.problem, &named, refusal));
    }
    let stated = input::answer(&arguments.solution, &named, constraints)?;
    let (objectives, packing, edges) = (&arguments.problem.maximize, &stated.packing, stated.edges.as_deref());
    let values = check_value(named.graph(), constraints, objectives, packing, edges, input::quoted_name(&named))
        .and_then(|values| stated.check_values(&values).map(|()| values))
        .map_err(|error| match error {
            Error::Verification(_) => input::about(&arguments.solution, &error),
            other => problem::failure(&arguments.problem, &named, other),
        })?;
    let is_unchecked = |&name: &&str| name != "cycles" && values.iter().all(|own| own.objective.name() != name);
    if let Some(name) = stated.objectives().find(is_unchecked) {
        let label = input::label(&arguments.solution);
        say(format_args!("{label}: the value of {name:?} was not checked (--maximize names what to add up)"));
    }
    let count = packing.len();
    let found = printable(&answer::worth(if is_count { &[] } else { &values }, packing));
    let verdict = match &arguments.certificate {
        None => format!("valid: {found}"),
        Some(path) => match input::certified_bound(path, &named, constraints)? as usize {
            bound if bound == count => format!("optimal: {found}, and there cannot be more"),
            bound => format!("valid: {found}; the maximum is between {count} and {bound}"),
        },
    };
    Output::whole(None, |out| writeln!(out, "{verdict}"))
}
