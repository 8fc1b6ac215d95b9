//! Pd's functions in Rust's terms, and what differs between its versions.

use crate::sys::{self, _class, _glist, Float, t_atom, t_object, t_signal, t_symbol, t_word};
use std::ffi::{CStr, CString, c_int, c_void};
use std::ptr::null_mut;
use std::slice;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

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

fn class_of_arrays() -> Option<*mut _class> {
    // Looked up once: that takes longer than comparing a small array.
    static PLACE: LazyLock<AtomicPtr<*mut _class>> =
        LazyLock::new(|| AtomicPtr::new(look_up(c"garray_class").cast()));
    // SAFETY: the symbol is null or Pd's pointer to that class.
    unsafe { PLACE.load(Ordering::Relaxed).as_ref() }.copied()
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
#[derive(Clone, Copy, PartialEq)]
pub struct Name(*mut t_symbol);

// SAFETY: another thread only compares it or reads its text, which never changes.
unsafe impl Send for Name {}

impl Name {
    /// # Safety
    /// It is one of Pd's symbols.
    pub unsafe fn new(symbol: *mut t_symbol) -> Self {
        Self(symbol)
    }

    pub fn c_str(self) -> &'static CStr {
        // SAFETY: a symbol's name is a C string that is never freed.
        unsafe { CStr::from_ptr((*self.0).s_name) }
    }

    pub fn text(self) -> String {
        self.c_str().to_string_lossy().into_owned()
    }

    /// Looks at the array of this name. From now on, resizing it sorts DSP anew.
    pub fn with_array<R>(self, look: impl FnOnce(&[t_word]) -> R) -> Option<R> {
        // SAFETY: the class is Pd's, and the words stay put until this method returns.
        unsafe {
            let array = sys::pd_findbyclass(self.0, class_of_arrays()?).cast::<sys::_garray>();
            let (mut size, mut words) = (0, null_mut());
            if array.is_null()
                || sys::garray_getfloatwords(array, &raw mut size, &raw mut words) == 0
            {
                return None;
            }
            sys::garray_usedindsp(array);
            Some(look(slice::from_raw_parts(words, size as usize)))
        }
    }

    /// Whether an array has this name, and nothing else has.
    pub fn is_one_array_alone(self) -> bool {
        // SAFETY: what a symbol is bound to is null, or starts with its class.
        unsafe { (*self.0).s_thing.as_ref() }.is_some_and(|&class| Some(class) == class_of_arrays())
    }

    /// The path of the file of this name, found as soundfiler finds it.
    ///
    /// # Safety
    /// The canvas is alive.
    pub unsafe fn file(self, canvas: *mut _glist) -> Option<Name> {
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
            let path = if folder == file { end.to_vec() } else { [start, b"/", end].concat() };
            Some(Name(sys::gensym(CString::new(path).ok()?.as_ptr())))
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

/// The same, unless it has just been printed: every clone of a patch has the same fault at once.
pub fn error_once(object: *const c_void, message: &str) {
    static SAID: Mutex<Vec<(f64, String)>> = Mutex::new(Vec::new());
    // SAFETY: it only reads the time.
    let (now, mut said) = (
        unsafe { sys::clock_getlogicaltime() },
        SAID.lock().unwrap_or_else(PoisonError::into_inner),
    );
    said.retain(|(time, _)| *time == now);
    if said.iter().all(|(_, known)| known != message) {
        said.push((now, message.into()));
        drop(said);
        error(object, message);
    }
}

/// Sends numbers out as a list.
///
/// # Safety
/// The outlet is alive. Anything may be deleted before this returns.
pub unsafe fn send(outlet: *mut sys::_outlet, numbers: [usize; 2]) {
    let mut atoms = numbers
        .map(|number| t_atom { a_type: sys::A_FLOAT, a_w: t_word { w_float: number as Float } });
    // SAFETY: the caller vouches for the outlet, and there are two atoms.
    unsafe { sys::outlet_list(outlet, symbol("list"), 2, atoms.as_mut_ptr()) }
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
