//! Files in a format that is read, but whose header is missing or is not where it belongs.

use crate::io::text::edge_lines;
use crate::io::text::lines::{Sample, fields, trim};
use crate::io::text::numbers::is_numeric;

/// A `p` line or a banner below a line that is no comment. Detection has not accepted it.
pub(super) fn has_late_header(sample: &Sample) -> bool {
    let is_header = |line: &[u8]| {
        let words: Vec<_> = fields(line).take(5).collect();
        let is_problem = matches!(words[..], [b"p", b"edge" | b"edges" | b"col" | b"sp" | b"tw", n, m] if is_numeric(n) && is_numeric(m));
        is_problem
            || matches!(words[..], [b"*Vertices" | b"*vertices", count, ..] if is_numeric(count))
            || words.first().is_some_and(|word| word.to_ascii_lowercase().ends_with(b"%%matrixmarket"))
    };
    sample.iter().map(|line| trim(line)).skip_while(|line| edge_lines::is_comment(line)).any(is_header)
}

/// Nothing but `e u v` lines and comments, or a file that ends within its opening comments.
pub(super) fn lacks_problem_line(rows: &[&[u8]], is_whole_file: bool) -> bool {
    let words = |row| fields(row).take(3).collect::<Vec<_>>();
    let (comments, others): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| words(row)).partition(|words| words.first() == Some(&&b"c"[..]));
    if others.is_empty() {
        let is_prose = |words: &Vec<&[u8]>| words.get(2).is_some_and(|word| word[0].is_ascii_alphabetic());
        return comments.iter().filter(|words| is_prose(words)).count() > usize::from(!is_whole_file);
    }
    others.iter().all(|words| matches!(words[..], [b"e", u, v] if is_numeric(u) && is_numeric(v)))
}
