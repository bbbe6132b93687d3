//! Makes the certificate of a solve from the reasons that the built-in search finds.
//!
//! The pass applies only the rules that the checker can follow. Under the default strategy and stages it is the whole solve.
//! Otherwise it comes before the caller's search, gets half of the time, and seeks only prices. It may use all of a work
//! limit: a share of that would let more work give a worse answer.

mod arguments;
mod counted;
mod ranked;

use self::arguments::with_reasons;
pub(super) use self::arguments::{Arguments, Scope};
pub(super) use self::counted::{finish, restore_sources};
pub(super) use self::ranked::RankedProof;
use super::auto;
use super::driver::Driver;
use crate::error::{Error, Result};
use crate::graph::Packing;
use crate::reduce::Rules;
use crate::runtime::{List, memory};
use crate::search::{Job, Subject, run_job};
use crate::stage::{Board, Context};
use crate::verify::Certificate;

/// The part of the time limit that a certificate may take if another search follows.
const TIME_SHARE: f64 = 0.5;

/// Counts cycles, and leaves a `certificate` unless a limit comes before the kernel.
pub(super) fn run(
    driver: &Driver<'_>,
    board: &Board<'_>,
    known: &Packing,
    scope: Scope,
    context: &Context<'_>,
    certificate: &mut Option<Certificate>,
) -> Result<()> {
    let switches = with_reasons(context.budget.switches);
    let budget = match scope {
        Scope::Prices => context.budget.share(TIME_SHARE),
        _ => context.budget.with_switches(&switches),
    };
    let ending = memory::guard(|| {
        driver.pass(Rules::Certifiable, board, &context.within(&budget), |split, inner| {
            let mut arguments = Arguments::new(split, scope, context.settings.seed);
            let ending = memory::guard(|| {
                driver.hand_down(known, split, &inner)?;
                arguments.find_plain(split, &inner)?;
                let (portfolio, subjects): (_, List<_>) =
                    (&mut arguments.portfolio, split.parts.iter().map(Subject::of).collect());
                run_job(portfolio, Job::Heuristic, &subjects, &inner)?;
                run_job(portfolio, Job::Certificate, &subjects, &inner)?;
                match scope {
                    Scope::Prices => Ok(()),
                    _ => auto::search(driver, split, [&Packing::new(), &Packing::new()], portfolio, &inner),
                }
            });
            arguments.post_claims(split);
            *certificate = Some(memory::metered(None, || counted::lift(split, &arguments, driver, &budget)));
            ending?
        })
    });
    match ending {
        Ok(Err(Error::Interrupted | Error::OutOfMemory)) | Err(_) if scope == Scope::Prices => Ok(()),
        ending => ending?,
    }
}
