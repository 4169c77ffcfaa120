//! Column-major matrices of working elements, and views of their blocks.

use std::ops::{Index, IndexMut, Range};

use super::arrays::tabulate;

/// A dense matrix whose elements need not know their own arithmetic.
#[derive(Clone, Debug, PartialEq)]
pub struct Mat<E> {
    pub data: Vec<E>,
    pub rows: usize,
    pub cols: usize,
}

/// A block of a matrix.
pub struct Block<D> {
    pub data: D,
    pub rows: usize,
    pub cols: usize,
    /// The distance from one column to the next.
    pub stride: usize,
}

pub type View<'a, E> = Block<&'a [E]>;
pub type ViewMut<'a, E> = Block<&'a mut [E]>;

impl<E: Clone> Mat<E> {
    #[inline(never)]
    pub fn filled(rows: usize, cols: usize, value: E) -> Self {
        Self {
            data: vec![value; rows * cols],
            rows,
            cols,
        }
    }

    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut data = Vec::with_capacity(rows * cols);
        for j in 0..cols {
            data.extend((0..rows).map(|i| entry(i, j)));
        }
        Self { data, rows, cols }
    }

    pub fn from_column(data: Vec<E>) -> Self {
        Self {
            rows: data.len(),
            cols: 1,
            data,
        }
    }

    /// A matrix with no columns yet.
    pub fn with_rows(rows: usize) -> Self {
        Self {
            data: Vec::new(),
            rows,
            cols: 0,
        }
    }

    #[inline(never)]
    pub fn push_col(&mut self, column: &[E]) {
        self.data.extend_from_slice(column);
        self.cols += 1;
    }

    /// Appends a column of one `value`, and makes room for `capacity` columns in all.
    #[inline]
    pub fn push_filled(&mut self, value: E, capacity: usize) -> &mut [E] {
        let start = self.data.len();
        if self.cols == 0 {
            self.data = Vec::with_capacity(self.rows * capacity);
        }
        self.data.resize(start + self.rows, value);
        self.cols += 1;
        &mut self.data[start..]
    }

    /// Puts the columns of `other` after these.
    pub fn append(&mut self, mut other: Self) {
        self.data.append(&mut other.data);
        self.cols += other.cols;
    }

    #[inline]
    pub fn col(&self, j: usize) -> &[E] {
        &self.data[j * self.rows..][..self.rows]
    }

    #[inline]
    pub fn col_mut(&mut self, j: usize) -> &mut [E] {
        &mut self.data[j * self.rows..][..self.rows]
    }

    /// The `N` columns from `first` on.
    #[inline]
    pub fn cols_mut<const N: usize>(&mut self, first: usize) -> [&mut [E]; N] {
        self.parts_of_cols(0..self.rows, first)
    }

    /// Some `rows` of them.
    #[inline(always)]
    pub fn parts_of_cols<const N: usize>(
        &mut self,
        rows: Range<usize>,
        first: usize,
    ) -> [&mut [E]; N] {
        let mut columns = self.data[first * self.rows..].chunks_exact_mut(self.rows);
        tabulate(|_| &mut columns.next().unwrap_or_default()[rows.clone()])
    }

    #[inline(never)]
    pub fn swap_cols(&mut self, a: usize, b: usize) {
        if a != b {
            let (left, right) = self.data.split_at_mut(a.max(b) * self.rows);
            left[a.min(b) * self.rows..][..self.rows].swap_with_slice(&mut right[..self.rows]);
        }
    }

    /// Takes off the columns from `first` on.
    pub fn split_off(&mut self, first: usize) -> Self {
        let cols = std::mem::replace(&mut self.cols, first) - first;
        Self {
            data: self.data.split_off(first * self.rows),
            rows: self.rows,
            cols,
        }
    }

    pub fn select(
        &self,
        rows: &[usize],
        cols: impl IntoIterator<Item = usize, IntoIter: ExactSizeIterator>,
    ) -> Self {
        let cols = cols.into_iter();
        let mut selected = Self {
            data: Vec::with_capacity(rows.len() * cols.len()),
            rows: rows.len(),
            cols: cols.len(),
        };
        for j in cols {
            let column = self.col(j);
            selected
                .data
                .extend(rows.iter().map(|&i| column[i].clone()));
        }
        selected
    }

    #[inline(never)]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        self.select(rows, 0..self.cols)
    }

    /// Keeps only some increasing `rows`, in place.
    pub fn retain_rows(&mut self, rows: &[usize]) {
        for j in 0..self.cols {
            for (place, i) in (j * rows.len()..).zip(rows) {
                self.data.swap(place, j * self.rows + i);
            }
        }
        self.rows = rows.len();
        self.data.truncate(self.rows * self.cols);
    }

    pub fn select_cols(&self, cols: impl IntoIterator<Item = usize>) -> Self {
        let cols = cols.into_iter();
        let mut selected = Self {
            data: Vec::with_capacity(cols.size_hint().0 * self.rows),
            rows: self.rows,
            cols: 0,
        };
        for j in cols {
            selected.push_col(self.col(j));
        }
        selected
    }

    pub fn transpose(&self) -> Self {
        self.view().transpose()
    }

    pub fn map<T>(&self, f: impl FnMut(&E) -> T) -> Mat<T> {
        Mat {
            data: self.data.iter().map(f).collect(),
            rows: self.rows,
            cols: self.cols,
        }
    }

    #[inline]
    pub fn view(&self) -> View<'_, E> {
        Block {
            data: &self.data,
            rows: self.rows,
            cols: self.cols,
            stride: self.rows,
        }
    }

    #[inline]
    pub fn view_mut(&mut self) -> ViewMut<'_, E> {
        Block {
            data: &mut self.data,
            rows: self.rows,
            cols: self.cols,
            stride: self.rows,
        }
    }

    #[inline]
    pub fn block(&self, rows: Range<usize>, cols: Range<usize>) -> View<'_, E> {
        self.view().block(rows, cols)
    }

    #[inline]
    pub fn block_mut(&mut self, rows: Range<usize>, cols: Range<usize>) -> ViewMut<'_, E> {
        self.view_mut().into_block(rows, cols)
    }
}

impl<E> Index<(usize, usize)> for Mat<E> {
    type Output = E;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &E {
        &self.data[j * self.rows + i]
    }
}

impl<E> IndexMut<(usize, usize)> for Mat<E> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut E {
        &mut self.data[j * self.rows + i]
    }
}

impl<E> Clone for View<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for View<'_, E> {}

impl<'a, E: Clone> View<'a, E> {
    pub fn column(data: &'a [E]) -> Self {
        Block {
            data,
            rows: data.len(),
            cols: 1,
            stride: data.len(),
        }
    }

    #[inline]
    pub fn col(&self, j: usize) -> &'a [E] {
        if self.rows == 0 {
            &[]
        } else {
            &self.data[j * self.stride..][..self.rows]
        }
    }

    #[inline]
    pub fn block(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let start = (cols.start * self.stride + rows.start).min(self.data.len());
        Block {
            data: &self.data[start..],
            rows: rows.len(),
            cols: cols.len(),
            stride: self.stride,
        }
    }

    #[inline(never)]
    pub fn transpose(self) -> Mat<E> {
        Mat::from_fn(self.cols, self.rows, |i, j| self[(j, i)].clone())
    }

    #[inline(never)]
    pub fn to_mat(self) -> Mat<E> {
        let mut data = Vec::with_capacity(self.rows * self.cols);
        for j in 0..self.cols {
            data.extend_from_slice(self.col(j));
        }
        Mat {
            data,
            rows: self.rows,
            cols: self.cols,
        }
    }
}

impl<E> Index<(usize, usize)> for View<'_, E> {
    type Output = E;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &E {
        &self.data[j * self.stride + i]
    }
}

impl<'a, E: Clone> ViewMut<'a, E> {
    pub fn column_mut(data: &'a mut [E]) -> Self {
        Block {
            rows: data.len(),
            cols: 1,
            stride: data.len(),
            data,
        }
    }

    #[inline]
    pub fn col_mut(&mut self, j: usize) -> &mut [E] {
        if self.rows == 0 {
            &mut []
        } else {
            &mut self.data[j * self.stride..][..self.rows]
        }
    }

    #[inline]
    pub fn view(&self) -> View<'_, E> {
        Block {
            data: self.data,
            rows: self.rows,
            cols: self.cols,
            stride: self.stride,
        }
    }

    #[inline]
    pub fn into_block(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let start = (cols.start * self.stride + rows.start).min(self.data.len());
        Block {
            data: &mut self.data[start..],
            rows: rows.len(),
            cols: cols.len(),
            stride: self.stride,
        }
    }

    /// Some of the rows, for a while.
    #[inline]
    pub fn rows_mut(&mut self, rows: Range<usize>) -> ViewMut<'_, E> {
        let cols = 0..self.cols;
        Block {
            data: &mut *self.data,
            rows: self.rows,
            cols: self.cols,
            stride: self.stride,
        }
        .into_block(rows, cols)
    }

    /// The first `count` columns, and the others.
    pub fn split_cols(self, count: usize) -> (Self, Self) {
        let Block {
            data,
            rows,
            cols,
            stride,
        } = self;
        let (left, right) = data.split_at_mut((count * stride).min(data.len()));
        (
            Block {
                data: left,
                rows,
                cols: count,
                stride,
            },
            Block {
                data: right,
                rows,
                cols: cols - count,
                stride,
            },
        )
    }
}
