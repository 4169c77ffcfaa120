//! The entry points, and which geometry answers them.

use nalgebra::DMatrix;
use num_complex::Complex;
use num_traits::Zero;

use super::orbit::{
    AllEigenvalues, AllJointEigenvalues, AllSolutions, Extensible, Extension, Sealed,
};
use super::real::{self, Real, with_pairs_of_eigenvalues};
use super::{approximate, eigenvalues, joint};
use crate::eigen::Eigen;
use crate::error::Result;
use crate::factor::{Embedding, FiniteResidues};
use crate::field::FinitePrecisionField;
use crate::input::{ApproximateSystem, ExactMatrix, System};
use crate::kernel::Frame;
use crate::linalg::{AnyMatrix, AnyStorage, dense};
use crate::options::Options;
use crate::questions::stacked_family;
use crate::scalars::{
    Complexes, Eisenstein, LongComplex, LongComplexes, LongFloat, LongReals, Reals,
};
use crate::solver::reduce::Given;

impl System {
    /// The solutions in `field`, and one of each orbit of conjugates outside it, in the smallest
    /// extension that holds it. See [`SolutionOrbit`](crate::SolutionOrbit) for an example.
    ///
    /// # Errors
    /// Those of [`solve_with`](Self::solve_with), and [`ErrorKind::Limit`](crate::ErrorKind::Limit)
    /// if an extension is past a [limit](crate::limits).
    pub fn solve_in_closure<K: Extensible>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<AllSolutions<K>> {
        K::solve_given(Given::Written(self, field), options)
    }
}

impl<F: FinitePrecisionField<Context: Extensible>> ApproximateSystem<F> {
    /// The solutions in the field and the orbits outside it. What the digits cannot place stays a
    /// cluster.
    ///
    /// ```
    /// use ostrowski::{ApproximateSystem, Field, Options, Polynomial, Qp};
    ///
    /// let x = Polynomial::variable(0);
    /// let system = ApproximateSystem::new(1, [x.clone() * x - Qp::new(7, 10)?.integer(3)])?;
    /// let all = system.solve_in_closure(&Options::new())?;
    /// assert_eq!(all.orbits()[0].extension().residue_degree(), 2);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn solve_in_closure(&self, options: &Options) -> Result<AllSolutions<F::Context>> {
        F::Context::solve_given(Given::Approximate(self), options)
    }
}

impl ExactMatrix {
    /// The eigenvalues in `field`, and one of each orbit of conjugates outside it, with an
    /// eigenvector. See [`EigenOrbit`](crate::EigenOrbit) for an example.
    pub fn eigen_in_closure<K: Extensible>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<AllEigenvalues<K>> {
        field.eigen_written(self, options)
    }

    /// The joint eigenvalues in `field` of `matrices` that commute, and one of each orbit of
    /// conjugates outside it. See [`JointOrbit`](crate::JointOrbit) for an example.
    pub fn joint_eigen_in_closure<'a, K: Extensible>(
        matrices: impl IntoIterator<Item = &'a Self>,
        field: &K,
        options: &Options,
    ) -> Result<AllJointEigenvalues<K>> {
        field.joint_written(&matrices.into_iter().collect::<Vec<_>>(), options)
    }
}

impl<F: FinitePrecisionField<Context: Extensible>> Eigen<F> {
    /// The eigenvalues in the field and the orbits outside it. What the digits cannot place stays a
    /// cluster.
    ///
    /// ```
    /// use nalgebra::DMatrix;
    /// use ostrowski::{Eigen, Field, Options, Qp};
    ///
    /// let q7 = Qp::new(7, 10)?;
    /// let a = DMatrix::from_row_slice(2, 2, &[0, 7, 1, 0]).map(|x| q7.integer(x));
    /// assert_eq!(Eigen::in_closure(&a, &Options::new())?.splitting(), "2 (ramified)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn in_closure(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        options: &Options,
    ) -> Result<AllEigenvalues<F::Context>> {
        F::Context::eigen_approximate(&dense(a), options)
    }
}

impl<K: FiniteResidues> Sealed for K {}

impl<K: FiniteResidues> Extensible for K {
    type Extension = Eisenstein<K::Unramified>;

    fn extended_to(&self, field: &Self::Extension, image: &[u64]) -> Result<Extension<K>> {
        let embedding = Embedding::with_image(self, field.base().galois_field(), image)?;
        Ok(Extension::new(self, field, embedding))
    }

    fn solve_given(given: Given<K::Element>, options: &Options) -> Result<AllSolutions<K>> {
        approximate::solve(given, options)
    }

    fn eigen_written(&self, a: &ExactMatrix, options: &Options) -> Result<AllEigenvalues<K>> {
        eigenvalues::of_written(a, self, options)
    }

    fn joint_written(
        &self,
        matrices: &[&ExactMatrix],
        options: &Options,
    ) -> Result<AllJointEigenvalues<K>> {
        joint::of_written(&stacked_family(matrices, self, options)?, self, options)
    }

    fn eigen_approximate(a: &DMatrix<K::Element>, options: &Options) -> Result<AllEigenvalues<K>> {
        eigenvalues::of_approximate(a, options)
    }
}

/// These are inline so that, like the generic ones, they are compiled only where they are used.
macro_rules! extensible_reals {
    ($reals:ty, $complexes:ty) => {
        impl Sealed for $reals {}

        impl Extensible for $reals {
            type Extension = $complexes;

            fn extended_to(&self, _: &$complexes, _: &[u64]) -> Result<Extension<Self>> {
                Ok(real::extension(self))
            }

            #[inline]
            fn solve_given(
                given: Given<Self::Element>,
                options: &Options,
            ) -> Result<AllSolutions<Self>> {
                real::solve(given, options)
            }

            #[inline]
            fn eigen_written(
                &self,
                a: &ExactMatrix,
                options: &Options,
            ) -> Result<AllEigenvalues<Self>> {
                with_pairs_of_eigenvalues(self, a.eigen(self, options)?, || {
                    a.eigen(&self.complexes(), options)
                })
            }

            #[inline]
            fn joint_written(
                &self,
                matrices: &[&ExactMatrix],
                options: &Options,
            ) -> Result<AllJointEigenvalues<Self>> {
                real::joint(matrices, self, options)
            }

            #[inline]
            fn eigen_approximate(
                a: &DMatrix<Self::Element>,
                options: &Options,
            ) -> Result<AllEigenvalues<Self>> {
                let in_field = Eigen::new_with(a, options)?;
                if a.is_empty() {
                    return Ok(super::InClosure {
                        in_field,
                        orbits: Vec::new(),
                    });
                }
                with_pairs_of_eigenvalues(&Frame::of(a.as_slice())?.field, in_field, || {
                    Eigen::new_with(&a.map(|x| Self::complex(&x)), options)
                })
            }
        }
    };
}

extensible_reals!(Reals, Complexes);
extensible_reals!(LongReals, LongComplexes);

impl Real for Reals {
    fn complexes(&self) -> Complexes {
        Complexes
    }

    fn complex(x: &f64) -> Complex<f64> {
        Complex::from(x)
    }

    fn real_part(z: &Complex<f64>) -> f64 {
        z.re
    }
}

impl Real for LongReals {
    fn complexes(&self) -> LongComplexes {
        crate::field::Cx::<LongFloat>::field(self)
    }

    fn complex(x: &LongFloat) -> LongComplex {
        LongComplex::new(x.clone(), LongFloat::zero())
    }

    fn real_part(z: &LongComplex) -> LongFloat {
        z.re().clone()
    }
}
