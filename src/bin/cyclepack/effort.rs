//! The tables of `--verbose`: where the work went, summed over the graphs of a file.

use std::io::{self, Write};

use cyclepack::Solution;

use crate::arguments::SolveArguments;
use crate::failure::to_standard_error;

/// Empty unless it was asked for.
#[derive(Default)]
pub struct Effort {
    /// Calls and microseconds.
    stages: Sums<2>,
    /// Work, turns, microseconds, cycles gained and the fall of the bound.
    methods: Sums<5>,
}

impl Effort {
    #[inline]
    pub fn of(arguments: &SolveArguments, solution: &Solution) -> Self {
        let mut effort = Self::default();
        if !arguments.verbose {
            return effort;
        }
        for stage in solution.stages() {
            let name = format!("{}={}", stage.kind(), stage.name().escape_debug());
            effort.stages.add(name, [stage.calls(), stage.time().as_micros() as u64]);
        }
        for method in solution.methods() {
            let time = method.time().as_micros() as u64;
            let figures = [method.work(), method.turns(), time, method.cycles_gained(), method.bound_lowered()];
            effort.methods.add(method.name().into(), figures);
        }
        effort
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        other.stages.0.into_iter().for_each(|(name, figures)| self.stages.add(name, figures));
        other.methods.0.into_iter().for_each(|(name, figures)| self.methods.add(name, figures));
    }

    /// Prints the tables that have rows. A failure to print them is no reason to lose the answer.
    pub fn tell(&self) {
        to_standard_error(|out| self.write(out));
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let seconds = |microseconds: u64| microseconds as f64 / 1e6;
        if !self.stages.0.is_empty() {
            writeln!(out, "{:<24}{:>9}{:>10}", "stage", "calls", "seconds")?;
        }
        for (name, [calls, time]) in &self.stages.0 {
            writeln!(out, "{name:<24}{calls:>9}{:>10.3}", seconds(*time))?;
        }
        if !self.methods.0.is_empty() {
            writeln!(out, "{:<16}{:>8}{:>9}{:>10}{:>9}{:>9}", "method", "share", "turns", "seconds", "count", "bound")?;
        }
        let all_work: u64 = self.methods.0.iter().map(|(_, [work, ..])| work).sum();
        for (name, [work, turns, time, gained, lowered]) in &self.methods.0 {
            let (share, seconds) = (100.0 * *work as f64 / all_work.max(1) as f64, seconds(*time));
            let change = |sign: char, amount: u64| if amount == 0 { ".".into() } else { format!("{sign}{amount}") };
            let (gained, lowered) = (change('+', *gained), change('-', *lowered));
            writeln!(out, "{name:<16}{share:>7.1}%{turns:>9}{seconds:>10.3}{gained:>9}{lowered:>9}")?;
        }
        Ok(())
    }
}

/// Rows of figures by name, in the order of their first use.
#[derive(Default)]
struct Sums<const COLUMNS: usize>(Vec<(String, [u64; COLUMNS])>);

impl<const COLUMNS: usize> Sums<COLUMNS> {
    fn add(&mut self, name: String, figures: [u64; COLUMNS]) {
        match self.0.iter_mut().find(|(other, _)| *other == name) {
            Some((_, sums)) => sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure),
            None => self.0.push((name, figures)),
        }
    }
}
