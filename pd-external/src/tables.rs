//! Prepared tables, of which objects that name the same one share a copy.

use foldless_ffi::{self as ffi, FoldlessReport, FoldlessTable};
use std::ffi::{CStr, CString};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::SystemTime;
use std::{fs, slice};

/// What a table was made from.
#[derive(PartialEq)]
enum Origin {
    /// The bits of an array's values. Pd sends no notice of an edit, so they are compared.
    Values(Vec<u32>),
    /// A path, with the file's size and the time that it was written.
    File(CString, Option<(u64, SystemTime)>),
}

pub struct Table {
    prepared: *mut FoldlessTable,
    origin: Origin,
    frame_size: i32,
}

// SAFETY: a prepared table is never changed, and may be read and freed from any thread.
unsafe impl Send for Table {}
// SAFETY: as above.
unsafe impl Sync for Table {}

/// A table, with any guess that was made in preparing it; or else the cause.
pub type Loaded = Result<(Arc<Table>, Option<String>), String>;

impl Table {
    pub fn from_values(values: &[f32], frame_size: i32) -> Loaded {
        // An array for tabosc4~ has a guard point before the cycle, and two after.
        let cycle = values.len().saturating_sub(3);
        let guarded = cycle >= 4
            && cycle.is_power_of_two()
            && (frame_size == 0 || !values.len().is_multiple_of(frame_size as usize));
        let values = if guarded { &values[1..=cycle] } else { values };
        // With guard points it is one cycle, whatever its length suggests.
        let frame_size =
            if guarded && frame_size == 0 && cycle <= 16_384 { cycle as i32 } else { frame_size };
        let origin = Origin::Values(values.iter().map(|value| value.to_bits()).collect());
        // SAFETY: there are that many values, and the report is writable.
        Self::shared(origin, frame_size, |report| unsafe {
            ffi::foldless_table_prepare(values.as_ptr(), values.len(), frame_size, report)
        })
    }

    pub fn from_file(path: &CStr, frame_size: i32) -> Loaded {
        let facts = fs::metadata(&*path.to_string_lossy()).ok();
        let stamp = facts.and_then(|facts| Some((facts.len(), facts.modified().ok()?)));
        // SAFETY: it is a C string, and the report is writable.
        Self::shared(Origin::File(path.into(), stamp), frame_size, |report| unsafe {
            ffi::foldless_table_read(path.as_ptr(), frame_size, report)
        })
    }

    fn shared(
        origin: Origin,
        frame_size: i32,
        prepare: impl FnOnce(&mut FoldlessReport) -> *mut FoldlessTable,
    ) -> Loaded {
        static IN_USE: Mutex<Vec<Weak<Table>>> = Mutex::new(Vec::new());
        let mut in_use = IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
        in_use.retain(|table| table.strong_count() > 0);
        let mut known = in_use.iter().filter_map(Weak::upgrade);
        if let Some(table) =
            known.find(|table| table.frame_size == frame_size && table.origin == origin)
        {
            return Ok((table, None));
        }
        let mut report = FoldlessReport { text: [0; _] };
        let prepared = prepare(&mut report);
        // SAFETY: a report holds a C string.
        let words = unsafe { CStr::from_ptr(report.text.as_ptr()) }.to_string_lossy().into_owned();
        if prepared.is_null() {
            return Err(words);
        }
        let table = Arc::new(Self { prepared, origin, frame_size });
        in_use.push(Arc::downgrade(&table));
        Ok((table, (!words.is_empty()).then_some(words)))
    }

    pub fn floats(&self) -> &[f32] {
        let mut size = 0;
        // SAFETY: the table is alive, and its floats last as long.
        unsafe {
            slice::from_raw_parts(ffi::foldless_table_floats(self.prepared, &raw mut size), size)
        }
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        // SAFETY: no object holds it any more.
        unsafe { ffi::foldless_table_free(self.prepared) }
    }
}
