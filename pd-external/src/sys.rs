//! The part of Pd's binary interface that the library uses, which has not changed since Pd 0.51.
//! bindgen made `m_pd.rs`, so that building needs nothing of Pd's. Here is what its header cannot say.

#![allow(non_camel_case_types, dead_code, reason = "the names and the constants are Pd's")]

use std::ffi::{c_int, c_void};

include!("m_pd.rs");

/// Both a number in a message and a sample.
#[cfg(not(feature = "double"))]
pub type Float = f32;
#[cfg(feature = "double")]
pub type Float = f64;

type t_float = Float;
type t_sample = Float;
pub type t_int = isize;
type t_gpointer = c_void;

/// More than enough room for what Pd keeps at the start of an object, which is more on Windows.
#[repr(C)]
pub struct t_object([usize; 10]);

#[cfg_attr(all(windows, not(feature = "double")), link(name = "pd", kind = "raw-dylib"))]
#[cfg_attr(all(windows, feature = "double"), link(name = "pd64", kind = "raw-dylib"))]
unsafe extern "C" {
    #[cfg_attr(feature = "double", link_name = "class_new64")]
    pub fn class_new(
        name: *mut t_symbol,
        create: t_newmethod,
        free: t_method,
        size: usize,
        flags: c_int,
        first: t_atomtype,
        ...
    ) -> *mut _class;
}

/// Pd takes methods untyped, and calls each with the arguments declared beside it.
macro_rules! untyped {
    ($method:expr) => {
        Some(std::mem::transmute::<*const (), unsafe extern "C" fn() -> _>($method as *const ()))
    };
}
pub(crate) use untyped;
