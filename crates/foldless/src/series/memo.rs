//! Keeps a constant spectrum from one chunk to the next. Working one out is a long chain of
//! divisions, which would be a third of a steady chunk's time.

use crate::chunk::Rate;
use crate::simd::*;

/// Made of vectors, which a constant frequency fills with one value each.
pub(crate) trait Vectors<S: Simd> {
    /// Visits them all, always in the same order.
    fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>));
}

impl<S: Simd> Vectors<S> for () {
    #[inline(always)]
    fn visit(&mut self, _: &mut impl FnMut(&mut Floats<S>)) {}
}

impl<S: Simd> Vectors<S> for Floats<S> {
    #[inline(always)]
    fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>)) {
        visitor(self);
    }
}

impl<S: Simd> Vectors<S> for Ints<S> {
    #[inline(always)]
    fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>)) {
        let mut bits = self.bitcast();
        visitor(&mut bits);
        *self = bits.bitcast();
    }
}

impl<S: Simd, A: Vectors<S>, B: Vectors<S>> Vectors<S> for (A, B) {
    #[inline(always)]
    fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>)) {
        self.0.visit(visitor);
        self.1.visit(visitor);
    }
}

impl<S: Simd, A: Vectors<S>, const N: usize> Vectors<S> for [A; N] {
    #[inline(always)]
    fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>)) {
        for item in self {
            item.visit(visitor);
        }
    }
}

/// The body of an `impl Vectors` for a struct. Leaving a field out does not compile.
macro_rules! visit_fields {
    ($($field:ident),*) => {
        #[inline(always)]
        fn visit(&mut self, visitor: &mut impl FnMut(&mut Floats<S>)) {
            let Self { $($field),* } = self;
            $($field.visit(visitor);)*
        }
    };
}
pub(super) use visit_fields;

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// The rate, freq and tone that the values are for. The default matches no real rate.
    pub key: (Rate, f32, f32),
    values: [f32; 32],
}

impl Memo {
    #[inline(always)]
    pub fn keep<S: Simd>(&mut self, vectors: &mut impl Vectors<S>) {
        let mut index = 0;
        vectors.visit(&mut |vector| {
            self.values[index] = vector[0];
            index += 1;
        });
    }

    #[inline(always)]
    pub fn recall<S: Simd>(&self, simd: S, vectors: &mut impl Vectors<S>) {
        let mut index = 0;
        vectors.visit(&mut |vector| {
            *vector = Floats::splat(simd, self.values[index]);
            index += 1;
        });
    }
}
