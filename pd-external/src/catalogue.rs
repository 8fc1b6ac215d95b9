//! The C ABI's catalogue, in Rust's types.

use foldless_ffi as ffi;
use std::ffi::{CStr, c_char};

/// A kind of oscillator.
#[derive(Clone, Copy)]
pub struct Kind(pub i32);

impl Kind {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ffi::foldless_kind_count()).map(Self)
    }

    /// The object's name, with its tilde.
    pub fn name(self) -> String {
        format!("{}~", text(ffi::foldless_kind_name(self.0)))
    }

    pub fn outlets(self) -> usize {
        ffi::foldless_output_count(self.0)
    }

    pub fn takes_table(self) -> bool {
        ffi::foldless_takes_table(self.0)
    }

    /// The kind that the text in a box stands for, in either case and after any folder.
    pub fn named(text: &str) -> Option<Self> {
        let name = text.rsplit(['/', '\\']).next()?;
        Self::all().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }

    /// Its name, and the same in lower case, as Pd's own are.
    pub fn spellings(self) -> [String; 2] {
        [self.name(), self.name().to_lowercase()]
    }

    /// The name and default of each inlet.
    pub fn inlets(self) -> Vec<(String, f32)> {
        let inlet = |index: usize| {
            let name = text(ffi::foldless_input_name(self.0, index));
            // Pd's own oscillators stand still until they are given a frequency, and its signals
            // run from -1 to 1.
            let default = match name.as_str() {
                "freq" => 0.0,
                "lo" => -1.0,
                _ => ffi::foldless_input_default(self.0, index),
            };
            (name, default)
        };
        (0..ffi::foldless_input_count(self.0)).map(inlet).collect()
    }
}

pub fn version() -> String {
    text(ffi::foldless_version())
}

pub fn instruction_set() -> String {
    text(ffi::foldless_instruction_set())
}

pub fn message(status: ffi::FoldlessStatus) -> String {
    text(ffi::foldless_status_message(status as i32))
}

fn text(string: *const c_char) -> String {
    // SAFETY: for the kinds and inputs that it lists, the C ABI returns static C strings.
    unsafe { CStr::from_ptr(string) }.to_string_lossy().into_owned()
}
