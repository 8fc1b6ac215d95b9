//! Pd's API, and what differs between its versions.

use std::ffi::{CStr, CString, c_int, c_void};
use sys::{t_float, t_object, t_sample, t_signal, t_symbol};

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks, reason = "made by bindgen")]
pub mod sys {
    include!(concat!(env!("OUT_DIR"), "/m_pd.rs"));
}

/// The class flags of Pd 0.54 for taking multichannel signals, and floats as they are.
/// They are spelled out because the header built against may be older.
pub const MULTICHANNEL_FLAGS: c_int = 0x10 | 0x20 | 0x40;

/// How `t_signal` starts.
#[repr(C)]
pub struct Signal {
    pub length: c_int,
    pub samples: *mut t_sample,
    pub rate: t_float,
    /// Something else before Pd 0.54.
    pub channels: c_int,
}

pub type SetMultiOut = unsafe extern "C" fn(*mut *mut t_signal, c_int);

/// `signal_setmultiout`, if the running Pd has multichannel signals.
pub fn set_multi_out() -> Option<SetMultiOut> {
    // SAFETY: the symbol is null or has this signature.
    unsafe {
        std::mem::transmute::<*mut c_void, Option<SetMultiOut>>(look_up(c"signal_setmultiout"))
    }
}

/// Where Pd keeps the float of an object's signal inlet, if it will say.
///
/// # Safety
/// `object` is one of Pd's.
pub unsafe fn inlet_float(object: *const t_object, inlet: usize) -> Option<*mut t_float> {
    type Find = unsafe extern "C" fn(*const t_object, c_int) -> *mut t_float;
    // SAFETY: the symbol is null or has this signature. It is looked up because it is declared only
    // in Pd's private header.
    let float = unsafe {
        let find =
            std::mem::transmute::<*mut c_void, Option<Find>>(look_up(c"obj_findsignalscalar"))?;
        find(object, inlet as c_int)
    };
    (!float.is_null()).then_some(float)
}

#[cfg(unix)]
fn look_up(name: &CStr) -> *mut c_void {
    // SAFETY: `name` is a C string.
    unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }
}

#[cfg(windows)]
fn look_up(name: &CStr) -> *mut c_void {
    unsafe extern "system" {
        fn GetModuleHandleA(name: *const libc::c_char) -> *mut c_void;
        fn GetProcAddress(module: *mut c_void, name: *const libc::c_char) -> *mut c_void;
    }
    let library = if cfg!(feature = "double") { c"pd64.dll" } else { c"pd.dll" };
    // SAFETY: both are C strings, and this library is linked to that one, so it is loaded.
    unsafe { GetProcAddress(GetModuleHandleA(library.as_ptr()), name.as_ptr()) }
}

fn c_string(text: &str) -> CString {
    CString::new(text).unwrap_or_default()
}

pub fn symbol(name: &str) -> *mut t_symbol {
    // SAFETY: Pd copies the C string.
    unsafe { sys::gensym(c_string(name).as_ptr()) }
}

/// # Safety
/// `symbol` is one of Pd's.
pub unsafe fn symbol_name(symbol: *const t_symbol) -> String {
    // SAFETY: a symbol's name is a C string that is never freed.
    unsafe { CStr::from_ptr((*symbol).s_name) }.to_string_lossy().into_owned()
}

/// Prints an error that "Find last error" traces to `object`.
pub fn error(object: *const c_void, message: &str) {
    // SAFETY: the format takes one C string, and Pd only compares the pointer.
    unsafe { sys::pd_error(object, c"%s".as_ptr(), c_string(message).as_ptr()) }
}

/// Prints at the console's debug level.
pub fn log(message: &str) {
    // SAFETY: the format takes one C string.
    unsafe { sys::logpost(std::ptr::null(), 3, c"%s".as_ptr(), c_string(message).as_ptr()) }
}
