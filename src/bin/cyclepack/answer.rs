//! The answer to one graph: whether it is good enough, how it is written, and its summary in words.

use std::io::{self, Write};

use cyclepack::io::{NamedGraph, write_csv, write_json_with_notices, write_solution};
use cyclepack::verify::Certificate;
use cyclepack::{ObjectiveValue, Outcome, Packing, Solution};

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
    notices: &[String],
) -> io::Result<()> {
    if arguments.json {
        write_json_with_notices(out, named, solution, notices)
    } else if arguments.csv {
        write_csv(out, named, solution)
    } else {
        write_solution(out, named, solution)
    }
}

pub fn cycles(count: usize) -> String {
    format!("{count} disjoint cycle{}", if count == 1 { "" } else { "s" })
}

/// Such as `edges 7, km 12.5, in 2 disjoint cycles and 1 chain`. A bound that is not met stands beside its value.
pub fn worth(values: &[ObjectiveValue], packing: &Packing) -> String {
    let value = |ObjectiveValue { objective, value, bound, .. }: &ObjectiveValue| {
        let side = if objective.is_minimized() { "least" } else { "most" };
        let gap = bound.filter(|bound| bound != value).map(|bound| format!(" of at {side} {bound}"));
        format!("{} {value}{}, ", objective.name(), gap.unwrap_or_default())
    };
    let chains = match packing.chains().len() {
        0 => String::new(),
        1 => " and 1 chain".into(),
        count => format!(" and {count} chains"),
    };
    let values: String = values.iter().map(value).collect();
    format!("{values}{}{}{chains}", if values.is_empty() { "" } else { "in " }, cycles(packing.len()))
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
    let proved = if solution.has_objectives() { summary_of_values(solution) } else { summary_of_count(solution) };
    let reason = solution.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
    proved + &reason + &trusted(solution).map(|note| format!("; {note}")).unwrap_or_default()
}

fn summary_of_count(solution: &Solution) -> String {
    let (found, bound) = (cycles(solution.count() as usize), solution.upper_bound());
    match solution.outcome() {
        Outcome::Optimal => format!("optimal: {found}"),
        Outcome::Found => format!("found: {found}"),
        Outcome::Impossible => format!("impossible: the graph has at most {}", cycles(bound as usize)),
        Outcome::Unbounded => "unbounded: the cycle has only shared vertices, and can be taken without end".into(),
        outcome if bound == u32::MAX => format!("{} with {found}, and no bound", cause(outcome)),
        outcome => format!("{} with {found}, of at most {bound}", cause(outcome)),
    }
}

fn summary_of_values(solution: &Solution) -> String {
    let values = solution.objectives();
    let found = worth(&values, solution.packing());
    match (solution.outcome(), values.iter().find(|own| own.bound.is_none())) {
        (Outcome::Optimal, _) => format!("optimal: {found}"),
        (Outcome::Unbounded, _) => {
            "unbounded: a cycle or chain has only shared vertices, and can be taken without end".into()
        }
        (outcome, Some(open)) => format!("{} with {found}, and no bound on {}", cause(outcome), open.objective.name()),
        (outcome, None) => format!("{} with {found}", cause(outcome)),
    }
}

/// Says on whose word the bound rests, if not on the solver's own.
pub fn trusted(solution: &Solution) -> Option<String> {
    let names: Vec<_> = solution.trusted_stages().map(|name| format!("{name:?}")).collect();
    (!names.is_empty()).then(|| format!("the bound rests on the unchecked word of the stage {}", names.join(" and ")))
}

/// The certificate of `solution`, if one was asked for.
pub fn certificate<'a>(arguments: &SolveArguments, solution: &'a Solution) -> Result<Option<&'a Certificate>, Failure> {
    let Some(path) = &arguments.certificate else { return Ok(None) };
    let cause = if solution.outcome() == Outcome::Unbounded {
        "there is no bound"
    } else {
        "a limit came before the certificate"
    };
    solution
        .certificate()
        .map(Some)
        .ok_or_else(|| Failure::Fault(format!("{} was not written: {cause}", path.display())))
}

/// How the certificate falls short of the first bound of `solution` that is open, or of any before. It does not if it and
/// the packing settle `-k`.
pub fn weakness(arguments: &SolveArguments, solution: &Solution) -> Option<String> {
    let (proved, values) = (solution.certificate()?.bounds(), solution.objectives());
    let is_settled = |k: i64| values[0].value.units() >= k || proved.first().is_some_and(|bound| bound.units() < k);
    if arguments.k.map(i64::from).is_some_and(is_settled) {
        return None;
    }
    let (rank, own) = values.iter().enumerate().find(|&(rank, own)| proved.get(rank) != Some(&own.value))?;
    match (proved.get(rank), own.bound?) {
        (Some(&weaker), bound) if weaker == bound => None,
        (Some(weaker), bound) => {
            Some(format!("the certificate proves the bound {weaker}; the solver's own is {bound}"))
        }
        (None, _) => Some(format!("the certificate has no bound on {}", own.objective.name())),
    }
}
