//! Makes bindings for `m_pd.h` and tells the linker where Pd's symbols come from.

mod headers;

use std::{env, error::Error, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=PDDIR");
    let folder = headers::find().ok_or("m_pd.h not found: install Pd's headers or set PDDIR")?;
    let header = folder.join("m_pd.h").display().to_string();
    println!("cargo::rerun-if-changed={header}");
    let double = env::var_os("CARGO_FEATURE_DOUBLE").is_some();
    bindgen::builder()
        .header(header)
        .clang_arg(format!("-DPD_FLOATSIZE={}", if double { 64 } else { 32 }))
        .allowlist_function(
            "class_.*|pd_new|pd_error|logpost|gensym|dsp_add|signalinlet_new|outlet_new",
        )
        .allowlist_var("CLASS_DEFAULT")
        .allowlist_type("t_sample|t_signal|t_atom")
        .prepend_enum_name(false)
        .layout_tests(false)
        .generate()?
        .write_to_file(PathBuf::from(env::var("OUT_DIR")?).join("m_pd.rs"))?;

    match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        "macos" => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
        }
        "windows" => {
            println!("cargo::rustc-link-search={}", folder.join("../bin").display());
            println!("cargo::rustc-link-lib={}", if double { "pd64" } else { "pd" });
        }
        // Cargo would export the C ABI too, and Pd makes a library's symbols global.
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,--exclude-libs,ALL"),
    }
    Ok(())
}
