//! Makes an arc of each want that can be met, with the columns `items` and `cost`.

use super::lists::{Entry, Lists};
use super::skips::Skip;
use crate::error::Result;
use crate::graph::{NONE, Vertex};
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Edges, Evidence, Exchange, Values, Way};
use crate::io::named::Table;
use crate::io::named::names::{NameList, Names};
use crate::io::text::lines::Lines;

const COLUMNS: [&str; 2] = ["items", "cost"];

pub(super) fn of(mut lists: Lists, options: &ReadOptions, lines: &Lines<'_>) -> Result<Draft> {
    let (mut values, mut ticker) = (Values::with_own(&COLUMNS, options), lines.watch.budget().ticker());
    COLUMNS.iter().for_each(|name| _ = values.add_column(name, None));
    let (mut edges, mut names, mut skips) = (Edges::new(), NameList::default(), std::mem::take(&mut lists.skips));
    let (mut last_wanted_by, mut start, settings) = (list![NONE; lists.offers.len()], 0, &lists.settings);
    for (offer, tail) in lists.offers.iter().zip(0..) {
        ticker.tick(8 + offer.end - start)?;
        names.intern(lists.mentions.get(offer.mention));
        let mut rank = 1i64;
        for &entry in &lists.entries[std::mem::replace(&mut start, offer.end)..offer.end] {
            match entry {
                Entry::Semicolon => rank = rank.saturating_add(settings.big_step()),
                Entry::Rank(own) => rank = own,
                Entry::Want(mention) => {
                    match head(&lists, tail, mention, &last_wanted_by) {
                        Ok(head) => {
                            last_wanted_by[head as usize] = tail;
                            edges.push([tail, head]);
                            values.begin(offer.line);
                            values.column(0).push_whole((!offer.is_dummy).into());
                            values.column(1).push_whole(if offer.is_dummy {
                                0
                            } else {
                                settings.priorities.cost(rank)
                            });
                        }
                        Err(kind) => {
                            skips.add(kind, lists.mentions.get(mention), offer.line);
                            // It is not the user's fault that an official item has no list, so it keeps its rank.
                            if !matches!(kind, Skip::ListlessWant) {
                                continue;
                            }
                        }
                    }
                    rank = rank.saturating_add(settings.small_step());
                }
            }
        }
    }
    let mut doubts: Vec<_> = settings.notices().chain(skips.notices()).collect();
    doubts.extend(lists.is_recoded.then(|| Draft::RECODED.into()));
    let dummies = lists.offers.iter().map(|offer| offer.is_dummy).collect();
    Ok(Draft {
        values,
        doubts,
        table: options.keeps_cells.then(|| table(&lists, &names, &edges)),
        evidence: Evidence::declaring(Way::Arc),
        exchange: Some(Box::new(Exchange { objectives: "items,-cost", dummies, ..Exchange::default() })),
        ..Draft::new(names.len() as u32, edges, Names::Listed(names))
    })
}

/// The vertex that `tail` wants, or why that want is skipped.
fn head(lists: &Lists, tail: Vertex, mention: u32, last_wanted_by: &[Vertex]) -> Result<Vertex, Skip> {
    let head =
        lists.vertex(mention).ok_or(if lists.is_official(mention) { Skip::ListlessWant } else { Skip::UnknownWant })?;
    let [offer, wanted] = [tail, head].map(|end| &lists.offers[end as usize]);
    if head == tail || !wanted.is_dummy && offer.user.is_some() && offer.user == wanted.user {
        Err(Skip::OwnWant)
    } else if last_wanted_by[head as usize] == tail {
        Err(Skip::RepeatedWant)
    } else {
        Ok(head)
    }
}

fn table(lists: &Lists, names: &NameList, edges: &Edges) -> Box<Table> {
    let mut table = Table::of_arcs(&["user", "to_user"]);
    let user = |end: Vertex| lists.offers[end as usize].user.map_or(&[][..], |user| lists.users.get(user));
    for &[tail, head] in edges {
        table.push_row([names.get(tail), names.get(head), user(tail), user(head)].into_iter());
    }
    table
}
