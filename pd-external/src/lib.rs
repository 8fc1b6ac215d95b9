//! The Pd library `foldless`: an object `Name~` for each oscillator of the catalogue.

mod arguments;
mod array;
mod catalogue;
mod channel;
mod choice;
mod clock;
mod feed;
mod inlet;
mod mono;
mod object;
mod pd;
mod probe;
mod source;
mod sys;
mod table;
mod voices;
mod worker;

use std::ffi::{CStr, c_char};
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

/// The loader that is named after an object calls this, with that name.
///
/// # Safety
/// As for `foldless_setup`, and the name is a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_setup_object(name: *const c_char) {
    // SAFETY: the caller's promises are the ones needed.
    let name = unsafe {
        foldless_setup();
        CStr::from_ptr(name)
    };
    if let Some(kind) = catalogue::Kind::named(&name.to_string_lossy()) {
        object::register_box_being_loaded(kind);
    }
}
