//! Rows of cells, which are pieces of the text that have not been parsed yet.

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Space,
    Tab,
    Comma,
    Semicolon,
    /// A comma in Mathematica's braces, where a space is a product.
    CommaInBraces,
    /// LaTeX's.
    Ampersand,
}

/// What a `⋅` between spaces is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dots {
    Products,
    /// As Julia prints them in a sparse or a triangular matrix.
    Zeros,
}

/// Julia's zero.
pub const DOT: &str = "⋅";

#[derive(Clone)]
pub struct TextRow<'a> {
    /// The whole row, with its indentation.
    pub text: &'a str,
    /// Trimmed, and with their quotation marks.
    pub cells: Vec<&'a str>,
    pub follows_blank_line: bool,
}

#[derive(Clone)]
pub struct Grid<'a> {
    pub rows: Vec<TextRow<'a>>,
    pub separator: Separator,
    pub dots: Dots,
}

impl<'a> Grid<'a> {
    pub fn new(separator: Separator) -> Self {
        Self {
            rows: Vec::new(),
            separator,
            dots: Dots::Products,
        }
    }

    pub fn push(&mut self, text: &'a str, cells: Vec<&'a str>) {
        self.rows.push(TextRow {
            text,
            cells,
            follows_blank_line: false,
        });
    }

    pub fn width(&self) -> usize {
        self.rows.first().map_or(0, |row| row.cells.len())
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().flat_map(|row| row.cells.iter().copied())
    }
}
