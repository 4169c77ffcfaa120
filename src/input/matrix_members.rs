//! The members of a matrix of R or C: its centre, which is exact, and the radii around that.

use std::ops::Range;

use super::binding::Binding;
use super::complex::{conjugate, exact_complex};
use super::entries::Entries;
use super::expression::{Budget, Expression};
use super::matrix::ExactMatrix;
use super::members::{RADII, size_and_radius};
use super::storage::{Cell, Entry, Row, Storage};
use crate::enclosure::ball::{Gaussian, LongBall, Radius};
use crate::error::{ErrorKind, Result};
use crate::field::{Norm, Rational};
use crate::kernel::Mat;
use crate::scalars::LongReals;

#[derive(Clone)]
struct Member {
    centre: Expression,
    /// At least that of the centre.
    size: Norm,
    radius: Norm,
}

impl Member {
    fn exactly(value: Rational) -> Self {
        let ball = LongBall::enclosing(&RADII, &Gaussian::real(value.clone()));
        Self {
            size: ball.map_or(Norm::INFINITY, |ball| ball.upper_bound()),
            centre: Expression::number(value),
            radius: Norm::ZERO,
        }
    }
}

/// An exact matrix has one member.
#[derive(Clone)]
pub struct Members(Mat<Member>);

impl Members {
    /// Those of a `matrix` with these `entries`. If it is rounded, that is by this relative error.
    pub fn new(matrix: &ExactMatrix, entries: &Entries, rounding: Norm) -> Result<Self> {
        let mut relative = vec![if matrix.inexact { rounding } else { Norm::ZERO }; entries.cols];
        for (columns, tolerance) in &matrix.tolerances {
            for error in &mut relative[columns.clone()] {
                *error = error.max(Norm::new(*tolerance));
            }
        }
        Self::with_errors(entries, &relative)
    }

    /// Those of `entries` that have no errors.
    pub fn exact(entries: &Entries) -> Result<Self> {
        Self::with_errors(entries, &vec![Norm::ZERO; entries.cols])
    }

    /// With a `relative` error for each column.
    fn with_errors(entries: &Entries, relative: &[Norm]) -> Result<Self> {
        let Entries { rows, cols, .. } = *entries;
        let mut data = Vec::new();
        for (index, mut centre) in entries.expressions().into_iter().enumerate() {
            let [size, radius] =
                size_and_radius(&centre, relative[index / rows], &entries.binding)?;
            centre.drop_errors();
            data.push(Member {
                centre,
                size,
                radius,
            });
        }
        Ok(Self(Mat { rows, cols, data }))
    }

    pub fn identity(order: usize) -> Self {
        let entry = |i, j| Member::exactly(Rational::from(u8::from(i == j)));
        Self(Mat::from_fn(order, order, entry))
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.0.rows, self.0.cols)
    }

    pub fn sizes(&self) -> Mat<Norm> {
        self.0.map(|x| x.size)
    }

    pub fn radii(&self) -> Mat<Norm> {
        self.0.map(|x| x.radius)
    }

    pub fn is_exact(&self) -> bool {
        self.0.data.iter().all(|x| x.radius == Norm::ZERO)
    }

    /// The least radius that is not zero, against the size of its entry.
    pub fn least_relative_error(&self) -> Norm {
        let measured = self.0.data.iter().filter(|x| x.radius > Norm::ZERO);
        let errors = measured.map(|x| x.radius / x.size.max(x.radius));
        errors.fold(Norm::ONE, Norm::min)
    }

    pub fn columns(&self, columns: Range<usize>) -> Self {
        Self(self.0.select_cols(columns))
    }

    /// The square matrices that stand side by side in it.
    pub fn blocks(&self) -> Vec<Self> {
        let (n, cols) = self.shape();
        (0..cols)
            .step_by(n)
            .map(|j| self.columns(j..j + n))
            .collect()
    }

    #[must_use]
    pub fn beside(mut self, other: &Self) -> Self {
        self.0.append(other.0.clone());
        self
    }

    /// A + `weight`·B.
    pub fn plus(mut self, weight: &Rational, other: &Self) -> Result<Self> {
        let weight = Member::exactly(weight.clone());
        for (x, y) in self.0.data.iter_mut().zip(&other.0.data) {
            let budget = &mut Budget::for_text(0);
            let mut term = y.centre.clone();
            term.multiply(weight.centre.clone(), budget)?;
            x.centre.add(term, budget)?;
            x.centre.merge(budget)?;
            x.size = x.size.sum(weight.size.product(y.size));
            x.radius = x.radius.sum(weight.size.product(y.radius));
        }
        Ok(self)
    }

    #[must_use]
    pub fn conjugate(mut self, binding: &Binding) -> Self {
        self.0
            .data
            .iter_mut()
            .for_each(|x| conjugate(&mut x.centre, binding));
        self
    }

    /// A ball of so many `bits` around each entry of every member.
    pub fn balls(&self, binding: &Binding, bits: u32) -> Result<Mat<LongBall>> {
        let mut data = Vec::new();
        for x in &self.0.data {
            let Some(ball) = exact_complex(&x.centre, binding)?.ball(&LongReals(bits)) else {
                return ErrorKind::Limit.refuse("an entry is out of the range of long floats");
            };
            data.push(ball.widened(x.radius));
        }
        let (rows, cols) = self.shape();
        Ok(Mat { rows, cols, data })
    }

    /// The centre, as if it had been written.
    pub fn storage(&self) -> Storage {
        let cell = |x: &Member| Cell::Entry(Entry::from(x.centre.clone()));
        let row = |i| Row {
            cells: (0..self.0.cols).map(|j| cell(&self.0[(i, j)])).collect(),
            words: Vec::new(),
            line: i + 1,
        };
        Storage::Rows((0..self.0.rows).map(row).collect())
    }
}
