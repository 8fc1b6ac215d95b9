//! The table that an object plays, and the one that it waits for.

use crate::clock::Clock;
use crate::feed::{Origin, Tap};
use crate::source::Source;
use crate::sys::_glist;
use crate::table::Prepared;
use std::fs;

struct Chosen {
    source: Source,
    tap: Tap,
}

/// The taps are dropped before their clock.
pub struct Choice {
    playing: Option<Chosen>,
    awaited: Option<Chosen>,
    /// Whether DSP has been sorted since the clock last ticked.
    sorted: bool,
    canvas: *mut _glist,
    clock: Clock,
}

impl Chosen {
    /// Its words start with the name that the user gave.
    fn news(&mut self) -> Option<Prepared> {
        let (mut news, source) = (self.tap.news()?, self.source);
        if !news.words.is_empty() {
            news.words = format!("{}: {}", source.name.text(), news.words);
            if news.table.as_ref().is_some_and(|table| table.is_a_guess()) {
                news.words += &format!(
                    "; to overrule that, give '{}' a frame size",
                    if source.is_file { "open" } else { "set" }
                );
            }
        }
        Some(news)
    }
}

impl Choice {
    /// The owner is to ask for `news` whenever the clock ticks.
    ///
    /// # Safety
    /// The canvas outlives it.
    pub unsafe fn new(canvas: *mut _glist, clock: Clock) -> Self {
        Self { playing: None, awaited: None, sorted: false, canvas, clock }
    }

    fn tap(&self, source: Source) -> Option<Chosen> {
        let origin = if source.is_file {
            // SAFETY: the canvas is alive.
            let path = unsafe { source.name.file(self.canvas) }?;
            let facts = fs::metadata(path.text()).ok();
            Origin::File(path, facts.and_then(|facts| Some((facts.len(), facts.modified().ok()?))))
        } else {
            Origin::Array(source.name)
        };
        // SAFETY: the tap is kept here, where it is dropped before the clock.
        let tap = unsafe { Tap::new(origin, source.frame_size, self.clock.alarm()) };
        Some(Chosen { source, tap })
    }

    /// For a creation argument. An array may be further down the patch, so it is first read when DSP starts.
    pub fn start_with(&mut self, source: Source) -> Option<Prepared> {
        if source.is_file {
            return self.choose(source);
        }
        self.playing = self.tap(source);
        None
    }

    /// Gives the result, unless that is left for the background. On a failure the old table goes on.
    pub fn choose(&mut self, source: Source) -> Option<Prepared> {
        let Some(chosen) = self.tap(source) else {
            return Some(Prepared::failure(&format!("{}: no such file", source.name.text())));
        };
        chosen.tap.suspect();
        chosen.tap.refresh(source.in_background);
        self.awaited = Some(chosen);
        self.awaited_news()
    }

    /// Gives the table that is playing once more, at the next tick.
    pub fn repeat_news(&mut self) {
        self.playing.iter_mut().for_each(|chosen| chosen.tap.forget());
        self.clock.delay(0.0);
    }

    pub fn choose_none(&mut self) {
        (self.playing, self.awaited) = (None, None);
    }

    /// Has an array read again before the next block. Not at once: whatever resizes one sorts DSP
    /// first, and fills it afterwards.
    pub fn note_sort(&mut self) {
        if let Some(chosen) = self.playing.as_ref().filter(|chosen| !chosen.source.is_file) {
            chosen.tap.suspect();
            self.sorted = true;
            self.clock.delay(0.0);
        }
    }

    pub fn news(&mut self) -> Option<Prepared> {
        if let (true, Some(chosen)) = (std::mem::take(&mut self.sorted), &self.playing) {
            chosen.tap.refresh(chosen.source.in_background);
        }
        self.awaited_news().or_else(|| self.playing.as_mut()?.news())
    }

    fn awaited_news(&mut self) -> Option<Prepared> {
        let (news, awaited) = (self.awaited.as_mut()?.news()?, self.awaited.take());
        match news.table {
            Some(_) => self.playing = awaited,
            // The old one may have news too.
            None => self.clock.delay(0.0),
        }
        Some(news)
    }
}
