//! The commands of the command line, over fields that are chosen at run time, with their answers as
//! data. It is for front ends, and needs the feature `dynamic`.
//!
//! A [`Task`] is a [`Command`] with its [`Settings`]. Reading the input makes it a [`Problem`], and
//! running that gives a [`Report`], which has an [`Answer`] for each field.
//!
//! ```
//! use std::ops::ControlFlow;
//! use ostrowski::dynamic::{Command, Format, Settings, Task};
//!
//! let mut settings = Settings::default();
//! settings.field = vec!["Q7".to_owned()];
//! settings.prec = Some(3);
//! let problem = Task::new(Command::Det, settings)?.read("[1, 2; 3, 55]")?;
//! let report = problem.run(|_field, _progress| ControlFlow::Continue(()))?;
//! assert_eq!(report.render(Format::Text), "49 + O(7^3)\n");
//! assert_eq!(report.answers()[0].value().json(), r#"{"field":"Q7","det":"49 + O(7^3)"}"#);
//! # Ok::<(), ostrowski::Error>(())
//! ```

// Each module uses only those above it, but for these two halves of one type.
mod doubles;
mod value;

mod fields;
mod sections;

mod settings;

mod estimates;
mod unused;

mod plot;

mod element;

mod archimedean;
mod ultrametric;

mod answer;
mod records;

mod commands;
mod factors;
mod scripts;
mod summary;
mod text;

mod memory;

mod matrices;

mod closure;
mod rationals;
mod report;

mod entries;

mod task;

pub use answer::Answer;
pub use entries::Entries;
pub use report::{Format, Report};
pub use settings::{Command, Settings};
pub use task::{Problem, Task};
pub use value::Value;
