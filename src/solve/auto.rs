//! The `auto` strategy.

use super::progress::Tally;
use crate::error::Result;
use crate::stage::Task;

pub(super) fn run(_task: Task<'_>, _tally: &Tally<'_>) -> Result<()> {
    todo!("auto strategy")
}
