//! The critical pairs, less those that the criteria of Gebauer and Möller rule out.

use crate::poly::Monomial;

pub struct Pair {
    pub members: [usize; 2],
    /// Of their leading monomials.
    pub lcm: Monomial,
}

/// A polynomial, by its index and its leading monomial.
pub struct Leader {
    pub index: usize,
    pub monomial: Monomial,
}

#[derive(Default)]
pub struct Pairs {
    /// The polynomials whose leading monomial no later one divides, oldest first.
    pub leaders: Vec<Leader>,
    /// Each with the leading monomials of its members.
    waiting: Vec<(Pair, [Monomial; 2])>,
}

impl Pairs {
    pub fn insert(&mut self, new: Leader) {
        self.waiting.retain(|(pair, leading)| {
            let is_chain = new.monomial.divides(&pair.lcm)
                && leading.iter().all(|m| lcm(m, &new.monomial) != pair.lcm);
            !is_chain
        });

        let mut lcms = Vec::new();
        let mut are_coprime = Vec::new();
        for old in &self.leaders {
            let multiple = lcm(&old.monomial, &new.monomial);
            are_coprime.push(multiple.degree() == old.monomial.degree() + new.monomial.degree());
            lcms.push(multiple);
        }
        for (k, old) in self.leaders.iter().enumerate() {
            // Of those with one lcm the first stays, unless any of them is coprime.
            let is_useless = are_coprime[k]
                || (0..lcms.len()).any(|l| {
                    lcms[l].divides(&lcms[k]) && (l < k || are_coprime[l] || lcms[l] != lcms[k])
                });
            if !is_useless {
                let pair = Pair {
                    members: [old.index, new.index],
                    lcm: lcms[k].clone(),
                };
                let leading = [old.monomial.clone(), new.monomial.clone()];
                self.waiting.push((pair, leading));
            }
        }

        let leaders = &mut self.leaders;
        leaders.retain(|old| !new.monomial.divides(&old.monomial));
        leaders.push(new);
    }

    /// Takes out the pairs of the lowest degree. There are none once the basis is complete.
    pub fn take_lowest(&mut self) -> Vec<Pair> {
        if self.leaders.iter().any(|old| old.monomial.degree() == 0) {
            return Vec::new();
        }
        let degrees = self.waiting.iter().map(|(pair, _)| pair.lcm.degree());
        let lowest = degrees.min();
        self.waiting
            .extract_if(.., |(pair, _)| Some(pair.lcm.degree()) == lowest)
            .map(|(pair, _)| pair)
            .collect()
    }

    /// The oldest polynomial that can reduce a monomial, which is likely to be the shortest.
    pub fn divisor(&self, monomial: &Monomial) -> Option<usize> {
        let mut leaders = self.leaders.iter();
        let leader = leaders.find(|leader| leader.monomial.divides(monomial))?;
        Some(leader.index)
    }
}

fn lcm(a: &Monomial, b: &Monomial) -> Monomial {
    Monomial(a.0.iter().zip(&b.0).map(|(&a, &b)| a.max(b)).collect())
}
