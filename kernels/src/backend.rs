//! The choice of instruction set.

use core::fmt;
use core::str::FromStr;

#[cfg(any(x86_simd, neon_simd, feature = "model"))]
use crate::isa;
use crate::isa::portable::Portable;
use crate::suite::Suite;

/// Every back end of any target, slowest first.
const NAMES: [&str; 5] = ["portable", "ssse3", "avx2", "avx512", "neon"];

/// An instruction set that this CPU was checked to have. All give identical results.
///
/// Parse `portable`, `ssse3`, `avx2`, `avx512`, `neon` or `auto` to get one by name.
/// The default is the fastest.
#[derive(Clone, Copy)]
pub struct Backend(pub(crate) Detected);

#[derive(Clone, Copy)]
pub(crate) enum Detected {
    Portable(&'static Suite<Portable>),
    #[cfg(x86_simd)]
    Ssse3(&'static Suite<isa::ssse3::Ssse3>),
    #[cfg(x86_simd)]
    Avx2(&'static Suite<isa::avx2::Avx2>),
    #[cfg(x86_simd)]
    Avx512(&'static Suite<isa::avx512::Avx512>),
    #[cfg(neon_simd)]
    Neon(&'static Suite<isa::neon::Neon>),
    #[cfg(feature = "model")]
    Model(&'static Suite<isa::model::Model>),
}

/// Evaluates `$body` with `$suite` bound to the back end's [`Suite`].
macro_rules! with_suite {
    ($backend:expr, |$suite:ident| $body:expr) => {
        match $backend.0 {
            crate::backend::Detected::Portable($suite) => $body,
            #[cfg(x86_simd)]
            crate::backend::Detected::Ssse3($suite) => $body,
            #[cfg(x86_simd)]
            crate::backend::Detected::Avx2($suite) => $body,
            #[cfg(x86_simd)]
            crate::backend::Detected::Avx512($suite) => $body,
            #[cfg(neon_simd)]
            crate::backend::Detected::Neon($suite) => $body,
            #[cfg(feature = "model")]
            crate::backend::Detected::Model($suite) => $body,
        }
    };
}
pub(crate) use with_suite;

/// The suite of an x86 instruction set, if this CPU has the set.
#[cfg(x86_simd)]
macro_rules! checked_suite {
    ($isa:ty) => {{
        #[allow(unsafe_code)]
        // SAFETY: nothing but the line below can name this static, and that checks the CPU first.
        static SUITE: Suite<$isa> = Suite::new(unsafe { <$isa>::unchecked() });
        <$isa>::is_available().then_some(&SUITE)
    }};
}

/// Why a name gave no back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BackendError {
    /// No back end has that name.
    Unknown,
    /// This CPU lacks the named back end's instructions.
    Unsupported(&'static str),
}

impl Backend {
    /// The primitives of AVX2, if this back end has or includes them.
    #[cfg(x86_simd)]
    #[inline]
    pub(crate) fn avx2(self) -> Option<isa::avx2::Avx2> {
        match self.0 {
            Detected::Avx2(suite) => Some(suite.isa()),
            Detected::Avx512(suite) => Some(suite.isa().avx2()),
            _ => None,
        }
    }

    /// The back end that runs everywhere.
    pub fn portable() -> Self {
        Self(Detected::Portable(&const { Suite::new(Portable) }))
    }

    /// The algorithms of `avx512` over a slow model of its instructions, for tests on any CPU.
    #[cfg(feature = "model")]
    #[doc(hidden)]
    pub fn avx512_model() -> Self {
        Self(Detected::Model(&const { Suite::new(isa::model::Model) }))
    }

    /// The back ends that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        NAMES.into_iter().filter_map(Self::detect)
    }

    /// The name that parses to this back end.
    pub fn name(self) -> &'static str {
        with_suite!(self, |suite| suite.name())
    }

    fn detect(name: &'static str) -> Option<Self> {
        let detected = match name {
            "portable" => return Some(Self::portable()),
            #[cfg(x86_simd)]
            "ssse3" => checked_suite!(isa::ssse3::Ssse3).map(Detected::Ssse3),
            #[cfg(x86_simd)]
            "avx2" => checked_suite!(isa::avx2::Avx2).map(Detected::Avx2),
            #[cfg(x86_simd)]
            "avx512" => checked_suite!(isa::avx512::Avx512).map(Detected::Avx512),
            #[cfg(neon_simd)]
            "neon" => Some(Detected::Neon(&const { Suite::new(isa::neon::Neon) })),
            _ => None,
        };
        detected.map(Self)
    }
}

impl Default for Backend {
    fn default() -> Self {
        if cfg!(any(x86_simd, neon_simd)) {
            Self::available().last().unwrap_or_else(Self::portable)
        } else {
            Self::portable()
        }
    }
}

impl FromStr for Backend {
    type Err = BackendError;

    fn from_str(text: &str) -> Result<Self, BackendError> {
        if text == "auto" {
            return Ok(Self::default());
        }
        let name = NAMES.into_iter().find(|name| *name == text).ok_or(BackendError::Unknown)?;
        Self::detect(name).ok_or(BackendError::Unsupported(name))
    }
}

impl PartialEq for Backend {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Backend {}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for BackendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => {
                f.write_str("the back ends are auto, portable, ssse3, avx2, avx512 and neon")
            }
            Self::Unsupported(name) => write!(f, "this CPU cannot run the {name} back end"),
        }
    }
}

impl core::error::Error for BackendError {}
