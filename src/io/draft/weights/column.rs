//! One column of what may be weights. Whole numbers, which most are, take no more room than they will in the graph.

use crate::graph::Numeral;
use crate::io::text::lines::excerpt;
use crate::runtime::List;

/// The cells that are no numbers and whose text is kept for messages.
const MOST_WORDS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// A [long](Numeral::is_long) number.
    Long,
    Missing,
    /// No number. Its digits are a place in [`Column::words`].
    Word,
}

/// What a cell has beside its digits.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Shape {
    exponent: i16,
    kind: Kind,
    has_comma: bool,
}

const WHOLE: Shape = Shape { exponent: 0, kind: Kind::Number, has_comma: false };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell(i64, Shape);

impl Cell {
    const MISSING: Self = Self(0, Shape { kind: Kind::Missing, ..WHOLE });

    fn of(numeral: Numeral, has_comma: bool) -> Self {
        if let Some(whole) = (numeral.exponent >= 0 && !numeral.is_long).then(|| numeral.units(0)).flatten() {
            return Self(whole, Shape { has_comma, ..WHOLE });
        }
        // A weight at either limit is out of range anyway.
        let exponent = numeral.exponent.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        Self(
            numeral.digits,
            Shape { exponent, kind: if numeral.is_long { Kind::Long } else { Kind::Number }, has_comma },
        )
    }

    pub(super) fn kind(self) -> Kind {
        self.1.kind
    }

    pub(super) fn has_comma(self) -> bool {
        self.1.has_comma
    }

    pub(super) fn numeral(self) -> Numeral {
        Numeral { digits: self.0, exponent: self.1.exponent.into(), is_long: self.1.kind == Kind::Long }
    }
}

#[derive(Default)]
pub(crate) struct Column {
    pub(super) name: String,
    /// A second name: its position, or `weight` if the format says that it is that.
    pub(crate) alias: Option<String>,
    /// Whether it holds ids or flags, which are weights only for a caller who names it.
    pub(crate) is_aside: bool,
    /// Whether it may be asked for. The cells of other columns are only counted.
    pub(super) is_kept: bool,
    digits: List<i64>,
    /// Those of the first cells. The others are whole numbers.
    shapes: List<Shape>,
    default: Option<Cell>,
    words: Vec<String>,
    number_count: u64,
    word_count: u64,
    pub(super) has_points: bool,
}

impl Column {
    /// Whether at least half of what is in it are numbers.
    pub(super) fn has_numbers(&self) -> bool {
        self.number_count >= self.word_count.max(1)
    }

    fn parse(&mut self, text: &[u8]) -> Cell {
        let with_point = || {
            let comma = memchr::memchr(b',', text).filter(|_| text.len() < 400)?;
            Numeral::parse(&[&text[..comma], b".", &text[comma + 1..]].concat())
        };
        let plain = Numeral::parse(text).inspect(|_| self.has_points |= text.contains(&b'.'));
        if let Some(numeral) = plain.or_else(with_point) {
            self.number_count += 1;
            return Cell::of(numeral, plain.is_none());
        } else if text.is_empty() {
            return Cell::MISSING;
        }
        self.word_count += 1;
        let place = self.words.len();
        self.words.extend((place < MOST_WORDS).then(|| excerpt(text)));
        Cell(place as i64, Shape { kind: Kind::Word, ..WHOLE })
    }

    pub(crate) fn set(&mut self, row: u32, text: &[u8]) {
        let cell = self.parse(text.trim_ascii());
        self.put(row, cell);
    }

    /// Sets what a missing cell stands for.
    pub(crate) fn set_default(&mut self, text: &[u8]) {
        self.default = Some(self.parse(text.trim_ascii()));
    }

    /// Fills the next row of a column that has no gaps.
    #[inline]
    pub(crate) fn push_whole(&mut self, whole: i64) {
        self.number_count += 1;
        self.digits.push(whole);
    }

    pub(super) fn put(&mut self, row: u32, Cell(digits, shape): Cell) {
        let (row, known) = (row as usize, self.digits.len());
        if !self.is_kept {
            return;
        } else if row > known {
            self.shapes.resize(known, WHOLE);
            self.shapes.resize(row, Cell::MISSING.1);
        }
        self.digits.resize(known.max(row + 1), 0);
        self.digits[row] = digits;
        if shape != WHOLE || row < self.shapes.len() {
            self.shapes.resize(self.shapes.len().max(row + 1), WHOLE);
            self.shapes[row] = shape;
        }
    }

    /// The cell that the file has in `row`.
    #[inline]
    pub(super) fn own(&self, row: u32) -> Option<Cell> {
        let cell = Cell(*self.digits.get(row as usize)?, self.shapes.get(row as usize).copied().unwrap_or(WHOLE));
        (cell.kind() != Kind::Missing).then_some(cell)
    }

    #[inline]
    pub(super) fn get(&self, row: u32) -> Cell {
        self.own(row).or(self.default).unwrap_or(Cell::MISSING)
    }

    pub(super) fn is_missing(&self, row: u32) -> bool {
        self.get(row).kind() == Kind::Missing
    }

    /// The text of a [word](Kind::Word), in quotes.
    pub(super) fn word(&self, cell: Cell) -> Option<&str> {
        self.words.get(cell.0 as usize).map(String::as_str)
    }

    /// Its cells, if they are just so many whole numbers.
    pub(super) fn wholes(&mut self, count: usize) -> Option<&mut List<i64>> {
        (self.shapes.is_empty() && self.digits.len() == count).then_some(&mut self.digits)
    }
}
