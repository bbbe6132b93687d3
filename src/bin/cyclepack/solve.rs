//! `cyclepack solve`.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use cyclepack::io::{Format, Graphs, NamedGraph, ReadOptions, write_certificate};
use cyclepack::{Error, MAX_EDGES, MAX_VERTICES, Objective, Outcome, Solution};

use crate::answer::{cause, certificate, check_proved, summary, trusted, weakness, write_answer};
use crate::arguments::SolveArguments;
use crate::batch::{First, Outputs};
use crate::effort::Effort;
use crate::failure::{Failure, say};
use crate::output::{self, Output};
use crate::{batch, input, problem, progress, setup};

/// Reading may take this long under any time limit, so that a small file always gets an answer.
const READING_GRACE: Duration = Duration::from_millis(50);

pub fn run(arguments: &SolveArguments, began: Instant) -> Result<(), Failure> {
    let cancel = setup::cancel_flag()?;
    let (path, limit, start) = (arguments.output.as_deref(), arguments.search.time_limit, arguments.start.as_deref());
    let mut options = input::options(&arguments.reading, &arguments.problem, &[Some(&arguments.file), start])?;
    options.set_keep_cells(arguments.csv);
    let mut solver = setup::solver(&arguments.search, &arguments.problem, &cancel)?;
    solver.set_target(arguments.k).set_certify(arguments.certificate.is_some()).set_fractional(arguments.fractional);
    if arguments.certificate.as_deref().is_some_and(input::is_standard) && path.is_none_or(input::is_standard) {
        return Err(Failure::Usage("the answer and the certificate cannot both go to standard output".into()));
    }
    output::check_ahead(
        &[path, arguments.certificate.as_deref()],
        &[Some(&arguments.file), arguments.problem.shared.as_deref(), arguments.problem.sources.as_deref()],
    )?;

    // A start is of no use without its graph.
    options.set_time_limit(
        limit.filter(|_| start.is_none()).map(|limit| limit.saturating_sub(began.elapsed()).max(READING_GRACE)),
    );
    let (named, rest) = match read_first(arguments, options.set_cancel_flag(Some(cancel.clone()))) {
        Ok(Some(read)) => read,
        Ok(None) => return Output::whole(path, |_| Ok(())),
        Err(Error::Interrupted) if cancel.load(Ordering::Relaxed) => return unread(arguments, Outcome::Stopped),
        Err(Error::Interrupted) => return unread(arguments, Outcome::TimeLimit),
        Err(Error::OutOfMemory) => return Err(input::about(&arguments.file, &Error::OutOfMemory)),
        Err(error) => return Err(error.into()),
    };
    let rest = match rest {
        Some(graphs) if graphs.is_ready() => {
            return batch::run(
                arguments,
                &solver,
                &cancel,
                graphs,
                First::Unsolved(named.into()),
                Outputs { answers: Output::create(path)?, proofs: proof_output(arguments)? },
            );
        }
        Some(graphs) => Some(graphs),
        None => {
            input::tell(&arguments.file, named.notice());
            None
        }
    };

    let notices = problem::notices(&arguments.problem, &named);
    notices.iter().for_each(say);

    if let Some(start) = start {
        let packing = match arguments.drop_broken {
            true => input::known_cycles(start, &named)?,
            false => input::packing(start, &named, solver.constraints())?,
        };
        solver.set_start(Some(packing)).set_drop_broken(arguments.drop_broken);
    }

    // The first graph of a stream may be the only one, so it does not wait, and has all threads.
    let solution = progress::solve(&mut solver, named.graph(), began, limit)
        .map_err(|error| problem::failure(&arguments.problem, &named, error))?;
    solution.skipped_stages().iter().for_each(say);
    let effort = Effort::of(arguments, &solution);
    if rest.is_none() || arguments.exact && !solution.outcome().is_proved() {
        effort.tell();
    }
    check_proved(arguments, &solution)?;
    // The answer is worth more than its certificate, so neither's failure stops the other.
    let certified = write_proof(arguments, &named, &solution);
    let mut output = Output::create(path)?;
    let sent = output.send(|out| write_answer(out, arguments, &named, &solution, &notices));
    if let Err(failure) = sent {
        let certified = certified.and_then(|proofs| proofs.map_or(Ok(()), Output::finish));
        return Err(certified.err().filter(|_| matches!(failure, Failure::ClosedPipe)).unwrap_or(failure));
    }
    let plain = matches!(solution.outcome(), Outcome::Optimal | Outcome::Found) && trusted(&solution).is_none();
    if io::stderr().is_terminal() || arguments.verbose || !arguments.json && !plain {
        say(summary(&solution));
    }
    match rest {
        Some(graphs) => batch::run(
            arguments,
            &solver,
            &cancel,
            graphs,
            First::Answered(effort),
            Outputs { answers: output, proofs: certified? },
        ),
        None => output.finish().and(certified.and_then(|proofs| proofs.map_or(Ok(()), Output::finish))),
    }
}

/// The first graph, and the file if it may hold more.
fn read_first(
    arguments: &SolveArguments,
    options: &ReadOptions,
) -> Result<Option<(NamedGraph, Option<Graphs<'static>>)>, Error> {
    let mut graphs = input::open(&arguments.file, options)?;
    // An answer as text names the donors or the users, which takes the cells of the file.
    if !arguments.json && matches!(graphs.format(), Format::Kep | Format::Wants) {
        graphs.set_keep_cells(true);
    }
    if arguments.csv || arguments.start.is_some() || !graphs.format().holds_many() {
        return Ok(Some((graphs.only()?, None)));
    }
    let first = graphs.next().transpose()?;
    graphs.set_time_limit(None);
    Ok(first.map(|first| (first, Some(graphs))))
}

/// The answer when reading was cut short: no cycles, and the bound that holds for every graph.
fn unread(arguments: &SolveArguments, outcome: Outcome) -> Result<(), Failure> {
    let cause = format!("{} before {} was read", cause(outcome), input::label(&arguments.file));
    if arguments.exact {
        return Err(Failure::Unproved(format!("no proof: {cause}")));
    } else if arguments.start.is_some() {
        return Err(Failure::Fault(format!("{cause}, so nothing was written")));
    }
    say(format_args!(
        "{cause}; the packing is empty{}",
        arguments.certificate.as_ref().map_or("", |_| ", with no certificate")
    ));
    let bound =
        if arguments.problem.shared.is_some() { "null".into() } else { MAX_VERTICES.max(MAX_EDGES).to_string() };
    let unreached = |objective: &Objective| {
        let minimized = if objective.is_minimized() { ",\"minimized\":true" } else { "" };
        format!("{{\"name\":{},\"value\":0,\"bound\":null{minimized}}}", serde_json::Value::from(objective.name()))
    };
    let objectives = match &arguments.problem.maximize[..] {
        [] => format!("{{\"name\":\"cycles\",\"value\":0,\"bound\":{bound}}}"),
        asked => asked.iter().map(unreached).collect::<Vec<_>>().join(","),
    };
    Output::whole(arguments.output.as_deref(), |out| match arguments.json {
        false if arguments.csv => writeln!(out, "kind,number,from,to,edge"),
        false => writeln!(out, "0"),
        true => writeln!(
            out,
            "{{\"vertices\":null,\"edges\":null,\"directed\":null,\"count\":0,\"upper_bound\":{bound},\"outcome\":\"{outcome}\",\
             \"objectives\":[{objectives}],\"cycles\":[],\"edge_ids\":[],\"chains\":[],\"chain_edge_ids\":[],\
             \"seconds\":0.0,\"work\":0,\"stages\":[],\"methods\":[],\"notices\":[],\"counters\":{{}}}}"
        ),
    })
}

fn proof_output(arguments: &SolveArguments) -> Result<Option<Output>, Failure> {
    arguments.certificate.as_deref().map(|path| Output::create(Some(path))).transpose()
}

/// The file of certificates, which has that of `solution`.
fn write_proof(arguments: &SolveArguments, named: &NamedGraph, solution: &Solution) -> Result<Option<Output>, Failure> {
    let Some(certificate) = certificate(arguments, solution)? else { return Ok(None) };
    let mut output = Output::create(arguments.certificate.as_deref())?;
    output.send(|out| write_certificate(out, named, certificate))?;
    if let Some((path, note)) = arguments.certificate.as_ref().zip(weakness(arguments, solution)) {
        say(format_args!("{}: {note}", path.display()));
    }
    Ok(Some(output))
}
