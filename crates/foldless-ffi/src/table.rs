//! Making wavetables. These functions allocate, so they are not for the audio thread.

use foldless::{Table, TableError, TableView};
use std::ffi::{CStr, c_char};
use std::panic::{UnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::ptr::{null, null_mut};
use std::slice;

/// A prepared wavetable: 1 to 1024 frames of 2 to 16384 samples, and 2^22 samples at most.
pub struct FoldlessTable(Table);

/// Words for the user about a table, as a C string that is empty if there is nothing to say.
#[repr(C)]
pub struct FoldlessReport {
    /// Why the table could not be made, or else any notes on it, and last any guess at its frame size.
    pub text: [c_char; 256],
}

/// Makes a table from the first channel of a WAV or .wt file; null if it cannot. A `frame_size` of
/// 0 takes the one that the file states, or else a guess. On Windows the path is in UTF-8.
///
/// # Safety
/// `path` is null or a C string, and `report` null or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_read(
    path: *const c_char,
    frame_size: i32,
    report: *mut FoldlessReport,
) -> *mut FoldlessTable {
    // SAFETY: the caller promises a C string.
    let path = to_path(if path.is_null() { c"" } else { unsafe { CStr::from_ptr(path) } });
    // SAFETY: the caller's promise is the one needed.
    unsafe { make(frame_size, 1, report, |frame_size| Table::read(path, frame_size)) }
}

/// Makes a table from frames that follow each other; null if it cannot. A `frame_size` of 0 is a
/// guess, from how alike the frames would be or else from `count`.
///
/// # Safety
/// `samples` is null or has `count` floats, and `report` is null or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_prepare(
    samples: *const f32,
    count: usize,
    frame_size: i32,
    report: *mut FoldlessReport,
) -> *mut FoldlessTable {
    let samples = match samples.is_null() {
        true => &[],
        // SAFETY: the caller promises this many.
        false => unsafe { slice::from_raw_parts(samples, count) },
    };
    // SAFETY: the caller's promise is the one needed.
    unsafe { make(frame_size, 2, report, |frame_size| Table::new(samples, frame_size)) }
}

/// A guess of at least `notable` frames is reported.
///
/// # Safety
/// `report` is null or writable.
unsafe fn make(
    frame_size: i32,
    notable: usize,
    report: *mut FoldlessReport,
    table: impl FnOnce(Option<usize>) -> Result<Table, TableError> + UnwindSafe,
) -> *mut FoldlessTable {
    let made = match usize::try_from(frame_size) {
        Ok(size) => {
            catch_unwind(|| table((size > 0).then_some(size)).map_err(|error| error.to_string()))
        }
        Err(_) => Ok(Err(format!("a frame size of {frame_size} is negative"))),
    }
    .unwrap_or_else(|_| Err("internal error".into()));
    let words = match &made {
        Ok(table) => {
            let guess = (table.frame_size_is_a_guess() && table.frames() >= notable).then(|| {
                format!("guessed {} frame(s) of {} samples", table.frames(), table.frame_size())
            });
            table.notes().iter().cloned().chain(guess).collect::<Vec<_>>().join("; ")
        }
        Err(cause) => cause.clone(),
    };
    if !report.is_null() {
        let mut text = [0; 256];
        text[..255].iter_mut().zip(words.bytes()).for_each(|(to, byte)| *to = byte as c_char);
        // SAFETY: the caller promises that it is writable.
        unsafe { report.write(FoldlessReport { text }) };
    }
    made.map_or(null_mut(), |table| Box::into_raw(Box::new(FoldlessTable(table))))
}

#[cfg(unix)]
fn to_path(path: &CStr) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()).into()
}

#[cfg(not(unix))]
fn to_path(path: &CStr) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

/// The floats that `foldless_render` takes, with their count in `*size`. They last until the table
/// is freed, and may be copied, but not saved: their layout may change with any release.
///
/// # Safety
/// `table` is null or one that has not been freed, and `size` is null or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_floats(
    table: *const FoldlessTable,
    size: *mut usize,
) -> *const f32 {
    // SAFETY: the caller promises that it is null or alive.
    let floats = unsafe { table.as_ref() }.map(|table| table.0.as_floats());
    if !size.is_null() {
        // SAFETY: the caller promises that it is writable.
        unsafe { size.write(floats.map_or(0, <[f32]>::len)) };
    }
    floats.map_or(null(), <[f32]>::as_ptr)
}

/// How many frames a table has; 0 for null.
///
/// # Safety
/// `table` is null or one that has not been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_frames(table: *const FoldlessTable) -> usize {
    // SAFETY: the caller promises that it is null or alive.
    unsafe { table.as_ref() }.map_or(0, |table| table.0.frames())
}

/// How many samples each of them had; 0 for null.
///
/// # Safety
/// `table` is null or one that has not been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_frame_size(table: *const FoldlessTable) -> usize {
    // SAFETY: the caller promises that it is null or alive.
    unsafe { table.as_ref() }.map_or(0, |table| table.0.frame_size())
}

/// Whether that size was a guess; false for null.
///
/// # Safety
/// `table` is null or one that has not been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_frame_size_is_a_guess(table: *const FoldlessTable) -> bool {
    // SAFETY: the caller promises that it is null or alive.
    unsafe { table.as_ref() }.is_some_and(|table| table.0.frame_size_is_a_guess())
}

/// How many frames a table has, and how many samples each had.
#[repr(C)]
#[derive(Default)]
pub struct FoldlessShape {
    /// 0 for no table.
    pub frames: usize,
    /// 0 for no table.
    pub frame_size: usize,
}

/// The shape of the table in a copy of `foldless_table_floats`, if that is what these are.
///
/// # Safety
/// `floats` is null or has `size` floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_floats_shape(floats: *const f32, size: usize) -> FoldlessShape {
    // SAFETY: the caller promises this many.
    let floats = (!floats.is_null()).then(|| unsafe { slice::from_raw_parts(floats, size) });
    let shape =
        |view: TableView| FoldlessShape { frames: view.frames(), frame_size: view.frame_size() };
    floats.and_then(TableView::new).map(shape).unwrap_or_default()
}

/// Frees a table.
///
/// # Safety
/// `table` is null or one that has not been freed, and nothing is rendering from it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_table_free(table: *mut FoldlessTable) {
    if !table.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(table) });
    }
}
