//! Where an object's table comes from: an array or a file.

use crate::pd::{Argument, Name};
use crate::sys::_glist;
use crate::tables::{Loaded, Table};

#[derive(Clone, Copy)]
pub struct Source {
    pub name: Name,
    pub is_file: bool,
    /// 0 for the one that it states or suggests.
    frame_size: i32,
}

impl Source {
    /// From a creation argument.
    pub fn named(name: Name) -> Self {
        let text = name.text().to_lowercase();
        Self { name, is_file: text.ends_with(".wav") || text.ends_with(".wt"), frame_size: 0 }
    }

    /// From the arguments of `open` or `set`.
    pub fn parse(is_file: bool, arguments: &[Argument]) -> Result<Self, String> {
        match *arguments {
            [Argument::Name(name)] => Ok(Self { name, is_file, frame_size: 0 }),
            [Argument::Name(name), Argument::Number(size)] => {
                Ok(Self { name, is_file, frame_size: size as i32 })
            }
            _ if is_file => Err("usage: open file [frame size]".into()),
            _ => Err("usage: set array [frame size]".into()),
        }
    }

    /// Any words that come back start with its name.
    ///
    /// # Safety
    /// The canvas is alive.
    pub unsafe fn load(self, canvas: *mut _glist) -> Loaded {
        let loaded = if self.is_file {
            // SAFETY: the caller vouches for the canvas.
            let path = unsafe { self.name.file(canvas) }.ok_or("no such file".into());
            path.and_then(|path| Table::from_file(&path, self.frame_size))
        } else {
            let values = self.name.array().ok_or("no such array".into());
            values.and_then(|values| Table::from_values(&values, self.frame_size))
        };
        let (name, message) = (self.name.text(), if self.is_file { "open" } else { "set" });
        let (table, guess) = loaded.map_err(|cause| format!("{name}: {cause}"))?;
        Ok((
            table,
            guess.map(|guess| {
                format!("{name}: {guess}; to overrule that, give '{message}' a frame size")
            }),
        ))
    }
}
