//! Pd's functions in Rust's terms, and what differs between its versions.

use crate::sys::{self, _class, _glist, Float, t_atom, t_object, t_signal, t_symbol};
use std::ffi::{CStr, CString, c_int, c_void};
use std::ptr::null_mut;
use std::slice;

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
pub unsafe fn inlet_float(object: *mut t_object, inlet: usize) -> Option<*mut Float> {
    type Find = unsafe extern "C" fn(*mut t_object, c_int) -> *mut Float;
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
    use std::ffi::c_char;
    unsafe extern "system" {
        fn GetModuleHandleA(name: *const c_char) -> *mut c_void;
        fn GetProcAddress(module: *mut c_void, name: *const c_char) -> *mut c_void;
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

/// A message's argument.
#[derive(Clone, Copy)]
pub enum Argument {
    Number(Float),
    Name(Name),
}

/// A symbol, which Pd never frees.
#[derive(Clone, Copy)]
pub struct Name(*mut t_symbol);

impl Name {
    /// # Safety
    /// It is one of Pd's symbols.
    pub unsafe fn new(symbol: *mut t_symbol) -> Self {
        Self(symbol)
    }

    fn c_str(self) -> &'static CStr {
        // SAFETY: a symbol's name is a C string that is never freed.
        unsafe { CStr::from_ptr((*self.0).s_name) }
    }

    pub fn text(self) -> String {
        self.c_str().to_string_lossy().into_owned()
    }

    /// The values of the array of this name. From now on, resizing or deleting it sorts DSP anew.
    pub fn array(self) -> Option<Vec<f32>> {
        // SAFETY: the symbol is null or Pd's pointer to its class of arrays, and the words stay put
        // until this method returns.
        unsafe {
            let class = look_up(c"garray_class").cast::<*mut _class>().as_ref()?;
            let (array, mut size, mut words) =
                (sys::pd_findbyclass(self.0, *class).cast::<sys::_garray>(), 0, null_mut());
            if array.is_null()
                || sys::garray_getfloatwords(array, &raw mut size, &raw mut words) == 0
            {
                return None;
            }
            sys::garray_usedindsp(array);
            Some(
                slice::from_raw_parts(words, size as usize)
                    .iter()
                    .map(|word| word.w_float as _)
                    .collect(),
            )
        }
    }

    /// The path of the file of this name, found as soundfiler finds it.
    ///
    /// # Safety
    /// The canvas is alive.
    pub unsafe fn file(self, canvas: *mut _glist) -> Option<CString> {
        const LONGEST: usize = sys::MAXPDSTRING as usize;
        let (mut folder, mut file) = ([0; LONGEST], null_mut());
        // SAFETY: Pd writes a folder and a name, as two C strings, into that much room.
        unsafe {
            let folder = folder.as_mut_ptr();
            let descriptor = sys::canvas_open(
                canvas,
                self.c_str().as_ptr(),
                c"".as_ptr(),
                folder,
                &raw mut file,
                LONGEST as u32,
                1,
            );
            if descriptor < 0 {
                return None;
            }
            sys::sys_close(descriptor);
            let [start, end] = [folder, file].map(|part| CStr::from_ptr(part).to_bytes());
            CString::new(if folder == file { end.to_vec() } else { [start, b"/", end].concat() })
                .ok()
        }
    }
}

/// # Safety
/// These are `count` of Pd's atoms.
pub unsafe fn arguments(count: c_int, atoms: *const t_atom) -> Vec<Argument> {
    // SAFETY: the caller vouches for the atoms, and an atom's kind says which member is valid.
    let argument = |index: usize| unsafe {
        let atom = &*atoms.add(index);
        match atom.a_type {
            sys::A_FLOAT => Argument::Number(atom.a_w.w_float),
            sys::A_SYMBOL => Argument::Name(Name(atom.a_w.w_symbol)),
            _ => Argument::Name(Name(symbol("?"))),
        }
    };
    (0..count as usize).map(argument).collect()
}

/// Prints an error that "Find last error" traces to `object`.
pub fn error(object: *const c_void, message: &str) {
    // SAFETY: the format takes one C string, and Pd only compares the pointer.
    unsafe { sys::pd_error(object, c"%s".as_ptr(), c_string(message).as_ptr()) }
}

pub fn post(message: &str) {
    // SAFETY: the format takes one C string.
    unsafe { sys::post(c"%s".as_ptr(), c_string(message).as_ptr()) }
}

/// Prints at the console's debug level.
pub fn log(message: &str) {
    // SAFETY: the format takes one C string.
    unsafe { sys::logpost(std::ptr::null(), 3, c"%s".as_ptr(), c_string(message).as_ptr()) }
}
