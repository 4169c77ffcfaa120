//! The answer in the algebraic closure, and the fields that have one.

use std::fmt;
use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use crate::eigen::{Eigen, Eigenvalue, JointEigen, JointEigenvalue};
use crate::error::Result;
use crate::field::Field;
use crate::input::ExactMatrix;
use crate::options::Options;
use crate::solver::reduce::Given;
use crate::solver::solutions::{Solution, Solutions};

/// An element of an extension of `K`.
pub type Outer<K> = <<K as Extensible>::Extension as Field>::Element;

pub type AllSolutions<K> = InClosure<Solutions<<K as Field>::Element>, SolutionOrbit<K>>;
pub type AllEigenvalues<K> = InClosure<Eigen<<K as Field>::Element>, EigenOrbit<K>>;
pub type AllJointEigenvalues<K> = InClosure<JointEigen<<K as Field>::Element>, JointOrbit<K>>;

type Embedding<K> = dyn Fn(&[<K as Field>::Element]) -> Vec<Outer<K>> + Send + Sync;

pub trait Sealed {}

/// A field whose finite extensions this crate can build: Q_p, Q_q, F_q((t)), and R to any length.
/// It cannot be implemented elsewhere.
///
/// ```
/// use ostrowski::{Extensible, Options, Qp, Reals, Result, System};
///
/// fn orbits<K: Extensible>(field: &K) -> Result<usize> {
///     let system: System = "x^4 + 1".parse()?;
///     Ok(system.solve_in_closure(field, &Options::new())?.orbits().len())
/// }
/// assert_eq!((orbits(&Reals)?, orbits(&Qp::new(2, 10)?)?), (2, 1));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait Extensible: Field + Sealed {
    /// The type of its extensions: an [`Eisenstein`](crate::Eisenstein) field over an unramified
    /// one, or C.
    type Extension: Field;

    /// The extension `field`, in whose residue field the generator of this one's has that `image`.
    #[doc(hidden)]
    fn extended_to(&self, field: &Self::Extension, image: &[u64]) -> Result<Extension<Self>>;

    #[doc(hidden)]
    fn solve_given(given: Given<Self::Element>, options: &Options) -> Result<AllSolutions<Self>>;

    #[doc(hidden)]
    fn eigen_written(&self, a: &ExactMatrix, options: &Options) -> Result<AllEigenvalues<Self>>;

    #[doc(hidden)]
    fn joint_written(
        &self,
        matrices: &[&ExactMatrix],
        options: &Options,
    ) -> Result<AllJointEigenvalues<Self>>;

    #[doc(hidden)]
    fn eigen_approximate(
        a: &DMatrix<Self::Element>,
        options: &Options,
    ) -> Result<AllEigenvalues<Self>>;
}

/// The answer in the field, and the orbits of conjugates outside it. It prints as text for people.
///
/// The [degrees](Extension::degree) of the orbits, each times its multiplicity, add up to the
/// answer's `outside_field`.
///
/// ```
/// use ostrowski::{Options, Qp, System};
///
/// let system: System = "(x - 1)*(x^2 - 3)*(x^2 - 7)".parse()?;
/// let all = system.solve_in_closure(&Qp::new(7, 10)?, &Options::new())?;
/// assert_eq!((all.in_field().len(), all.orbits().len()), (1, 2));
/// assert_eq!(all.splitting(), "1 + 2 + 2 (ramified)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct InClosure<A, O> {
    pub(crate) in_field: A,
    pub(crate) orbits: Vec<O>,
}

impl<A, O> InClosure<A, O> {
    /// The [`Solutions`], the [`Eigen`] or the [`JointEigen`] in the field itself.
    pub fn in_field(&self) -> &A {
        &self.in_field
    }

    /// One for each class of conjugates outside the field, by increasing degree.
    pub fn orbits(&self) -> &[O] {
        &self.orbits
    }

    /// Both.
    pub fn unpack(self) -> (A, Vec<O>) {
        (self.in_field, self.orbits)
    }
}

/// The smallest extension of `K` that holds a root.
///
/// ```
/// use ostrowski::{Field, Options, Qp, System, Valuation};
///
/// let q2 = Qp::new(2, 10)?;
/// let all = "x^2 + 1".parse::<System>()?.solve_in_closure(&q2, &Options::new())?;
/// let extension = all.orbits()[0].extension();
/// assert_eq!((extension.ramification_index(), extension.residue_degree()), (2, 1));
/// assert_eq!(extension.embed(&q2.integer(2)).valuation(), Some(2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone)]
pub struct Extension<K: Extensible> {
    pub(crate) field: K::Extension,
    pub(crate) ramification_index: usize,
    pub(crate) residue_degree: usize,
    /// The polynomial of the generator `a` over the prime field, if the residue field has grown.
    pub(crate) modulus: Option<String>,
    /// The base's own `a`, if it has one and the residue field has grown.
    pub(crate) generator: Option<Outer<K>>,
    /// The polynomial of `pi`, if there is one.
    pub(crate) eisenstein: Option<String>,
    pub(crate) embedding: Arc<Embedding<K>>,
    /// `K`, and the image of the generator of its residue field, which with the field fix the rest.
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "it is there to be stored")
    )]
    pub(crate) origin: (K, Vec<u64>),
}

impl<K: Extensible> Extension<K> {
    /// The field, at the precision of `K`: e·N digits of its own uniformizer. Every algorithm runs
    /// over it.
    pub fn field(&self) -> &K::Extension {
        &self.field
    }

    /// e·f, its degree over `K`. That many roots are conjugate, unless they are inseparable.
    pub fn degree(&self) -> usize {
        self.ramification_index * self.residue_degree
    }

    /// e. It is 1 for C over R.
    pub fn ramification_index(&self) -> usize {
        self.ramification_index
    }

    /// f. It is 2 for C over R.
    pub fn residue_degree(&self) -> usize {
        self.residue_degree
    }

    /// An element of `K` as one of this field, with all its digits.
    pub fn embed(&self, x: &K::Element) -> Outer<K> {
        self.embed_all(std::slice::from_ref(x)).remove(0)
    }

    /// The same for many, which is quicker than one by one.
    pub(crate) fn embed_all(&self, xs: &[K::Element]) -> Vec<Outer<K>> {
        (self.embedding)(xs)
    }

    pub(crate) fn embed_matrix(&self, a: &DMatrix<K::Element>) -> DMatrix<Outer<K>> {
        DMatrix::from_vec(a.nrows(), a.ncols(), self.embed_all(a.as_slice()))
    }
}

impl<K: Extensible> fmt::Debug for Extension<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extension")
            .field("field", &self.field)
            .field("ramification_index", &self.ramification_index)
            .field("residue_degree", &self.residue_degree)
            .finish_non_exhaustive()
    }
}

/// A class of conjugate solutions outside the field, by one of its members.
///
/// ```
/// use ostrowski::{Field, Options, Qp, System, Valuation};
///
/// let system: System = "x^3 - 5, x*y - 1".parse()?;
/// let all = system.solve_in_closure(&Qp::new(5, 10)?, &Options::new())?;
/// let orbit = &all.orbits()[0];
/// assert!(orbit.solution().is_certified());
///
/// let x = orbit.solution().point()[0].clone();
/// let five = orbit.extension().field().integer(5);
/// assert!((x.clone() * x.clone() * x).agrees_with(&five));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SolutionOrbit<K: Extensible> {
    pub(crate) extension: Extension<K>,
    pub(crate) solution: Solution<Outer<K>>,
}

impl<K: Extensible> SolutionOrbit<K> {
    /// The field that the coordinates generate. That of a cluster lies in the field of each of its
    /// solutions.
    pub fn extension(&self) -> &Extension<K> {
        &self.extension
    }

    /// One member, in that field.
    pub fn solution(&self) -> &Solution<Outer<K>> {
        &self.solution
    }
}

/// A class of conjugate eigenvalues outside the field, by one of its members.
///
/// ```
/// use ostrowski::{ExactMatrix, Options, Reals};
///
/// let rotation: ExactMatrix = "[0, -1; 1, 0]".parse()?;
/// let all = rotation.eigen_in_closure(&Reals, &Options::new())?;
/// let orbit = &all.orbits()[0];
/// assert_eq!(orbit.eigenvalue().value().im, 1.0);
/// assert_eq!(orbit.vector().unwrap().len(), 2);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EigenOrbit<K: Extensible> {
    pub(crate) extension: Extension<K>,
    pub(crate) eigenvalue: Eigenvalue<Outer<K>>,
    pub(crate) vector: Option<DVector<Outer<K>>>,
}

impl<K: Extensible> EigenOrbit<K> {
    /// The field that the eigenvalue generates. That of a cluster lies in the field of each of its
    /// eigenvalues.
    pub fn extension(&self) -> &Extension<K> {
        &self.extension
    }

    /// One member, in that field.
    pub fn eigenvalue(&self) -> &Eigenvalue<Outer<K>> {
        &self.eigenvalue
    }

    /// A vector of norm 1 with A·v = λ·v to the digits of λ. Only a cluster may have none.
    pub fn vector(&self) -> Option<&DVector<Outer<K>>> {
        self.vector.as_ref()
    }
}

/// A class of conjugate joint eigenvalues outside the field, by one of its members.
///
/// ```
/// use ostrowski::{ExactMatrix, Options, Qp};
///
/// let (a, b): (ExactMatrix, ExactMatrix) = ("[0, 7; 1, 0]".parse()?, "[1, 7; 1, 1]".parse()?);
/// let all = ExactMatrix::joint_eigen_in_closure([&a, &b], &Qp::new(7, 5)?, &Options::new())?;
/// let orbit = &all.orbits()[0];
/// assert_eq!((orbit.extension().ramification_index(), orbit.eigenvalue().values().len()), (2, 2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct JointOrbit<K: Extensible> {
    pub(crate) extension: Extension<K>,
    pub(crate) eigenvalue: JointEigenvalue<Outer<K>>,
}

impl<K: Extensible> JointOrbit<K> {
    /// The field that the values generate.
    pub fn extension(&self) -> &Extension<K> {
        &self.extension
    }

    /// One member with its vectors, in that field.
    pub fn eigenvalue(&self) -> &JointEigenvalue<Outer<K>> {
        &self.eigenvalue
    }
}
