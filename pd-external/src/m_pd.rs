// Made by bindgen from Pd 0.55's m_pd.h. `FOLDLESS_UPDATE=1 cargo xtask test declarations` makes it again.

pub const MAXPDSTRING: u32 = 1000;
pub const CLASS_MULTICHANNEL: u32 = 16;
pub const CLASS_NOPROMOTESIG: u32 = 32;
pub const CLASS_NOPROMOTELEFT: u32 = 64;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _symbol {
    pub s_name: *const ::std::ffi::c_char,
    pub s_thing: *mut *mut _class,
    pub s_next: *mut _symbol,
}
pub type t_symbol = _symbol;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _array {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub union word {
    pub w_float: t_float,
    pub w_symbol: *mut t_symbol,
    pub w_gpointer: *mut t_gpointer,
    pub w_array: *mut _array,
    pub w_binbuf: *mut _binbuf,
    pub w_index: ::std::ffi::c_int,
}
pub type t_word = word;
pub const A_NULL: t_atomtype = 0;
pub const A_FLOAT: t_atomtype = 1;
pub const A_SYMBOL: t_atomtype = 2;
pub const A_POINTER: t_atomtype = 3;
pub const A_SEMI: t_atomtype = 4;
pub const A_COMMA: t_atomtype = 5;
pub const A_DEFFLOAT: t_atomtype = 6;
pub const A_DEFSYM: t_atomtype = 7;
pub const A_DOLLAR: t_atomtype = 8;
pub const A_DOLLSYM: t_atomtype = 9;
pub const A_GIMME: t_atomtype = 10;
pub const A_CANT: t_atomtype = 11;
pub type t_atomtype = ::std::ffi::c_uint;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _atom {
    pub a_type: t_atomtype,
    pub a_w: word,
}
pub type t_atom = _atom;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _class {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _outlet {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _inlet {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _binbuf {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _clock {
    _unused: [u8; 0],
}
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _glist {
    _unused: [u8; 0],
}
pub type t_pd = *mut _class;
pub type t_method = ::std::option::Option<unsafe extern "C" fn()>;
pub type t_newmethod = ::std::option::Option<
    unsafe extern "C" fn() -> *mut ::std::ffi::c_void,
>;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _signal {
    pub __bindgen_anon_1: _signal__bindgen_ty_1,
    pub s_vec: *mut t_sample,
    pub s_sr: t_float,
    pub s_nchans: ::std::ffi::c_int,
    pub s_overlap: ::std::ffi::c_int,
    pub s_refcount: ::std::ffi::c_int,
    pub s_isborrowed: ::std::ffi::c_int,
    pub s_isscalar: ::std::ffi::c_int,
    pub s_borrowedfrom: *mut _signal,
    pub s_nextfree: *mut _signal,
    pub s_nextused: *mut _signal,
    pub s_nalloc: ::std::ffi::c_int,
}
#[repr(C)]
#[derive(Copy, Clone)]
pub union _signal__bindgen_ty_1 {
    pub s_length: ::std::ffi::c_int,
    pub s_n: ::std::ffi::c_int,
}
pub type t_signal = _signal;
pub type t_perfroutine = ::std::option::Option<
    unsafe extern "C" fn(args: *mut t_int) -> *mut t_int,
>;
#[repr(C)]
#[derive(Copy, Clone)]
pub struct _garray {
    _unused: [u8; 0],
}
#[cfg_attr(all(windows, not(feature = "double")), link(name = "pd", kind = "raw-dylib"))]
#[cfg_attr(all(windows, feature = "double"), link(name = "pd64", kind = "raw-dylib"))]
unsafe extern "C" {
    pub fn gensym(s: *const ::std::ffi::c_char) -> *mut t_symbol;
    pub fn clock_new(owner: *mut ::std::ffi::c_void, fn_: t_method) -> *mut _clock;
    pub fn clock_delay(x: *mut _clock, delaytime: f64);
    pub fn clock_getlogicaltime() -> f64;
    pub fn clock_free(x: *mut _clock);
    pub fn pd_new(cls: *mut _class) -> *mut t_pd;
    pub fn pd_findbyclass(s: *mut t_symbol, c: *const _class) -> *mut t_pd;
    pub fn signalinlet_new(owner: *mut t_object, f: t_float) -> *mut _inlet;
    pub fn outlet_new(owner: *mut t_object, s: *mut t_symbol) -> *mut _outlet;
    pub fn outlet_list(
        x: *mut _outlet,
        s: *mut t_symbol,
        argc: ::std::ffi::c_int,
        argv: *mut t_atom,
    );
    pub fn canvas_getcurrent() -> *mut _glist;
    pub fn canvas_open(
        x: *const _glist,
        name: *const ::std::ffi::c_char,
        ext: *const ::std::ffi::c_char,
        dirresult: *mut ::std::ffi::c_char,
        nameresult: *mut *mut ::std::ffi::c_char,
        size: ::std::ffi::c_uint,
        bin: ::std::ffi::c_int,
    ) -> ::std::ffi::c_int;
    pub fn class_addcreator(
        newmethod: t_newmethod,
        s: *mut t_symbol,
        type1: t_atomtype,
        ...
    );
    pub fn class_addmethod(
        c: *mut _class,
        fn_: t_method,
        sel: *mut t_symbol,
        arg1: t_atomtype,
        ...
    );
    pub fn class_addbang(c: *mut _class, fn_: t_method);
    pub fn class_domainsignalin(c: *mut _class, onset: ::std::ffi::c_int);
    pub fn post(fmt: *const ::std::ffi::c_char, ...);
    pub fn pd_error(
        object: *const ::std::ffi::c_void,
        fmt: *const ::std::ffi::c_char,
        ...
    );
    pub fn logpost(
        object: *const ::std::ffi::c_void,
        level: ::std::ffi::c_int,
        fmt: *const ::std::ffi::c_char,
        ...
    );
    pub fn sys_close(fd: ::std::ffi::c_int) -> ::std::ffi::c_int;
    pub fn dsp_add(f: t_perfroutine, n: ::std::ffi::c_int, ...);
    pub fn garray_getfloatwords(
        x: *mut _garray,
        size: *mut ::std::ffi::c_int,
        vec: *mut *mut t_word,
    ) -> ::std::ffi::c_int;
    pub fn garray_usedindsp(x: *mut _garray);
}
