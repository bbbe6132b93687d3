//! `cyclepack verify`. A bound counts only if a certificate proves it: the bounds and the
//! `outcome` of a JSON solution are not taken at their word.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use cyclepack::io::{Answer, Answers, Certificates, Format, NamedGraph, printable};
use cyclepack::verify::check_value;
use cyclepack::{Decimal, Error, ObjectiveValue, Solver};

use crate::arguments::VerifyArguments;
use crate::failure::{Failure, say};
use crate::output::Output;
use crate::{answer, input, problem};

pub fn run(arguments: &VerifyArguments, began: Instant) -> Result<(), Failure> {
    verify(arguments, began).map_err(|failure| match failure {
        Failure::Interrupted => Failure::Unproved("no verdict: the time limit was reached".into()),
        other => other,
    })
}

fn verify(arguments: &VerifyArguments, began: Instant) -> Result<(), Failure> {
    let files = [Some(&*arguments.graph), Some(&arguments.solution), arguments.certificate.as_deref()];
    let mut options = input::options(&arguments.reading, &arguments.problem, &files)?;
    let mut graphs = input::open(&arguments.graph, options.set_time_limit(time_left(arguments, began)))?;
    // A solution as a table repeats the people and the weights of its edges.
    let has_weights = arguments.problem.maximize.iter().any(|objective| objective.column().is_some());
    graphs.set_keep_cells(has_weights || matches!(graphs.format(), Format::Kep | Format::Wants | Format::Wmd));
    let (first, mut rest) = match graphs.format().holds_many() {
        true if let Some(first) = graphs.next().transpose()? => (first, Some(graphs.peekable())),
        _ => (graphs.only()?, None),
    };
    input::tell(&arguments.graph, first.notice());
    options.set_time_limit(time_left(arguments, began));
    let mut answers = Answers::new(input::file(&arguments.solution)?, &input::label(&arguments.solution), &options)?;
    let open = |path: &Path| Certificates::new(input::file(path)?, &input::label(path), &options);
    let mut judge = Judge { arguments, began, certificates: arguments.certificate.as_deref().map(open).transpose()? };
    if rest.as_mut().is_none_or(|rest| rest.peek().is_none()) {
        let verdict = judge.verdict(&first, &answers.only(&first)?)?;
        judge.finish()?;
        return Output::whole(None, |out| writeln!(out, "{verdict}"));
    }
    let mut output = Output::create(None)?;
    for (named, number) in std::iter::once(Ok(first)).chain(rest.into_iter().flatten()).zip(1u64..) {
        let lacking = || Failure::Fault(format!("{} has no answer for it", input::label(&arguments.solution)));
        let mut next = |named: NamedGraph| judge.verdict(&named, &answers.read_next(&named)?.ok_or_else(lacking)?);
        let verdict = next(named?).map_err(|failure| match failure {
            Failure::Fault(cause) => Failure::Fault(format!("graph {number}: {cause}")),
            other => other,
        })?;
        output.add(|out| writeln!(out, "{verdict}"))?;
    }
    answers.finish()?;
    judge.finish()?;
    output.send(|_| Ok(()))?;
    output.finish()
}

fn time_left(arguments: &VerifyArguments, began: Instant) -> Option<Duration> {
    arguments.time_limit.map(|limit| limit.saturating_sub(began.elapsed()))
}

struct Judge<'a> {
    arguments: &'a VerifyArguments,
    began: Instant,
    certificates: Option<Certificates<'static>>,
}

impl Judge<'_> {
    /// What holds of the `stated` answer, by the next certificate.
    fn verdict(&mut self, named: &NamedGraph, stated: &Answer) -> Result<String, Failure> {
        let (values, problem) = (self.values(named, stated)?, &self.arguments.problem);
        let is_count = problem::objectives(problem, named).is_empty();
        let found = printable(&answer::worth(if is_count { &[] } else { &values }, &stated.packing));
        let (Some(certificates), Some(path)) = (&mut self.certificates, &self.arguments.certificate) else {
            return Ok(format!("valid: {found}"));
        };
        let mut solver = Solver::new();
        solver.set_max_length(problem.max_length).set_disjoint(problem.disjoint).set_max_chain(problem.max_chain);
        solver.set_objectives(problem.maximize.clone()).set_time_limit(time_left(self.arguments, self.began));
        let bounds =
            certificates.check_next(&solver, named, input::quoted_name(named)).map_err(|error| match error {
                Error::Verification(_) => input::about(path, &error),
                other => other.into(),
            })?;
        Ok(match values.iter().zip(0..).find(|&(own, rank)| bounds.get(rank) != Some(&own.value)) {
            None if is_count => format!("optimal: {found}, and there cannot be more"),
            None => format!("optimal: {found}, and nothing is better"),
            Some((own, _)) if is_count => {
                format!("valid: {found}; the maximum is between {} and {}", own.value, bounds[0])
            }
            Some((own, rank)) => format!("valid: {found}; {}", printable(&gap(own, bounds.get(rank)))),
        })
    }

    /// Checks the cycles and chains, and adds up their values.
    fn values(&self, named: &NamedGraph, stated: &Answer) -> Result<Vec<ObjectiveValue>, Failure> {
        let VerifyArguments { problem, solution, .. } = self.arguments;
        let (packing, edges) = (&stated.packing, stated.edges.as_deref());
        let values = check_value(
            named.graph(),
            problem.constraints(),
            &problem.maximize,
            packing,
            edges,
            input::quoted_name(named),
        )
        .and_then(|values| stated.check_values(&values).map(|()| values))
        .map_err(|error| match error {
            Error::Verification(_) => input::about(solution, &error),
            other => problem::failure(problem, named, other),
        })?;
        let is_unchecked = |&name: &&str| name != "cycles" && values.iter().all(|own| own.objective.name() != name);
        if let Some(name) = stated.objectives().find(is_unchecked) {
            let label = input::label(solution);
            say(format_args!("{label}: the value of {name:?} was not checked (--maximize names what to add up)"));
        }
        Ok(values)
    }

    fn finish(self) -> Result<(), Error> {
        self.certificates.map_or(Ok(()), Certificates::finish)
    }
}

/// What is known of the first objective that is not proved to be at its best.
fn gap(ObjectiveValue { objective, value, .. }: &ObjectiveValue, bound: Option<&Decimal>) -> String {
    match bound {
        Some(bound) => format!("the best {} is between {value} and {bound}", objective.name()),
        None => format!("that is the best before {}, for which the certificate has no bound", objective.name()),
    }
}
