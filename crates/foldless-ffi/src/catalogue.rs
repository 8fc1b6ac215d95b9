//! The list of oscillators and their inputs.

use foldless::{Control, Kind, Param};
use std::ffi::{CStr, c_char};
use std::ptr::null;

/// No oscillator has more inputs than this.
pub const FOLDLESS_MAX_INPUTS: usize = 8;
const _: () = assert!(Kind::MAX_INPUTS <= FOLDLESS_MAX_INPUTS);

/// Nor more outputs than this.
pub const FOLDLESS_MAX_OUTPUTS: usize = 2;

pub(crate) fn kind_at(kind: i32) -> Option<Kind> {
    Kind::ALL.get(usize::try_from(kind).ok()?).copied()
}

fn param_at(kind: i32, input: usize) -> Option<Param> {
    kind_at(kind)?.params().get(input).copied()
}

/// How many kinds of oscillator there are. They are numbered from 0, and a number never changes.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_kind_count() -> i32 {
    Kind::ALL.len() as i32
}

/// A kind's name, such as "MinBlepSaw"; null if there is no such kind.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_kind_name(kind: i32) -> *const c_char {
    kind_at(kind).map_or(null(), |kind| kind.c_name().as_ptr())
}

/// The kind with this name; -1 if there is none.
///
/// # Safety
/// `name` is null or a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_find_kind(name: *const c_char) -> i32 {
    if name.is_null() {
        return -1;
    }
    // SAFETY: the caller promises a C string.
    let name = unsafe { CStr::from_ptr(name) };
    Kind::ALL.iter().position(|kind| kind.c_name() == name).map_or(-1, |index| index as i32)
}

/// How many inputs a kind has; 0 if there is no such kind.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_input_count(kind: i32) -> usize {
    kind_at(kind).map_or(0, |kind| kind.params().len())
}

/// How many outputs `foldless_render` fills for a kind; 0 if there is no such kind.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_output_count(kind: i32) -> usize {
    kind_at(kind).map_or(0, Kind::outputs)
}

/// Whether a kind plays a table.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_takes_table(kind: i32) -> bool {
    kind_at(kind).is_some_and(Kind::takes_table)
}

/// The kind that should stand in for this one as an LFO, at a host's control rate; -1 if there is no
/// such kind. Its inputs start with this one's, and any others take their defaults.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_control_rate_kind(kind: i32) -> i32 {
    kind_at(kind).map_or(-1, |kind| kind.at_control_rate() as i32)
}

/// An input's name, such as "freq"; null if there is no such input.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_input_name(kind: i32, input: usize) -> *const c_char {
    param_at(kind, input).map_or(null(), |param| param.c_name().as_ptr())
}

/// An input's default; 0 if there is no such input.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_input_default(kind: i32, input: usize) -> f32 {
    param_at(kind, input).map_or(0.0, Param::default_value)
}

/// Whether an input takes a control-rate signal's new value at once, as freq does. A host may then
/// pass that as a constant, with no call of `foldless_follow_control`.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_input_is_held(kind: i32, input: usize) -> bool {
    kind_at(kind).and_then(|kind| kind.control(input)) == Some(Control::Hold)
}
