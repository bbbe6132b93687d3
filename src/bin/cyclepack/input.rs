//! Opens graphs and solutions, from files or standard input.

use std::path::Path;

use cyclepack::io::{
    Graphs, InputFile, NamedGraph, ReadOptions, read_known_cycles_from, read_names_from, read_packing_from,
};
use cyclepack::{Constraints, Error, Objective, Packing, Vertex, verify};

use crate::arguments::{ProblemArguments, ReadArguments};
use crate::failure::{Failure, say};

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn label(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn file(path: &Path) -> Result<InputFile, Error> {
    if is_standard(path) { InputFile::standard_input() } else { InputFile::open(path) }
}

/// How to read the graph. `others` are the files that are read besides those of `--shared` and `--sources`.
pub fn options(
    arguments: &ReadArguments,
    problem: &ProblemArguments,
    others: &[Option<&Path>],
) -> Result<ReadOptions, Failure> {
    if others.iter().copied().chain(problem.files()).flatten().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::Usage("two of the files cannot both be standard input".into()));
    }
    let mut options = ReadOptions::new();
    options.set_directed((problem.directed || problem.undirected).then_some(problem.directed));
    if let Some(path) = &problem.shared {
        options.set_shared(read_names_from(file(path)?, &label(path))?);
    }
    if let Some(path) = &problem.sources {
        options.set_sources(read_names_from(file(path)?, &label(path))?);
    }
    let mut columns: Vec<_> = problem.maximize.iter().filter_map(Objective::column).collect();
    columns.sort_unstable();
    columns.dedup();
    options.set_weights(columns);
    options.set_format(arguments.format).set_repeats(arguments.repeats).set_loops(arguments.loops);
    options.set_columns(arguments.columns.as_ref().map(|[first, second]| [&first[..], &second[..]]));
    options.set_header((arguments.header || arguments.no_header).then_some(arguments.header));
    options.set_sheet(arguments.sheet.as_deref());
    options.set_encoding(arguments.encoding.as_deref()).map_err(Failure::usage)?;
    Ok(options)
}

pub fn open(path: &Path, options: &ReadOptions) -> Result<Graphs<'static>, Error> {
    options.open_reader(file(path)?, &label(path))
}

/// Passes on what reading decided.
pub fn tell(path: &Path, notice: Option<String>) {
    notice.inspect(|notice| say(format_args!("{}: {notice}", label(path))));
}

/// The one graph of a file.
pub fn graph(path: &Path, options: &ReadOptions) -> Result<NamedGraph, Failure> {
    let named = open(path, options)?.only()?;
    tell(path, named.notice());
    Ok(named)
}

/// The cycles and chains of a solution file, checked against the graph.
pub fn packing(path: &Path, named: &NamedGraph, constraints: Constraints) -> Result<Packing, Failure> {
    let packing = read_packing_from(file(path)?, &label(path), named)?;
    verify::check_packing_under(named.graph(), constraints, &packing, quoted_name(named))
        .map_err(|error| about(path, &error))?;
    Ok(packing)
}

pub fn about(path: &Path, error: &Error) -> Failure {
    Failure::Fault(format!("{}: {error}", label(path)))
}

/// Names for messages.
pub fn quoted_name(named: &NamedGraph) -> impl Fn(Vertex) -> String {
    |vertex| {
        let name = named.name(vertex).unwrap_or_default();
        if name.contains(char::is_whitespace) { format!("{name:?}") } else { name.into_owned() }
    }
}

/// The cycles and chains of a solution whose vertices the graph still has. They are not checked.
pub fn known_cycles(path: &Path, named: &NamedGraph) -> Result<Packing, Failure> {
    Ok(read_known_cycles_from(file(path)?, &label(path), named)?)
}
