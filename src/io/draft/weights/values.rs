//! Gathers the values that a file has beside the ends of its edges.

use super::column::Column;
use crate::io::ReadOptions;
use crate::io::text::source::as_text;
use crate::runtime::List;

/// Further columns are passed over, unless they are asked for by name.
const MOST_COLUMNS: usize = 256;

/// What stands for the file's only column of numbers, if no column is called so.
pub(super) const USUAL: &str = "weight";

#[derive(Default)]
pub(crate) struct Values {
    /// The names under which the graph gets weights.
    pub(super) wanted: Vec<String>,
    pub(super) columns: Vec<Column>,
    row_count: u32,
    /// Each row that is not on the line after that of the row before, with its line.
    jumps: List<(u32, u64)>,
    next_line: u64,
    /// Whether messages count edges, in a file whose lines are not known.
    pub(crate) has_no_lines: bool,
    /// Whether a comma in a number can only be a decimal one.
    pub(crate) allows_commas: bool,
    /// Why the file's values are no weights.
    pub(crate) obstacle: Option<&'static str>,
}

/// Whether two names differ at most in case, or in the mark of a comment before one.
pub(super) fn is_alike(one: &str, other: &str) -> bool {
    let bare = |name: &str| name.trim_start_matches(['#', '%', ' ']).to_lowercase();
    bare(one) == bare(other)
}

impl Values {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self::with_own(&[], options)
    }

    /// For a format whose `own` weights are always read.
    pub(crate) fn with_own(own: &[&str], options: &ReadOptions) -> Self {
        let mut values = Self::default();
        for name in own.iter().copied().chain(options.weights.iter().map(String::as_str)) {
            if !values.wanted.iter().any(|known| known == name) {
                values.wanted.push(name.into());
            }
        }
        values
    }

    #[inline]
    pub(crate) fn is_wanted(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Begins a row that stands on `line`, if weights are wanted.
    #[inline]
    pub(crate) fn begin(&mut self, line: u64) -> Option<u32> {
        self.is_wanted().then_some(())?;
        if std::mem::replace(&mut self.next_line, line + 1) != line {
            self.jumps.push((self.row_count, line));
        }
        self.row_count += 1;
        Some(self.row_count - 1)
    }

    pub(super) fn line(&self, row: u32) -> u64 {
        let jump = self.jumps[..self.jumps.partition_point(|&(first, _)| first <= row)].last();
        jump.map_or(0, |&(first, line)| line + u64::from(row - first))
    }

    /// Where `row` stands, for messages.
    pub(super) fn place(&self, row: u32) -> String {
        format!("{} {}", if self.has_no_lines { "edge" } else { "line" }, self.line(row))
    }

    /// Adds a column, even if another has that name, and returns its index.
    pub(crate) fn add_column(&mut self, name: &str, alias: Option<&str>) -> Option<usize> {
        let is_asked = |name: &str| self.wanted.iter().any(|wanted| is_alike(wanted, name));
        let is_named = is_asked(name) || alias.is_some_and(is_asked);
        let most = if is_named { 2 * MOST_COLUMNS } else { MOST_COLUMNS };
        (self.is_wanted() && self.columns.len() < most).then_some(())?;
        let may_be_usual = is_asked(USUAL) && self.columns.iter().all(|column| column.name != USUAL);
        let mut column = Column::default();
        column.is_aside = ["id", "key", "directed"].iter().any(|aside| name.eq_ignore_ascii_case(aside));
        (column.name, column.alias, column.is_kept) = (name.into(), alias.map(Into::into), is_named || may_be_usual);
        self.columns.push(column);
        Some(self.columns.len() - 1)
    }

    /// The index of the column called `name`, which is new if need be.
    pub(crate) fn index_of(&mut self, name: &[u8]) -> Option<usize> {
        let name = as_text(name);
        self.columns.iter().position(|column| column.name == name).or_else(|| self.add_column(&name, None))
    }

    #[inline]
    pub(crate) fn column(&mut self, index: usize) -> &mut Column {
        &mut self.columns[index]
    }

    pub(crate) fn set(&mut self, row: u32, name: &[u8], text: &[u8]) {
        if let Some(index) = self.index_of(name) {
            self.columns[index].set(row, text);
        }
    }

    /// Begins a row whose only value is `text`, in a format that has one weight for an edge.
    pub(crate) fn push(&mut self, line: u64, text: &[u8]) -> Option<u32> {
        self.begin(line).inspect(|&row| self.set(row, USUAL.as_bytes(), text))
    }

    /// Begins a row of `fields` that are known by their positions, from `first` on.
    pub(crate) fn push_fields<'f>(&mut self, line: u64, first: usize, fields: impl Iterator<Item = &'f [u8]>) {
        let Some(row) = self.begin(line) else { return };
        for (field, position) in fields.take(MOST_COLUMNS).zip(first..) {
            self.set(row, itoa::Buffer::new().format(position).as_bytes(), field);
        }
    }

    /// Gives the weight 1 to the edges that have none, if others have one. Returns the notice if that changes any.
    pub(crate) fn default_to_one(&mut self) -> Option<String> {
        let count = self.row_count;
        let column = self.columns.iter_mut().find(|column| column.name == USUAL && column.is_kept)?;
        let has_gaps = column.has_numbers() && (0..count).any(|row| column.is_missing(row));
        has_gaps.then(|| column.set_default(b"1"))?;
        Some("edges that have no weight were given the weight 1, as the format says".into())
    }

    /// A row with the cells of `top`, and those of `base` where that has none.
    pub(crate) fn overlay(&mut self, top: Option<u32>, base: Option<u32>) -> Option<u32> {
        let (Some(top), Some(base)) = (top, base) else { return top.or(base) };
        let row = self.begin(self.line(top))?;
        for column in &mut self.columns {
            if let Some(cell) = column.own(top).or(column.own(base)) {
                column.put(row, cell);
            }
        }
        Some(row)
    }
}
