//! The centre of a system of R or C.

use super::{Certifier, undetermined};
use crate::error::Result;
use crate::field::ArchimedeanField;
use crate::input::ApproximateSystem;
use crate::lists::Listed;
use crate::scalars::LongComplex;
use crate::solver::certify::estimates::sort;
use crate::solver::certify::krawczyk::Members;
use crate::solver::reduce::Exact;
use crate::solver::solutions::Solutions;

/// Gives the solutions in C of exact equations, to so many bits.
pub type InComplexes = fn(Box<Exact>, u32) -> Result<Solutions<LongComplex>>;

pub struct ByKrawczyk<'a, F: ArchimedeanField> {
    pub system: &'a ApproximateSystem<F>,
    pub members: &'a Members,
    pub solve: InComplexes,
}

impl<F: ArchimedeanField> Certifier<F> for ByKrawczyk<'_, F> {
    fn certify(&self, centre: Box<Exact>) -> Result<Solutions<F>> {
        let options = centre.options;
        let found = (self.solve)(centre, self.members.bits)?;
        let mut all = undetermined(self.system, found.degree);
        let simple = found.into_iter().filter(|each| each.multiplicity == 1);
        let points = simple.map(|each| each.point).listed();
        let counted;
        (all.solutions, counted) = self.members.certify(&points, &self.system.field, options)?;
        all.undetermined -= counted;
        sort(&mut all.solutions);
        Ok(all)
    }

    /// The one that proves more. Only the centre's count can be trusted.
    fn merged(&self, mut on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F> {
        let proven = |found: &Solutions<F>| found.count_certified() + found.outside_field();
        if on_balls.degree > at_centre.degree || proven(&at_centre) > proven(&on_balls) {
            return at_centre;
        }
        on_balls.undetermined += at_centre.degree - on_balls.degree;
        on_balls.degree = at_centre.degree;
        on_balls.assumes_ranks &= self.system.groebner.is_some();
        on_balls
    }

    fn are_regular(&self) -> Result<bool> {
        Ok(self.members.are_regular())
    }
}
