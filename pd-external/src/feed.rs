//! A *feed* prepares one array or file for all the objects that name it, and follows an array as it
//! changes. Each object has a *tap* on it, and its clock ticks when there is news.

use crate::array::Watch;
use crate::clock::{Alarm, Clock};
use crate::pd::Name;
use crate::table::Prepared;
use crate::worker;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};
use std::time::SystemTime;

/// In milliseconds: between glances at an array, and between asking whether the worker is done.
const GLANCE: f64 = 30.0;
const POLL: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Array(Name),
    /// A whole path, with the file's size and the time that it was written.
    File(Name, Option<(u64, SystemTime)>),
}

struct Feed {
    origin: Origin,
    frame_size: i32,
    watch: Watch,
    /// Whether it is to take a whole look at its origin.
    stale: bool,
    /// Where the worker will leave its result. Letting go of this calls the work off.
    job: Option<Arc<OnceLock<Prepared>>>,
    /// The last result, and how many there have been.
    latest: Option<Prepared>,
    count: u64,
    /// The last note that an object has printed.
    told: String,
    clock: Clock,
    listeners: Vec<Alarm>,
}

// SAFETY: a feed is used only by the objects of the Pd whose symbol names it, under that Pd's lock.
unsafe impl Send for Feed {}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Feed {
    fn shared(origin: Origin, frame_size: i32) -> Arc<Mutex<Self>> {
        type Known = ((Origin, i32), Weak<Mutex<Feed>>);
        static IN_USE: Mutex<Vec<Known>> = Mutex::new(Vec::new());
        let mut in_use = lock(&IN_USE);
        in_use.retain(|(_, feed)| feed.strong_count() > 0);
        let known = in_use.iter().find(|(key, _)| *key == (origin, frame_size));
        known.and_then(|(_, feed)| feed.upgrade()).unwrap_or_else(|| {
            Arc::new_cyclic(|feed: &Weak<Mutex<Self>>| {
                in_use.push(((origin, frame_size), feed.clone()));
                // SAFETY: the feed owns the clock, and does not move.
                let clock = unsafe { Clock::new(feed.as_ptr(), tick) };
                let (watch, told, listeners) = Default::default();
                Mutex::new(Self {
                    origin,
                    frame_size,
                    watch,
                    stale: true,
                    job: None,
                    latest: None,
                    count: 0,
                    told,
                    clock,
                    listeners,
                })
            })
        })
    }

    /// Prepares the table anew if its origin has changed, or is needed sooner than the worker may be done.
    fn look(&mut self, in_background: bool) {
        let (frame_size, hurried) = (self.frame_size, self.job.is_some() && !in_background);
        self.stale = false;
        match self.origin {
            Origin::File(path, _) if hurried || self.job.is_none() && self.latest.is_none() => {
                self.start(in_background, move || Prepared::from_file(path.c_str(), frame_size));
            }
            Origin::File(..) => {}
            Origin::Array(name) => match (self.watch.look(name), self.watch.values.clone()) {
                (Ok(changed), Some(values)) if changed || hurried => {
                    self.start(in_background, move || Prepared::from_values(&values, frame_size));
                }
                (Err(cause), _) => self.finish(Prepared::failure(&cause)),
                _ => {}
            },
        }
        // Even with no new result, some may have waited for this look.
        self.wake_listeners();
        self.sleep();
    }

    fn start(&mut self, in_background: bool, prepare: impl FnOnce() -> Prepared + Send + 'static) {
        if !in_background {
            return self.finish(prepare());
        }
        let job = Arc::downgrade(self.job.insert(Arc::default()));
        worker::run(move || {
            if let Some(job) = job.upgrade() {
                job.get_or_init(prepare);
            }
        });
    }

    fn finish(&mut self, prepared: Prepared) {
        self.job = None;
        let same_fault = |old: &Prepared| {
            old.table.is_none() && prepared.table.is_none() && old.words == prepared.words
        };
        if !self.latest.as_ref().is_some_and(same_fault) {
            (self.latest, self.count) = (Some(prepared), self.count + 1);
        }
    }

    fn wake_listeners(&self) {
        // SAFETY: a tap takes its alarm off the list before the clock is freed.
        self.listeners.iter().for_each(|alarm| unsafe { alarm.ring() });
    }

    fn tick(&mut self) {
        if let Some(prepared) = self.job.as_ref().and_then(|job| job.get().cloned()) {
            self.finish(prepared);
            self.wake_listeners();
        }
        match self.origin {
            _ if self.stale => self.look(true),
            Origin::Array(name) if self.job.is_none() && self.watch.glance(name) => self.look(true),
            _ => self.sleep(),
        }
    }

    fn sleep(&self) {
        match (&self.job, self.origin) {
            (Some(_), _) => self.clock.delay(POLL),
            (None, Origin::Array(_)) => self.clock.delay(GLANCE),
            (None, Origin::File(..)) => {}
        }
    }
}

unsafe extern "C" fn tick(feed: *mut Mutex<Feed>) {
    // SAFETY: the clock is this feed's.
    lock(unsafe { &*feed }).tick();
}

pub struct Tap {
    feed: Arc<Mutex<Feed>>,
    alarm: Alarm,
    /// How many of the feed's results it has had.
    count: u64,
}

impl Tap {
    /// # Safety
    /// The alarm's clock outlives it.
    pub unsafe fn new(origin: Origin, frame_size: i32, alarm: Alarm) -> Self {
        let feed = Feed::shared(origin, frame_size);
        lock(&feed).listeners.push(alarm);
        Self { feed, alarm, count: 0 }
    }

    /// Calls for a whole look at the origin. Any number of taps that do so together share one.
    pub fn suspect(&self) {
        lock(&self.feed).stale = true;
    }

    /// Takes that look, and has the table ready on return; or leaves both for the background.
    pub fn refresh(&self, in_background: bool) {
        let mut feed = lock(&self.feed);
        if in_background {
            feed.clock.delay(0.0);
        } else if feed.stale || feed.job.is_some() {
            feed.look(false);
        }
    }

    pub fn forget(&mut self) {
        self.count = 0;
    }

    /// Any result that it has not had, unless a newer may be on its way. Of all taps, only one gets a note.
    pub fn news(&mut self) -> Option<Prepared> {
        let feed = &mut *lock(&self.feed);
        if feed.count == self.count || self.count == 0 && (feed.stale || feed.job.is_some()) {
            return None;
        }
        let mut news = feed.latest.clone()?;
        self.count = feed.count;
        if news.table.is_some()
            && std::mem::replace(&mut feed.told, news.words.clone()) == news.words
        {
            news.words.clear();
        }
        Some(news)
    }
}

impl Drop for Tap {
    fn drop(&mut self) {
        let listeners = &mut lock(&self.feed).listeners;
        if let Some(place) = listeners.iter().position(|alarm| *alarm == self.alarm) {
            listeners.remove(place);
        }
    }
}
