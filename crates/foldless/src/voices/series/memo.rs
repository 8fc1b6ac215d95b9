//! Spares working out a spectrum again, which is a long chain of divisions: by keeping a constant
//! one from one chunk to the next, or by moving one along a straight line.

use crate::inputs::rate::Rate;
use crate::simd::vectors::*;

/// Made of vectors, which a constant frequency fills with one value each.
pub trait Vectors<S: Simd> {
    /// Visits them all, always in the same order, and numbers them from `next`.
    fn visit(&mut self, next: &mut usize, visitor: &mut impl FnMut(usize, &mut Floats<S>));

    #[inline(always)]
    fn for_each(&mut self, mut visitor: impl FnMut(usize, &mut Floats<S>)) {
        self.visit(&mut 0, &mut visitor);
    }
}

impl<S: Simd> Vectors<S> for () {
    #[inline(always)]
    fn visit(&mut self, _: &mut usize, _: &mut impl FnMut(usize, &mut Floats<S>)) {}
}

impl<S: Simd> Vectors<S> for Floats<S> {
    #[inline(always)]
    fn visit(&mut self, next: &mut usize, visitor: &mut impl FnMut(usize, &mut Floats<S>)) {
        visitor(*next, self);
        *next += 1;
    }
}

impl<S: Simd, A: Vectors<S>, B: Vectors<S>> Vectors<S> for (A, B) {
    #[inline(always)]
    fn visit(&mut self, next: &mut usize, visitor: &mut impl FnMut(usize, &mut Floats<S>)) {
        self.0.visit(next, visitor);
        self.1.visit(next, visitor);
    }
}

impl<S: Simd, A: Vectors<S>, const N: usize> Vectors<S> for [A; N] {
    #[inline(always)]
    fn visit(&mut self, next: &mut usize, visitor: &mut impl FnMut(usize, &mut Floats<S>)) {
        for item in self {
            item.visit(next, visitor);
        }
    }
}

/// The body of an `impl Vectors` for a struct. Leaving a field out does not compile.
macro_rules! visit_fields {
    ($($field:ident),*) => {
        #[inline(always)]
        fn visit(&mut self, next: &mut usize, visitor: &mut impl FnMut(usize, &mut Floats<S>)) {
            let Self { $($field),* } = self;
            $($field.visit(next, visitor);)*
        }
    };
}
pub(super) use visit_fields;

const MOST_VECTORS: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Memo {
    /// The rate, freq and tone that the values are for. The default matches no real rate.
    pub key: (Rate, f32, f32),
    values: [f32; MOST_VECTORS],
}

impl Memo {
    #[inline(always)]
    pub fn keep<S: Simd>(&mut self, vectors: &mut impl Vectors<S>) {
        vectors.for_each(
            #[inline(always)]
            |index, vector| self.values[index] = vector[0],
        );
    }

    #[inline(always)]
    pub fn recall<S: Simd>(&self, simd: S, vectors: &mut impl Vectors<S>) {
        vectors.for_each(
            #[inline(always)]
            |index, vector| *vector = Floats::splat(simd, self.values[index]),
        );
    }
}

/// What each vector changes by in one step.
pub struct Drift<S: Simd>([Floats<S>; MOST_VECTORS]);

impl<S: Simd> Drift<S> {
    #[inline(always)]
    pub fn new<V: Vectors<S>>(simd: S, from: &mut V, to: &mut V, steps: usize) -> Self {
        let mut changes = [Floats::splat(simd, 0.0); MOST_VECTORS];
        to.for_each(
            #[inline(always)]
            |index, vector| changes[index] = *vector,
        );
        from.for_each(
            #[inline(always)]
            |index, vector| changes[index] = (changes[index] - *vector) * (1.0 / steps as f32),
        );
        Self(changes)
    }

    #[inline(always)]
    pub fn apply(&self, vectors: &mut impl Vectors<S>) {
        vectors.for_each(
            #[inline(always)]
            |index, vector| *vector += self.0[index],
        );
    }
}
