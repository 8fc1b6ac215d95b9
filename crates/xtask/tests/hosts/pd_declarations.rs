//! `pd-external/src/m_pd.rs` is what bindgen makes of Pd's header.

use crate::support::source;
use bindgen::callbacks::{DeriveTrait, ImplementsTrait, ParseCallbacks};
use std::{env, fs};

const FUNCTIONS: &str = "canvas_getcurrent|canvas_open|class_addbang|class_addcreator|class_addmethod|\
    class_domainsignalin|clock_delay|clock_free|clock_getlogicaltime|clock_new|dsp_add|garray_getfloatwords|\
    garray_usedindsp|gensym|logpost|outlet_list|outlet_new|pd_error|pd_findbyclass|pd_new|post|signalinlet_new|sys_close";

/// Windows must be told which library has them.
const LINKED: &str = r#"#[cfg_attr(all(windows, not(feature = "double")), link(name = "pd", kind = "raw-dylib"))]
#[cfg_attr(all(windows, feature = "double"), link(name = "pd64", kind = "raw-dylib"))]
unsafe extern "C" {"#;

/// Or a union with a `t_float` would get the size that it has on this machine.
#[derive(Debug)]
struct PlainNumbers;

impl ParseCallbacks for PlainNumbers {
    fn blocklisted_type_implements_trait(
        &self,
        _: &str,
        _: DeriveTrait,
    ) -> Option<ImplementsTrait> {
        Some(ImplementsTrait::Yes)
    }
}

#[test]
fn pd_s_declarations_are_up_to_date() {
    let header = xtask::newer_pd::source().unwrap().join("m_pd.h");
    let bindings = bindgen::builder()
        .header(header.to_str().unwrap())
        .allowlist_function(FUNCTIONS)
        .allowlist_type("t_signal|t_newmethod")
        .allowlist_var("CLASS_(MULTICHANNEL|NOPROMOTESIG|NOPROMOTELEFT)|MAXPDSTRING")
        // These differ between builds of Pd, or between systems: sys.rs has them.
        .blocklist_type("t_float|t_floatarg|t_sample|t_int|t_object|_text|t_text|t_gobj|_gobj")
        .blocklist_type("t?_gpointer.*|t?_gstub.*|_scalar")
        .parse_callbacks(Box::new(PlainNumbers))
        .prepend_enum_name(false)
        .merge_extern_blocks(true)
        .ctypes_prefix("::std::ffi")
        .layout_tests(false)
        .generate_comments(false)
        .derive_debug(false)
        .disable_header_comment()
        .formatter(bindgen::Formatter::Prettyplease)
        .generate()
        .unwrap();
    let fresh = format!(
        "// Made by bindgen from Pd 0.55's m_pd.h. `FOLDLESS_UPDATE=1 cargo xtask test declarations` makes it again.\n\n{}",
        bindings.to_string().replace("unsafe extern \"C\" {", LINKED)
    );
    let file = source("pd-external/src/m_pd.rs");
    if env::var_os("FOLDLESS_UPDATE").is_some() {
        fs::write(&file, &fresh).unwrap();
    }
    assert!(
        fs::read_to_string(file).unwrap() == fresh,
        "m_pd.rs is stale: its first line says what to run"
    );
}
