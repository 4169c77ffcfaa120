//! Systems and matrices that are built in code. They are what the readers would make of their text.

use nalgebra::{Dim, Matrix, RawStorage, Scalar};

use super::builder::Builder;
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FinitePrecisionField, Rational};
use crate::input::{ApproximateSystem, ExactMatrix, System};
use crate::poly::{Coefficient, ExactPolynomial, Polynomial};
use crate::solver::Solutions;

impl System {
    /// The equations f = 0, whose variables x₀, x₁, … have these `names`. All are unknowns, in this
    /// order, unless [`with_variables`](Self::with_variables) leaves some, such as `t`, to be
    /// constants of the field. In a refusal, the line is the number of the equation.
    ///
    /// ```
    /// use ostrowski::{ExactPolynomial, Qp, Status, System};
    ///
    /// let [x, y] = ExactPolynomial::variables();
    /// let equations = [(&x - 1).pow(2) * (&x - 3), 2 * y - x];
    /// let solutions = System::from_polynomials(["x", "y"], equations)?.solve(&Qp::new(7, 20)?)?;
    /// assert_eq!((solutions.len(), solutions[0].status()), (2, Status::Multiple));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] for a name that is none or is listed twice, and [`ErrorKind::Shape`]
    /// if there is no equation or a variable has no name.
    pub fn from_polynomials(
        names: impl IntoIterator<Item = impl AsRef<str>>,
        equations: impl IntoIterator<Item = ExactPolynomial>,
    ) -> Result<Self> {
        let mut builder = Builder::new(owned(names))?;
        let mut list = Vec::new();
        for (f, line) in equations.into_iter().zip(1..) {
            let position = Position { line, column: 1 };
            list.push((builder.expression(&f, position)?, position));
        }
        if list.is_empty() {
            return ErrorKind::Shape.refuse("a system needs at least one equation");
        }
        Ok(Self::new(builder.vocabulary, list, builder.fingerprint))
    }
}

impl ExactMatrix {
    /// The matrix whose entry in row i and column j, from 0, is an integer or a [`Rational`].
    ///
    /// ```
    /// use ostrowski::{ExactMatrix, Options, Rational, Reals};
    ///
    /// let hilbert = ExactMatrix::from_fn(2, 2, |i, j| Rational::ONE / Rational::from(i + j + 1));
    /// assert_eq!(hilbert.determinant(&Reals, &Options::new().digits(17))?, 1.0 / 12.0);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn from_fn<T: Into<Rational>>(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let mut builder = Builder::default();
        for i in 0..rows {
            builder.push_numbers((0..columns).map(|j| entry(i, j).into()).collect());
        }
        builder.into_matrix(columns)
    }

    /// The matrix with these rows of integers or [`Rational`]s.
    ///
    /// ```
    /// use ostrowski::ExactMatrix;
    ///
    /// assert_eq!(ExactMatrix::from_rows([[1, 2, 3], [4, 5, 6]])?.shape(), (2, 3));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if they differ in length.
    pub fn from_rows(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Rational>>>,
    ) -> Result<Self> {
        let mut builder = Builder::default();
        for row in rows {
            builder.push_numbers(row.into_iter().map(Into::into).collect());
        }
        let columns = builder.rows.first().map_or(0, |row| row.cells.len());
        if let Some(row) = builder.rows.iter().find(|row| row.cells.len() != columns) {
            return ErrorKind::Shape.refuse(format!(
                "row {} has {} entries, but the first has {columns}",
                row.line,
                row.cells.len()
            ));
        }
        Ok(builder.into_matrix(columns))
    }

    /// A matrix of polynomials in constants of the field, such as `t`, `a` or `i`, which have these
    /// `names`. In a refusal, the line is the number of the row.
    ///
    /// ```
    /// use nalgebra::Matrix2;
    /// use ostrowski::{ExactMatrix, ExactPolynomial, Options, Qt};
    ///
    /// let t = ExactPolynomial::variable(0);
    /// let a = ExactMatrix::from_polynomials(["t"], &Matrix2::new(&t + 1, -&t, 2 * &t, 1 - &t))?;
    /// assert_eq!(a.determinant(&Qt::new(3)?, &Options::new())?.to_string(), "1 + t^2 + O(t^3)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`System::from_polynomials`] for its names.
    pub fn from_polynomials<R: Dim, C: Dim>(
        names: impl IntoIterator<Item = impl AsRef<str>>,
        entries: &Matrix<ExactPolynomial, R, C, impl RawStorage<ExactPolynomial, R, C>>,
    ) -> Result<Self> {
        let mut builder = Builder::new(owned(names))?;
        for name in &mut builder.vocabulary.names {
            name.declared = false;
        }
        for i in 0..entries.nrows() {
            builder.push_polynomials((0..entries.ncols()).map(|j| &entries[(i, j)]).collect())?;
        }
        Ok(builder.into_matrix(entries.ncols()))
    }
}

/// Any matrix of nalgebra whose entries are integers or [`Rational`]s.
impl<T, R: Dim, C: Dim, S: RawStorage<T, R, C>> From<&Matrix<T, R, C, S>> for ExactMatrix
where
    T: Scalar + Into<Rational>,
{
    fn from(a: &Matrix<T, R, C, S>) -> Self {
        Self::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)].clone())
    }
}

impl<F: FinitePrecisionField> Polynomial<F> {
    /// The roots of a polynomial in one variable, as [`ApproximateSystem::solve`] finds them: with
    /// the digits that the coefficients determine, and clusters where those cannot separate them.
    ///
    /// ```
    /// use ostrowski::{Field, Polynomial, Qp};
    ///
    /// let q7 = Qp::new(7, 10)?;
    /// let roots = (Polynomial::variable(0).pow(3) - q7.integer(6)).roots()?;
    /// assert_eq!((roots.len(), roots.outside_field()), (3, 0));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if it has several variables, or is zero.
    pub fn roots(&self) -> Result<Solutions<F>> {
        let (f, name) = univariate(self)?;
        let mut system = ApproximateSystem::new(1, [f])?;
        system.variables = vec![name];
        system.solve()
    }
}

impl ExactPolynomial {
    /// The roots in `field` of a polynomial in one variable, as [`System::solve`] finds them: to
    /// the field's precision, with their multiplicities.
    ///
    /// ```
    /// use ostrowski::{ExactPolynomial, Reals};
    ///
    /// let x = ExactPolynomial::variable(0);
    /// let roots = ((&x - 1).pow(2) * (x.pow(2) + 1)).roots_in(&Reals)?;
    /// assert_eq!((roots[0].point(), roots[0].multiplicity()), (&[1.0][..], 2));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if it has several variables, or is zero.
    pub fn roots_in<K: Field>(&self, field: &K) -> Result<Solutions<K::Element>> {
        let (f, name) = univariate(self)?;
        System::from_polynomials([name], [f])?.solve(field)
    }
}

/// A polynomial in one variable as one in x₀, and the name of that variable.
fn univariate<F: Coefficient>(f: &Polynomial<F>) -> Result<(Polynomial<F>, String)> {
    let Some(count) = f.terms().map(|(exponents, _)| exponents.len()).max() else {
        return ErrorKind::Shape.refuse("every number is a root of the zero polynomial");
    };
    let last = count.saturating_sub(1);
    let mut terms = Vec::new();
    for (exponents, c) in f.terms() {
        let first = exponents.iter().position(|&exponent| exponent > 0);
        if let Some(other) = first.filter(|&index| index != last) {
            return ErrorKind::Shape.refuse(format!(
                "roots need a polynomial in one variable, and this one has x{other} and x{last}"
            ));
        }
        terms.push((exponents.last().copied().into_iter().collect(), c.clone()));
    }
    Ok((Polynomial::from_terms(terms), format!("x{last}")))
}

fn owned(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let names = names.into_iter();
    names.map(|name| name.as_ref().to_owned()).collect()
}
