//! What a user asks of a system.

use super::reduce::Given;
use super::solutions::{Solution, Solutions};
use super::tropical::Tropical;
#[cfg(doc)]
use crate::error::ErrorKind;
use crate::error::Result;
use crate::field::{
    Field, FinitePrecisionField, ResidueField, precompiled, precompiled_with_residues,
};
use crate::input::{ApproximateSystem, System};
use crate::lists::Listed;
use crate::options::Options;
use crate::quotient::NormalForm;

impl System {
    /// The solutions in `field`, with the default options.
    pub fn solve<K: Field>(&self, field: &K) -> Result<Solutions<K::Element>> {
        self.solve_with(field, &Options::new())
    }

    /// The solutions in `field`. From exact input each has the field's precision, and more digits
    /// where those would not tell two apart; the working precision is raised as needed.
    ///
    /// # Errors
    /// [`ErrorKind::PositiveDimension`] if there are infinitely many, and [`ErrorKind::Precision`]
    /// if the digits of approximate input, or the widest floats, cannot decide.
    pub fn solve_with<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Solutions<K::Element>> {
        precompiled!(
            K::Element,
            solve_system(Given::Written(self, field), options)
        )
    }

    /// The valuations of all solutions over the algebraic closure.
    ///
    /// ```
    /// use ostrowski::{Options, Qp, System};
    ///
    /// let system: System = "x^2 - 7, x*y - 1".parse()?;
    /// let tropical = system.tropical(&Qp::new(7, 20)?, &Options::new())?;
    /// let valuations = tropical.points()[0].valuations();
    /// assert_eq!(format!("{} {}", valuations[0], valuations[1]), "1/2 -1/2");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn tropical<K: Field<Element: ResidueField>>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Tropical> {
        precompiled_with_residues!(K::Element, tropical(Given::Written(self, field), options))
    }

    /// The basis and the multiplication matrices, from exact input to the field's precision. Those
    /// of a projective system are in a random chart.
    pub fn normal_form<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<NormalForm<K::Element>> {
        precompiled!(
            K::Element,
            normal_form(Given::Written(self, field), options)
        )
    }

    /// Refines some rough `points`, from anywhere, and proves by Hensel's lemma or Krawczyk's test
    /// that each leads to a simple solution. The system may have infinitely many others.
    ///
    /// The solutions are distinct. From exact input they have at least the field's precision, or
    /// [`balls`](Solution::balls) as [`Options::digits`] asks, where a coordinate that may be zero
    /// counts as large as the others. From approximate input they hold for every member of its
    /// balls.
    ///
    /// ```
    /// use ostrowski::{ErrorKind, Field, Options, Qp, Reals, System};
    ///
    /// let system: System = "x^2 + y^2 = 3, x*y = 1".parse()?;
    /// let verdicts = system.certify(&Reals, &[[1.6, 0.6], [1.0, 1.0]], &Options::new())?;
    /// assert_eq!(verdicts[0].as_ref().unwrap().point()[0], (1.0 + 5f64.sqrt()) / 2.0);
    /// assert_eq!(verdicts[1].as_ref().unwrap_err().kind(), ErrorKind::Singular);
    ///
    /// let q11 = Qp::new(11, 20)?;
    /// let verdicts = system.certify(&q11, &[[q11.integer(4), q11.integer(3)]], &Options::new())?;
    /// assert!(verdicts[0].as_ref().unwrap().is_certified());
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] unless the system is affine, with as many equations as unknowns. A
    /// point gets an error of its own: [`ErrorKind::Singular`] at a singular Jacobian or a pole, and
    /// [`ErrorKind::Precision`] if the test fails, or leads to the solution of an earlier point.
    pub fn certify<K: Field>(
        &self,
        field: &K,
        points: &[impl AsRef<[K::Element]>],
        options: &Options,
    ) -> Result<Vec<Result<Solution<K::Element>>>> {
        let points = points.iter().map(AsRef::as_ref).listed();
        precompiled!(
            K::Element,
            certify(Given::Written(self, field), &points, options)
        )
    }
}

impl<F: FinitePrecisionField> ApproximateSystem<F> {
    /// The solutions, with the default options.
    pub fn solve(&self) -> Result<Solutions<F>> {
        self.solve_with(&Options::new())
    }

    /// The solutions, with the digits that the input determines; clusters where it cannot separate
    /// them.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] where the digits cannot decide how many there are.
    pub fn solve_with(&self, options: &Options) -> Result<Solutions<F>> {
        precompiled!(F, solve_system(Given::Approximate(self), options))
    }

    /// The valuations of all solutions, in the field or not.
    pub fn tropical(&self, options: &Options) -> Result<Tropical>
    where
        F: ResidueField,
    {
        precompiled_with_residues!(F, tropical(Given::Approximate(self), options))
    }

    /// The basis and the multiplication matrices; of a projective system, those in a random chart.
    pub fn normal_form(&self, options: &Options) -> Result<NormalForm<F>> {
        precompiled!(F, normal_form(Given::Approximate(self), options))
    }

    /// See [`System::certify`].
    pub fn certify(
        &self,
        points: &[impl AsRef<[F]>],
        options: &Options,
    ) -> Result<Vec<Result<Solution<F>>>> {
        let points = points.iter().map(AsRef::as_ref).listed();
        precompiled!(F, certify(Given::Approximate(self), &points, options))
    }
}
