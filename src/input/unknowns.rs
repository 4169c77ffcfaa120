//! Which names of a system are its unknowns, and what to tell the user where that is in doubt.

use std::fmt;

use super::binding::Binding;
use super::conditions::zero_divisor;
use super::system::System;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;

/// A doubt that does not stop the work. See [`System::warnings`] and
/// [`Solutions::warnings`](crate::Solutions::warnings).
///
/// ```
/// use ostrowski::{Complexes, System, Warning};
///
/// let system: System = "U = 6*I, U*I = 24".parse()?;
/// let warnings = system.warnings(&Complexes)?;
/// assert!(matches!(&warnings[..], [Warning::ConstantMayBeUnknown { name, .. }] if name == "I"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Warning {
    /// A name was taken for a constant of the field, which leaves too many equations.
    #[non_exhaustive]
    ConstantMayBeUnknown {
        /// The name, such as `I`.
        name: String,
        /// The names that were taken for unknowns.
        unknowns: Vec<String>,
    },
    /// Some member of approximate input may have more solutions than were counted.
    Incomplete,
    /// A point nearly solves more equations than unknowns, but not within the tolerance.
    #[non_exhaustive]
    PointDropped {
        /// Its backward error, as text.
        residual: String,
    },
    /// Too many equations have no solution as they are written, and their decimals may be rounded.
    DecimalsTakenAsExact,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ConstantMayBeUnknown { name, unknowns } => write!(
                f,
                "`{name}` is taken for a constant of the field, which leaves too many equations \
                 for {}; if it is an unknown, list the unknowns with --variables or \
                 `System::with_variables`",
                unknowns.join(", ")
            ),
            Self::Incomplete => f.write_str(
                "the count is not proven complete: a system within the errors of this one may \
                 have more solutions",
            ),
            Self::PointDropped { residual } => write!(
                f,
                "a point with a backward error of {residual} was dropped; if the data is no more \
                 accurate than that, say so with --tolerance"
            ),
            Self::DecimalsTakenAsExact => f.write_str(
                "the decimals are taken as exact, and so these equations, which are more than the \
                 unknowns, have no solution; if they are rounded, use --inexact",
            ),
        }
    }
}

impl System {
    /// Says which names are the unknowns, and in what order. Any other name must be a constant of
    /// the field. This replaces a list that the text has of its own.
    ///
    /// ```
    /// use ostrowski::{Complexes, System};
    ///
    /// let system: System = "U = 6*I, U*I = 24".parse()?;
    /// assert_eq!(system.variables(&Complexes)?, ["U"]);
    /// assert_eq!(system.with_variables(["U", "I"])?.solve(&Complexes)?.len(), 2);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax) if a name is empty or listed twice, or if
    /// the text uses it as only a constant can be used.
    pub fn with_variables(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let names: Vec<String> = names
            .into_iter()
            .map(|name| name.as_ref().trim().to_owned())
            .collect();
        self.declare_variables(&names)
    }

    fn declare_variables(mut self, names: &[String]) -> Result<Self> {
        let new_indices = self.vocabulary.declare_only(names)?;
        for (equation, _) in &mut self.equations {
            equation.rename(&new_indices);
        }
        for condition in &mut self.conditions {
            condition.expression.rename(&new_indices);
        }
        for inequality in &mut self.inequalities {
            inequality.expression.rename(&new_indices);
        }
        Ok(self)
    }

    /// What is doubtful about reading the system over `field`.
    ///
    /// Unless the unknowns are listed, a name such as `t`, `a` or `I` is the field's constant if it
    /// has one. That is doubtful if it leaves more equations than unknowns or, in a projective
    /// system, as many.
    ///
    /// ```
    /// use ostrowski::{Complexes, Reals, System};
    ///
    /// let system: System = "U = 6*I, U*I = 24".parse()?;
    /// assert_eq!(system.warnings(&Complexes)?.len(), 1);
    /// assert!(system.warnings(&Reals)?.is_empty());
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn warnings<K: Field>(&self, field: &K) -> Result<Vec<Warning>> {
        self.warnings_about(&self.vocabulary.bind(field, self.unknowns_fixed())?)
    }

    fn warnings_about(&self, binding: &Binding) -> Result<Vec<Warning>> {
        let names = &self.vocabulary.names;
        let unknown_count = (0..names.len()).filter(|&k| binding.is_unknown(k)).count();
        let is_overdetermined = self.unknowns_fixed() > unknown_count;
        if self.vocabulary.closed || !is_overdetermined || unknown_count == names.len() {
            return Ok(Vec::new());
        }

        let unknowns = self.with_binding(binding.clone())?.variables;
        let mut warnings = Vec::new();
        for (index, name) in names.iter().enumerate() {
            if !binding.is_unknown(index) && name.constant.is_none() {
                warnings.push(Warning::ConstantMayBeUnknown {
                    name: name.text.clone(),
                    unknowns: unknowns.clone(),
                });
            }
        }
        Ok(warnings)
    }

    /// Adds what the text can to a refusal from its shadow over `field`: the unknowns, or the place
    /// of a divisor that is zero.
    pub(crate) fn listing_unknowns<K: Field>(&self, field: &K, error: Error) -> Error {
        let Ok(equations) = self.bind(field) else {
            return error;
        };
        if error.kind() == ErrorKind::Field
            && let Some(position) = zero_divisor(&self.conditions, &equations.binding)
        {
            return error.at(position);
        }
        error.listing_unknowns(&equations.variables)
    }
}
