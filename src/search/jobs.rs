//! One job of the search, for a stage or a strategy.

use super::method::{Job, Lineup, Subject};
use super::methods::TABLE;
use super::portfolio::Portfolio;
use crate::error::Result;
use crate::runtime::memory;
use crate::stage::Context;

/// Runs `job` to its end with the context's budget and threads, and adds to the solve's statistics.
pub(crate) fn run_job(
    portfolio: &mut Portfolio,
    job: Job,
    subjects: &[Subject<'_>],
    context: &Context<'_>,
) -> Result<()> {
    let lineup = Lineup { table: TABLE, job };
    let ending = memory::guard(|| portfolio.run(lineup, subjects, context.settings.threads, &context.budget));
    context.pipeline.statistics().absorb_search(&std::mem::take(&mut portfolio.statistics));
    Ok(ending??)
}
