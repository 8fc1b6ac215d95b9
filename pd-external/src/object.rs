//! The Pd classes and their methods.

use crate::arguments;
use crate::catalogue::{self, Kind};
use crate::inlet::{Inlet, Outlet};
use crate::pd::{self, Argument, Name};
use crate::probe::Probe;
use crate::source::Source;
use crate::sys::{
    self, _class, _clock, _glist, A_GIMME, A_NULL, Float, t_atom, t_int, t_object, t_signal,
    t_symbol, untyped,
};
use crate::voices::Voices;
use std::ffi::c_int;
use std::mem::offset_of;
use std::ptr::null_mut;
use std::slice;
use std::sync::OnceLock;

struct Class(*mut _class);
// SAFETY: a class lives as long as Pd, and only Pd looks inside it, under its own lock.
unsafe impl Send for Class {}
// SAFETY: as above.
unsafe impl Sync for Class {}

/// The class flags of Pd 0.54 for taking multichannel signals, and floats as they are.
const MULTICHANNEL: u32 =
    sys::CLASS_MULTICHANNEL | sys::CLASS_NOPROMOTESIG | sys::CLASS_NOPROMOTELEFT;

/// In the catalogue's order.
static CLASSES: OnceLock<Vec<Class>> = OnceLock::new();

#[repr(C)]
struct Object {
    header: t_object,
    /// The float at the left inlet.
    left: Float,
    voices: Voices,
    canvas: *mut _glist,
    /// The array that its table follows, and what was last wrong with that.
    array: Option<Source>,
    array_fault: Option<String>,
    /// Reads the array again before the next block.
    clock: *mut _clock,
}

pub fn register_classes() {
    CLASSES.get_or_init(|| Kind::all().map(register).collect());
}

fn register(kind: Kind) -> Class {
    let flags = pd::set_multi_out().map_or(0, |_| MULTICHANNEL as c_int);
    let [name, lower] = kind.spellings();
    // SAFETY: each method takes the arguments that are declared beside it.
    unsafe {
        for alias in [format!("foldless/{name}"), format!("foldless/{lower}"), lower] {
            sys::class_addcreator(untyped!(create), pd::symbol(&alias), A_GIMME, A_NULL);
        }
        let class = sys::class_new(
            pd::symbol(&name),
            untyped!(create),
            untyped!(destroy),
            size_of::<Object>(),
            flags,
            A_GIMME,
            A_NULL,
        );
        sys::class_domainsignalin(class, offset_of!(Object, left) as c_int);
        sys::class_addmethod(class, untyped!(dsp), pd::symbol("dsp"), sys::A_CANT, A_NULL);
        sys::class_addmethod(class, untyped!(reset), pd::symbol("reset"), A_NULL);
        sys::class_addbang(class, untyped!(reset));
        for message in ["set", "open"].into_iter().filter(|_| kind.takes_table()) {
            sys::class_addmethod(
                class,
                untyped!(choose_table),
                pd::symbol(message),
                A_GIMME,
                A_NULL,
            );
        }
        Class(class)
    }
}

/// Lets the box that Pd is loading a file for be made, whatever folder it names before this kind.
///
/// Pd does not say what that box holds. But a class whose name ends the box's text gets that text
/// as an alias, so one is made for no other purpose.
pub fn register_box_being_loaded(kind: Kind) {
    for name in kind.spellings() {
        // SAFETY: `create` takes the arguments declared beside it, and makes none of this class.
        unsafe {
            sys::class_new(
                pd::symbol(&format!("/{name}")),
                untyped!(create),
                None,
                size_of::<Object>(),
                0,
                A_GIMME,
                A_NULL,
            )
        };
    }
}

impl Object {
    fn complain(&self, fault: &str) {
        pd::error((&raw const *self).cast(), &format!("{}: {fault}", self.voices.kind().name()));
    }

    /// On a failure the table that was playing goes on.
    fn load(&mut self, source: Source) -> Result<(), String> {
        // SAFETY: a canvas outlives its objects.
        let (table, guess) = unsafe { source.load(self.canvas) }?;
        if let Some(guess) = guess {
            pd::post(&format!("{}: {guess}", self.voices.kind().name()));
        }
        (self.voices.table, self.array) = (Some(table), (!source.is_file).then_some(source));
        Ok(())
    }
}

unsafe extern "C" fn create(
    name: *mut t_symbol,
    count: c_int,
    atoms: *const t_atom,
) -> *mut Object {
    // SAFETY: Pd passes the name in the box, and `count` atoms.
    let (name, arguments) = unsafe { (Name::new(name).text(), pd::arguments(count, atoms)) };
    let known =
        Kind::named(&name).and_then(|kind| Some((kind, CLASSES.get()?.get(kind.0 as usize)?)));
    let Some((kind, class)) = known else {
        return null_mut();
    };
    let (source, numbers) = match &arguments[..] {
        [Argument::Name(table), numbers @ ..] if kind.takes_table() => {
            (Some(Source::named(*table)), numbers)
        }
        numbers => (None, numbers),
    };
    let (values, complaint) = arguments::parse(kind, numbers);

    // SAFETY: `pd_new` returns an `Object`'s worth of memory with its header set up, and each other
    // field is written before it is used.
    let object = unsafe {
        let object = sys::pd_new(class.0).cast::<Object>();
        (&raw mut (*object).voices).write(Voices::new(kind));
        // An array may be further down the patch, so it is first read when DSP starts.
        (&raw mut (*object).array).write(source.filter(|source| !source.is_file));
        (&raw mut (*object).array_fault).write(None);
        ((*object).left, (*object).canvas) = (values[0], sys::canvas_getcurrent());
        (*object).clock = sys::clock_new(object.cast(), untyped!(follow_array));
        for &value in &values[1..] {
            sys::signalinlet_new(object.cast(), value);
        }
        for _ in 0..kind.outlets() {
            sys::outlet_new(object.cast(), pd::symbol("signal"));
        }
        &mut *object
    };
    // The object is made all the same, so that a typo does not cut its patch cords.
    let unread = source.filter(|source| source.is_file).and_then(|file| object.load(file).err());
    complaint.iter().chain(&unread).for_each(|fault| object.complain(fault));
    object
}

unsafe extern "C" fn destroy(object: *mut Object) {
    // SAFETY: `create` wrote every field, and Pd frees an object once.
    unsafe {
        sys::clock_free((*object).clock);
        object.drop_in_place();
    }
}

unsafe extern "C" fn reset(object: *mut Object) {
    // SAFETY: Pd passes one of our objects, and runs one method at a time.
    unsafe { &mut (*object).voices }.reset();
}

/// `set` and `open`.
unsafe extern "C" fn choose_table(
    object: *mut Object,
    message: *mut t_symbol,
    count: c_int,
    atoms: *const t_atom,
) {
    // SAFETY: Pd passes one of our objects, a symbol and `count` atoms, and runs one method at a time.
    let (object, message, arguments) =
        unsafe { (&mut *object, Name::new(message), pd::arguments(count, atoms)) };
    let is_file = message.text() == "open";
    if !is_file && arguments.is_empty() {
        (object.voices.table, object.array) = (None, None);
    } else if let Err(fault) =
        Source::parse(is_file, &arguments).and_then(|source| object.load(source))
    {
        object.complain(&fault);
    }
}

unsafe extern "C" fn follow_array(object: *mut Object) {
    // SAFETY: the clock is this object's, and Pd runs one method at a time.
    let object = unsafe { &mut *object };
    let fault = object.array.and_then(|array| object.load(array).err());
    if let Some(fault) = fault.as_ref().filter(|_| fault != object.array_fault) {
        object.complain(fault);
    }
    object.array_fault = fault;
}

unsafe extern "C" fn dsp(object: *mut Object, signals: *mut *mut t_signal) {
    // SAFETY: Pd passes one of our objects, and runs one method at a time.
    let object = unsafe { &mut *object };
    let (kind, set_multi_out) = (object.voices.kind(), pd::set_multi_out());
    let count = kind.inlets().len();
    let inlet = |&signal: &*mut t_signal| {
        // SAFETY: it is one of Pd's signals. Older ones are shorter, and have something else for channels.
        let (length, samples, channels) =
            unsafe { ((*signal).__bindgen_anon_1.s_n, (*signal).s_vec, (*signal).s_nchans) };
        let channels = if set_multi_out.is_some() { channels.max(1) } else { 1 };
        Inlet { samples, length: length as u32, channels: channels as u32 }
    };
    // SAFETY: Pd passes a signal for each inlet. They are read first: an outlet may reuse one.
    let inlets: Vec<Inlet> =
        unsafe { slice::from_raw_parts(signals, count) }.iter().map(inlet).collect();
    let channels = inlets.iter().map(|inlet| inlet.channels).max().unwrap_or(1);
    if let Some(odd) = inlets.iter().position(|inlet| ![1, channels].contains(&inlet.channels)) {
        let (name, has) = (&kind.inlets()[odd].0, inlets[odd].channels);
        object.complain(&format!(
            "channel mismatch: {name} has {has} channels, not 1 or {channels}; they repeat"
        ));
    }

    // SAFETY: the outlets' signals follow the inlets'. A multichannel class must make them itself.
    let outlet = |index: usize| unsafe {
        if let Some(set_multi_out) = set_multi_out {
            set_multi_out(signals.add(count + index), channels as c_int);
        }
        let signal = signals.add(count + index).read();
        Outlet {
            samples: (*signal).s_vec,
            length: (*signal).__bindgen_anon_1.s_n as u32,
            rate: (*signal).s_sr,
        }
    };
    let outlets: Vec<Outlet> = (0..kind.outlets()).map(outlet).collect();
    let owner: *mut t_object = (&raw mut *object).cast();
    // SAFETY: it is one of Pd's objects.
    let probe = |index| Some(Probe::new(index, unsafe { pd::inlet_float(owner, index) }?));
    let probes = (0..count).filter(|_| set_multi_out.is_none()).filter_map(probe).collect();
    // SAFETY: the probes are this object's.
    unsafe { object.voices.set_probes(probes) };
    if let Err(status) = object.voices.connect(&inlets, &outlets, channels as usize) {
        object.complain(&catalogue::message(status));
    }
    // SAFETY: the clock is alive. `perform` takes this one argument, and Pd drops the chain before
    // it frees an object.
    unsafe {
        // Not at once: whatever resizes an array sorts DSP first, and fills it afterwards.
        if object.array.is_some() {
            sys::clock_delay(object.clock, 0.0);
        }
        sys::dsp_add(Some(perform), 1, &raw mut object.voices);
    }
}

unsafe extern "C" fn perform(arguments: *mut t_int) -> *mut t_int {
    // SAFETY: `dsp` put the voices here, connected to the signals of this very chain.
    unsafe {
        (**arguments.add(1).cast::<*mut Voices>()).render();
        arguments.add(2)
    }
}
