//! The Pd classes and their methods.

use crate::arguments;
use crate::catalogue::{self, Kind};
use crate::choice::Choice;
use crate::clock::Clock;
use crate::inlet::{Inlet, Outlet};
use crate::pd::{self, Name};
use crate::probe::Probe;
use crate::source::Source;
use crate::sys::{
    self, _class, _outlet, A_GIMME, A_NULL, Float, t_atom, t_int, t_object, t_signal, t_symbol,
    untyped,
};
use crate::table::Prepared;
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
    choice: Choice,
    /// For the shape of its table, if it takes one.
    shape_outlet: *mut _outlet,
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

    /// Plays any new table and returns its shape, and prints what there is to say.
    fn take(&mut self, Prepared { table, words }: Prepared) -> Option<[usize; 2]> {
        let message = format!("{}: {words}", self.voices.kind().name());
        match &table {
            None => pd::error_once((&raw const *self).cast(), &message),
            Some(_) if !words.is_empty() => pd::post(&message),
            Some(_) => {}
        }
        Some(self.voices.table.insert(table?).shape())
    }
}

/// Has an object take whatever `get` gives. The outlet comes last: what it sets off may delete the object.
///
/// # Safety
/// It is one of our objects, and nothing has borrowed it.
unsafe fn take_and_tell(object: *mut Object, get: impl FnOnce(&mut Object) -> Option<Prepared>) {
    // SAFETY: the caller's promise is the one needed, and only an object with that outlet gets a table.
    unsafe {
        if let Some(shape) = get(&mut *object).and_then(|news| (*object).take(news)) {
            pd::send((*object).shape_outlet, shape);
        }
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
    let (source, numbers) =
        if kind.takes_table() { Source::at_creation(&arguments) } else { (None, &arguments[..]) };
    let (values, complaint) = arguments::parse(kind, numbers);

    // SAFETY: `pd_new` returns an `Object`'s worth of memory with its header set up, and each other
    // field is written before it is used.
    let object = unsafe {
        let object = sys::pd_new(class.0).cast::<Object>();
        (&raw mut (*object).voices).write(Voices::new(kind));
        (&raw mut (*object).choice)
            .write(Choice::new(sys::canvas_getcurrent(), Clock::new(object, hear_news)));
        (*object).left = values[0];
        for &value in &values[1..] {
            sys::signalinlet_new(object.cast(), value);
        }
        for _ in 0..kind.outlets() {
            sys::outlet_new(object.cast(), pd::symbol("signal"));
        }
        (*object).shape_outlet = if kind.takes_table() {
            sys::outlet_new(object.cast(), pd::symbol("list"))
        } else {
            null_mut()
        };
        &mut *object
    };
    // The object is made all the same, so that a typo does not cut its patch cords.
    complaint.iter().for_each(|fault| object.complain(fault));
    if let Some(news) = source.and_then(|source| object.choice.start_with(source)) {
        object.take(news);
        // Nothing is connected yet.
        object.choice.repeat_news();
    }
    object
}

unsafe extern "C" fn destroy(object: *mut Object) {
    // SAFETY: `create` wrote every field, and Pd frees an object once.
    unsafe { object.drop_in_place() }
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
    unsafe {
        let parsed =
            Source::parse(Name::new(message).text() == "open", &pd::arguments(count, atoms));
        take_and_tell(object, |object| match parsed {
            Ok(Some(source)) => object.choice.choose(source),
            Ok(None) => {
                object.choice.choose_none();
                object.voices.table = None;
                None
            }
            Err(usage) => Some(Prepared::failure(&usage)),
        });
    }
}

unsafe extern "C" fn hear_news(object: *mut Object) {
    // SAFETY: the clock is this object's, and Pd runs one method at a time.
    unsafe { take_and_tell(object, |object| object.choice.news()) }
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
    object.choice.note_sort();
    // SAFETY: `perform` takes this one argument, and Pd drops the chain before it frees an object.
    unsafe { sys::dsp_add(Some(perform), 1, &raw mut object.voices) }
}

unsafe extern "C" fn perform(arguments: *mut t_int) -> *mut t_int {
    // SAFETY: `dsp` put the voices here, connected to the signals of this very chain.
    unsafe {
        (**arguments.add(1).cast::<*mut Voices>()).render();
        arguments.add(2)
    }
}
