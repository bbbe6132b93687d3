//! A solution as one line of JSON. It is put together by hand, since for a tiny graph a general
//! serializer takes longer than the solve.

use std::io::{self, Write};
use std::time::Duration;

use super::vertices::check_range;
use crate::graph::{EdgeId, ObjectiveValue, Vertex};
use crate::io::NamedGraph;
use crate::io::named::names::Names;
use crate::io::text::words::{write_number, write_string};
use crate::solve::Solution;
use crate::stage::MethodStatistics;

/// Writes `solution` as the command's `--json` does. Fails if it has a vertex that `named` lacks.
/// It makes many small writes, so `out` should have a buffer.
pub fn write_json<W: Write>(out: &mut W, named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    write_json_with_notices(out, named, solution, &[])
}

/// Like [`write_json`], with more `notices` than those of reading and solving, such as the
/// [problem's](super::problem_notices).
pub fn write_json_with_notices<W: Write>(
    out: &mut W,
    named: &NamedGraph,
    solution: &Solution,
    notices: &[String],
) -> io::Result<()> {
    check_range(named, solution.packing())?;
    out.write_all(b"{\"vertices\":")?;
    write_number(out, named.graph.vertex_count())?;
    out.write_all(b",\"edges\":")?;
    write_number(out, named.graph.edge_count())?;
    out.write_all(if named.graph.is_directed() {
        b",\"directed\":true,\"count\":"
    } else {
        b",\"directed\":false,\"count\":"
    })?;
    write_number(out, solution.count())?;
    out.write_all(b",\"upper_bound\":")?;
    write_upper_bound(out, solution)?;
    out.write_all(b",\"outcome\":\"")?;
    out.write_all(solution.outcome().name().as_bytes())?;
    out.write_all(b"\",\"objectives\":[")?;
    write_objectives(out, solution)?;
    out.write_all(b"],\"cycles\":[")?;
    separated(out, solution.packing().iter(), |out, cycle| write_names(out, named, cycle))?;
    out.write_all(b"],\"edge_ids\":[")?;
    separated(out, solution.cycles(), |out, cycle| write_edges(out, cycle.edges))?;
    out.write_all(b"],\"chains\":[")?;
    separated(out, solution.chains(), |out, chain| write_names(out, named, chain.vertices))?;
    out.write_all(b"],\"chain_edge_ids\":[")?;
    separated(out, solution.chains(), |out, chain| write_edges(out, chain.edges))?;
    out.write_all(b"],\"seconds\":")?;
    write_seconds(out, solution.elapsed())?;
    out.write_all(b",\"work\":")?;
    write_number(out, solution.work())?;
    out.write_all(b",\"stages\":[")?;
    separated(out, solution.stages(), |out, stage| {
        out.write_all(b"{\"stage\":\"")?;
        out.write_all(stage.kind().name().as_bytes())?;
        out.write_all(b"\",\"name\":")?;
        write_string(out, stage.name())?;
        out.write_all(b",\"calls\":")?;
        write_number(out, stage.calls())?;
        out.write_all(b",\"seconds\":")?;
        write_seconds(out, stage.time())?;
        out.write_all(b"}")
    })?;
    out.write_all(b"],\"methods\":[")?;
    let work: u64 = solution.methods().iter().map(MethodStatistics::work).sum();
    separated(out, solution.methods(), |out, method| write_method(out, method, work))?;
    out.write_all(b"],\"notices\":[")?;
    let skipped = solution.skipped_stages().iter().map(ToString::to_string);
    separated(out, named.notices().iter().chain(notices).cloned().chain(skipped), |out, own| write_string(out, &own))?;
    out.write_all(b"],\"counters\":{")?;
    separated(out, solution.counters(), |out, (name, value)| {
        write_string(out, name)?;
        out.write_all(b":")?;
        write_number(out, value)
    })?;
    out.write_all(b"}")?;
    if let Some(fractional) = solution.fractional() {
        let [value, low, high] = fractional.texts().map(|text| text.unwrap_or_else(|| "null".into()));
        write!(out, ",\"fractional\":{value},\"fractional_range\":[{low},{high}]")?;
    }
    if let Some(reason) = solution.reason() {
        out.write_all(b",\"reason\":")?;
        write_string(out, reason)?;
    }
    if solution.trusted_stages().len() > 0 {
        out.write_all(b",\"trusted_stages\":[")?;
        separated(out, solution.trusted_stages(), write_string)?;
        out.write_all(b"]")?;
    }
    out.write_all(b"}\n")
}

#[inline]
fn write_upper_bound(out: &mut impl Write, solution: &Solution) -> io::Result<()> {
    match solution.upper_bound() {
        u32::MAX => out.write_all(b"null"),
        bound => write_number(out, bound),
    }
}

#[inline]
fn write_objectives(out: &mut impl Write, solution: &Solution) -> io::Result<()> {
    if solution.has_objectives() {
        return separated(out, solution.objectives().iter(), write_objective);
    }
    // The list of objectives would be allocated for each graph.
    out.write_all(b"{\"name\":\"cycles\",\"value\":")?;
    write_number(out, solution.count())?;
    out.write_all(b",\"bound\":")?;
    write_upper_bound(out, solution)?;
    out.write_all(b"}")
}

fn write_objective(out: &mut impl Write, reached: &ObjectiveValue) -> io::Result<()> {
    out.write_all(b"{\"name\":")?;
    write_string(out, reached.objective.name())?;
    let bound = reached.bound.map_or_else(|| "null".into(), |bound| bound.to_string());
    let minimized = if reached.objective.is_minimized() { ",\"minimized\":true" } else { "" };
    let rounded = if reached.is_rounded { ",\"rounded\":true" } else { "" };
    let scored = if reached.is_scored { ",\"scored\":true" } else { "" };
    write!(out, ",\"value\":{},\"bound\":{bound}{minimized}{rounded}{scored}}}", reached.value)
}

#[inline]
fn write_names(out: &mut impl Write, named: &NamedGraph, vertices: &[Vertex]) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, vertices, |out, &vertex| write_name(out, named, vertex))?;
    out.write_all(b"]")
}

#[inline]
fn write_edges(out: &mut impl Write, edges: &[EdgeId]) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, edges, |out, &edge| write_number(out, edge))?;
    out.write_all(b"]")
}

fn write_method(out: &mut impl Write, method: &MethodStatistics, all_work: u64) -> io::Result<()> {
    let (turns, work, gained, lowered) =
        (method.turns(), method.work(), method.cycles_gained(), method.bound_lowered());
    let share = work as f64 / all_work.max(1) as f64;
    out.write_all(b"{\"name\":")?;
    write_string(out, method.name())?;
    write!(out, ",\"turns\":{turns},\"work\":{work},\"share\":{share:.4},\"seconds\":")?;
    write_seconds(out, method.time())?;
    write!(out, ",\"cycles_gained\":{gained},\"bound_lowered\":{lowered}}}")
}

#[inline]
fn separated<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write(out, item)?;
    }
    Ok(())
}

#[inline]
fn write_name(out: &mut impl Write, named: &NamedGraph, vertex: Vertex) -> io::Result<()> {
    match &named.names {
        Names::Listed(list) => write_string(out, &String::from_utf8_lossy(list.get(vertex))),
        Names::Numbered { first } if first + vertex < 10 => out.write_all(&[b'"', b'0' + (first + vertex) as u8, b'"']),
        Names::Numbered { first } => {
            out.write_all(b"\"")?;
            write_number(out, first + vertex)?;
            out.write_all(b"\"")
        }
    }
}

/// Writes seconds with six decimals.
fn write_seconds(out: &mut impl Write, time: Duration) -> io::Result<()> {
    write_number(out, time.as_secs())?;
    let (mut decimals, mut rest) = ([b'.'; 7], time.subsec_micros());
    for digit in decimals[1..].iter_mut().rev() {
        (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    out.write_all(&decimals)
}
