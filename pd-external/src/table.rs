//! Prepares a table, on any thread.

use crate::worker;
use foldless_ffi::{self as ffi, FoldlessReport, FoldlessTable};
use std::ffi::CStr;
use std::sync::Arc;
use std::{mem, slice};

pub struct Table(Owned);

struct Owned(*mut FoldlessTable);

// SAFETY: a prepared table is never changed, and may be read and freed from any thread.
unsafe impl Send for Owned {}
// SAFETY: as above.
unsafe impl Sync for Owned {}

/// A table if there is one, and anything that the user should be told: or else the cause.
#[derive(Clone)]
pub struct Prepared {
    pub table: Option<Arc<Table>>,
    pub words: String,
}

impl Prepared {
    pub fn failure(cause: &str) -> Self {
        Self { table: None, words: cause.into() }
    }

    pub fn from_values(values: &[f32], frame_size: i32) -> Self {
        // An array for tabosc4~ has a guard point before the cycle, and two after.
        let cycle = values.len().saturating_sub(3);
        let guarded = cycle >= 4
            && cycle.is_power_of_two()
            && (frame_size == 0 || !values.len().is_multiple_of(frame_size as usize));
        let values = if guarded { &values[1..=cycle] } else { values };
        // With guard points it is one cycle, whatever its length suggests.
        let frame_size =
            if guarded && frame_size == 0 && cycle <= 16_384 { cycle as i32 } else { frame_size };
        // SAFETY: there are that many values, and the report is writable.
        Self::by(|report| unsafe {
            ffi::foldless_table_prepare(values.as_ptr(), values.len(), frame_size, report)
        })
    }

    pub fn from_file(path: &CStr, frame_size: i32) -> Self {
        // SAFETY: it is a C string, and the report is writable.
        Self::by(|report| unsafe { ffi::foldless_table_read(path.as_ptr(), frame_size, report) })
    }

    fn by(prepare: impl FnOnce(&mut FoldlessReport) -> *mut FoldlessTable) -> Self {
        let mut report = FoldlessReport { text: [0; _] };
        let table = prepare(&mut report);
        // SAFETY: a report holds a C string.
        let words = unsafe { CStr::from_ptr(report.text.as_ptr()) }.to_string_lossy().into_owned();
        Self { table: (!table.is_null()).then(|| Arc::new(Table(Owned(table)))), words }
    }
}

impl Table {
    pub fn floats(&self) -> &[f32] {
        let mut size = 0;
        // SAFETY: the table is alive, and its floats last as long.
        unsafe { slice::from_raw_parts(ffi::foldless_table_floats(self.0.0, &raw mut size), size) }
    }

    /// How many frames it has, and their size.
    pub fn shape(&self) -> [usize; 2] {
        // SAFETY: the table is alive.
        unsafe { [ffi::foldless_table_frames(self.0.0), ffi::foldless_table_frame_size(self.0.0)] }
    }

    pub fn is_a_guess(&self) -> bool {
        // SAFETY: the table is alive.
        unsafe { ffi::foldless_table_frame_size_is_a_guess(self.0.0) }
    }
}

impl Drop for Table {
    /// Giving a large table back to the system takes milliseconds.
    fn drop(&mut self) {
        let owned = mem::replace(&mut self.0, Owned(std::ptr::null_mut()));
        worker::run(move || drop(owned));
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: it is null, or nothing else holds it.
        unsafe { ffi::foldless_table_free(self.0) }
    }
}
