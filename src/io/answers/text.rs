//! A solution as text: the count, then one cycle a line in the graph's own names.
//!
//! Chains and values follow on lines that start with `#!`. No name is written with a `#` first, and to a reader that knows only
//! cycles these lines are comments.

use std::io::{self, Write};

use super::answer::Answer;
use super::legs::{self, Leg};
use super::vertices::{Lookup, check_range, write_name};
use crate::error::Result;
use crate::graph::{Fractional, ObjectiveValue, Packing, Route};
use crate::io::text::lines::{Line, Lines, excerpt};
use crate::io::text::words::{words, write_number, write_word};
use crate::io::{Format, NamedGraph};
use crate::runtime::List;
use crate::solve::Solution;

const CHAIN: &[u8] = b"#! chain ";
const VALUE: &[u8] = b"#! value ";
/// A mere comment, since no reader can add it up.
const SCORE: &[u8] = b"# score ";

/// Writes the number of cycles, then one cycle a line, and then any chains. Fails if `packing` has a vertex that
/// `named` lacks. It makes many small writes, so `out` should have a buffer.
pub fn write_packing(out: &mut impl Write, named: &NamedGraph, packing: &Packing) -> io::Result<()> {
    write_with_values(out, named, packing, &[])
}

pub(crate) fn write_with_values(
    out: &mut impl Write,
    named: &NamedGraph,
    packing: &Packing,
    values: &[ObjectiveValue],
) -> io::Result<()> {
    check_range(named, packing)?;
    write_number(out, packing.len())?;
    packing.routes().try_for_each(|route| write_route(out, named, route))?;
    write_values(out, values)
}

/// Writes `solution` as the command does. Unless only cycles were counted, that is [`write_packing`] and the values, with
/// comments on who gives what in a kidney pool or a want list. The value of the LP is a last comment.
pub fn write_solution(out: &mut impl Write, named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    if solution.has_objectives() {
        write_with_people(out, named, solution)?;
    } else {
        write_packing(out, named, solution.packing())?;
    }
    match solution.fractional().map(Fractional::texts) {
        Some([Some(value), ..]) => writeln!(out, "# fractional {value}"),
        Some([_, low, high]) => {
            let [low, high] = [low.unwrap_or("-infinity".into()), high.unwrap_or("infinity".into())];
            writeln!(out, "# fractional between {low} and {high}")
        }
        None => Ok(()),
    }
}

fn write_with_people(out: &mut impl Write, named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    legs::check_edges(named, solution)?;
    write_number(out, solution.count())?;
    let people = People::of(named);
    for (route, edges) in legs::routes(solution) {
        write_route(out, named, route)?;
        if let Some(people) = people {
            legs::legs(named, route, edges).try_for_each(|leg| people.write_comment(out, named, leg))?;
        }
    }
    write_values(out, &solution.objectives())
}

#[inline]
fn write_route(out: &mut impl Write, named: &NamedGraph, route: Route<'_>) -> io::Result<()> {
    for (index, &vertex) in route.vertices.iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b" " })?;
        if index == 0 && route.is_chain {
            out.write_all(CHAIN)?;
        }
        write_name(out, named, vertex)?;
    }
    Ok(())
}

#[inline]
fn write_values(out: &mut impl Write, values: &[ObjectiveValue]) -> io::Result<()> {
    for reached in values {
        out.write_all(b"\n")?;
        out.write_all(if reached.is_scored { SCORE } else { VALUE })?;
        write_word(out, reached.objective.name())?;
        write!(out, " {}", reached.value)?;
    }
    out.write_all(b"\n")
}

/// The columns of an exchange's table that name people.
#[derive(Clone, Copy)]
enum People {
    Donor(usize),
    Users([usize; 2]),
}

impl People {
    fn of(named: &NamedGraph) -> Option<Self> {
        let table = named.table()?;
        let column = |heading| (0..table.column_count()).find(|&column| table.heading(column) == heading);
        match named.format()? {
            Format::Kep => column("donor").map(Self::Donor),
            Format::Wants => Some(Self::Users([column("user")?, column("to_user")?])),
            _ => None,
        }
    }

    fn write_comment(self, out: &mut impl Write, named: &NamedGraph, leg: Leg<'_>) -> io::Result<()> {
        let [from, to] = leg.ends();
        match self {
            Self::Donor(column) => {
                out.write_all(b"\n#   donor ")?;
                write_word(out, &leg.cell(named, column))?;
                out.write_all(b" gives to recipient ")?;
                write_name(out, named, to)
            }
            Self::Users(columns) => {
                for ((lead, item), column) in [("\n#   ", from), (" receives ", to)].into_iter().zip(columns) {
                    out.write_all(lead.as_bytes())?;
                    let user = leg.cell(named, column);
                    if !user.is_empty() {
                        write!(out, "({}) ", user.replace(char::is_control, " "))?;
                    }
                    write_name(out, named, item)?;
                }
                Ok(())
            }
        }
    }
}

/// Passes over blank lines and comments, and says whether another line follows.
pub(super) fn has_more(lines: &mut Lines<'_>) -> Result<bool> {
    while is_comment_next(lines)? {
        lines.next()?;
    }
    Ok(lines.next()?.is_some())
}

fn is_comment_next(lines: &mut Lines<'_>) -> Result<bool> {
    lines.peek(|lines| Ok(lines.next()?.is_some_and(|line| matches!(line.text, [] | [b'#', ..]))))
}

/// Reads the lines after the count: all of them, or up to the first cycle beyond the `most`.
pub(super) fn read(lines: &mut Lines<'_>, lookup: Lookup<'_>, most: Option<u64>) -> Result<Answer> {
    let (mut answer, mut route) = (Answer::default(), List::new());
    while (most != Some(answer.packing.len() as u64) || is_comment_next(lines)?)
        && let Some(line) = lines.next()?
    {
        let after = |mark| line.text.strip_prefix(mark).map(|text| Line { text: text.trim_ascii_start(), ..line });
        if let Some(rest) = after(VALUE) {
            let [name, value] = &words(&rest).take(3).collect::<Result<Vec<_>>>()?[..] else {
                return Err(line.fault(format_args!("expected a name and its value, found {}", excerpt(rest.text))));
            };
            answer.values.push((name.to_string(), value.to_string()));
            continue;
        }
        let chain = after(CHAIN);
        if chain.is_none() && matches!(line.text, [] | [b'#', ..]) {
            continue;
        }
        route.clear();
        for name in words(&chain.unwrap_or(line)) {
            route.push(lookup.vertex(&line, &name?)?);
        }
        if chain.is_some() { answer.packing.push_chain(route.iter().copied()) } else { answer.packing.push(&route) }
    }
    Ok(answer)
}
