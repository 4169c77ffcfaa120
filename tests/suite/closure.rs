//! The orbits outside the field.

use nalgebra::DMatrix;
use num_traits::One;
use ostrowski::{
    Eigen, EigenOrbit, ExactMatrix, Extensible, Extension, Field, Fqt, LongReals, Options,
    Ramified, Rational, Reals, SolutionOrbit, Status, System, Valuation, parse_element,
};
use quickcheck::{Arbitrary, Gen};

use crate::cases::{Case, F4t, F5t, Q2, Q7, Q9, Square, galois, product, qp};

type Outer<K> = <<K as Extensible>::Extension as Field>::Element;

/// Few, as an inseparable root needs them many times over. They still tell the factors apart.
const DIGITS: i64 = 4;

/// A field with a valuation and its extensions.
trait Local: Extensible<Element: Valuation, Extension: Field<Element: Valuation>> {}

impl<K: Extensible<Element: Valuation, Extension: Field<Element: Valuation>>> Local for K {}

trait Planted: Case<Field: Local> {
    /// Monic polynomials of the degrees 1, 2 and 3 that are irreducible modulo the uniformizer,
    /// leading term first and without it.
    const IRREDUCIBLE: [&[&str]; 3];
}

impl Planted for Q2 {
    const IRREDUCIBLE: [&[&str]; 3] = [&["1"], &["1", "1"], &["0", "1", "1"]];
}

impl Planted for Q7 {
    const IRREDUCIBLE: [&[&str]; 3] = [&["3"], &["0", "1"], &["0", "0", "-2"]];
}

impl Planted for Q9 {
    const IRREDUCIBLE: [&[&str]; 3] = [&["a"], &["0", "-a"], &["0", "-1", "-1"]];
}

impl Planted for F5t {
    const IRREDUCIBLE: [&[&str]; 3] = [&["0"], &["0", "-2"], &["0", "1", "1"]];
}

impl Planted for F4t {
    const IRREDUCIBLE: [&[&str]; 3] = [&["a"], &["1", "a"], &["0", "1", "1"]];
}

/// (uᵉ − π − πᵏ)^multiplicity, with u irreducible of degree f modulo π. It has these e and f, and
/// is inseparable where the characteristic divides e.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Factor {
    e: usize,
    f: usize,
    multiplicity: usize,
    k: usize,
}

impl Factor {
    fn text<C: Planted>(&self, x: &str) -> String {
        let mut u = "1".to_owned();
        for c in C::IRREDUCIBLE[self.f - 1] {
            u = format!("({u})*{x} + ({c})");
        }
        let Self { e, k, .. } = self;
        let pi = C::SMALL;
        format!("(({u})^{e} - {pi} - {pi}^{k})^{}", self.multiplicity)
    }

    /// Its value without the multiplicity.
    fn at<C: Planted>(
        &self,
        extension: &Extension<C::Field>,
        x: &Outer<C::Field>,
    ) -> Outer<C::Field> {
        let constant = |text: &str| extension.embed(&parse_element(&C::field(), text).unwrap());
        let mut u = constant("1");
        for c in C::IRREDUCIBLE[self.f - 1] {
            u = u * x.clone() + constant(c);
        }
        num_traits::pow(u, self.e) - constant(&format!("{0} + {0}^{1}", C::SMALL, self.k))
    }
}

#[derive(Clone, Debug)]
struct Factors(Vec<Factor>);

impl Arbitrary for Factors {
    fn arbitrary(g: &mut Gen) -> Self {
        const SHAPES: [(usize, usize); 7] =
            [(1, 1), (1, 2), (1, 3), (2, 1), (3, 1), (4, 1), (2, 2)];
        let mut factors = Vec::new();
        for k in 2..4 {
            let (e, f) = *g.choose(&SHAPES).unwrap();
            let is_repeated = e * f <= 2 && bool::arbitrary(g);
            let multiplicity = 1 + usize::from(is_repeated);
            factors.push(Factor {
                e,
                f,
                multiplicity,
                k,
            });
        }
        Self(factors)
    }
}

fn orbits<K: Extensible>(system: &System, field: &K) -> Vec<SolutionOrbit<K>> {
    let all = system.solve_in_closure(field, &Options::new()).unwrap();
    all.unpack().1
}

fn system(text: &str) -> System {
    text.parse().unwrap()
}

/// The e, f and multiplicity of each orbit.
fn shapes<K: Extensible>(orbits: &[SolutionOrbit<K>]) -> Vec<[usize; 3]> {
    let mut shapes = Vec::new();
    for orbit in orbits {
        let extension = orbit.extension();
        shapes.push([
            extension.ramification_index(),
            extension.residue_degree(),
            orbit.solution().multiplicity(),
        ]);
    }
    shapes
}

/// Whether `x` is zero to so many digits of the base.
fn vanishes<K: Local>(extension: &Extension<K>, x: &Outer<K>, digits: i64) -> bool {
    let digits = extension.ramification_index() as i64 * digits;
    x.valuation_bound().is_none_or(|bound| bound >= digits)
}

fn planted_orbits_come_back<C: Planted>(Factors(mut factors): Factors) {
    let texts: Vec<_> = factors.iter().map(|g| g.text::<C>("(x + y)")).collect();
    let system = system(&format!("{}, y - (x + y)^2 - 1", texts.join("*")));
    let characteristic = C::field().characteristic() as usize;
    factors.retain(|g| g.e * g.f > 1);

    for orbit in orbits(&system, &C::field_at(DIGITS)) {
        let extension = orbit.extension();
        let [x, y] = orbit.solution().point() else {
            panic!("{orbit:?}");
        };
        let s = x.clone() + y.clone();
        let is_zero = |value| vanishes(extension, &value, DIGITS);
        let place = factors
            .iter()
            .position(|g| is_zero(g.at::<C>(extension, &s)));
        let g = factors.remove(place.expect("each orbit has its own factor"));

        assert!(is_zero(
            y.clone() - s.clone() * s - extension.field().integer(1)
        ));
        let is_separable = characteristic == 0 || g.e % characteristic != 0;
        let is_certified = orbit.solution().is_certified();
        assert_eq!(is_certified, g.multiplicity == 1 && is_separable);
        assert_eq!(shapes(&[orbit]), [[g.e, g.f, g.multiplicity]]);
    }
    assert_eq!(factors, []);
}

/// A·v = λ·v to so many digits of the base, with v of norm 1.
fn assert_pair<K: Local>(a: &DMatrix<K::Element>, orbit: &EigenOrbit<K>, digits: i64) {
    let extension = orbit.extension();
    let vector = orbit.vector().unwrap();
    assert_eq!(
        vector.iter().filter_map(Valuation::valuation).min(),
        Some(0)
    );
    let v = DMatrix::from_column_slice(vector.len(), 1, vector.as_slice());
    let image = product(&a.map(|x| extension.embed(&x)), &v);
    for (left, x) in image.iter().zip(&v) {
        let difference = left.clone() - orbit.eigenvalue().value().clone() * x.clone();
        assert!(vanishes(extension, &difference, digits), "{orbit:?}");
    }
}

fn every_eigenvalue_has_a_vector<C: Planted>(Square(grid): Square) {
    let exact = grid.exact::<C>();
    let all = exact
        .eigen_in_closure(&C::field_at(DIGITS), &Options::new())
        .unwrap();
    let mut count = 0;
    for orbit in all.orbits() {
        assert_pair(&grid.matrix::<C>(), orbit, DIGITS);
        count += orbit.extension().degree() * orbit.eigenvalue().multiplicity();
    }
    assert_eq!(count, all.in_field().outside_field());
}

properties!(
    [Q2 q2, Q7 q7, Q9 q9, F5t f5t, F4t f4t]
    [planted_orbits_come_back, every_eigenvalue_has_a_vector]
);

#[test]
fn a_multiple_eigenvalue_has_a_vector() {
    let field = qp(3, 12);
    let a: ExactMatrix = "[0, 3, 1, 0; 1, 0, 0, 1; 0, 0, 0, 3; 0, 0, 1, 0]"
        .parse()
        .unwrap();
    let all = a.eigen_in_closure(&field, &Options::new()).unwrap();
    assert_eq!(all.splitting(), "2 (ramified, ×2)");
    assert_pair(&a.to_matrix(&field).unwrap(), &all.orbits()[0], 12);
}

#[test]
fn conjugates_are_told_apart_past_the_precision() {
    let found = orbits(&system("(x - 1)^2 - 3*7^20"), &qp(7, 4));
    let offset = found[0].solution().point()[0].clone() - Ramified::one();
    assert_eq!(offset.valuation(), Some(10));
}

/// The eigenvalues are 1 + 7^k and 1 ± √c·7^10, so the first is that far from the others.
#[test]
fn an_eigenvalue_in_the_field_is_told_from_a_nearby_orbit() {
    for (k, c, digits) in [(30, 3, 11), (30, 7, 11), (8, 3, 9), (2, 7, 4)] {
        let text = format!("[1 + 7^{k}, 0, 0; 0, 1, {c}*7^20; 0, 1, 1]");
        let matrix: ExactMatrix = text.parse().unwrap();
        let all = matrix.eigen_in_closure(&qp(7, 4), &Options::new()).unwrap();
        let inside = all.in_field().eigenvalues()[0].value();
        let orbit = &all.orbits()[0];
        assert_eq!(inside.precision(), Some(digits), "{text}");
        let outside = orbit.eigenvalue().value();
        assert!(!orbit.extension().embed(inside).agrees_with(outside));
    }
}

#[test]
fn a_solution_in_the_field_is_told_from_a_nearby_orbit() {
    let one = system("(x - 1 - 7^30)*((x - 1)^2 - 3*7^20)");
    let two = system("(x - 1 - 7^30)*((x - 1)^2 - 7^21) + y - x, y - x");
    let projective = system("(x - y - 7^30*y)*((x - y)^2 - 3*7^20*y^2)").projective();
    for system in [one, two, projective] {
        let all = system.solve_in_closure(&qp(7, 4), &Options::new()).unwrap();
        let mut digits = all.in_field()[0]
            .point()
            .iter()
            .filter_map(Valuation::precision);
        assert!(digits.all(|digits| digits == 11), "{all}");
    }
}

#[test]
fn a_projective_orbit_is_scaled() {
    let found = orbits(
        &system("x^2 - 5*z^2, y*z - 3*z^2 - x*y").projective(),
        &qp(5, 10),
    );
    assert_eq!(shapes(&found), [[2, 1, 1]]);
    let valuations: Vec<_> = found[0]
        .solution()
        .point()
        .iter()
        .map(Valuation::valuation)
        .collect();
    assert_eq!(valuations, [Some(1), Some(0), Some(0)]);
    assert_eq!(found[0].solution().point()[1].to_string(), "1");
}

#[test]
fn more_equations_than_unknowns_have_no_certificate() {
    let found = orbits(&system("x^2 - 2, y^2 - 8, x*y - 4"), &qp(2, 10));
    assert_eq!(shapes(&found), [[2, 1, 1]]);
    let [x, y] = found[0].solution().point() else {
        panic!("{found:?}");
    };
    assert!(!found[0].solution().is_certified() && y.agrees_with(&(x.clone() + x.clone())));
    assert_eq!(y.precision(), Some(20));
}

#[test]
fn an_inseparable_point_is_simple_in_its_field() {
    let field = Fqt::new(galois(2, 1), 8).unwrap();
    // The point takes 4 of its multiplicity 8 into the degree of its field.
    let found = orbits(&system("x^2 - t, y^4 - t^3"), &field);
    assert_eq!(shapes(&found), [[4, 1, 2]]);
    let nearly = orbits(&system("x^2 - t^2 - t^101"), &field);
    assert_eq!(shapes(&nearly), [[2, 1, 1]]);
    assert_eq!(nearly[0].solution().status(), Status::Simple);
}

#[test]
fn an_approximate_orbit_has_the_digits_of_hensels_lemma() {
    // Of the 12 digits of pi, the derivative 2x costs one.
    let found = orbits(&system("x^2 - 7 + O(7^6), y - x - 1"), &qp(7, 20));
    assert!(found[0].solution().is_certified());
    assert_eq!(found[0].solution().point()[0].precision(), Some(11));
}

#[test]
fn what_the_digits_cannot_place_stays_a_cluster() {
    let field = qp(7, 20);
    for text in ["(x^2 - 3)^2 + O(7^6)", "(x^2 - 3)^2 + O(7^6), y - x - 1"] {
        let found = orbits(&system(text), &field);
        assert_eq!(shapes(&found), [[1, 2, 2]]);
        let solution = found[0].solution();
        let x = solution.point()[0].clone();
        assert_eq!(
            (solution.status(), x.precision()),
            (Status::Cluster, Some(3))
        );
        assert!((x.clone() * x).agrees_with(&found[0].extension().field().integer(3)));
    }
    // A cluster in the field is not listed again.
    let mixed = orbits(&system("(x^2 + O(7^6))*(x^2 - 3)"), &field);
    assert_eq!(shapes(&mixed), [[1, 2, 1]]);
}

#[test]
fn an_approximate_matrix_has_orbits() {
    let field = qp(5, 10);
    let a = crate::cases::matrix(&field, "[0, 0, 5; 1, 0, 5; 0, 1, 0]");
    let all = Eigen::in_closure(&a, &Options::new()).unwrap();
    assert_eq!(all.splitting(), "3 (ramified)");
    assert_pair(&a, &all.orbits()[0], 8);
}

#[test]
fn over_the_reals_one_of_each_pair_is_listed() {
    let found = orbits(&system("(i - 3)*(i^2 + 4)^2, y - i - 1"), &Reals);
    assert_eq!(shapes(&found), [[1, 2, 2]]);
    let [i, y] = found[0].solution().balls().unwrap() else {
        panic!("{found:?}");
    };
    assert!(i.im().contains(&2.into()) && y.re().contains(&1.into()));

    let nearly_real = orbits(&system("(x - 1)^2 + 10^-80"), &LongReals::new(64).unwrap());
    let x = &nearly_real[0].solution().balls().unwrap()[0];
    assert!(
        x.im()
            .contains(&(Rational::ONE / Rational::from(10).pow(40)))
    );

    let rounded = orbits(&system("x^3 - 1").inexact(), &Reals);
    let x = rounded[0].solution().point()[0];
    assert!(rounded.len() == 1 && (x.im - 0.75f64.sqrt()).abs() < 1e-12);
}

#[cfg(feature = "cli")]
mod command_line {
    use serde_json::json;

    use crate::command_line::{answers, text};

    #[test]
    fn an_orbit_reads_back_in_its_field() {
        let (found, _) = answers("solve - --field Q3 --closure --prec 4", "x^4 - 3*x^2 + 18");
        let orbit = &found[0]["orbits"][0];
        assert_eq!((&orbit["e"], &orbit["f"]), (&json!(2), &json!(2)));
        let [modulus, eisenstein, x] =
            [&orbit["modulus"], &orbit["eisenstein"], &orbit["point"][0]]
                .map(|text| text.as_str().unwrap().replace(' ', ""));
        let arguments = format!("det - --field Q9 --modulus {modulus} --eisenstein {eisenstein}");
        let value = text(&arguments, &format!("({x})^4 - 3*({x})^2 + 18"));
        assert!(value.starts_with("O(pi^"), "{value}");
    }

    #[test]
    fn the_table_shows_how_solutions_split() {
        let table = text("solve - --field R,Q2,Q7 --closure", "(x^2 - 2)*(x^2 + 7)");
        for splitting in [" 1 + 1 + 2  ", " 1 + 1 + 2 (ramified) "] {
            assert!(table.contains(splitting), "{table}");
        }
        assert!(!table.contains("--closure"));
        assert!(text("solve - --field Q7", "x^2 - 3").contains("--closure"));
        assert!(!text("solve - --field Q7", "x^2 - 2").contains("--closure"));
    }

    #[test]
    fn only_some_fields_have_a_closure() {
        let (over_c, _) = answers("eigen - --field C --closure", "[0, -1; 1, 0]");
        assert_eq!(over_c[0]["orbits"], json!([]));
        for field in ["Q((t))", "Q7 --eisenstein pi^2-7"] {
            let (refusal, code) = answers(&format!("solve - --closure --field {field}"), "x^2 - 3");
            assert_eq!((&refusal[0]["error"]["kind"], code), (&json!("field"), 2));
        }
    }

    #[test]
    fn scripts_define_the_field_of_each_orbit() {
        let script = |format| {
            text(
                &format!("solve - --field Q7 --closure --prec 2 --format {format}"),
                "x^2 - 7",
            )
        };
        let gp = script("gp");
        assert!(gp.contains("pi = Mod(pi, (pi^2 - 7));"), "{gp}");
        assert!(gp.ends_with("mapput(result, \"orbits\", [result_orbit1]);\n"));
        let sage = script("sage");
        assert!(
            sage.contains("K = U.extension(pi^2 - 7, names='pi')"),
            "{sage}"
        );
        assert!(sage.ends_with("result[\"orbits\"] = [result_orbit1]\n"));
    }
}

#[test]
fn a_nearly_singular_jacobian_gets_more_digits_than_are_wanted() {
    // The square scales the Jacobian at the points of the line.
    let system = system(
        "(8*x^2 + 18*x*y + 20*y^2 - 16*y + 20)^2*(28*x - 36*y - 8),
         8*x^3 + 16*x^2*y + x + 7*y^2 - 5*y + 4",
    );
    let orbits = orbits(&system, &qp(2, 6));
    let mut shapes = shapes(&orbits);
    shapes.sort_unstable();
    assert_eq!(shapes, [[2, 1, 1], [2, 1, 2], [2, 1, 2]]);

    let simple = orbits.iter().find(|x| x.solution().is_certified()).unwrap();
    let point = simple.solution().point();
    let line = &point[0] * 28 - &point[1] * 36 - 8;
    assert!(vanishes(simple.extension(), &line, 6));
}

#[test]
fn orbits_get_back_the_unknowns_of_linear_equations() {
    let mut text = "x0^2 - 7*x17".to_owned();
    for i in 1..17 {
        text += &format!(", x{i} - x{} - 1", i - 1);
    }
    let orbits = orbits(&system(&(text + ", x17 - 2")), &qp(7, 6));
    assert_eq!(shapes(&orbits), [[2, 1, 1]]);
    let point = orbits[0].solution().point();
    let square = (&point[16] - 16).pow(2);
    assert!(vanishes(orbits[0].extension(), &(square - 14), 6));
    assert!(orbits[0].solution().condition().is_some());
}
