//! The part of Pd's binary interface that the library uses, which has not changed since Pd 0.51.
//! It is declared here, so that building needs nothing of Pd's, on any system.

use std::ffi::{c_char, c_int, c_void};

/// Both a number in a message and a sample.
#[cfg(not(feature = "double"))]
pub type Float = f32;
#[cfg(feature = "double")]
pub type Float = f64;

/// Whatever only Pd looks inside: a class, a canvas, an array, a clock.
pub type Opaque = *mut c_void;
/// Pd takes methods untyped, and calls each with the arguments declared beside it.
pub type Method = *const ();

/// More than enough room for what Pd keeps at the start of an object.
#[repr(C)]
pub struct Header([usize; 10]);

#[repr(C)]
pub struct Symbol {
    pub name: *const c_char,
}

#[repr(C)]
pub union Word {
    pub float: Float,
    pub symbol: *mut Symbol,
}

#[repr(C)]
pub struct Atom {
    pub kind: c_int,
    pub word: Word,
}

/// The kinds of atom and of argument.
pub const END: c_int = 0;
pub const FLOAT: c_int = 1;
pub const SYMBOL: c_int = 2;
pub const ANY_LIST: c_int = 10;
pub const ONLY_FROM_PD: c_int = 11;

/// The class flags of Pd 0.54 for taking multichannel signals, and floats as they are.
pub const MULTICHANNEL: c_int = 0x10 | 0x20 | 0x40;

/// How a signal starts.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Signal {
    pub length: c_int,
    pub samples: *mut Float,
    pub rate: Float,
    /// Something else before Pd 0.54.
    pub channels: c_int,
}

#[cfg_attr(all(windows, not(feature = "double")), link(name = "pd", kind = "raw-dylib"))]
#[cfg_attr(all(windows, feature = "double"), link(name = "pd64", kind = "raw-dylib"))]
unsafe extern "C" {
    #[cfg_attr(feature = "double", link_name = "class_new64")]
    pub fn class_new(
        name: *mut Symbol,
        create: Method,
        free: Method,
        size: usize,
        flags: c_int,
        first: c_int,
        ...
    ) -> Opaque;
    pub fn class_addcreator(create: Method, name: *mut Symbol, first: c_int, ...);
    pub fn class_addmethod(class: Opaque, method: Method, name: *mut Symbol, first: c_int, ...);
    pub fn class_addbang(class: Opaque, method: Method);
    pub fn class_domainsignalin(class: Opaque, offset: c_int);
    pub fn pd_new(class: Opaque) -> Opaque;
    pub fn signalinlet_new(owner: Opaque, value: Float) -> Opaque;
    pub fn outlet_new(owner: Opaque, kind: *mut Symbol) -> Opaque;
    pub fn dsp_add(perform: Method, count: c_int, ...);
    pub fn gensym(name: *const c_char) -> *mut Symbol;
    pub fn pd_error(object: *const c_void, format: *const c_char, ...);
    pub fn post(format: *const c_char, ...);
    pub fn logpost(object: *const c_void, level: c_int, format: *const c_char, ...);

    pub fn clock_new(owner: Opaque, method: Method) -> Opaque;
    pub fn clock_delay(clock: Opaque, milliseconds: f64);
    pub fn clock_free(clock: Opaque);
    pub fn canvas_getcurrent() -> Opaque;
    pub fn canvas_open(
        canvas: Opaque,
        name: *const c_char,
        extension: *const c_char,
        folder: *mut c_char,
        file: *mut *mut c_char,
        size: u32,
        binary: c_int,
    ) -> c_int;
    pub fn sys_close(descriptor: c_int) -> c_int;
    pub fn pd_findbyclass(name: *mut Symbol, class: Opaque) -> Opaque;
    pub fn garray_getfloatwords(array: Opaque, size: *mut c_int, words: *mut *mut Word) -> c_int;
    pub fn garray_usedindsp(array: Opaque);
}
