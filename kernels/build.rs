//! Names the conditions under which the SIMD back ends of each architecture are built.

use std::env;

fn main() {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |feature: &str| target("FEATURE").split(',').any(|name| name == feature);
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86_simd, neon_simd)");
    // Freestanding x86 targets leave the vector registers off.
    if target("ARCH") == "x86_64" && has("sse2") && target("OS") != "none" {
        println!("cargo::rustc-cfg=x86_simd");
    }
    if target("ARCH") == "aarch64" && has("neon") && target("ENDIAN") == "little" {
        println!("cargo::rustc-cfg=neon_simd");
    }
}
