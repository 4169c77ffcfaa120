//! An answer, apart from its field's type and from the format that it is printed in.

use ostrowski::nalgebra::DMatrix;
use ostrowski::num_complex::Complex;
use ostrowski::{
    FinitePrecisionField, Laurent, Norm, Options, Padic, Qadic, RationalLaurent, Solution, System,
    Tropical, Valuation,
};

use crate::failure::Failure;
use crate::plot::Figure;

pub enum Item {
    Real(f64),
    Complex(Complex<f64>),
    /// As text, with its number of significant digits.
    Ball(String, i64),
    Text(String),
    Count(usize),
    Flag(bool),
    Number(f64),
    List(Vec<Item>),
    Matrix(Vec<Vec<Item>>),
    Record(Vec<(&'static str, Item)>),
}

#[derive(Default)]
pub struct Report {
    pub keys: Vec<(&'static str, Item)>,
    /// What stands for the keys in the output for people; without it, they are listed.
    pub text: Option<String>,
    /// The condition number and the digits lost, when fields are compared.
    pub conditioning: Option<(Norm, f64)>,
    pub figure: Option<Figure>,
}

/// What the command line does differently for each kind of element.
pub trait Element: FinitePrecisionField {
    fn item(&self) -> Item;

    /// The base that digits are counted in.
    fn base(_field: &Self::Context) -> f64 {
        10.0
    }

    /// The absolute precision of a ball.
    fn known_digits(&self) -> Option<i64> {
        None
    }

    fn tropical(
        _system: &System,
        field: &Self::Context,
        _options: &Options,
    ) -> Result<Tropical, Failure> {
        Err(Failure::new(
            "field",
            format!("{field} has no valuation; give a field such as --field Q7"),
        ))
    }

    fn figure(field: &Self::Context, variables: &[String], solutions: &[Solution<Self>]) -> Figure;
}

macro_rules! float_element {
    ($($float:ty => $item:ident),*) => {$(
        impl Element for $float {
            fn item(&self) -> Item {
                Item::$item(*self)
            }

            fn figure(_: &Self::Context, variables: &[String], solutions: &[Solution<Self>]) -> Figure {
                let parts = |z: Complex<f64>| (z.re, z.im);
                let coordinate = |i: usize| solutions.iter().map(|s| parts(s.point()[i].into())).collect();
                Figure::Plane(variables.iter().enumerate().map(|(i, name)| (name.clone(), coordinate(i))).collect())
            }
        }
    )*};
}
float_element!(f64 => Real, Complex<f64> => Complex);

macro_rules! ball_element {
    ($($ball:ty),*) => {$(
        impl Element for $ball {
            fn item(&self) -> Item {
                let known = self.precision().zip(self.valuation_bound());
                Item::Ball(format!("{self:#}"), known.map_or(1, |(digits, valuation)| digits - valuation))
            }

            fn base(field: &Self::Context) -> f64 {
                <Self as ostrowski::num_traits::One>::one().shifted(field, -1).norm().to_f64()
            }

            fn known_digits(&self) -> Option<i64> {
                self.precision()
            }

            fn tropical(system: &System, field: &Self::Context, options: &Options) -> Result<Tropical, Failure> {
                Ok(system.tropical(field, options)?)
            }

            fn figure(field: &Self::Context, variables: &[String], solutions: &[Solution<Self>]) -> Figure {
                digit_tree(field, variables, solutions)
            }
        }
    )*};
}
ball_element!(Padic, Qadic, Laurent, RationalLaurent);

/// The leading digits of each solution, from the least valuation of any.
fn digit_tree<F: Valuation>(
    field: &F::Context,
    variables: &[String],
    solutions: &[Solution<F>],
) -> Figure {
    let coordinates = || solutions.iter().flat_map(Solution::point);
    let first = coordinates()
        .filter_map(F::valuation)
        .min()
        .unwrap_or(0)
        .min(0);
    let end = coordinates()
        .filter_map(F::precision)
        .min()
        .unwrap_or(first + 5)
        .min(first + 5);
    let digit = |x: &F, place: i64| {
        let rest = x.clone()
            - x.with_precision(field, place)
                .with_precision(field, place + 1);
        let text = format!("{:#}", rest.shifted(field, -place));
        text.rsplit_once(" + O(")
            .map_or("0", |(digit, _)| digit)
            .replace(' ', "")
    };
    let path = |solution: &Solution<F>| {
        (first..end)
            .map(|place| {
                solution
                    .point()
                    .iter()
                    .map(|x| digit(x, place))
                    .collect::<Vec<_>>()
                    .join(",")
            })
            .collect()
    };
    Figure::Tree {
        variables: variables.join(", "),
        first,
        paths: solutions.iter().map(path).collect(),
    }
}

pub fn list<'a, F: Element>(xs: impl IntoIterator<Item = &'a F>) -> Item {
    Item::List(xs.into_iter().map(F::item).collect())
}

pub fn matrix<F: Element>(a: &DMatrix<F>) -> Item {
    Item::Matrix(
        a.row_iter()
            .map(|row| row.iter().map(F::item).collect())
            .collect(),
    )
}

pub fn texts(items: &[impl ToString]) -> Item {
    Item::List(
        items
            .iter()
            .map(|item| Item::Text(item.to_string()))
            .collect(),
    )
}

pub fn counts(items: &[usize]) -> Item {
    Item::List(items.iter().copied().map(Item::Count).collect())
}
