//! The Pd library `foldless`: an object `Name~` for each oscillator of the catalogue.

mod arguments;
mod catalogue;
mod object;
mod pd;
mod probe;
mod shortcut;
mod voices;

use std::sync::Once;

/// Pd calls this when it loads the library.
///
/// # Safety
/// Only Pd may call it, from its main thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_setup() {
    // Pd loads a library again when it is asked for under another name.
    static LOADED: Once = Once::new();
    LOADED.call_once(|| {
        object::register_classes();
        pd::log(&format!(
            "foldless {}: anti-aliased oscillators ({})",
            catalogue::version(),
            catalogue::instruction_set()
        ));
    });
}
