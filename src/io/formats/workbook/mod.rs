//! Excel's workbooks. The sheet that has the graph becomes the text of a CSV file, so that all rules for tables hold for it.

mod archive;
mod merged;
mod sheet;

use std::io::Cursor;
use std::sync::Arc;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use self::archive::Archive;
pub(crate) use self::archive::is_archive;
use self::merged::Merged;
use self::sheet::{Sheet, damaged};
use super::table::{Prospect, prospect};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::draft::Draft;
use crate::io::named::names::Names;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, SAMPLE_LINES, excerpt};
use crate::io::text::source::{self, Stream, Watch};
use crate::runtime::List;

/// The most sheets that a message names.
const MOST_NAMED: usize = 12;

/// What is left to say about a sheet once its graph is read.
pub(crate) struct Notes {
    notices: Vec<String>,
    has_bare_formulas: bool,
}

impl Notes {
    pub(crate) fn add_to(self, draft: &mut Draft, lines: &Lines<'_>) -> Result<()> {
        draft.doubts.extend(self.notices);
        let (true, Names::Listed(names)) = (self.has_bare_formulas, &draft.names) else { return Ok(()) };
        if let Some(name) = names.iter().find(|name| name.starts_with(b"=")) {
            let cause = format!("the workbook does not store the result of the formula {}", excerpt(name));
            return Err(lines.fault(format_args!("{cause}; open it in a spreadsheet program, and save it")));
        }
        draft.doubts.push("formulas that have no stored result were read as their text".into());
        Ok(())
    }
}

/// The lines of the sheet that has the graph.
pub(crate) fn open(
    stream: Stream<'_>,
    label: &str,
    options: &ReadOptions,
    watch: &Arc<Watch>,
) -> Result<(Lines<'static>, Notes)> {
    let bytes = archive::whole(stream).map_err(|error| source::failure(label, watch, error))?;
    let (name, sheet, mut notices) = read(&bytes, options, watch).map_err(|flaw| match flaw {
        _ if watch.budget().expired() => Error::Interrupted,
        flaw => flaw.within(label),
    })?;
    let notice = "numbers of more than 15 digits may have been rounded; names that are so long must be stored as text";
    notices.extend(sheet.has_long_numbers.then(|| notice.into()));
    let lines = lines_of(sheet.text, &format!("{label}: sheet {}", excerpt(name.as_bytes())), watch)?;
    Ok((lines, Notes { notices, has_bare_formulas: sheet.has_bare_formulas }))
}

fn lines_of(text: List<u8>, label: &str, watch: &Arc<Watch>) -> Result<Lines<'static>> {
    Lines::with(Box::new(Cursor::new(text.into_vec())), label, Some(encoding_rs::UTF_8), watch.clone())
}

fn read(bytes: &[u8], options: &ReadOptions, watch: &Arc<Watch>) -> Result<(String, Sheet, Vec<String>), Flaw> {
    let (limit, ticker) = (archive::measure(Archive(Cursor::new(bytes), watch))?, &mut watch.budget().ticker());
    let mut book = Xlsx::new(Archive(Cursor::new(bytes), watch)).map_err(damaged)?;
    let sheets: Vec<_> =
        book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect();
    let (name, notice) = if let Some(wanted) = &options.sheet {
        (named(sheets.iter().map(|sheet| &sheet.name[..]), wanted)?, None)
    } else {
        let mut prospects = Vec::new();
        for sheet in &sheets {
            let top = Sheet::read(&mut book, &sheet.name, SAMPLE_LINES, Merged::default(), limit, ticker)?;
            let own = prospect(&mut lines_of(top.text, &sheet.name, watch)?, options)?;
            prospects.push((&sheet.name[..], own, sheet.visible == SheetVisible::Visible));
        }
        choose(&prospects)?
    };
    let mut sheet = Sheet::read(&mut book, name, usize::MAX, Merged::default(), limit, ticker)?;
    // The file lists merged cells after all others, so they take a second pass.
    if sheet.has_gaps() {
        let merged = Merged::of(&book.merge_cells_by_sheet_name(name).map_err(damaged)?);
        if !merged.is_empty() {
            drop(sheet);
            sheet = Sheet::read(&mut book, name, usize::MAX, merged, limit, ticker)?;
        }
    }
    let filled =
        sheet.has_filled_cells.then(|| "a cell that is merged over several rows was read in each of them".into());
    Ok((name.into(), sheet, notice.into_iter().chain(filled).collect()))
}

/// The sheet that is called `wanted`, or else stands at that position from 1.
fn named<'n>(names: impl Iterator<Item = &'n str> + Clone, wanted: &str) -> Result<&'n str, Flaw> {
    let called = names.clone().find(|name| name.to_lowercase() == wanted.to_lowercase());
    let placed = || names.clone().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let missing =
        || format!("--sheet names {}, but the sheets are {}", excerpt(wanted.as_bytes()), listed(names.clone()));
    Ok(called.or_else(placed).ok_or_else(missing)?)
}

/// The one sheet that is likeliest to have the graph, and the notice if others have anything in them. Each comes with
/// whether it is visible.
fn choose<'n>(sheets: &[(&'n str, Prospect, bool)]) -> Result<(&'n str, Option<String>), Flaw> {
    let rank =
        |&(_, prospect, is_visible): &(&str, Prospect, bool)| (is_visible && prospect >= Prospect::Possible, prospect);
    let best = sheets.iter().map(rank).max().ok_or("the workbook has no sheet of cells")?;
    let likeliest = sheets.iter().filter(|sheet| rank(sheet) == best).map(|&(name, ..)| name);
    let name = likeliest.clone().next().unwrap_or_default();
    if best.1 > Prospect::Empty && likeliest.clone().count() > 1 {
        return Err(format!("the sheets {} could each be the graph; give --sheet NAME", listed(likeliest)).into());
    }
    let others = sheets.iter().filter(|&&(other, prospect, _)| other != name && prospect > Prospect::Empty);
    let notice = Some(listed(others.map(|&(other, ..)| other))).filter(|others| !others.is_empty()).map(|others| {
        format!("the sheet {} was read, and not {others} (--sheet changes that)", excerpt(name.as_bytes()))
    });
    Ok((name, notice))
}

fn listed<'n>(mut names: impl Iterator<Item = &'n str>) -> String {
    let shown: Vec<_> = names.by_ref().take(MOST_NAMED).map(|name| excerpt(name.as_bytes())).collect();
    shown.join(", ") + if names.next().is_some() { ", ..." } else { "" }
}
