//! Roots that agree with an element of the field to many digits, and yet are inseparable.

use ostrowski::{ExactMatrix, Field, Fqt, Options, System, Valuation, parse_element};
use quickcheck::{Arbitrary, Gen};

use crate::cases::{Case, galois};

/// Far fewer than the exponents that decide.
const DIGITS: i64 = 3;

/// The p-th root of uᵖ + πᵏ, which is in the field just if p divides k.
#[derive(Clone, Copy, Debug)]
struct Root {
    k: u64,
    /// Whether u is a root as well, which counts p times.
    is_beside_u: bool,
}

impl Arbitrary for Root {
    fn arbitrary(g: &mut Gen) -> Self {
        Self {
            k: *g.choose(&[14, 15, 17, 18, 20, 21]).unwrap(),
            is_beside_u: bool::arbitrary(g),
        }
    }
}

impl Root {
    /// How many distinct roots are in the field, and how many are outside with multiplicity.
    fn counts(self, p: u64) -> (usize, usize) {
        let beside = usize::from(self.is_beside_u);
        if self.k.is_multiple_of(p) {
            (beside + 1, 0)
        } else {
            (beside, p as usize)
        }
    }
}

trait Series: Case<Field: Field<Element: Valuation>> {}

impl<C: Case<Field: Field<Element: Valuation>>> Series for C {}

fn u<C: Case>() -> String {
    format!("(1 + {}*{})", C::GENERATOR, C::SMALL)
}

fn a_solution_is_in_the_field_just_if_it_is_separable<C: Series>(root: Root) {
    let field = C::field_at(DIGITS);
    let (p, u, pi) = (field.characteristic(), u::<C>(), C::SMALL);
    let beside = p * u64::from(root.is_beside_u);
    let text = format!(
        "(x - {u})^{beside}*(x^{p} - {u}^{p} - y*{pi}^{}), y - {pi}^7",
        root.k - 7
    );
    let solutions = text.parse::<System>().unwrap().solve(&field).unwrap();
    assert_eq!((solutions.len(), solutions.outside_field()), root.counts(p));
    for solution in &solutions {
        assert_eq!(solution.multiplicity() as u64, p);
        assert!(solution.point()[0].agrees_with(&parse_element(&field, &u).unwrap()));
    }
}

fn an_eigenvalue_is_in_the_field_just_if_it_is_separable<C: Series>(root: Root) {
    let field = C::field_at(DIGITS);
    let (p, u) = (field.characteristic() as usize, u::<C>());
    // u plus a companion matrix of xᵖ − πᵏ, and beside it u alone.
    let n = if root.is_beside_u { 2 * p } else { p };
    let mut rows = vec![vec!["0".to_owned(); n]; n];
    for i in 0..n {
        rows[i][i].clone_from(&u);
        if (1..p).contains(&i) {
            rows[i][i - 1] = "1".to_owned();
        }
    }
    rows[0][p - 1] = format!("{}^{}", C::SMALL, root.k);
    let rows: Vec<_> = rows.iter().map(|row| row.join(", ")).collect();
    let matrix: ExactMatrix = rows.join("\n").parse().unwrap();
    let eigen = matrix.eigen(&field, &Options::new()).unwrap();
    let counts = (eigen.eigenvalues().len(), eigen.outside_field());
    assert_eq!(counts, root.counts(p as u64));
}

properties!(
    [F4t f4t, F3t f3t, F4tInseparable f4t_inseparable]
    [
        a_solution_is_in_the_field_just_if_it_is_separable,
        an_eigenvalue_is_in_the_field_just_if_it_is_separable
    ]
);

#[test]
fn such_a_root_has_its_own_field_in_the_closure() {
    let field = Fqt::new(galois(2, 1), 8).unwrap();
    let system: System = "(x - t)^2*(x^2 - t^2 - y^9), y - t^11".parse().unwrap();
    let all = system.solve_in_closure(&field, &Options::new()).unwrap();
    let (inside, [orbit]) = (all.in_field(), all.orbits()) else {
        panic!("{all:?}");
    };
    assert_eq!((inside.len(), inside[0].multiplicity()), (1, 2));
    assert_eq!(orbit.extension().ramification_index(), 2);
    assert_eq!(orbit.solution().multiplicity(), 1);

    let matrix: ExactMatrix = "0, t^2 + t^101\n1, 0".parse().unwrap();
    let all = matrix.eigen_in_closure(&field, &Options::new()).unwrap();
    let ([], [orbit]) = (all.in_field().eigenvalues(), all.orbits()) else {
        panic!("{all:?}");
    };
    assert_eq!(orbit.extension().ramification_index(), 2);
}
