//! Tells the format from the content.

use super::lines::Lines;
use super::{Format, pace};
use crate::error::Result;

pub(super) fn format(lines: &mut Lines<'_>) -> Result<Format> {
    lines.peek(|lines| {
        while let Some(line) = lines.next()? {
            if !pace::is_comment(line.text) {
                return Ok(if pace::problem(line.text).is_some() { Format::Pace } else { Format::EdgeList });
            }
        }
        Ok(Format::EdgeList)
    })
}
