//! The matrices of nalgebra that a function takes, whatever their storage.
//!
//! An argument is a `&Matrix<…>` and not a bare type parameter, so that `&Box<DMatrix>` and the
//! like still coerce to it. Its storage is an `impl`, so that `determinant::<Padic>` still names
//! all the parameters. Each function only takes the entries here, and leaves its work to one on
//! `DMatrix`.

use std::borrow::Cow;

use nalgebra::{
    ArrayStorage, Const, DMatrix, Dim, Dyn, Matrix, RawStorage, Scalar, VecStorage, ViewStorage,
    ViewStorageMut,
};

use crate::error::{ErrorKind, Result};

/// Any matrix or vector of nalgebra: a `DMatrix`, a `Matrix3`, a `DVector`, or a view of one.
///
/// ```
/// use nalgebra::{Matrix3, Vector2};
/// use ostrowski::{determinant, solve};
///
/// let a = Matrix3::new(2.0, 0.0, 1.0, 0.0, 4.0, 1.0, 0.0, 0.0, 0.5);
/// assert_eq!(determinant(&a)?, 4.0);
/// let x = solve(&a.view((0, 0), (2, 2)), &Vector2::new(1.0, 1.0))?.unpack();
/// assert_eq!(x.as_slice(), [0.5, 0.25]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub type AnyMatrix<F, S> = Matrix<F, <S as AnyStorage<F>>::Rows, <S as AnyStorage<F>>::Columns, S>;

/// The storage of an [`AnyMatrix`]: each of nalgebra's. Code that is itself generic over the
/// storage can pass on a view.
pub trait AnyStorage<F: Scalar>: RawStorage<F, Self::Rows, Self::Columns> {
    /// The type of the number of rows.
    type Rows: Dim;
    /// The type of the number of columns.
    type Columns: Dim;

    /// The matrix as a `DMatrix`, which is a copy unless it is one.
    #[doc(hidden)]
    fn dense(a: &Matrix<F, Self::Rows, Self::Columns, Self>) -> Cow<'_, DMatrix<F>> {
        let entries = a.iter().cloned();
        Cow::Owned(DMatrix::from_iterator(a.nrows(), a.ncols(), entries))
    }
}

impl<F: Scalar> AnyStorage<F> for VecStorage<F, Dyn, Dyn> {
    type Rows = Dyn;
    type Columns = Dyn;

    fn dense(a: &DMatrix<F>) -> Cow<'_, DMatrix<F>> {
        Cow::Borrowed(a)
    }
}

impl<F: Scalar, const C: usize> AnyStorage<F> for VecStorage<F, Dyn, Const<C>> {
    type Rows = Dyn;
    type Columns = Const<C>;
}

impl<F: Scalar, const R: usize> AnyStorage<F> for VecStorage<F, Const<R>, Dyn> {
    type Rows = Const<R>;
    type Columns = Dyn;
}

impl<F: Scalar, const R: usize, const C: usize> AnyStorage<F> for ArrayStorage<F, R, C> {
    type Rows = Const<R>;
    type Columns = Const<C>;
}

impl<F: Scalar, R: Dim, C: Dim, S: Dim, T: Dim> AnyStorage<F> for ViewStorage<'_, F, R, C, S, T> {
    type Rows = R;
    type Columns = C;
}

impl<F: Scalar, R: Dim, C: Dim, S: Dim, T: Dim> AnyStorage<F>
    for ViewStorageMut<'_, F, R, C, S, T>
{
    type Rows = R;
    type Columns = C;
}

pub fn dense<F: Scalar, S: AnyStorage<F>>(a: &AnyMatrix<F, S>) -> Cow<'_, DMatrix<F>> {
    S::dense(a)
}

/// A `DMatrix`, or a `DVector` if it has one column by its type.
pub type Columns<F, C> = Matrix<F, Dyn, C, VecStorage<F, Dyn, C>>;

/// The same matrix, with the number of its `columns` in its type.
pub fn with_columns<F: Scalar, C: Dim>(a: DMatrix<F>, columns: C) -> Columns<F, C> {
    Matrix::from_data(VecStorage::new(Dyn(a.nrows()), columns, a.data.into()))
}

/// Refuses a matrix that is not one column, as `what` needs.
pub fn require_column<F>(x: &DMatrix<F>, what: &str) -> Result<()> {
    match x.ncols() {
        1 => Ok(()),
        columns => ErrorKind::Shape.refuse(format!(
            "{what} needs a vector, and this matrix has {columns} columns"
        )),
    }
}
