//! Turns the command line into a solver.

use std::path::{Component, Path};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclepack::Solver;
use cyclepack::stage::StageKind;

use crate::arguments::{ProblemArguments, SearchArguments, StageArguments};
use crate::failure::{Failure, say};

pub fn solver(
    arguments: &SearchArguments,
    problem: &ProblemArguments,
    cancel: &Arc<AtomicBool>,
) -> Result<Solver, Failure> {
    let mut solver = with_stages(&arguments.stages)?;
    solver.set_max_length(problem.max_length).set_disjoint(problem.disjoint);
    solver.set_max_chain(problem.max_chain).set_objectives(problem.maximize.clone());
    solver.set_seed(arguments.seed).set_threads(arguments.threads).set_cancel_flag(Some(cancel.clone()));
    solver.set_memory_limit(arguments.memory_limit).set_girth_threshold(arguments.girth_threshold);
    solver.set_work_limit(arguments.work_limit).set_gap(arguments.gap).map_err(Failure::usage)?;
    for (name, value) in &arguments.switch {
        solver.set_switch(name, *value).map_err(Failure::usage)?;
    }
    if let Some(constant) = arguments.erdos_posa_constant {
        solver.set_erdos_posa_constant(constant).map_err(Failure::usage)?;
    }
    Ok(solver)
}

/// A flag that Ctrl-C and other requests to stop will set.
pub fn cancel_flag() -> Result<Arc<AtomicBool>, Failure> {
    cyclepack::for_command::catch_stops().map_err(|error| Failure::Fault(format!("cannot catch signals: {error}")))
}

/// Plugins come first, so that `--stage` can choose among their stages.
pub fn with_stages(arguments: &StageArguments) -> Result<Solver, Failure> {
    let mut solver = Solver::new();
    solver.set_strategy(arguments.strategy);
    for plugin in &arguments.plugin {
        let (file, plugin_arguments) = split_plugin(plugin);
        // SAFETY: whoever names a plugin on the command line asks for its code to run.
        #[allow(unsafe_code)]
        unsafe { solver.load_plugin(file, plugin_arguments) }?;
    }
    for (kind, name) in &arguments.stage {
        solver.select_stage(*kind, Some(name)).map_err(Failure::usage)?;
    }
    for stage in solver.stages().iter().filter(|stage| stage.selected && !arguments.strategy.calls(stage.kind)) {
        // A score stage is refused instead.
        if stage.kind != StageKind::Score
            && (!stage.builtin || arguments.stage.iter().any(|(kind, _)| *kind == stage.kind))
        {
            let (kind, name, strategy) = (stage.kind, &stage.name, arguments.strategy);
            say(format_args!(
                "the {kind} stage {name:?} will not run: the {strategy} strategy never calls a {kind} stage"
            ));
        }
    }
    Ok(solver)
}

/// Both the path and the arguments may hold colons: the path is the first prefix that is a file.
fn split_plugin(text: &str) -> (&str, &str) {
    // The colon of a drive, as in `C:\dir\x.dll`, never ends the path.
    let drive = match Path::new(text).components().next() {
        Some(Component::Prefix(prefix)) => prefix.as_os_str().len(),
        _ => 0,
    };
    let colons = text.match_indices(':').filter(|&(at, _)| at >= drive);
    let splits: Vec<_> = colons.map(|(at, _)| (&text[..at], &text[at + 1..])).chain([(text, "")]).collect();
    splits.iter().copied().find(|(file, _)| Path::new(file).is_file()).unwrap_or(splits[0])
}
