//! Records the target triple, which the cc crate needs when it runs outside a build script.

fn main() -> Result<(), std::env::VarError> {
    println!("cargo::rustc-env=FOLDLESS_TARGET={}", std::env::var("TARGET")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
