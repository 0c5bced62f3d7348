//! Run-time choice of the vector instruction set. Every level runs the same lane-wise IEEE operations.

use std::sync::LazyLock;

#[cfg(target_arch = "x86_64")]
use fearless_simd::Simd;

/// The widest instruction set that `BETALINE_SIMD` allows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Cap {
    Scalar,
    Avx2,
    Avx512,
}

impl Cap {
    /// The error is the setting, in lower case, if it is none of these.
    pub fn from_environment() -> Result<Self, String> {
        let setting = std::env::var_os("BETALINE_SIMD").unwrap_or_default();
        match setting.to_string_lossy().to_ascii_lowercase().as_str() {
            "scalar" => Ok(Self::Scalar),
            "avx2" => Ok(Self::Avx2),
            "avx512" | "" => Ok(Self::Avx512),
            unknown => Err(unknown.into()),
        }
    }
}

static LEVEL: LazyLock<(fearless_simd::Level, Cap)> =
    LazyLock::new(|| (fearless_simd::Level::new(), Cap::from_environment().unwrap_or(Cap::Avx512)));

/// The best level, for a kernel that is written with vectors.
pub fn level() -> fearless_simd::Level {
    let (level, cap) = *LEVEL;
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level.as_avx2().filter(|_| cap == Cap::Avx2) {
        return fearless_simd::Level::Avx2(avx2);
    }
    if cap == Cap::Scalar { fearless_simd::Level::baseline() } else { level }
}

/// Runs `work` compiled for the best level. Only code inlined into it is vectorised, hence `#[inline(always)]`
/// on the closure and on the kernels.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    let (level, cap) = *LEVEL;
    #[cfg(target_arch = "x86_64")]
    {
        if let Some(avx512) = level.as_avx512().filter(|_| cap >= Cap::Avx512) {
            return avx512.vectorize(work);
        }
        if let Some(avx2) = level.as_avx2().filter(|_| cap >= Cap::Avx2) {
            return avx2.vectorize(work);
        }
    }
    work()
}
