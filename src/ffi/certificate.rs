//! Certificates: asking for one, writing and reading it, and checking it.

use std::mem::MaybeUninit;

use libc::c_void;
use safer_ffi::prelude::repr_c;

use super::aliases::{OwnedText, RawBool, Text};
use super::boundary::{self, Fallible, array, fill, item, required, status};
use super::graph::cp_graph;
use super::reader::MEMORY_LABEL;
use super::result::cp_result;
use super::solver::{SolverHandle, cp_solver};
use super::status::cp_status;
use super::text::written;
use crate::error::Error;
use crate::io::{OutputFile, read_certificate, read_certificate_from, write_certificate};
use crate::verify::{Certificate, check_certificate_under};

/// A proof of an upper bound for one graph and one problem. It is only a claim until
/// cp_verify_certificate or cp_solver_check_certificate has accepted it. It never changes. Free it with
/// cp_certificate_free.
pub struct cp_certificate(Certificate);

impl cp_certificate {
    fn boxed(certificate: Certificate) -> repr_c::Box<Self> {
        Box::new(Self(certificate)).into()
    }

    fn get(certificate: Option<&Self>) -> Fallible<&Certificate> {
        Ok(&required(certificate, "certificate")?.0)
    }
}

/// Asks for a certificate with each result; false by default. The search then records the proof of its
/// bound, and may take longer. Under a strategy other than auto, or with stages that you chose, making
/// the certificate takes up to half of the time limit.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_set_certify(solver: SolverHandle<'_>, certify: RawBool) -> cp_status {
    cp_solver::set(solver, |solver| solver.set_certify(certify != 0))
}

/// Whether the result has a certificate; false for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_has_certificate(result: Option<&cp_result>) -> bool {
    result.is_some() && cp_result::solution(result).is_ok_and(|solution| solution.certificate().is_some())
}

/// Stores a new copy of the result's certificate in `*certificate`. Fails if none was asked for, if
/// there is no bound, or if a solve with objectives ended before its search began. A certificate never
/// relies on a registered stage. Its bound is weaker than the result's if the search found no proof of
/// that one which a certificate can state.
#[unsafe(no_mangle)]
pub extern "C" fn cp_result_certificate(
    result: Option<&cp_result>,
    certificate: Option<&mut MaybeUninit<repr_c::Box<cp_certificate>>>,
) -> cp_status {
    let copy = || {
        let solution = cp_result::solution(result)?;
        let cause = match solution.upper_bound() {
            u32::MAX => "it has no bound",
            _ if solution.has_objectives() => "call cp_solver_set_certify first, and allow the search to begin",
            _ => "call cp_solver_set_certify first",
        };
        let missing = || Error::InvalidArgument(format!("the result has no certificate: {cause}"));
        Ok(solution.certificate().ok_or_else(missing)?.try_clone()?)
    };
    status(|| fill(certificate, "certificate", || copy().map(cp_certificate::boxed)))
}

/// Frees a certificate.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_free(certificate: Option<repr_c::Box<cp_certificate>>) {
    drop(certificate);
}

/// Checks a certificate in exact arithmetic, with none of the solver's search code, and stores the
/// bound that it proves for `graph` in `*upper_bound`. Fails with CP_ERROR_VERIFICATION if it does not
/// hold; the message names the fault, such as a cycle that the proof does not cover.
#[unsafe(no_mangle)]
pub extern "C" fn cp_verify_certificate(
    graph: Option<&cp_graph>,
    certificate: Option<&cp_certificate>,
    upper_bound: Option<&mut MaybeUninit<u32>>,
) -> cp_status {
    cp_verify_certificate_under(graph, None, certificate, upper_bound)
}

/// As cp_verify_certificate, under the length cap and the cp_disjoint of `solver`, which may be NULL.
/// Both functions check only a bound on the number of cycles, heed no limit or stop, and refuse a
/// certificate that was made for any other problem.
#[unsafe(no_mangle)]
pub extern "C" fn cp_verify_certificate_under(
    graph: Option<&cp_graph>,
    solver: Option<&cp_solver>,
    certificate: Option<&cp_certificate>,
    upper_bound: Option<&mut MaybeUninit<u32>>,
) -> cp_status {
    status(|| {
        let (graph, certificate) = (cp_graph::read(graph)?, cp_certificate::get(certificate)?);
        let (constraints, name) = (cp_solver::constraints(solver)?, |vertex| graph.label(vertex));
        fill(upper_bound, "upper_bound", || Ok(check_certificate_under(&graph, constraints, certificate, name)?))
    })
}

/// Checks a certificate as cp_verify_certificate_under does, but for any objectives: those of `solver`,
/// which may be NULL, or else those of `graph`. If it holds, so do the bounds that cp_certificate_bound
/// gives. Fails with CP_ERROR_INTERRUPTED at the solver's limit on time or work, or at cp_solver_stop
/// or cp_solver_set_cancelled. So use this one for an untrusted file, whose check could take
/// exponential time.
#[unsafe(no_mangle)]
pub extern "C" fn cp_solver_check_certificate(
    solver: SolverHandle<'_>,
    graph: Option<&cp_graph>,
    certificate: Option<&cp_certificate>,
) -> cp_status {
    status(|| {
        let (graph, certificate) = (cp_graph::read(graph)?, cp_certificate::get(certificate)?);
        cp_solver::run(solver, |solver| solver.check_certificate(&graph, certificate, |v| graph.label(v))).map(drop)
    })
}

/// The number of objectives, from the first on, for which a certificate claims a bound; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_bound_count(certificate: Option<&cp_certificate>) -> u32 {
    certificate.map_or(0, |own| own.0.bounds.len() as u32)
}

/// Stores the bound that a certificate claims in one objective, counted from 0. If no objective was
/// set, number 0 is the number of cycles. The bound is `*units` times ten to the power of minus
/// `*decimals`. That of a later objective holds only among the packings that reach the earlier bounds.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_bound(
    certificate: Option<&cp_certificate>,
    objective: u32,
    units: Option<&mut MaybeUninit<i64>>,
    decimals: Option<&mut MaybeUninit<u32>>,
) -> cp_status {
    status(|| {
        let (units, decimals) = (required(units, "units")?, required(decimals, "decimals")?);
        let bound = *item(&cp_certificate::get(certificate)?.bounds(), objective, "objective")?;
        units.write(bound.units());
        decimals.write(bound.decimals());
        Ok(())
    })
}

/// Writes a certificate to a file, whole or not at all, in the vertex names of `graph`.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_write(
    certificate: Option<&cp_certificate>,
    graph: Option<&cp_graph>,
    path: Text<'_>,
) -> cp_status {
    status(|| {
        let (certificate, graph) = (cp_certificate::get(certificate)?, cp_graph::read(graph)?);
        Ok(OutputFile::write_whole(boundary::path(path)?, |out| write_certificate(out, &graph.named, certificate))?)
    })
}

/// Stores what cp_certificate_write would write in a new string `*text`. Free it with cp_text_free.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_text(
    certificate: Option<&cp_certificate>,
    graph: Option<&cp_graph>,
    text: Option<&mut MaybeUninit<OwnedText>>,
) -> cp_status {
    let render = || {
        let (certificate, graph) = (cp_certificate::get(certificate)?, cp_graph::read(graph)?);
        Ok(written(|out| write_certificate(out, &graph.named, certificate))?)
    };
    status(|| fill(text, "text", render))
}

/// Frees a string that a function stored in an output argument.
#[unsafe(no_mangle)]
pub extern "C" fn cp_text_free(text: OwnedText) {
    drop(text);
}

/// Reads a certificate file that calls the vertices by their names in `graph`, and stores a new
/// certificate in `*certificate`.
#[unsafe(no_mangle)]
pub extern "C" fn cp_certificate_read(
    path: Text<'_>,
    graph: Option<&cp_graph>,
    certificate: Option<&mut MaybeUninit<repr_c::Box<cp_certificate>>>,
) -> cp_status {
    let read = || Ok(cp_certificate::boxed(read_certificate(boundary::path(path)?, &cp_graph::read(graph)?.named)?));
    status(|| fill(certificate, "certificate", read))
}

/// As cp_certificate_read, for the `size` bytes of such a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_certificate_read_memory(
    bytes: *const c_void,
    size: usize,
    graph: Option<&cp_graph>,
    certificate: Option<&mut MaybeUninit<repr_c::Box<cp_certificate>>>,
) -> cp_status {
    let read = || {
        // SAFETY: the caller passes `size` bytes.
        let bytes = unsafe { array(bytes.cast::<u8>(), size, "bytes") }?;
        Ok(cp_certificate::boxed(read_certificate_from(bytes, MEMORY_LABEL, &cp_graph::read(graph)?.named)?))
    };
    status(|| fill(certificate, "certificate", read))
}
