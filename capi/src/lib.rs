//! `libmindist.a` and `libmindist.so`: the functions of `mindist-ffi`, and a panic handler.
//!
//! A Rust library cannot be linked without a handler, so firmware that has its own depends on
//! `mindist-ffi` instead of this crate.

#![cfg_attr(not(feature = "std"), no_std)]

pub use mindist_ffi::*;

/// No input leads here, so it stands for a bug; a watchdog or a debugger takes over.
#[cfg(all(feature = "panic-handler", not(feature = "std")))]
#[panic_handler]
fn wait(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
