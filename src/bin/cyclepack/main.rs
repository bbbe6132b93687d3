//! The command.

use std::io::{BufWriter, Write};
use std::time::{Duration, Instant};

use clap::Parser;
use cyclepack::{Solver, Strategy, io};

#[derive(Parser)]
enum Command {
    Solve {
        file: std::path::PathBuf,
        #[arg(short)]
        k: Option<u32>,
        #[arg(long, default_value = "auto")]
        strategy: Strategy,
        #[arg(long)]
        stage: Vec<String>,
        #[arg(long)]
        json: bool,
        #[arg(long, default_value_t = 0)]
        threads: usize,
        #[arg(short, long, default_value_t = 0)]
        seed: u64,
        #[arg(long)]
        time_limit: Option<f64>,
    },
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let began = Instant::now();
    let Command::Solve { file, k, strategy, stage, json, threads, seed, time_limit } = Command::parse();
    let named = io::ReadOptions::new().read(file)?;
    let mut solver = Solver::new();
    solver.set_target(k).set_strategy(strategy).set_threads(threads).set_seed(seed);
    for (kind, name) in stage.iter().filter_map(|choice| choice.split_once('=')) {
        solver.select_stage(kind.parse()?, Some(name))?;
    }
    solver.set_time_limit(time_limit.map(|limit| Duration::from_secs_f64(limit).saturating_sub(began.elapsed())));
    let solution = solver.solve(named.graph())?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    if json {
        io::write_json(&mut out, &named, &solution)
    } else {
        io::write_packing(&mut out, &named, solution.packing())
    }?;
    Ok(out.flush()?)
}
