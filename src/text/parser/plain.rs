//! A short cut for expanded polynomials, read straight from their bytes.

use super::{Layout, Parser};
use crate::error::Result;
use crate::exact::{Expression, Powers, Term};
use crate::limits;
use crate::text::lexer::Dialect;

impl Parser<'_> {
    /// A term such as `- 3*x^2*y` in names that are known, and where it ends, if nothing binds to it from there.
    fn plain_term(&self, start: usize, layout: Layout) -> Option<(Term, usize)> {
        let (text, bytes) = (self.lexer.text, self.lexer.text.as_bytes());
        let run = |at: usize, keep: fn(&u8) -> bool| {
            at + bytes[at..].iter().take_while(|byte| keep(byte)).count()
        };
        let sign = run(start, |&byte| byte == b' ');
        let (mut at, mut powers, mut coefficient) = (
            run(sign + usize::from(sign < bytes.len()), |&byte| byte == b' '),
            Powers::new(),
            1i64,
        );
        if !matches!(bytes.get(sign), Some(b'+' | b'-'))
            || (layout == Layout::Cell && sign > start && at == sign + 1)
        {
            return None;
        }
        for factor in 0.. {
            let (first, end) = (
                *bytes.get(at)?,
                run(at, |byte| byte.is_ascii_alphanumeric() || *byte == b'_'),
            );
            if first.is_ascii_digit() && factor == 0 {
                (coefficient, at) = (text[at..end].parse().ok()?, end);
            } else {
                let name = self
                    .index_of(text.get(at..end)?)
                    .filter(|name| powers.iter().all(|power| power.0 != *name))?;
                let raised = bytes.get(end) == Some(&b'^');
                at = if raised {
                    run(end + 1, u8::is_ascii_digit)
                } else {
                    end
                };
                let exponent = if raised {
                    text[end + 1..at]
                        .parse()
                        .ok()
                        .filter(|&exponent| exponent <= limits::EXPONENT as i32)?
                } else {
                    1
                };
                powers.extend((exponent > 0).then_some((name, exponent)));
            }
            if bytes.get(at) != Some(&b'*') {
                break;
            }
            at += 1;
        }
        powers.sort_unstable();
        let term = Term {
            powers,
            coefficient: if bytes[sign] == b'-' {
                -coefficient
            } else {
                coefficient
            }
            .into(),
        };
        let next = *bytes.get(run(at, |&byte| byte == b' '))?;
        (b"+-;)".contains(&next)
            || (next == b','
                && self.lexer.dialect
                    != Dialect::Matrix {
                        decimal_comma: true,
                    }))
        .then_some((term, at))
    }

    /// Adds the plain terms from the sign at hand on straight to the sum before them, which is most of
    /// a long text; says whether there were any.
    pub(super) fn plain_terms(&mut self, layout: Layout) -> Result<bool> {
        let mut at = self.token.start;
        while let Some((term, end)) = self
            .plain_term(at, layout)
            .filter(|_| self.definitions.is_empty())
        {
            let Some(Expression {
                numerator,
                denominator: None,
            }) = self.operands.last_mut()
            else {
                break;
            };
            numerator.terms.push(term);
            at = end;
        }
        if at == self.token.start {
            return Ok(false);
        }
        self.lexer.at = at;
        self.advance().map(|_| true)
    }
}
