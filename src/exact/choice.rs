//! The `exact` stage `auto`: picks among the other exact stages by size and width.

use super::branch_price;
use crate::error::Result;
use crate::stage::{Report, Task, Verdict};

pub(crate) fn stage(task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
    branch_price::stage(task, report)
}
