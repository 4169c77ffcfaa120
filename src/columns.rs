//! Text in aligned columns.

const GAP: &str = "   ";

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy)]
pub enum Alignment {
    Left,
    #[cfg(feature = "dynamic")]
    Right,
}

/// The lines of a table, with each column as wide as its widest cell.
pub fn aligned(rows: &[Vec<String>], alignment: Alignment) -> Vec<String> {
    let widths = widths(rows);
    let mut lines = Vec::new();
    for row in rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            // The padding of `format!` ends at 65,535 characters, and an element may be longer.
            let padding = " ".repeat(width - cell.chars().count());
            match alignment {
                Alignment::Left => line.extend([cell, &padding, GAP]),
                #[cfg(feature = "dynamic")]
                Alignment::Right => line.extend([&padding, cell, GAP]),
            }
        }
        lines.push(line.trim_end().to_owned());
    }
    lines
}

/// The characters of the widest cell in each column of the first row.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    widths
}
