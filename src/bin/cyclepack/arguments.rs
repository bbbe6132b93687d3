//! The command line. Help, completions and the manual page are all made from these types.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ContextKind;
use clap::{Arg, Args, Parser, Subcommand};
use cyclepack::io::{Format, Loops, Repeats};
use cyclepack::stage::StageKind;
use cyclepack::{Constraints, Disjoint, Error, Objective, Strategy};

pub const EXAMPLES: &str = "\
Examples:
  cyclepack solve roads.csv                        the most disjoint cycles
  cyclepack solve roads.csv -k 5 --json            five cycles, or proof that there are fewer
  cyclepack solve big.gr.xz --time-limit 10        the best packing in ten seconds
  cyclepack solve swaps.csv --directed --max-length 3
  cyclepack solve pool.wmd --max-length 3 --max-chain 4
  cyclepack solve offers.csv --directed --maximize edges,-km --sources donors.txt
  cyclepack solve moves.xlsx --directed --disjoint edges --csv -o who.csv
  cyclepack solve g.gr -o g.sol --certificate g.cert
  cyclepack verify g.gr g.sol --certificate g.cert
  cyclepack draw roads.csv -o roads.svg
  geng -c 9 | cyclepack --json                     one line for each graph

Exit codes:
  0  an answer, proved or not
  1  bad input, a failed verification, a failed plugin or a failed write
  2  bad usage
  3  no proof under --exact, or no verdict of verify within its time limit";

const ABOUT: &str = "\
Packs as many disjoint cycles as possible into a graph. Every answer is a checked packing with a
proved upper bound. A loop is a cycle, and so are two parallel edges or two opposite arcs.
With --maximize it seeks the most edges or the greatest weight instead, and with --sources it
also packs chains. With no subcommand, it solves.";

/// Packs as many disjoint cycles as possible into a graph
#[derive(Parser)]
#[command(name = "cyclepack", version, long_about = ABOUT, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: SolveArguments,
}

impl Arguments {
    /// Also takes options before the subcommand, as in `--json solve FILE`. Clap would take the
    /// subcommand for the file to solve, which it still is if there is such a file and no other.
    pub fn parse_in_any_order(mut words: Vec<OsString>) -> Result<Self, clap::Error> {
        let as_given = Self::try_parse_from(&words);
        if as_given.as_ref().is_ok_and(|given| given.command.is_some() || given.solve.file.exists()) {
            return as_given;
        }
        let is_misplaced = |&index: &usize| {
            words[index].to_str().is_some_and(Command::has_subcommand)
                && Self::try_parse_from(&words[..=index])
                    .is_ok_and(|start| start.command.is_none() && start.solve.file == words[index])
        };
        match (2..words.len()).find(is_misplaced) {
            Some(index) => words[1..=index].rotate_right(1),
            // Clap calls a second file a subcommand, unless it has been given one.
            None if as_given.as_ref().is_err_and(|error| error.get(ContextKind::InvalidSubcommand).is_some()) => {
                words.insert(1, "solve".into());
            }
            None => return as_given,
        }
        Self::try_parse_from(words)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Find disjoint cycles, and print their number and then one cycle a line
    #[command(after_help = EXAMPLES)]
    Solve(SolveArguments),
    /// Check a solution and add up its value; with a certificate, also say how far from optimal it can be
    #[command(after_help = "Example:\n  cyclepack verify g.gr g.sol --certificate g.cert")]
    Verify(VerifyArguments),
    /// Draw a graph, with each packed cycle and chain in its own colour
    #[command(
        after_help = "Examples:\n  cyclepack draw roads.csv -o roads.svg\n  cyclepack draw big.gr big.sol -o big.dot"
    )]
    Draw(DrawArguments),
    /// List the choices for --stage; a star marks those in use
    Stages(StagesArguments),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub struct SolveArguments {
    /// The graph file, or - for standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Find exactly K cycles, or prove that there are fewer
    #[arg(short, value_name = "K")]
    pub k: Option<u32>,
    /// Print one line of JSON for each graph, with the bound and the outcome
    #[arg(long)]
    pub json: bool,
    /// Print a CSV table with a row for each edge used, including that edge's other cells in the input
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Show on standard error the time spent in each stage and search method, and what each method improved
    #[arg(short, long)]
    pub verbose: bool,
    /// Print no answer that is not proved; exit with code 3 instead. A plugin's bound counts as proof, though it is not checked
    #[arg(long)]
    pub exact: bool,
    /// Write the answer to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write a proof of the bound to FILE, for verify to check; with many graphs, FILE gets a proof for each
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Also solve the linear relaxation (the cycle LP, without cutting planes), and print its value
    #[arg(long, conflicts_with = "csv")]
    pub fractional: bool,
    /// Begin from the output of an earlier run, so that the answer is no worse; -o may name the same file
    #[arg(long, value_name = "SOLUTION")]
    pub start: Option<PathBuf>,
    /// Leave out the cycles and chains of --start that are not in the graph, too long or overlapping, instead of failing
    #[arg(long, requires = "start")]
    pub drop_broken: bool,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub search: SearchArguments,
    #[command(flatten)]
    pub reading: ReadArguments,
}

#[derive(Args)]
pub struct VerifyArguments {
    /// The graph file, or - for standard input
    pub graph: PathBuf,
    /// The output of solve, as text, JSON or CSV, or - for standard input
    pub solution: PathBuf,
    /// Also check the proof of the bound in FILE, as written by solve --certificate
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Give up after this long, with exit code 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub reading: ReadArguments,
}

#[derive(Args)]
pub struct DrawArguments {
    /// The graph file, or - for standard input
    pub graph: PathBuf,
    /// The output of solve; without it, the graph is solved first, for 10 seconds unless --time-limit says otherwise
    pub solution: Option<PathBuf>,
    /// The picture: FILE.svg, FILE.dot for Graphviz, or - for SVG on standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub search: SearchArguments,
    #[command(flatten)]
    pub reading: ReadArguments,
}

#[derive(Args)]
pub struct StagesArguments {
    #[command(flatten)]
    pub stages: StageArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArguments {
    /// Read each edge as an arc from its first end to its second, which cycles must follow [default: as the file declares]
    #[arg(long, conflicts_with = "undirected")]
    pub directed: bool,
    /// Ignore any directions that the file declares
    #[arg(long)]
    pub undirected: bool,
    /// Count only cycles of at most L vertices
    #[arg(long, value_name = "L", value_parser = length, allow_negative_numbers = true)]
    pub max_length: Option<NonZeroU32>,
    /// Let any number of cycles pass the vertices in FILE, which has one name a line
    #[arg(long, value_name = "FILE")]
    pub shared: Option<PathBuf>,
    /// What two cycles may not share
    #[arg(long, default_value = "vertices", value_parser = Named::<Disjoint>::new(["vertices", "edges"]))]
    pub disjoint: Disjoint,
    /// What to maximise, most important first: cycles, edges, or a column of weights. -NAME minimises [default: cycles,
    /// unless the file is a kidney pool or a want list]
    #[arg(long, value_name = "A[,B...]", value_delimiter = ',', value_parser = objective, allow_hyphen_values = true)]
    pub maximize: Vec<Objective>,
    /// Also pack chains: paths that begin at one of the vertices in FILE, which has one name a line
    #[arg(long, value_name = "FILE")]
    pub sources: Option<PathBuf>,
    /// Allow only chains of at most L edges: 0 for no chains, none for no cap [default: --max-length]
    #[arg(long, value_name = "L", value_parser = chain_length, allow_negative_numbers = true)]
    pub max_chain: Option<u32>,
}

impl ProblemArguments {
    pub fn constraints(&self) -> Constraints {
        Constraints::new(self.max_length, self.disjoint).with_max_chain(self.max_chain)
    }

    /// The files that list vertices.
    pub fn files(&self) -> [Option<&Path>; 2] {
        [self.shared.as_deref(), self.sources.as_deref()]
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArguments {
    /// Give the best answer so far after this long, reading included; with many graphs, the limit is for each
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Give the best answer so far when the search needs more memory than this, such as 500M or 4G
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    pub memory_limit: Option<usize>,
    /// Give the best answer so far after this much work (1e9 takes a few seconds); on one thread, runs repeat exactly
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    pub work_limit: Option<u64>,
    /// Stop once the count or value is within the fraction G of the bound, such as 0.05
    #[arg(long, value_name = "G", default_value_t = 0.0, allow_negative_numbers = true)]
    pub gap: f64,
    /// Use up to N threads; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// Seed the random choices; on one thread, a seed fixes the answer
    #[arg(short, long, default_value = "0", value_parser = seed, allow_negative_numbers = true)]
    pub seed: u64,
    #[command(flatten)]
    pub stages: StageArguments,
    /// The c of the Erdős-Pósa theorem: k disjoint cycles exist, or c k log k vertices meet all cycles [default: 1597]
    #[arg(long, value_name = "C")]
    pub erdos_posa_constant: Option<f64>,
    /// The length g up to which the fpt strategy counts a cycle as short [default: a function of k, from fpt's paper]
    #[arg(long, value_name = "G")]
    pub girth_threshold: Option<u32>,
    /// For tests and benchmarks, and no part of the stable interface
    #[arg(long, value_name = "NAME=NUMBER", hide = true, value_parser = switch)]
    pub switch: Vec<(String, u32)>,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct StageArguments {
    /// The algorithm; auto is the fastest to a proof, and quick gives a good packing at once
    #[arg(long, default_value = "auto", value_parser = Named::<Strategy>::new(Strategy::ALL.iter().map(|all| all.name())))]
    pub strategy: Strategy,
    /// Choose the algorithm for one step (stage) of the solve, such as exact=treewidth; the stages subcommand lists them
    #[arg(long, value_name = "STAGE=NAME", value_parser = stage)]
    pub stage: Vec<(StageKind, String)>,
    /// Load the plugin FILE, a shared library, pass it ARGS, and use its stages
    #[arg(long, value_name = "FILE[:ARGS]")]
    pub plugin: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadArguments {
    /// The format of the graph [default: detected from the content]
    #[arg(long, value_parser = Named::<Format>::new(Format::ALL.iter().map(|all| all.name())))]
    pub format: Option<Format>,
    /// Whether a repeated edge is a parallel edge, and so makes a cycle [default: by format]
    #[arg(long, value_parser = Named::<Repeats>::new(["keep", "merge"]))]
    pub repeats: Option<Repeats>,
    /// Whether a loop counts as a cycle [default: by format]
    #[arg(long, value_parser = Named::<Loops>::new(["keep", "drop"]))]
    pub loops: Option<Loops>,
    /// The encoding of a file with no byte-order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The two columns that hold the ends of the edges, by heading or by position from 1
    #[arg(long, value_name = "A,B", value_parser = columns)]
    pub columns: Option<[String; 2]>,
    /// The first row of the table or edge list holds headings, not an edge
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// The first row of the table or edge list is an edge, not headings
    #[arg(long)]
    pub no_header: bool,
    /// The sheet of a workbook that has the graph, by name or by position from 1
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

/// Parses as the library does, other spellings included, and shows clap the main names.
#[derive(Clone)]
struct Named<T>(Vec<&'static str>, fn(&str) -> Result<T, Error>);

impl<T: FromStr<Err = Error>> Named<T> {
    fn new(names: impl IntoIterator<Item = &'static str>) -> Self {
        Self(names.into_iter().collect(), T::from_str)
    }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Named<T> {
    type Value = T;

    fn parse_ref(&self, command: &clap::Command, argument: Option<&Arg>, value: &OsStr) -> Result<T, clap::Error> {
        self.1.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let unit = (1..).zip(['K', 'M', 'G', 'T']).find_map(|(power, unit)| Some((text.strip_suffix(unit)?, power)));
    let (number, power) = unit.unwrap_or((text, 0));
    let number = number.trim().parse().ok().filter(|&number: &f64| number >= 0.0);
    Ok((number.ok_or("expected a size, such as 500M or 4G")? * 1024f64.powi(power)) as usize)
}

fn units(text: &str) -> Result<u64, &'static str> {
    let scientific = || text.parse().ok().filter(|&units: &f64| units >= 0.0 && units.fract() == 0.0);
    text.parse()
        .ok()
        .or_else(|| scientific().map(|units| units as u64))
        .ok_or("expected a whole number, such as 5000 or 1e9")
}

fn length(text: &str) -> Result<NonZeroU32, &'static str> {
    text.parse().map_err(|_| "expected a number of vertices from 1 to 4294967295")
}

fn chain_length(text: &str) -> Result<u32, &'static str> {
    if text == "none" {
        Ok(u32::MAX)
    } else {
        text.parse().map_err(|_| "expected a number of edges, or none for no cap")
    }
}

fn objective(text: &str) -> Result<Objective, String> {
    // Since `-cost` is a value, clap would take the next option for one too.
    if text.starts_with("--") {
        return Err("expected cycles, edges or the name of a column of weights".into());
    }
    text.parse().map_err(|error: Error| error.to_string())
}

fn switch(text: &str) -> Result<(String, u32), &'static str> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    Ok((name.into(), value.parse().map_err(|_| "expected a name, = and a whole number")?))
}

/// Harnesses pass signed seeds too.
fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).map_err(|_| "expected a whole number of 64 bits")
}

fn stage(text: &str) -> Result<(StageKind, String), String> {
    let (kind, name) = text.split_once('=').ok_or("expected STAGE=NAME, such as exact=treewidth")?;
    Ok((kind.parse().map_err(|error: Error| error.to_string())?, name.into()))
}

fn columns(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if !first.is_empty() && !second.is_empty() => Ok([first.into(), second.into()]),
        _ => Err("expected two columns, such as from,to or 2,3"),
    }
}
