//! Runs a caller's plain loops with the CPU features of a back end.

use crate::backend::Backend;
#[cfg(x86_simd)]
use crate::backend::Detected;
#[cfg(x86_simd)]
use crate::isa::Isa;

/// Work that is compiled once for each set of CPU features, by [`Backend::run`].
pub trait Task {
    /// What the work gives.
    type Output;

    /// Does the work. Mark it `#[inline(always)]`, and likewise every hot function that it calls:
    /// whatever is not inlined gets only the target's baseline features.
    fn run(self) -> Self::Output;
}

// Hidden because `mindist` exports `Backend`, and these two are no part of its interface.
impl Backend {
    /// Runs a task. On x86 it is compiled twice: for the baseline, and with AVX2, BMI and POPCNT.
    #[doc(hidden)]
    #[inline]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[cfg(x86_simd)]
        if let Some(isa) = self.avx2() {
            return isa.run(
                #[inline(always)]
                || task.run(),
            );
        }
        task.run()
    }

    /// Like [`Backend::run`], with a third copy for AVX-512. That costs build time, and pays only
    /// for loops that vectorise.
    #[doc(hidden)]
    #[inline]
    pub fn run_widest<T: Task>(self, task: T) -> T::Output {
        #[cfg(x86_simd)]
        if let Detected::Avx512(suite) = self.0 {
            return suite.isa().run(
                #[inline(always)]
                || task.run(),
            );
        }
        self.run(task)
    }
}
