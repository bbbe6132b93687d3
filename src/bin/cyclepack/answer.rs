//! The answer to one graph: whether it is good enough, how it is written, and its summary in words.

use std::io::{self, Write};

use cyclepack::io::{NamedGraph, write_csv, write_json, write_packing};
use cyclepack::{Outcome, Solution};

use crate::arguments::SolveArguments;
use crate::failure::Failure;

pub fn check_proved(arguments: &SolveArguments, solution: &Solution) -> Result<(), Failure> {
    if arguments.exact && !solution.outcome().is_proved() {
        return Err(Failure::Unproved(format!("no proof: {}", summary(solution))));
    }
    Ok(())
}

#[inline]
pub fn write_answer(
    out: &mut impl Write,
    arguments: &SolveArguments,
    named: &NamedGraph,
    solution: &Solution,
) -> io::Result<()> {
    if arguments.json {
        write_json(out, named, solution)
    } else if arguments.csv {
        write_csv(out, named, solution)
    } else {
        write_packing(out, named, solution.packing())
    }
}

pub fn cycles(count: usize) -> String {
    format!("{count} disjoint cycle{}", if count == 1 { "" } else { "s" })
}

pub fn cause(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::TimeLimit => "the time limit was reached",
        Outcome::MemoryLimit => "a limit of memory or size was reached",
        Outcome::WorkLimit => "the allowed work was spent",
        Outcome::GapLimit => "the gap limit was reached",
        _ => "the run was stopped",
    }
}

/// What a solve proved, in words.
pub fn summary(solution: &Solution) -> String {
    let (found, bound) = (cycles(solution.count() as usize), solution.upper_bound());
    let proved = match solution.outcome() {
        Outcome::Optimal => format!("optimal: {found}"),
        Outcome::Found => format!("found: {found}"),
        Outcome::Impossible => format!("impossible: the graph has at most {}", cycles(bound as usize)),
        Outcome::Unbounded => "unbounded: the cycle has only shared vertices, and can be taken without end".into(),
        outcome if bound == u32::MAX => format!("{} with {found}, and no bound", cause(outcome)),
        outcome => format!("{} with {found}, of at most {bound}", cause(outcome)),
    };
    let reason = solution.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
    proved + &reason + &trusted(solution).map(|note| format!("; {note}")).unwrap_or_default()
}

/// Says on whose word the bound rests, if not on the solver's own.
pub fn trusted(solution: &Solution) -> Option<String> {
    let names: Vec<_> = solution.trusted_stages().map(|name| format!("{name:?}")).collect();
    (!names.is_empty()).then(|| format!("the bound rests on the unchecked word of the stage {}", names.join(" and ")))
}
