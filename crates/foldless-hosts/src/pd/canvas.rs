//! Writes Pd patches.

use std::fmt::{self, Display};

/// A box's number on its canvas.
pub type Id = usize;

/// A patch or subpatch.
#[derive(Clone, Default)]
pub struct Canvas {
    boxes: Vec<String>,
    cords: Vec<[usize; 4]>,
}

/// Text as it stands in a patch file.
fn escaped(text: &str) -> String {
    text.replace('$', "\\$").replace(';', " \\; ").replace(',', " \\, ")
}

impl Canvas {
    /// Adds a box, given its whole record but for the final semicolon.
    pub fn record(&mut self, record: String) -> Id {
        self.boxes.push(record);
        self.boxes.len() - 1
    }

    /// Adds an object box.
    pub fn object(&mut self, text: &str) -> Id {
        self.record(format!("#X obj 0 0 {}", escaped(text)))
    }

    /// Adds a message box.
    pub fn message(&mut self, text: &str) -> Id {
        self.record(format!("#X msg 0 0 {}", escaped(text)))
    }

    /// Adds a subpatch, which messages reach as `pd-name`.
    pub fn subpatch(&mut self, name: &str, inner: &Canvas) -> Id {
        self.record(format!(
            "#N canvas 0 0 400 300 {name} 0;\n{}#X restore 0 0 pd {name}",
            inner.body()
        ))
    }

    /// Connects an outlet to an inlet.
    pub fn cord(&mut self, (from, outlet): (Id, usize), (to, inlet): (Id, usize)) {
        self.cords.push([from, outlet, to, inlet]);
    }

    /// Connects a box's first outlet to an inlet.
    pub fn connect(&mut self, from: Id, to: Id, inlet: usize) {
        self.cord((from, 0), (to, inlet));
    }

    /// Adds objects that each feed the next, and returns the last.
    pub fn chain(&mut self, texts: &[&str]) -> Id {
        let ids: Vec<Id> = texts.iter().map(|text| self.object(text)).collect();
        ids.windows(2).for_each(|pair| self.connect(pair[0], pair[1], 0));
        ids[ids.len() - 1]
    }

    /// Adds the mean of an object's two outlets.
    pub fn mean(&mut self, stereo: Id) -> Id {
        let half = self.object("*~ 0.5");
        (0..2).for_each(|outlet| self.cord((stereo, outlet), (half, 0)));
        half
    }

    /// Adds a message box that fires when the patch loads.
    pub fn on_load(&mut self, text: &str) -> Id {
        let (bang, message) = (self.object("loadbang"), self.message(text));
        self.connect(bang, message, 0);
        message
    }

    /// Adds a message box that fires just before the block that starts at `sample`.
    pub fn at_sample(&mut self, sample: usize, rate: f64, text: &str) -> Id {
        let delay = format!("delay {}", (sample as f64 + 16.0) * 1000.0 / rate);
        let (timer, message) = (self.chain(&["loadbang", &delay]), self.message(text));
        self.connect(timer, message, 0);
        message
    }

    /// The boxes and cords, without the window's own record.
    fn body(&self) -> String {
        let cords = self.cords.iter().map(|[a, b, c, d]| format!("#X connect {a} {b} {c} {d}"));
        self.boxes.iter().cloned().chain(cords).map(|record| record + ";\n").collect()
    }
}

impl Display for Canvas {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#N canvas 0 0 400 300 12;\n{}", self.body())
    }
}
