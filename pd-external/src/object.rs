//! The Pd classes and their methods.

use crate::arguments;
use crate::catalogue::{self, Kind};
use crate::pd::{self, Signal, sys::*};
use crate::probe::Probe;
use crate::voices::{Inlet, Voices};
use std::ffi::{c_int, c_void};
use std::mem::{offset_of, transmute};
use std::ptr::null_mut;
use std::slice;
use std::sync::OnceLock;

#[cfg(feature = "double")]
use crate::pd::sys::class_new64 as class_new;

struct Class(*mut _class);
// SAFETY: a class lives as long as Pd, and only Pd looks inside it, under its own lock.
unsafe impl Send for Class {}
// SAFETY: as above.
unsafe impl Sync for Class {}

/// In the catalogue's order.
static CLASSES: OnceLock<Vec<Class>> = OnceLock::new();

#[repr(C)]
struct Object {
    header: t_object,
    /// The float at the left inlet.
    left: t_float,
    voices: Voices,
}

pub fn register_classes() {
    CLASSES.get_or_init(|| Kind::all().map(register).collect());
}

fn register(kind: Kind) -> Class {
    let flags = pd::set_multi_out().map_or(CLASS_DEFAULT as c_int, |_| pd::MULTICHANNEL_FLAGS);
    // SAFETY: Pd takes methods untyped, and calls each with the arguments declared beside it.
    unsafe {
        let method = |function: *const ()| transmute::<*const (), t_method>(function);
        let creator = transmute::<*const (), t_newmethod>(create as *const ());
        class_addcreator(
            creator,
            pd::symbol(&format!("foldless/{}", kind.name())),
            A_GIMME,
            A_NULL,
        );
        let (name, free) = (pd::symbol(&kind.name()), method(destroy as *const ()));
        let class = class_new(name, creator, free, size_of::<Object>(), flags, A_GIMME, A_NULL);
        class_domainsignalin(class, offset_of!(Object, left) as c_int);
        class_addmethod(class, method(dsp as *const ()), pd::symbol("dsp"), A_CANT, A_NULL);
        class_addmethod(class, method(reset as *const ()), pd::symbol("reset"), A_NULL);
        Class(class)
    }
}

fn complain(object: *const Object, kind: Kind, fault: &str) {
    pd::error(object.cast(), &format!("{}: {fault}", kind.name()));
}

unsafe extern "C" fn create(
    name: *mut t_symbol,
    count: c_int,
    atoms: *const t_atom,
) -> *mut c_void {
    // SAFETY: Pd passes the name in the box, perhaps with a folder before it.
    let name = unsafe { pd::symbol_name(name) };
    let mut known = Kind::all().zip(CLASSES.get().into_iter().flatten());
    let Some((kind, class)) = known.find(|(kind, _)| name.ends_with(&kind.name())) else {
        return null_mut();
    };
    // SAFETY: Pd passes `count` atoms, and an atom's type says which member is valid.
    let argument = |index: usize| unsafe {
        let atom = &*atoms.add(index);
        match atom.a_type {
            A_FLOAT => Ok(atom.a_w.w_float),
            A_SYMBOL => Err(pd::symbol_name(atom.a_w.w_symbol)),
            _ => Err(String::from("?")),
        }
    };
    let arguments: Vec<_> = (0..count as usize).map(argument).collect();
    let (values, complaint) = arguments::parse(kind, &arguments);

    // SAFETY: `pd_new` returns an `Object`'s worth of memory with its header set up.
    let object = unsafe {
        let object = pd_new(class.0).cast::<Object>();
        (&raw mut (*object).voices).write(Voices::new(kind));
        (*object).left = values[0];
        for &value in &values[1..] {
            signalinlet_new(object.cast(), value);
        }
        outlet_new(object.cast(), pd::symbol("signal"));
        object
    };
    // The object is made all the same, so that a typo does not cut its patch cords.
    if let Some(complaint) = complaint {
        complain(object, kind, &complaint);
    }
    object.cast()
}

unsafe extern "C" fn destroy(object: *mut Object) {
    // SAFETY: `create` wrote the voices, and Pd frees an object once.
    unsafe { (&raw mut (*object).voices).drop_in_place() }
}

unsafe extern "C" fn reset(object: *mut Object) {
    // SAFETY: Pd passes one of our objects, and runs one method at a time.
    unsafe { &mut (*object).voices }.reset();
}

unsafe extern "C" fn dsp(object: *mut Object, signals: *mut *mut Signal) {
    // SAFETY: Pd passes one of our objects, and runs one method at a time.
    let voices = unsafe { &mut (*object).voices };
    let (kind, set_multi_out) = (voices.kind(), pd::set_multi_out());
    let count = kind.inlets().len();
    let inlet = |&signal: &*mut Signal| {
        // SAFETY: it is one of Pd's signals.
        let Signal { length, samples, channels, .. } = unsafe { signal.read() };
        let channels = if set_multi_out.is_some() { channels.max(1) } else { 1 };
        Inlet { samples, length: length as usize, channels: channels as usize }
    };
    // SAFETY: Pd passes a signal for each inlet. They are read first: the outlet may reuse one.
    let inlets: Vec<Inlet> =
        unsafe { slice::from_raw_parts(signals, count) }.iter().map(inlet).collect();
    let channels = inlets.iter().map(|inlet| inlet.channels).max().unwrap_or(1);
    if let Some(odd) = inlets.iter().position(|inlet| ![1, channels].contains(&inlet.channels)) {
        let (name, has) = (&kind.inlets()[odd].0, inlets[odd].channels);
        let fault = format!(
            "channel mismatch: {name} has {has} channels, not 1 or {channels}; they repeat"
        );
        complain(object, kind, &fault);
    }

    // SAFETY: the outlet's signal follows the inlets'. A multichannel class must make it itself.
    let outlet = unsafe {
        if let Some(set_multi_out) = set_multi_out {
            set_multi_out(signals.add(count).cast(), channels as c_int);
        }
        signals.add(count).read().read()
    };
    // SAFETY: it is one of Pd's objects.
    let probe = |index| Some(Probe::new(index, unsafe { pd::inlet_float(object.cast(), index) }?));
    let probes = (0..count).filter(|_| set_multi_out.is_none()).filter_map(probe).collect();
    // SAFETY: the probes are this object's.
    unsafe { voices.set_probes(probes) };
    if let Err(status) = voices.connect(inlets, &outlet, channels) {
        complain(object, kind, &catalogue::message(status));
    }
    // SAFETY: `perform` takes this one argument, and Pd drops the chain before it frees an object.
    unsafe { dsp_add(Some(perform), 1, &raw mut (*object).voices) };
}

unsafe extern "C" fn perform(arguments: *mut t_int) -> *mut t_int {
    // SAFETY: `dsp` put the voices here, connected to the signals of this very chain.
    unsafe {
        (*(*arguments.add(1) as *mut Voices)).render();
        arguments.add(2)
    }
}
