//! Chooses the columns that were asked for, and makes weights of their cells.

use super::column::{Column, Kind};
use super::values::{USUAL, Values, is_alike};
use crate::error::{Error, Result};
use crate::graph::{Unfit, Weights};
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::numbers;

/// The most columns that a message names.
const MOST_NAMED: usize = 12;

/// The name of a column in quotes, or its position.
fn shown(column: &Column) -> String {
    let name = column.name.as_bytes();
    if numbers::whole(name).is_some() { column.name.clone() } else { excerpt(name) }
}

fn listed<'c>(mut columns: impl Iterator<Item = &'c Column>) -> String {
    let names: Vec<_> = columns.by_ref().take(MOST_NAMED).map(shown).collect();
    names.join(", ") + if columns.next().is_some() { ", ..." } else { "" }
}

impl Values {
    /// The column that `name` stands for, and whether it is called so. Fails with the cause.
    fn find(&self, name: &str) -> Result<(usize, bool), String> {
        let tests: [&dyn Fn(&Column) -> bool; 3] =
            [&|own| own.name == name, &|own| is_alike(&own.name, name), &|own| own.alias.as_deref() == Some(name)];
        let all = || self.columns.iter().enumerate();
        for test in tests {
            let mut found = all().filter(|(_, column)| test(column));
            match (found.next(), found.next()) {
                (Some((index, _)), None) => return Ok((index, true)),
                (Some(_), Some(_)) => return Err(format!("several columns are called {name:?}; rename all but one")),
                _ => {}
            }
        }
        let candidates: Vec<_> = all().filter(|(_, column)| column.has_numbers() && !column.is_aside).collect();
        let names = listed(candidates.iter().map(|&(_, column)| column));
        Err(match candidates[..] {
            [(index, _)] if name == USUAL => return Ok((index, false)),
            [] if self.columns.is_empty() => format!("the file has no weights, and so none called {name:?}"),
            [] => format!(
                "there are no weights called {name:?}, and no column of numbers among {}",
                listed(self.columns.iter())
            ),
            _ => {
                format!("there are no weights called {name:?}; give --maximize one of the columns of numbers: {names}")
            }
        })
    }

    /// The column for each name that is wanted.
    pub(super) fn chosen(&self, lines: &Lines<'_>) -> Result<Vec<(usize, bool)>> {
        self.obstacle.map_or(Ok(()), |cause| Err(lines.fault(cause)))?;
        self.wanted.iter().map(|name| self.find(name).map_err(|cause| lines.fault(cause))).collect()
    }

    /// The weights of so many edges, which have these `rows`, or else the first ones.
    pub(crate) fn into_weights(
        mut self,
        count: usize,
        rows: &[u32],
        lines: &Lines<'_>,
        notices: &mut Vec<String>,
    ) -> Result<Vec<Weights>> {
        if count == 0 && self.columns.iter().all(|column| !column.has_numbers()) {
            return self.wanted.iter().map(|name| Weights::from_units(name, &[], 0)).collect();
        }
        let (chosen, mut all) = (self.chosen(lines)?, Vec::new());
        let row = |edge: usize| rows.get(edge).copied().unwrap_or(edge as u32);
        for (place, name) in std::mem::take(&mut self.wanted).iter().enumerate() {
            let (index, is_named) = chosen[place];
            let is_last_use = chosen[place + 1..].iter().all(|&(other, _)| other != index);
            let weights = match self.columns[index].wholes(count).filter(|_| rows.is_empty()) {
                Some(wholes) => {
                    Weights::of_wholes(name, if is_last_use { std::mem::take(wholes) } else { wholes.clone() })
                }
                None => {
                    let column = &self.columns[index];
                    notices.extend(self.check(column, (0..count).map(row), lines)?);
                    Weights::of(name, (0..count).map(|edge| column.get(row(edge)).numeral()))
                }
            };
            let column = &self.columns[index];
            let weights = weights.map_err(|Unfit { index, cause }| {
                Error::TooLarge(format!("{}: {}", lines.label, self.blame(column, row(index), cause)))
            })?;
            if !is_named && numbers::whole(column.name.as_bytes()).is_none() {
                notices.push(format!("the weights were taken from {}, the only column of numbers", shown(column)));
            }
            if weights.is_rounded() {
                let (column, decimals) = (shown(column), weights.decimals());
                let places = if decimals == 1 { "place" } else { "places" };
                notices.push(format!(
                    "the weights in column {column} have long decimals, and were rounded to {decimals} {places}"
                ));
            }
            all.push(weights);
        }
        Ok(all)
    }

    fn blame(&self, column: &Column, row: u32, cause: &str) -> String {
        format!("{}: the weight in column {} {cause}", self.place(row), shown(column))
    }

    /// Fails unless `column` has a number in each of the `rows`. Returns the notice about decimal commas.
    fn check(&self, column: &Column, rows: impl Iterator<Item = u32>, lines: &Lines<'_>) -> Result<Option<String>> {
        let (mut ticker, mut has_commas) = (lines.watch.budget().ticker(), false);
        for row in rows {
            ticker.tick(4)?;
            let cell = column.get(row);
            has_commas |= cell.has_comma();
            let cause = match cell.kind() {
                Kind::Missing => "is missing".into(),
                Kind::Word => column.word(cell).map_or("is not a number".into(), |word| format!("is {word}, not a number")),
                _ if has_commas && (!self.allows_commas || column.has_points) => {
                    "has a comma, which may mark decimals or thousands; write decimals with a point, and thousands with no mark"
                        .into()
                }
                _ => continue,
            };
            return Err(lines.fault(self.blame(column, row, &cause)));
        }
        Ok(has_commas.then(|| format!("the commas in column {} were read as decimal points", shown(column))))
    }
}
