//! The `cyclepack` command. It uses only the public Rust API.

mod answer;
mod arguments;
mod batch;
mod draw;
mod effort;
mod failure;
mod input;
mod output;
mod problem;
mod progress;
mod setup;
mod solve;
mod verify;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::CommandFactory;

use arguments::{Arguments, Command, StagesArguments};
use failure::Failure;
use output::Output;

fn main() -> ExitCode {
    let began = Instant::now();
    run(began).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(began: Instant) -> Result<(), Failure> {
    if std::env::args_os().len() == 1 && std::io::stdin().is_terminal() {
        let _ = write!(std::io::stderr(), "{}", Arguments::command().render_help());
        return Err(Failure::Usage("name a graph file, or pipe a graph to standard input".into()));
    }
    let arguments = match Arguments::parse_in_any_order(std::env::args_os().collect()) {
        Ok(arguments) => arguments,
        // `exit` colours its text, but would not notice a failed write of the help.
        Err(error) if error.use_stderr() || std::io::stdout().is_terminal() => error.exit(),
        Err(help) => return Output::whole(None, |out| write!(out, "{}", help.render())),
    };
    match arguments.command.unwrap_or(Command::Solve(arguments.solve)) {
        Command::Solve(arguments) => solve::run(&arguments, began),
        Command::Verify(arguments) => verify::run(&arguments, began),
        Command::Draw(arguments) => draw::run(&arguments, began),
        Command::Stages(arguments) => list_stages(&arguments),
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cyclepack", &mut script);
            Output::whole(None, |out| out.write_all(&script))
        }
        Command::Man => Output::whole(None, write_manual),
    }
}

fn list_stages(arguments: &StagesArguments) -> Result<(), Failure> {
    let stages = setup::with_stages(&arguments.stages)?.stages();
    let choices: Vec<_> = stages.iter().map(|stage| format!("{}={}", stage.kind, stage.name)).collect();
    let width = choices.iter().map(|choice| choice.chars().count()).max().unwrap_or(0);
    Output::whole(None, |out| {
        stages.iter().zip(&choices).try_for_each(|(stage, choice)| {
            let description = if stage.builtin { &stage.description } else { "from a plugin" };
            writeln!(out, "{} {choice:width$}  {description}", if stage.selected { '*' } else { ' ' })
        })
    })
}

/// One page for all subcommands. The options at the top are those of `solve`.
fn write_manual(out: &mut impl Write) -> std::io::Result<()> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    writeln!(out, ".SH SYNOPSIS\n.nf")?;
    command.build();
    for subcommand in command.get_subcommands_mut() {
        writeln!(out, "{}", subcommand.render_usage().to_string().trim_start_matches("Usage: "))?;
    }
    writeln!(out, ".fi")?;
    page.render_description_section(out)?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_long_about().or(subcommand.get_about()).map(ToString::to_string).unwrap_or_default();
        writeln!(out, ".SH {}\n{about}", subcommand.get_name().to_uppercase())?;
        // What `solve` has already listed is not repeated.
        let own = subcommand.clone().mut_args(|argument| {
            let shared = argument.get_id() == "help"
                || argument.get_help_heading().is_some() && subcommand.get_name() != "solve";
            argument.hide(shared)
        });
        let mut options = Vec::new();
        clap_mangen::Man::new(own).render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "").replace(".SH ", ".SS ");
        out.write_all(options.as_bytes())?;
    }
    writeln!(out, ".SH NOTES\n.nf\n{}\n.fi", arguments::EXAMPLES.replace('-', "\\-"))
}
