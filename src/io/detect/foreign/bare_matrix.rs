//! An adjacency matrix with no names, whose first two columns would pass for edges.

pub(super) fn is_one(rows: &[&[u8]]) -> bool {
    is_matrix(rows) || is_weighted_matrix(rows)
}

/// Rows of zeros and ones, as many as there are columns.
fn is_matrix(rows: &[&[u8]]) -> bool {
    let is_row = |row: &&[u8]| {
        is_as_wide(row, rows) && values(row).take(rows.len()).all(|value| matches!(value, Some(0.0 | 1.0)))
    };
    rows.len() >= 3 && rows.iter().all(is_row)
}

/// A square of numbers that has zeros on its diagonal, is symmetric, or is full of zeros.
fn is_weighted_matrix(rows: &[&[u8]]) -> bool {
    let size = rows.len();
    let square = || -> Option<Vec<Vec<f64>>> { rows.iter().map(|row| values(row).take(size).collect()).collect() };
    let is_adjacency = |square: Vec<Vec<f64>>| {
        let is_symmetric = (0..size).all(|i| (0..i).all(|j| square[i][j] == square[j][i]));
        let zeros = square.iter().flatten().filter(|&&value| value == 0.0).count();
        // Three rows are as likely three edges with weights, unless one of those would be a loop.
        let is_telling = size > 3 || square.iter().any(|row| row[0] == row[1]);
        (0..size).all(|i| square[i][i] == 0.0) && (is_symmetric || is_telling)
            || is_telling && (is_symmetric || 3 * zeros > size * size)
    };
    size >= 3 && rows.iter().all(|row| is_as_wide(row, rows)) && square().is_some_and(is_adjacency)
}

fn values(row: &[u8]) -> impl Iterator<Item = Option<f64>> {
    let cells = row.split(|byte| b" \t,;".contains(byte)).filter(|cell| !cell.is_empty());
    cells.map(|cell| str::from_utf8(cell).ok()?.parse().ok())
}

/// Whether `row` has a cell for each row of the file, of which `rows` may be only the start.
fn is_as_wide(row: &[u8], rows: &[&[u8]]) -> bool {
    let width = values(row).count();
    width == rows.len() || width > rows.len() && rows.len() > 16
}
