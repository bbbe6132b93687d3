//! The form of each line of a piece.

use crate::verify::Keyword;

/// No number in a piece reaches this, with or without its sign.
pub(super) const TOO_LARGE: i64 = 1 << 62;

/// `is_by_edges` says what the elements are.
pub(super) fn word_of(keyword: Keyword, is_by_edges: bool) -> &'static str {
    match keyword {
        Keyword::Piece => "piece",
        Keyword::On => "on",
        Keyword::Link => "link",
        Keyword::AtMost => "at-most",
        Keyword::Prices => "prices",
        Keyword::Price if is_by_edges => "edge",
        Keyword::Price => "vertex",
        Keyword::Set => "set",
        Keyword::Both => "both",
        Keyword::Any => "any",
        Keyword::List => "list",
        Keyword::Together => "together",
        Keyword::Use => "use",
        Keyword::Try => "try",
        Keyword::Symmetry => "symmetry",
        Keyword::Qed => "qed",
    }
}

/// Whether the numbers of the line stand after its names.
pub(super) fn ends_in_numbers(keyword: Keyword) -> bool {
    matches!(keyword, Keyword::Price | Keyword::Link)
}
